namespace VirtualPrinter.Tests;

public class SymbolTests
{
    private static string Barcode(int type, string data) => $"1D 77 02 1D 6B {type:X2} {Bytes(data).Length:X2} {data}";

    private static string Symbol(int type, string data, string options = "") =>
        $"{options} 1D 28 6B {Hex(BitConverter.GetBytes((short)(Bytes(data).Length + 3)))} {type:X2} 50 30 {data} "
        + $"1D 28 6B 03 00 {type:X2} 51 30";

    private static string Modules(Receipt receipt) =>
        receipt.List.Items.OfType<SymbolPicture>().Single().Dots is { } dots ? dots.Art(dots.Width, dots.Height) : "";

    private static string Zint(params string[] arguments) =>
        string.Join(
            ' ',
            Tools
                .Run("zint", ["--dump", .. arguments])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(row =>
                    string.Concat(
                            row.Replace(" ", "").Select(digit => Convert.ToString(Convert.ToInt32($"{digit}", 16), 2).PadLeft(4, '0'))
                        )
                        .Replace('0', '.')
                        .Replace('1', '#')
                        .TrimEnd('.')
                )
        );

    private static string Trimmed(string art) => string.Join(' ', art.Split(' ').Select(row => row.TrimEnd('.')));

    [TheoryWith("zbarimg", "ZXingReader")]
    [InlineData(65, "'01234567890'", "012345678905")]
    [InlineData(66, "'425261'", "04252614")]
    [InlineData(66, "'04210000526'", "04252614")]
    [InlineData(66, "'012345000065'", "01234565")]
    [InlineData(67, "'590123412345'", "5901234123457")]
    [InlineData(68, "'9638507'", "96385074")]
    [InlineData(69, "'*AB-12 $/+%.*'", "AB-12 $/+%.")]
    [InlineData(70, "'1234567890'", "1234567890")]
    [InlineData(71, "'a40156$b'", "A40156$B")]
    [InlineData(72, "'Code 93!'", "Code 93!")]
    [InlineData(73, "'{BNo.{C' 0C 22 38", "No.123456")]
    [InlineData(73, "'No.123456'", "No.123456")]
    [InlineData(73, "'{AA{Sb{B{{c'", "Ab{c")]
    [InlineData(74, "'(01)9501234567890*'", "0195012345678903")]
    [InlineData(75, "'2001234567890'", "0120012345678909")]
    [InlineData(76, "'0001234567890'", "0100012345678905")]
    [InlineData(78, "'(01)90012345678908(10)ab'", "019001234567890810ab")]
    [InlineData(79, "'Auto 1234567' 09 'x'", "Auto 1234567\tx")]
    public void Barcodes_scan(int type, string data, string read) => Assert.Equal([read], Render(Barcode(type, data)).Scan());

    [TheoryWith("zbarimg", "ZXingReader")]
    [InlineData("1D 6B 04 'AB12' 00", "AB12")]
    [InlineData("1D 6B 05 '1234567' 00", "123456")]
    [InlineData("1D 6B 06 'A1234B' 00", "A1234B")]
    [InlineData("1D 6B 02 '5901234123457'", "5901234123457")]
    [InlineData("1D 5A 02 1B 5A 00 4D 04 02 00 'Hi'", "Hi")]
    [InlineData("1D 5A 00 1B 5A 02 01 03 02 00 'Hi'", "Hi")]
    [InlineData("1D 5A 01 1B 5A 00 00 04 02 00 'Hi'", "Hi")]
    [InlineData("1D 6B 61 04 02 02 00 'Hi'", "Hi")]
    [InlineData("1D 6B 20 01 01 'Hi' 00", "Hi")]
    [InlineData("1C 7D 25 02 'Hi'", "Hi")]
    public void The_NUL_and_clone_forms_scan(string stream, string read) => Assert.Equal([read], Render(stream).Scan());

    [TheoryWith("zbarimg", "ZXingReader")]
    [InlineData(48, "")]
    [InlineData(48, "1D 28 6B 03 00 30 41 01")]
    [InlineData(48, "1D 28 6B 03 00 30 42 0A 1D 28 6B 04 00 30 45 30 33 1D 28 6B 03 00 30 46 01")]
    [InlineData(49, "1D 28 6B 03 00 31 45 33")]
    [InlineData(49, "1D 28 6B 04 00 31 41 31 00")]
    [InlineData(49, "1D 28 6B 04 00 31 41 33 00")]
    [InlineData(53, "")]
    [InlineData(53, "1D 28 6B 04 00 35 42 00 04")]
    [InlineData(54, "")]
    [InlineData(54, "1D 28 6B 05 00 36 42 01 00 00")]
    public void Two_dimensional_symbols_scan(int type, string options) =>
        Assert.Equal(["Table 12, ok"], Render(Symbol(type, "'Table 12, ok'", options)).Scan());

    [FactWith("zint")]
    public void Our_own_encoders_give_the_modules_that_zint_does()
    {
        var random = new Random(1);
        string Digits(int count) => string.Concat(Enumerable.Range(0, count).Select(_ => random.Next(10)));
        for (var round = 0; round < 300; round++)
        {
            var gtin = $"{round % 2}{Digits(12)}";
            var ean = Digits(12);
            Assert.Equal(Zint("-b", "DBAR_LTD", "-d", gtin), Trimmed(Modules(Render(Barcode(77, $"'{gtin}'")))));
            if (round % 6 != 0)
                continue;
            Assert.Equal(Zint("-b", "DBAR_OMN", "-d", ean + "7"), Trimmed(Modules(Render(Barcode(75, $"'{ean}7'")))));
            Assert.Equal(Zint("-b", "EANX", "-d", ean), Modules(Render(Barcode(67, $"'{ean}'"))));
            var pairs = string.Concat(Enumerable.Range(round / 3, 4).Select(value => $"{value % 100:00}"));
            Assert.Equal(
                Zint("-b", "CODE128", "-d", pairs),
                Modules(Render(Barcode(73, $"'{{C' {Hex(pairs.Chunk(2).Select(pair => byte.Parse(pair)))}")))
            );
            var number = Digits(2 + (round / 6 * 2 % 30));
            Assert.Equal(
                Zint("-b", "DBAR_EXP", "-d", $"[91]{number}"),
                Trimmed(Modules(Render(Barcode(78, $"'(91){number}'").Replace("1D 77 02", "1D 77 01"))))
            );
        }
    }

    [FactWith("zint")]
    public void Stacked_DataBar_has_the_rows_that_zint_gives()
    {
        static string Rows(string stream)
        {
            var lines = Trimmed(Modules(Render(stream))).Split(' ');
            return string.Join(' ', lines.Where((line, i) => i == 0 || line != lines[i - 1]));
        }

        var random = new Random(2);
        string Digits(int count) => string.Concat(Enumerable.Range(0, count).Select(_ => random.Next(10)));
        for (var round = 0; round < 60; round++)
        {
            var gtin = Digits(13);
            Assert.Equal(Zint("-b", "DBAR_STK", "-d", gtin), Rows(Symbol(51, $"48 '{gtin}'")));
            Assert.Equal(Zint("-b", "DBAR_OMNSTK", "-d", gtin), Rows(Symbol(51, $"49 '{gtin}'")));
            var pairs = 1 + (round % 4);
            var number = Digits(2 + (round / 4 * 4));
            var width = Hex(BitConverter.GetBytes((short)(2 * ((49 * pairs) + 4))));
            Assert.Equal(
                Zint("-b", "DBAR_EXPSTK", $"--cols={pairs}", "-d", $"[91]{number}"),
                Rows(Symbol(51, $"4C '(91){number}'", $"1D 28 6B 04 00 33 47 {width}"))
            );
        }
    }

    [TheoryWith("zbarimg", "ZXingReader")]
    [InlineData("48 '0001234567890'", "", "0100012345678905", 100, 26)]
    [InlineData("49 '0001234567890'", "", "0100012345678905", 100, 138)]
    [InlineData("4C '(01)90012345678908(10)ab'", "1D 28 6B 04 00 33 47 CC 00", "019001234567890810ab", 204, 142)]
    public void Stacked_DataBar_scans(string data, string options, string read, int width, int height)
    {
        var receipt = Render(Symbol(51, data, options));
        Assert.Equal([read], receipt.Scan());
        Assert.Equal((new Box(0, 0, width, height), ""), (receipt.List.Items.Single().Box, receipt.Codes()));
    }

    [Fact]
    public void Code_93_prints_squares_for_start_stop_and_control_codes() =>
        Assert.Contains("□A■Ib■U■T□", Render("1D 48 02 " + Barcode(72, "'A' 09 'b' 00 7F")).Text);

    [TheoryWith("zint")]
    [InlineData("1234567890", 0)]
    [InlineData("ABC 1", 1)]
    [InlineData("lower", 1)]
    [InlineData("lowercase", 0)]
    [InlineData("fifteen letters", 0)]
    [InlineData("NINE", 2)]
    public void Micro_QR_gives_the_modules_that_zint_does(string text, int level) =>
        Assert.Equal(
            Zint("-b", "MICROQR", $"--secure={level + 1}", "-d", text),
            Trimmed(Modules(Render(Symbol(49, $"'{text}'", $"1D 28 6B 04 00 31 41 33 00 1D 28 6B 03 00 31 45 3{level}"))))
        );

    [Theory]
    [InlineData("generic-80", "1D 6B 43 0C '590123412345'", 0, 285, 162)]
    [InlineData("generic-80", "1B 61 01 1D 77 02 1D 68 28 1D 6B 43 0C '590123412345'", 193, 190, 40)]
    [InlineData("generic-80", "1D 78 0A 1D 77 07 1D 6B 04 'A' 00", 10, 132, 162)]
    [InlineData("yr0176", "1D 77 04 1D 6B 04 'A' 00", 0, 85, 50)]
    [InlineData("generic-80", "1D 28 6B 03 00 31 43 05 1D 28 6B 04 00 31 50 30 'A' 1D 28 6B 03 00 31 51 30", 0, 105, 105)]
    public void Symbols_have_the_sizes_in_the_manuals(string profile, string stream, int x, int width, int height)
    {
        var receipt = Render(stream, profile);
        Assert.Equal((new Box(x, 0, width, height), height), (receipt.List.Items.Single().Box, receipt.HeightDots));
    }

    [Fact]
    public void Barcode_text_goes_above_and_below_in_its_font() =>
        Assert.Equal(
            [new(84, 0, 117, 17), new(0, 17, 285, 162), new Box(84, 179, 117, 17)],
            Render("1D 48 03 1D 66 01 1D 6B 43 0C '590123412345'").List.Items.Select(item => item.Box)
        );

    [Theory]
    [InlineData("1D 6B 49 06 '{BA{XY' 0A", "{XY\n", 30)]
    [InlineData("1D 6B 49 05 '{AAbc' 0A", "bc\n", 30)]
    [InlineData("1D 6B 49 05 '{C{SA' 0A", "{SA\n", 30)]
    [InlineData("1D 6B 49 04 '{C{2' 0A", "{2\n", 30)]
    [InlineData("'X' 1D 6B 04 'ABC' 00 0A", "XABC\n", 30)]
    [InlineData("1D 6B 43 03 '123' 0A", "123\n", 30)]
    [InlineData("1D 6B 45 03 'abc' 0A", "abc\n", 192)]
    [InlineData("1D 6B 45 1E 'A'*30", "", 162)]
    public void A_bad_barcode_aborts_as_the_manuals_say(string stream, string text, int heightDots)
    {
        var receipt = Render(stream);
        Assert.Equal((text, heightDots, 0), (receipt.Text, receipt.HeightDots, receipt.Symbols.Count));
        Assert.NotEmpty(receipt.Diagnostics);
    }

    [Fact]
    public void Code_128_follows_the_sets_and_functions_that_the_till_chose() =>
        Assert.Equal(
            [103, 102, 33, 98, 66, 101, 97, 96, 100, 100, 99, 12, 101],
            Code128Syntax.Parse(Bytes("'{A{1A{Sb{4{2{3{B{4{C' 0C '{A'")).Values
        );

    [Theory]
    [InlineData(49, "1D 28 6B 04 00 31 41 31 00", "'PAYLOAD'", "[QR: PAYLOAD]")]
    [InlineData(50, "", "'PAYLOAD'", "[MaxiCode: PAYLOAD]")]
    [InlineData(52, "", "31 41 'PAYLOAD'", "[Composite: PAYLOAD]")]
    public void A_stand_in_says_so_and_keeps_its_payload(int type, string options, string data, string text) =>
        Assert.Equal(
            (text, "substituted"),
            Render(Symbol(type, data, options)) is var receipt ? (receipt.Text.Trim(), receipt.Codes()) : default
        );
}
