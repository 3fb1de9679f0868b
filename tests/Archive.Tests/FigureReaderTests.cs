using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Tests;

public sealed class FigureReaderTests
{
    public static IEnumerable<object[]> Samples => FigureSamples.All.Select(sample => new object[] { sample.Figures, sample.Text });

    private static Figures Read(string lines) => FigureReader.Read(lines.Replace('|', '\n'), Jobs.Noon);

    private static string Show(Figures figures) =>
        string.Join(
            ' ',
            figures.Type?.ToString() ?? "?",
            figures.Total?.ToString(CultureInfo.InvariantCulture) ?? "?",
            figures.Number ?? "?",
            figures.Date?.ToString("O", CultureInfo.InvariantCulture) ?? "?"
        );

    private static string? At(string lines, Archive.Place? place) =>
        place is { } at ? lines.Split('|', '\n')[at.Line].Substring(at.Start, at.Length) : null;

    private static IEnumerable<string> Spoiled(int count)
    {
        const string Characters = "0123456789.,-/:()' |||#%*€年１\f\u0301\uD83D\uFF76\uFF9EX";
        var random = new Random(1);
        for (var i = 0; i < count; i++)
        {
            var text = new StringBuilder(FigureSamples.All[random.Next(FigureSamples.All.Length)].Text);
            if (random.Next(2) == 0)
                text.Append('|').Append(FigureSamples.All[random.Next(FigureSamples.All.Length)].Text);
            for (var edits = random.Next(8); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                text.Remove(at, random.Next(2));
                text.Insert(at, Characters[random.Next(Characters.Length)]);
            }

            yield return text.ToString();
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_receipt_gives_its_figures(string figures, string lines) => Assert.Equal(figures, Show(Read(lines)));

    [Theory]
    [InlineData("Sale 12.50 ? ?", "Coffee 4.00|Cake 8.50|TOTAL 12.50")]
    [InlineData("Sale 13.50 ? ?", "Coffee 4.00|Cake 8.50|TAX 1.00|TOTAL 13.50")]
    [InlineData("Sale 13.50 ? ?", "Coffee 4.88|Cake 8.50|SUBTOTAL 12.50|TAX 1.00|TOTAL 13.50")]
    [InlineData("Sale 12.50 ? ?", "Coffee 4.88|Cake 8.50|TOTAL 12.50|CASH 20.00|CHANGE 7.50")]
    [InlineData("Sale 12.50 ? ?", "TOTAL 12.50")]
    [InlineData("Sale ? ? ?", "Coffee 4.88|Cake 8.58|TOTAL 12.58")]
    [InlineData("Sale ? ? ?", "Coffee 4.88|Cake 8.58|SUBTOTAL 12.58|TOTAL 12.58|CARD 12.58")]
    public void A_total_from_ocr_has_to_add_up(string figures, string lines) =>
        Assert.Equal(figures, Show(FigureReader.Read(lines.Replace('|', '\n'), Jobs.Noon, isOcr: true)));

    [TheoryWith(Tools.Corpus)]
    [InlineData("npos/pos-gbk-sale.bin", "Sale 80 201510211832171490001 2015-10-21")]
    [InlineData("escposparser/restaurant-gbk.bin", "Sale 68.00 0012 2016-05-06")]
    [InlineData("receiptline/receipt-shift-jis.bin", "Sale 18580 ? 2019-02-19")]
    [InlineData("receiptline/kitchen-impact.bin", "Order ? ? ?")]
    [InlineData("receiptline/guest-check-table.bin", "Order 185.80 0003-01 ?")]
    [InlineData("receiptio/page-mode-shift-jis.bin", "Order 18580 0003-01 ?")]
    [InlineData("escpost/cafe-order-voucher.hex", "Sale 7.30 1847 2026-08-08")]
    [InlineData("escpresso/supermarket.bin", "Sale 14.30 ? ?")]
    [InlineData("preview-tools/python-escpos-receipt.bin", "Sale 41.49 12345 2025-11-09")]
    public void Other_programs_receipts_give_their_figures(string name, string figures) =>
        Assert.Equal(figures, Show(FigureReader.Read(CorpusFile.Named(name).Render().Text, captured: null)));

    [Theory]
    [InlineData("1,234.50  1.234,50  1'234.50  1 234,50  1,23,456.00", "1234.50 1234.50 1234.50 1234.50 123456.00")]
    [InlineData("5.00-  -5.00  -RM 5.00  ($5.00)  5.00CR  ▲500", "-5.00 -5.00 -5.00 -5.00 -5.00 -500")]
    [InlineData("Tea - 2.50  ------3.00  12.-  ¥1,200-  .14  0.125", "2.50 3.00 12.00 1200 0.14 0.125")]
    [InlineData("18:50  05/06/2018  05.06.2018  6%  001035  4111111111111111", "")]
    public void Amounts_are_read_in_every_form(string line, string values) =>
        Assert.Equal(values, string.Join(' ', Amounts.In(line).Select(amount => amount.Value.ToString(CultureInfo.InvariantCulture))));

    [Fact]
    public void Each_figure_has_its_place()
    {
        const string Lines = "|* R E T O U R E *|Bon 0042  5. März 2018|Tee   12,50|S U M M E   1 2 , 5 0";
        var figures = Read(Lines);
        Assert.Equal("R E T O U R E", At(Lines, figures.TypePlace));
        Assert.Equal("1 2 , 5 0", At(Lines, figures.TotalPlace));
        Assert.Equal("0042", At(Lines, figures.NumberPlace));
        Assert.Equal("5. März 2018", At(Lines, figures.DatePlace));
    }

    [Fact]
    public void Spoiled_receipts_give_places_inside_their_text()
    {
        foreach (var lines in Spoiled(10_000))
        {
            var figures = Read(lines);
            Assert.Equal(figures.Type is null, At(lines, figures.TypePlace) is null);
            Assert.Equal(figures.Total is null, At(lines, figures.TotalPlace) is null);
            Assert.Equal(figures.Number is null, At(lines, figures.NumberPlace) is null);
            Assert.Equal(figures.Date is null, At(lines, figures.DatePlace) is null);
        }
    }

    [Theory]
    [InlineData("9")]
    [InlineData("1 ")]
    [InlineData("1,111.")]
    [InlineData("TOTAL 1.00 ")]
    [InlineData("01/02/03 ")]
    [InlineData("receipt no ")]
    [InlineData("1 may ")]
    public void The_largest_text_of_one_pattern_is_read_to_its_end(string pattern)
    {
        var line = string.Concat(Enumerable.Repeat(pattern, ReceiptLines.LongestLine / pattern.Length)) + "|";
        var lines = string.Concat(Enumerable.Repeat(line, (FigureReader.MostCharacters / line.Length) - 1));
        Assert.Equal("1035", Read(lines + "Receipt 1035").Number);
        Assert.Equal(Figures.Unknown, Read(lines + lines + "Receipt 1035"));
    }

    /// <summary>If the digest changes and the rules do not, raise <see cref="FigureReader.Version"/>. Then note both here.</summary>
    [Fact]
    public void Other_figures_need_other_rules()
    {
        var read = Spoiled(3_000)
            .Select(Read)
            .Select(each => $"{Show(each)} {each.TypePlace}{each.TotalPlace}{each.NumberPlace}{each.DatePlace}");
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', read))))[..16];
        Assert.Equal("4-874c109d 793d8f3c25536d58", $"{FigureReader.Rules} {digest}");
    }
}
