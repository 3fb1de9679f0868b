using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>What sets the TM-U220, Sunmi and Xprinter apart, and text that depends on the model.</summary>
public class ModelTests
{
    [Theory]
    [InlineData("", 40)]
    [InlineData("1B 21 00", 33)]
    [InlineData("1B 21 00 1B 40", 40)]
    [InlineData("1B 21 21", 20)]
    public void The_TM_U220_starts_in_its_narrow_font(string mode, int columns) =>
        Assert.Equal(new string('x', columns) + "\nx\n", Render($"{mode} 'x'*{columns + 1} 0A", "tm-u220").Text);

    [Theory]
    [InlineData("1B 33 10 1B 2A 01 04 00 FF*4 0A 1B 2A 01 04 00 FF*4 0A", "0,0 4x32")]
    [InlineData("1B 4A 90 1B 2A 00 04 00 80*4 0A", "0,144 8x2")]
    [InlineData("1C 71 01 01 00 01 00 FF*8 1C 70 01 00", "0,0 8x16")]
    [InlineData("1B 26 02 41 41 0A FF80*10 1B 25 01 41 0A 41 0A", "0,0 10x18 | 0,24 10x18")]
    public void A_pin_of_the_TM_U220_covers_two_rows_of_144_to_the_inch(string spelled, string patches) =>
        Assert.Equal(patches, Render(spelled, "tm-u220").Patches());

    [Fact]
    public void Six_lines_of_the_TM_U220_are_an_inch_of_PDF() =>
        Assert.Contains("/MediaBox[0 0 180 72]", Encoding.Latin1.GetString(Render("'A' 0A*6", "tm-u220").ToPdf()));

    [Fact]
    public void The_TM_U220_has_red_and_lacks_large_sizes()
    {
        var red = Render("1B 72 01 'NO NUTS' 0A", "tm-u220");
        Assert.Empty(red.Diagnostics);
        Assert.True(red.List.Items.Single().Red);
        Assert.Equal("not-on-model", Render("1D 21 11 'A' 0A", "tm-u220").Codes());
    }

    [Theory]
    [InlineData("sunmi", "1C26 1C43FF 5068E1BB9F", "Phở")]
    [InlineData("sunmi", "D6D0 1C4301 A4A4 1C4302 C7D1 1C4300 CEC4", "中中한文")]
    [InlineData("sunmi", "1C43FF C3A9 1C2E 1B7411 84", "éД")]
    [InlineData("xprinter", "1B7417 C4 1B7449 C4 1B743B 84 1B7421 C7 1B7440 80", "ДДДاΑ")]
    public void A_model_has_its_own_numbers_for_encodings(string profile, string spelled, string text)
    {
        var receipt = Render(spelled + " 0A", profile);
        Assert.Equal((text + "\n", ""), (receipt.Text, receipt.Codes()));
    }

    [Fact]
    public void Sunmis_short_command_opens_the_drawer() => Assert.Equal(1, Render("10 14 00 00 00", "sunmi").DrawerPulses);

    [Theory]
    [InlineData("generic-80", "cp1251", "49", "Д", "code-page-assumed")]
    [InlineData("generic-58", "cp1251", "63", "Д", "code-page-assumed")]
    [InlineData("xprinter", "cp1251", "07", "Д", "code-page-assumed")]
    [InlineData("generic-80", null, "63", "Ä", "bad-parameter")]
    [InlineData("tm-t88v", "cp1251", "63", "Ä", "bad-parameter")]
    public void An_unknown_page_falls_back_on_one_that_the_shop_chose(string profile, string? page, string number, string text, string code)
    {
        var receipt = Render($"1B7410 1B74{number} C4 0A", profile, page);
        Assert.Equal((text + "\n", code), (receipt.Text, receipt.Codes()));
    }

    // The bytes are those of iconv's GB18030.
    [Theory]
    [InlineData("8139EE39 D6D0 95328236 'x'", "㐀中𠀀x")]
    [InlineData("A2E3", "€")]
    [InlineData("81 '12.50'", " 2.50")]
    [InlineData("8130 D6D0 'x'", " 中x")]
    public void GB18030_has_characters_of_four_bytes(string spelled, string text) =>
        Assert.Equal(text + "\n", Render(spelled + " 0A", codePage: "gb18030").Text);
}
