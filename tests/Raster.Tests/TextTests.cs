namespace VirtualPrinter.Tests;

public class TextTests
{
    [Theory]
    [InlineData("1B 74 12 9F 1B 74 10 E9 80", "čé€", null, null)]
    [InlineData("1C 26 D6 D0 CE C4 1C 2E 1B 74 11 84 A0", "中文Да", null, null)]
    [InlineData("1B 74 17 C4 1B 74 20 C1 1B 74 3B 84 1B 74 65 E0", "ДΑДא", "tp820", null)]
    [InlineData("1B 74 50 E3 D7 1B 74 52 86 1B 74 59 '[a{' 1B 74 00 '['", "ãŒاġaĠ[", "tp820", null)]
    [InlineData("D6 D0 41", "中A", "yr0176", null)]
    [InlineData("1B 40 84 A0", "Да", null, "cp866")]
    [InlineData("A4 A4 A4 E5", "中文", null, "big5")]
    [InlineData("C7 D1 B1 DB", "한글", null, "euc-kr")]
    [InlineData("1C 43 01 93 FA 96 7B B1", "日本ｱ", null, null)]
    [InlineData("1C 28 43 02 00 30 02 'Aç中ก😀'", "Aç中ก😀", null, null)]
    [InlineData("1C 2E 'é' C3 41", "é A", null, "utf-8")]
    [InlineData("1B 39 03 1C 26 A4 A4", "中", null, null)]
    [InlineData("1C 26 D6 0A 41", "\nA", null, null)]
    [InlineData("1B 74 10 1B 74 63 80", "€", null, null)]
    [InlineData("1B 52 0E '@' 1B 52 02 '@'", "@§", "tp820", null)]
    [InlineData("1D 43 30 03 01 1D 43 31 08 00 09 00 01 01 1D 43 32 08 00 1D 63 20 1D 63 20 1D 63", "008 009 008", null, null)]
    public void Bytes_read_as_the_selected_page_says(string stream, string text, string? profile, string? codePage) =>
        Assert.Equal(text + "\n", Render(stream + " 0A", profile, codePage).Text);

    [Fact]
    public void The_national_sets()
    {
        string[] sets =
        [
            "#$@[\\]^`{|}~",
            "#$à°ç§^`éùè¨",
            "#$§ÄÖÜ^`äöüß",
            "£$@[\\]^`{|}~",
            "#$@ÆØÅ^`æøå~",
            "#¤ÉÄÖÅÜéäöåü",
            "#$@°\\é^ùàòèì",
            "₧$@¡Ñ¿^`¨ñ}~",
            "#$@[¥]^`{|}~",
            "#¤ÉÆØÅÜéæøåü",
            "#$ÉÆØÅÜéæøåü",
            "#$á¡Ñ¿é`íñóú",
            "#$á¡Ñ¿éüíñóú",
            "#$@[₩]^`{|}~",
        ];
        Assert.Equal(sets, sets.Select((_, n) => Render($"1B 52 {n:X2} 23 24 40 5B 5C 5D 5E 60 7B 7C 7D 7E 0A", "tp820").Text.TrimEnd()));
    }

    [Fact]
    public void The_open_square_is_the_filled_one_made_hollow()
    {
        var font = Font.For(new(12, 24, 21), wide: false);
        var open = font.Find('□');
        var filled = font.Find('■');
        Assert.Equal((filled.InkTop, filled.InkBottom), (open.InkTop, open.InkBottom));
        Assert.False(open.Dots[6, (open.InkTop + open.InkBottom) / 2]);
    }

    [Fact]
    public void Font_A_has_a_glyph_for_every_character_of_every_page()
    {
        var font = Font.For(new(12, 24, 21), wide: false);
        var characters = CodePages
            .Names.Where(CodePages.IsSingleByte)
            .SelectMany(name => CodePages.UpperHalf(name)!)
            .Concat(
                Enumerable
                    .Range(0, NationalSets.Last + 1)
                    .SelectMany(set => NationalSets.InForce(set, "cp437") ?? "")
            )
            .Concat(NationalSets.InForce(0, "cp3041")!)
            .Concat(Enumerable.Range(32, 95).Select(code => (char)code));
        Assert.Equal(
            "",
            string.Join(' ', characters.Distinct().Where(c => c != CodePages.NoCharacter && !font.Has(c)).Select(c => $"{(int)c:X4}"))
        );
    }

    [Theory]
    [InlineData("gbk")]
    [InlineData("big5")]
    [InlineData("shift-jis")]
    [InlineData("euc-kr")]
    public void The_wide_font_covers_the_double_byte_sets(string name)
    {
        var font = Font.For(new(24, 24, 21), wide: true);
        var encoding = CodePages.MultiByteEncoding(name);
        var characters = Enumerable
            .Range(0x8140, 0x7DBF)
            .Select(code => encoding.GetString([(byte)(code >> 8), (byte)code]))
            .Where(text => text is [var c] && CodePages.IsAssigned(c))
            .ToList();
        Assert.InRange(characters.Count(text => !font.Has(text[0])), 0, characters.Count / 1000);
    }

    [Fact]
    public void A_page_with_no_table_is_never_guessed() =>
        Assert.Equal(("A\uFFFD\n", "unknown-code-page"), Render("1B 74 1E 41 C1 0A", "tp820") is var r ? (r.Text, r.Codes()) : default);

    [Theory]
    [InlineData("欢迎光临 合计 12.50 谢谢", 936, "gbk")]
    [InlineData("Итого к оплате 12.50 Спасибо", 866, "cp866")]
    [InlineData("Café crème 2,50 €", 65001, "utf-8")]
    [InlineData("Café crème brûlée für Müller, señor", 437, null)]
    [InlineData("╔════════╗ ║ TOTAL ║ ┌──┬──┐ ├──┼──┤ └──┴──┘ ░░▒▒▓▓██", 437, null)]
    public void Text_that_reads_better_in_another_page_gets_a_hint(string text, int page, string? hint)
    {
        var bytes = (System.Text.CodePagesEncodingProvider.Instance.GetEncoding(page) ?? System.Text.Encoding.UTF8).GetBytes(text + "\n");
        Assert.Equal(hint, Receipt.Render(bytes).Diagnostics.SingleOrDefault()?.Message.Split(' ')[^1].TrimEnd('.'));
        Assert.Empty(Receipt.Render(bytes, codePage: hint).Diagnostics);
    }

    [Theory]
    [InlineData("'Tea' 09 '1' 1B 24 10 02 '2.50' 0A", "Tea     1                                   2.50\n")]
    [InlineData("1B 61 02 'END' 0A", "                                             END\n")]
    [InlineData("'TO' 1B 45 01 1B 21 20 'TAL' 1B 21 00 ':' 0A", "TOTAL:\n")]
    [InlineData("'A' 1B 64 03 'B' 0A 1D 56 00 'C' 0A 1D 56 00", "A\n\n\nB\n\f\nC\n")]
    [InlineData("B3 20*6 B3 1B 24 0C 00 'Cell' 0A", "│Cell  │\n")]
    [InlineData("1B 21 20 'TO PAY    9.50' 0A", "TO PAY              9.50\n")]
    [InlineData("'Bold' 1B 24 00 00 'Bold' 0A", "Bold\n")]
    [InlineData("'Sale' 1B 24 00 00 'VOID' 0A", "Sale\nVOID\n")]
    public void Plain_text_keeps_columns(string stream, string text) => Assert.Equal(text, Render(stream).Text);

    [Theory]
    [InlineData("'%PDF-1.7' 0A", "PDF")]
    [InlineData("'%!PS-Adobe-3.0' 0A", "PostScript")]
    [InlineData("1B '%-12345X@PJL ENTER LANGUAGE=PCL' 0A", "PCL")]
    [InlineData("1B 'E' 1B '&l0O'", "PCL")]
    [InlineData("'^XA^FO50,50^FDHi^FS^XZ'", "ZPL")]
    [InlineData("'GET / HTTP/1.1' 0D 0A", "HTTP")]
    [InlineData("1B 70 00 19 EF BF BD 'A' 0A", "damaged (saved as UTF-8)")]
    [InlineData("1D 76 30 00 01 00 02 00 C3 BF C2 80 0A", "damaged (saved as UTF-8)")]
    [InlineData("'GET 2 / FREE' 0A 1B 45 01 'é' 0A", null)]
    public void What_is_not_ESC_POS_is_named(string stream, string? format) => Assert.Equal(format, Render(stream).Format);

    [Theory]
    [InlineData("'%PDF-1.7' 0A", "This is PDF, not ESC/POS.")]
    [InlineData("'GET / HTTP/1.1' 0D 0A", "This is an HTTP request, not ESC/POS.")]
    [InlineData("1B 1E 61 00 1B 1D 74 01", "This is a job for a Star printer, not ESC/POS.")]
    public void A_foreign_stream_is_described_in_words(string stream, string words) =>
        Assert.Contains(Render(stream).Diagnostics, diagnostic => diagnostic.Message.StartsWith(words, StringComparison.Ordinal));

    [Fact]
    public void Hex_dump_mode_prints_commands_instead_of_running_them() =>
        Assert.Equal(
            "1B 40 41 0A 1D 56 00 31 .@A..V.1\n32                      2\n",
            Render("1D 28 41 02 00 00 01 1B 40 41 0A 1D 56 00 '12'", "generic-58").Text
        );

    [Fact]
    public void The_self_test_page_uses_only_what_its_model_has()
    {
        Assert.All(
            BuiltIn.Profiles.All,
            model => Assert.Empty(Receipt.Render(model.Language.SelfTestPage(model, []), model.Name).Diagnostics)
        );
        Assert.Contains("Paper: 512 dots, 180 dpi", Render("1D 28 41 02 00 00 02", "tm-t88v").Text);
    }

    [Fact]
    public void An_unanswered_query_names_a_profile_that_would_answer() =>
        Assert.Equal("yr0176 does not answer GS r; generic-80 would.", Render("1D 72 01", "yr0176").Diagnostics.Single().Message);
}
