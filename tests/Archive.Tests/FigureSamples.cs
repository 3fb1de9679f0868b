namespace VirtualPrinter.Tests;

/// <summary>Receipts written and labelled by a model. A bar parts the lines, and a question mark is an unknown figure.</summary>
internal static class FigureSamples
{
    private const string Goods = "Tea   2.50|Cake   10.00|";
    private const string Sale = Goods + "TOTAL   12.50|CASH   20.00|CHANGE   7.50";
    private const string Slip = "Terminal ID 12345678|VISA ************1111|SALE|AMOUNT   £12.50|AUTH CODE 123456|APPROVED";

    /// <summary>Type, total, number and date, and then the receipt.</summary>
    public static readonly (string Figures, string Text)[] All =
    [
        // Languages.
        ("Sale 12.50 001035 2018-06-05", "Tel 020 7946 0000|VAT No 123456789|Till 3  Table 12|Receipt No: 001035|05/06/2018 18:50|" + Sale),
        (
            "Sale 1234.50 4711 2018-06-05",
            "Ofen   1.234,50 A|S U M M E  EUR   1.234,50|Geg. BAR   1.300,00|Rückgeld   65,50|05.06.18 Bon-Nr. 4711"
        ),
        ("Refund -94.90 88 ?", "RETOURE|Beleg 88|Jacke   94,90-|SUMME   94,90-|Bar   94,90-"),
        (
            "Sale 1234.50 0042 2018-08-05",
            "Ticket n° 0042|le 5 août 2018|Four   1 234,50|Total HT   1 028,75|TVA 20%   205,75|TOTAL TTC   1 234,50 €"
        ),
        (
            "Sale 12.10 T-0917 2018-06-05",
            "Factura simplificada: T-0917|Fecha: 05/06/2018|Menú   12,10|TOTAL (IVA incluido)   12,10|Total IVA   1,10"
        ),
        (
            "Sale 45.90 123456 2018-03-05",
            "COO: 123456|5 de março de 2018|Arroz   45,90|Qtd. total de itens   1|VALOR TOTAL R$   45,90|Troco   4,10"
        ),
        (
            "Sale 7.30 0012-0034 2018-06-05",
            "Pizza   7,30|TOTALE COMPLESSIVO   7,30|di cui IVA   0,66|05-06-2018 12:01|DOCUMENTO N. 0012-0034"
        ),
        ("Sale 8.95 5512 2018-06-05", "Bonnummer 5512|Kaas   9,95|Totaal korting   1,00|TOTAAL   8,95|PINNEN   8,95|05-06-2018"),
        ("Sale 24.60 7781 2018-06-05", "2018-06-05 nr wydr. 7781|PARAGON FISKALNY|Kawa   24,60 A|SUMA PTU   4,60|SUMA PLN   24,60"),
        (
            "Sale 1250.00 17 2018-06-05",
            "КАССОВЫЙ ЧЕК №17|05.06.18 12:00|Чай   =1250.00|ИТОГ   =1250.00|СУММА НДС 20%   =208.33|НАЛИЧНЫМИ   =1250.00"
        ),
        ("Refund -300.00 18 ?", "ЧЕК №18|ВОЗВРАТ ПРИХОДА|Чай   300.00|ИТОГ   300.00"),
        ("Sale 35.50 20180605001 2018-06-05", "单号：20180605001|2018年6月5日|米饭   35.50|合  计：35.50元|实收：50.00|找零：14.50"),
        ("Sale 1080 0123 2018-06-05", "２０１８年 ６月 ５日|レシートNo.0123|弁当   ¥1,000|小計   ¥1,000|消費税   ¥80|合　計   ￥１，０８０|お預り   ¥2,000|お釣り   ¥920"),
        ("Refund -500 ? 2019-06-05", "【返品】|令和1年6月5日|弁当   ¥500|合計   ¥500-"),
        ("Sale 9.90 A771 2018-06-05", "No. Resit: A771|Tarikh: 05/06/2018|Nasi   9.90|Jumlah   RM9.90|Tunai   RM10.00|Baki   RM0.10"),
        // Totals.
        ("Sale 1234.50 ? ?", "Uhr   1'234.50|Total CHF   1'234.50|Total EUR   1'290.05"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|TOTAL USD   14.10|CASH USD   14.10"),
        ("Sale 12.50 ? ?", Goods + "TOTAL  EUR 12.50  USD 14.10"),
        ("Sale 1.250 ? ?", "Tea   1.250|TOTAL KWD   1.250"),
        ("Sale 25000 ? ?", "Nasi   25.000|TOTAL   Rp 25.000|TUNAI   50.000|KEMBALI   25.000"),
        ("Sale 12.50 ? ?", Goods + "TOTAL|      12.50"),
        ("Sale 12.50 ? ?", Goods + "T O T A L    1 2 . 5 0"),
        ("Sale 12.50 ? ?", Goods + "TOTAL ITEMS   2|TOTAL   12.50|TOTAL SAVINGS   3.00|TOTAL POINTS   120|TOTAL TAX   1.14"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|VAT SUMMARY|TOTAL   10.42"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|Rate   Net   VAT|TOTAL   10.42   2.08"),
        ("Sale 12.50 ? ?", "TOTAL CARE TOOTHPASTE MINT   2.50|Cake   10.00|TOTAL   12.50"),
        ("Sale 12.50 ? ?", "Birthday card   2.50|Cake   10.00|TOTAL   12.50|CARD   12.50"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|Suggested tip 20%   2.50|Total with 20% tip   15.00"),
        ("Sale 14.50 ? ?", Goods + "TOTAL   12.50|TIP   2.00|TOTAL   14.50|VISA   14.50"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|VOUCHER   5.00|BALANCE DUE   7.50|CASH   10.00|CHANGE   2.50"),
        ("Sale 12.50 ? ?", "Tea   12.52|TOTAL   12.52|ROUNDING   -0.02|TOTAL   12.50"),
        ("Sale 12.50 ? ?", Goods + "CASH   20.00|CHANGE   7.50"),
        ("Sale 12.50 ? ?", Goods + "SUBTOTAL   12.50|TOTAL   72.50|CASH   20.00|CHANGE   7.50"),
        ("Sale ? ? ?", Goods + "TOTAL   72.50|CASH   20.00|CHANGE   1.00"),
        ("Sale ? ? ?", Goods + "TOTAL   30.00|TOTAL   41.00"),
        ("Sale 112.50 ? ?", "Tea   112.50|TOTAL                                   11|2.50"),
        ("Sale 112.50 ? ?", "Tea   112.50|TOTAL                                      112.5|0"),
        ("Sale 100.00 ? ?", "Tea   100.00|TOTAL 2 100.00|CASH   100.00"),
        ("Sale 11.50 ? ?", Goods + "TOTAL   12.50|DISCOUNT   1.00|CASH   11.50"),
        ("Sale 13.25 ? ?", Goods + "TOTAL   12.50|TAX   0.75|CASH   20.00|CHANGE   6.75"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|CASHBACK   20.00|CARD   32.50"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|Balance due   12.50|Suggested tip 20%: 2.50 Total 15.00"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|Suggested gratuity|--------|10% 1.25 (Total 13.75)|20% 2.50 (Total 15.00)"),
        // Types.
        ("Refund -12.50 ? ?", "REFUND - damaged goods|" + Goods + "TOTAL   12.50"),
        ("Refund -12.50 1037 ?", "Refund for receipt 1012|Receipt 1037|" + Goods + "TOTAL   12.50"),
        ("Refund -19.99 ? ?", "RÜCKNAHME|Hose   19,99|Summe   19,99"),
        ("Sale 12.50 ? ?", "Refund: within 30 days|" + Sale + "|Refunds within 30|Return by post"),
        ("Void 12.50 ? ?", "VOIDED BY MANAGER|" + Sale),
        ("Void 12.50 ? ?", Goods + "*** VOID ***|TOTAL   12.50"),
        ("Sale 2.50 ? ?", Goods + "*** VOID ***|TOTAL   2.50"),
        ("Sale 12.50 ? ?", Goods + "*** VOID ***|Soup|TOTAL   12.50"),
        ("Copy 12.50 ? ?", Sale + "|Reprinted 14:33 by Anna"),
        ("Report ? ? ?", "DAILY TOTALS|Cash   200.00|Card   980.00|TOTAL   1180.00"),
        ("Report ? ? ?", "Cafe|*** Z ***|GRAND TOTAL   91180.00"),
        ("Report ? ? ?", "Monday|Sales   900.00|Refunds   -20.00|Voids   3|TOTAL   880.00"),
        ("Report ? ? ?", "Z-Abschluss Nr. 12|Summe   1.180,00"),
        ("Order 12.50 ? ?", "*** KITCHEN ***|" + Goods + "TOTAL   12.50"),
        ("Sale 12.50 ? ?", "JOE'S|KITCHEN|" + Goods + "TOTAL   12.50"),
        ("Other 12.50 ? ?", "*** TRAINING ***|" + Sale),
        ("Sale 12.50 ? ?", "Acme Training|" + Sale),
        ("Other 12.50 ? ?", "VISA ************1234|SALE|TOTAL   GBP 12.50|DECLINED"),
        ("Sale 12.50 1035 ?", "Receipt 1035|TOTAL   12.50|VISA ************1234|APPROVED"),
        ("Refund -12.50 ? ?", Goods + "*** REFUND ***|TOTAL   12.50"),
        ("Refund -12.50 ? ?", Goods + "TOTAL   12.50|REFUND"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|REFUND|Bring goods back within 30 days"),
        ("Sale 8.50 ? ?", Goods + "** REFUND **|Soup   -4.00|TOTAL   8.50"),
        ("Refund -12.50 1036 ?", "*** REFUND ***|Original receipt 1001|Receipt 1036|" + Goods + "TOTAL   12.50"),
        ("Refund -12.50 ? ?", "*** REFUND without receipt ***|" + Goods + "TOTAL   12.50"),
        ("Refund -12.50 ? ?", Goods + "TOTAL   (12.50)"),
        ("Refund -12.50 ? ?", Goods + "TOTAL   12.50 CR"),
        ("Refund -12.50 ? ?", Goods + "TOTAL REFUND   12.50"),
        ("Refund -94.90 ? ?", "Coat   94.90|REFUND   -94.90"),
        ("Refund -12.50 ? ?", Goods + "TOTAL   12.50|CASH REFUND   12.50"),
        ("Sale 12.50 ? ?", "*** NO REFUND ***|" + Sale + "|No refund without receipt|Returns policy|STRICTLY NO CASH|REFUND"),
        ("Sale 12.50 ? ?", "Soup   4.00|** VOID **|Soup   -4.00|" + Sale),
        ("Sale 12.50 ? ?", "Soup   4.00|VOID Soup   -4.00|" + Sale),
        ("Void 12.50 ? ?", "*** VOID ***|" + Sale),
        ("Void ? ? ?", Goods + "TRANSACTION CANCELLED"),
        ("Copy 12.50 ? ?", "** DUPLICATE RECEIPT **|" + Sale),
        ("Copy 12.50 ? ?", Sale + "|MERCHANT COPY"),
        ("Sale 12.50 ? ?", Sale + "|CUSTOMER COPY|Keep this copy for your records"),
        ("Sale 12.50 ? ?", "Ace Copy Centre|Joe's Kitchen|Order for table 4|" + Sale),
        ("Other 12.50 ? ?", Slip + "|CUSTOMER COPY"),
        ("Other 12.50 ? ?", Slip + "|MERCHANT COPY"),
        ("Sale 12.50 ? ?", Goods + "TOTAL   12.50|" + Slip),
        ("Sale 12.50 ? ?", Slip + "|\f|" + Sale),
        ("? ? ? ?", Sale + "|\f|Tea   2.50|TOTAL   2.50"),
        ("Report ? ? ?", "Z REPORT #12|Sales   900.00|Refund   20.00|No sale   3|TOTAL   880.00"),
        ("Report ? ? ?", "X-Bericht|Summe   880,00"),
        ("Order ? ? ?", "KITCHEN|Table 4|2 x Soup|1 x Cake"),
        ("Order 12.50 ? ?", "KITCHEN ORDER|" + Goods + "TOTAL   12.50"),
        ("Other 12.50 ? ?", "PRO-FORMA BILL|" + Goods + "TOTAL   12.50"),
        ("Other 12.50 ? ?", Goods + "TOTAL   12.50|This is not a receipt"),
        ("Other ? 1037 ?", "Receipt 1037|NO SALE"),
        ("? ? ? ?", "Hello, world"),
        // Numbers.
        ("Sale 12.50 ? ?", "No. 343, High Street|Tel No: 5550100|GST No: 000504664064|Table No 12|Till #003|TAX INVOICE|" + Sale),
        ("Sale 12.50 ? ?", "Receipt 4111 1111 1111 1111|" + Sale),
        ("Sale 12.50 001035 ?", "#001035|" + Sale),
        ("Sale 12.50 7 ?", "#7|" + Sale),
        ("Sale 12.50 INV0012 ?", "INV0012|" + Sale),
        ("Sale 12.50 77 ?", "Order 12|Receipt 77|" + Sale),
        // Dates.
        ("? ? ? ?", "05/06/2018"),
        ("? ? ? 2026-03-10", "03/10/2026"),
        ("? ? ? 2026-03-10", "10/03/26"),
        ("? ? ? 2026-03-10", "26-03-10"),
        ("? ? ? 2018-05-06", "Springfield, IL 62701|05/06/2018"),
        ("? ? ? 2018-05-06", "05/06/2018 10:00|Return by May 6, 2019|Printed 05/30/2018"),
        ("? ? ? 2018-06-25", "Valid until 30/07/2018|25/06/2018"),
        ("? ? ? 2018-03-24", "24-MAR-18 09:12"),
        ("? ? ? 2018-03-24", "March 24th, 2018"),
        ("? ? ? ?", "31/02/2018|Tel 05.22.10.66.66"),
    ];
}
