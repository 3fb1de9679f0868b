namespace VirtualPrinter.Tests;

public class ThaiTests
{
    private const string Thai = "1B 74 15 ";

    /// <summary>A consonant, a vowel above it, and a tone above that.</summary>
    private const string Stack = " B7 D5 E8 ";

    [Theory]
    [InlineData("", "0A")]
    [InlineData("1D 21 11 1B 45 01 1B 20 03", "0A")]
    [InlineData("1B 4D 01 1B 7B 01", "0A")]
    [InlineData("1B 4C 1B 57 00 00 00 00 40 00 40 00 1B 54 01", "0C")]
    public void Marks_are_drawn_in_the_cell_of_their_letter(string style, string end)
    {
        var struckOver = Render($"{Thai} {style} B7 1B 24 00 00 D5 1B 24 00 00 E8 'x' {end}");
        Assert.Equal(struckOver.ToPng(), Render($"{Thai} {style} {Stack} 'x' {end}").ToPng());
    }

    [Fact]
    public void Marks_are_white_on_a_reversed_letter() =>
        Assert.Equal(
            (12 * 24) - Render($"{Thai} {Stack} 0A").Dots().Inked().Count(),
            Render($"{Thai} 1D 42 01 {Stack} 0A").Dots().Inked().Count()
        );

    [Fact]
    public void Marks_take_no_column_and_never_wrap()
    {
        Assert.Equal("ที่       9\n", Render($"{Thai} {Stack} 09 '9' 0A").Text);
        Assert.Equal($"{new('x', 47)}ที่\ny\n", Render($"{Thai} 'x'*47 {Stack} 'y' 0A").Text);
        Assert.Contains("ที่ที่x", new RunningText(Render($"{Thai} {Stack} B7 1B 45 01 D5 E8 'x' 0A").List).Text);
    }

    [Fact]
    public void A_mark_with_no_letter_keeps_a_cell() =>
        Assert.Equal(48, Assert.Single(Render($"{Thai} D5 20 E8 D5 0A").List.Items).Box.Width);

    [FactWith("pdftotext")]
    public void A_PDF_gives_the_word_back()
    {
        using var scratch = new Scratch();
        var pdf = scratch.Write("thai.pdf", Render($"{Thai} {Stack} B9 D5 E8 A1 D8 E9 A7 0A").ToPdf());
        Assert.Equal("ที่นี่กุ้ง", Tools.Run("pdftotext", pdf, "-").Trim());
    }
}
