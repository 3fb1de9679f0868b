using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>Hints at a wrong code page, speed or paper: given where due, and never on a right job.</summary>
public class HintTests
{
    private const string Korean = "행복마트 강남점\n신라면 2 1,800\n서울우유 1 2,950\n합계 4,750\n부가세 432\n감사합니다\n";
    private static readonly string[] StartingPages = ["cp437", "cp1252", "gbk", "big5", "euc-kr", "shift-jis", "utf-8"];

    public static TheoryData<string, int, string> Receipts =>
        new()
        {
            { "euc-kr", 949, Korean },
            { "euc-kr", 949, "주문서\n테이블 7\n김치찌개 2\n공기밥 2\n소주 1\n" },
            { "gbk", 936, "好又多超市\n矿泉水 2 4.00\n方便面 1 4.50\n合计 8.50\n找零 1.50\n谢谢惠顾\n" },
            { "gbk", 936, "桌号 12\n宫保鸡丁 1\n麻婆豆腐 1\n米饭 3\n备注：少辣\n" },
            { "big5", 950, "電子發票證明聯\n珍珠奶茶 2 110\n滷肉飯 1 45\n總計 155\n謝謝光臨\n" },
            { "shift-jis", 932, "領収書\nおにぎり 2 260\nｺｰﾋｰ 1 120\n合計 380円\nありがとうございました\n" },
            { "utf-8", 65001, Korean },
            { "utf-8", 65001, "Phở bò 2 90.000\nCà phê sữa đá 1 25.000\nTổng cộng 115.000\n" },
            { "cp866", 866, "Кассовый чек\nМолоко 1 89.90\nИтого 89.90\nСпасибо за покупку\n" },
        };

    [Theory]
    [MemberData(nameof(Receipts))]
    public void Every_wrong_page_names_the_right_one(string page, int number, string text)
    {
        var bytes = Encode(number, text);
        Assert.Empty(Receipt.Render(bytes, codePage: page).Diagnostics);
        Assert.All(StartingPages.Where(other => other != page), other =>
            Assert.EndsWith($"--code-page {page}.", Hint(Receipt.Render(bytes, codePage: other), "code-page-hint"))
        );
    }

    [Theory]
    [InlineData(737, "ΑΠΟΔΕΙΞΗ ΛΙΑΝΙΚΗΣ\nΚαφές 2,50\nΣΥΝΟΛΟ 2,50\n")]
    [InlineData(862, "חשבונית מס\nלחם אחיד 7.10\nתודה ולהתראות\n")]
    [InlineData(874, "ใบเสร็จรับเงิน\nข้าวผัด 50\nรวม 50\nขอบคุณ\n")]
    [InlineData(1251, "КАССОВЫЙ ЧЕК\nИТОГ 89.90\nСДАЧА 10.10\n")]
    [InlineData(850, "Crème brûlée 6,50\nKäsespätzle 9,80\nJamón ibérico 12,00\n")]
    public void Other_alphabets_in_their_own_page_get_no_hint(int number, string text) =>
        Assert.Empty(Receipt.Render(Encode(number, text), codePage: $"cp{number}").Diagnostics);

    [Fact]
    public void Turning_double_byte_text_on_does_not_choose_its_language()
    {
        byte[] bytes = [.. Bytes("1C 26"), .. Encode(949, Korean)];
        Assert.EndsWith("--code-page euc-kr.", Hint(Receipt.Render(bytes), "code-page-hint"));
        Assert.Empty(Receipt.Render(bytes, codePage: "euc-kr").Diagnostics);
    }

    [Theory]
    [InlineData(9600, 19200, "a lower")]
    [InlineData(9600, 38400, "a lower")]
    [InlineData(38400, 115200, "a lower")]
    [InlineData(19200, 9600, "faster")]
    [InlineData(38400, 9600, "faster")]
    [InlineData(9600, 9600, null)]
    public void Garbage_from_another_speed_gets_a_hint(int tillBaud, int portBaud, string? direction)
    {
        var hint = Hint(Receipt.Render(ThroughUart(Sale(columns: 48), tillBaud, portBaud)), "baud-hint");
        if (direction is null)
            Assert.Null(hint);
        else
            Assert.Contains(direction, hint);
    }

    [Theory]
    [InlineData(48, "generic-58", "generic-80.")]
    [InlineData(42, "yr0176", "generic-80.")]
    [InlineData(48, "tm-t88v", "generic-80.")]
    [InlineData(32, "generic-80", "generic-58.")]
    [InlineData(32, "generic-58", null)]
    [InlineData(42, "generic-80", null)]
    [InlineData(48, "generic-80", null)]
    [InlineData(64, "generic-58", null)]
    public void Lines_for_another_roll_get_a_hint(int columns, string profile, string? better) =>
        Assert.Equal(better, Hint(Receipt.Render(Sale(columns), profile), "paper-width-hint")?.Split(' ')[^1]);

    [Fact]
    public void A_wide_image_gets_a_hint_and_wrapped_prose_does_not()
    {
        Assert.NotNull(Hint(Render("1D 76 30 00 48 00 01 00 FF*72", "generic-58"), "paper-width-hint"));
        const string Prose = "'Goods may be returned within thirty days.' 0A 'Please keep this receipt as your evidence' 0A";
        Assert.Empty(Render(Prose, "generic-58").Diagnostics);
    }

    [FactWith(Tools.Corpus)]
    public void No_job_of_the_corpus_is_taken_for_garbage_or_for_a_narrow_one() =>
        Assert.All(CorpusFile.All, file => Assert.DoesNotMatch("baud-hint|paper-width-hint", file.Render().Codes()));

    /// <summary>What a receiver makes of 8N1 frames sent back to back: it waits for a falling edge, and samples mid-bit.</summary>
    internal static byte[] ThroughUart(byte[] sent, int tillBaud, int portBaud)
    {
        const int FrameBits = 10;
        bool IsHigh(double time)
        {
            var (index, bit) = Math.DivRem((int)time, FrameBits);
            return index >= sent.Length || bit == FrameBits - 1 || (bit > 0 && ((sent[index] >> (bit - 1)) & 1) != 0);
        }

        var portBit = (double)tillBaud / portBaud;
        List<byte> received = [];
        var busyUntil = 0.0;
        for (var edge = 0; edge < sent.Length * FrameBits; edge++)
        {
            var falls = !IsHigh(edge) && (edge == 0 || IsHigh(edge - 1));
            if (edge < busyUntil || !falls || IsHigh(edge + (portBit / 2)))
                continue;
            received.Add((byte)Enumerable.Range(0, 8).Sum(bit => IsHigh(edge + ((bit + 1.5) * portBit)) ? 1 << bit : 0));
            busyUntil = edge + ((FrameBits - 0.5) * portBit);
        }

        return [.. received];
    }

    private static byte[] Sale(int columns)
    {
        string[] goods = ["Flat white", "Cheese scone", "Orange juice", "Soup of the day", "Carrot cake", "TOTAL"];
        var rule = new string('-', columns) + "\n";
        var lines = string.Concat(goods.Select((name, index) => name.PadRight(columns - 4) + $"{index + 2}.50\n"));
        return Bytes($"1B 40 1B 61 01 'Corner Cafe' 0A 1B 61 00 '{rule}{lines}{rule}'");
    }

    private static byte[] Encode(int number, string text) =>
        (CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.UTF8).GetBytes(text);

    private static string? Hint(Receipt receipt, string code) => receipt.Diagnostics.SingleOrDefault(found => found.Code == code)?.Message;
}
