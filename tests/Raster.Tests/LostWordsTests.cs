namespace VirtualPrinter.Tests;

/// <summary>Bad barcodes and commands that a model lacks leave the words around them on the paper.</summary>
public class LostWordsTests
{
    [Fact]
    public void A_byte_outside_the_symbology_ends_every_form_of_barcode()
    {
        int[] counts = [12, 12, 13, 8, 40, 40, 40, 40, 40, 40, 13, 13, 13, 40];
        var terminated = Enumerable.Range(0, 7).Select(system => $"{system:X2} '123'");
        var counted = counts.Select((count, i) => $"{65 + i:X2} {count:X2} '123' 80");
        Assert.All(terminated.Concat(counted), start =>
        {
            var receipt = Render($"1D 6B {start} 0A 'TOTAL' 0A 1D 56 00");
            Assert.Contains("TOTAL\n", receipt.Text);
            Assert.Equal((1, 0, "bad-symbol"), (receipt.Cuts, receipt.Symbols.Count, receipt.Codes()));
        });
    }

    [Theory]
    [InlineData("generic-80", "1D 6B 04 '*AB*CD' 0A", "[Code 39: AB]\nCD", "")]
    [InlineData("generic-80", "1D 6B 45 05 'AB*CD' 0A", "[Code 39: AB]\nCD", "wrong-symbol")]
    [InlineData("generic-80", "1D 6B 46 03 '123' 0A", "123", "bad-symbol")]
    [InlineData("generic-80", "1D 6B 05 '123' 00", "[ITF: 12]", "wrong-symbol")]
    [InlineData("generic-58", "1D 6B 49 03 'ABC'", "[Code 128: ABC]", "")]
    [InlineData("generic-80", "1D 6B 49 01 '{'", "[Code 128: {]", "")]
    [InlineData("tm-t88v", "1D 6B 49 03 'ABC' 0A", "ABC", "bad-symbol")]
    [InlineData("yr0176", "1D 6B 49 03 'ABC' 0A", "ABC", "bad-symbol")]
    public void A_barcode_never_silently_holds_other_data(string profile, string stream, string text, string codes)
    {
        var receipt = Render(stream, profile);
        Assert.Equal((text, codes), (receipt.Text.Trim(), receipt.Codes()));
    }

    [Theory]
    [InlineData("1B 3D 02 'HI' 0A")]
    [InlineData("1B 4C 'HI' 0A")]
    [InlineData("1B 4C 'HI' 18 0C")]
    [InlineData("'HI' 1D 54 00")]
    [InlineData("'HI' 1B 65 01")]
    [InlineData("'HI' 10 14 08 01 03 14 01 06 02 08 0A")]
    [InlineData("1D 28 41 02 00 00 01 'HI' 0A")]
    public void A_command_that_the_model_lacks_hides_nothing(string stream) =>
        Assert.Equal("HI\nTOTAL\n", Render($"{stream} 1B 40 'TOTAL' 0A", "yr0176").Text);

    [Theory]
    [InlineData("1D 77 09", "Ignored: GS w does not take the value 9 on generic-80.")]
    [InlineData("1B 57 00 00 00 00 10 00 FF FF", "Page area 16 x 4096 dots at 0, 0")]
    [InlineData("1D 68 00", "Ignored: GS h does not take the value 0 on generic-80.")]
    [InlineData("'A' 1B 61 01", "Ignored: ESC a came in the middle of a line.")]
    [InlineData("1D 28 6B 03 00 31 43 63", "Ignored: QR function 67 is unknown, or does not take these parameters.")]
    [InlineData("1D 28 6B 03 00 31 50 30", "Ignored: QR stores 1 to 7,089 bytes of data, not 0.")]
    [InlineData("1D 28 6B 05 00 31 50 30 'Hi'", "QR: store “Hi”, to be printed by function 81")]
    [InlineData("1D 77 09 1D 28 6B 03 00 31 45 31", "QR: set the error correction to M")]
    public void A_command_is_explained_by_what_it_did(string stream, string meaning)
    {
        var printer = new EscPosInterpreter(PowerOn()) { Explains = true };
        printer.Run(Bytes(stream));
        Assert.Equal(meaning, printer.Meaning);
    }
}
