namespace VirtualPrinter.Tests;

public class StarImageTests
{
    private const string Enter = "1B '*rA' ";
    private const string Leave = " 1B '*rB'";
    private const string Row = " 62 01 00 FF ";

    [Theory]
    [InlineData("tsp650", "1B 6B 02 00 0180*3 0000*21 0A", "7,0 2x3")]
    [InlineData("tsp650", "1B 58 02 00 000000 00C000 0A", "1,8 1x2")]
    [InlineData("tsp650", "1B 4B 02 00 00 40 0A", "3,3 3x3")]
    [InlineData("tsp650", "1B 4C 02 00 00 40 0A", "1,3 1x3")]
    [InlineData("mc-print3", "1B 1D 61 02 1B 1D 53 01 0100 0200 00 0F 0F", "572,0 4x2")]
    [InlineData("mc-print3", "1B 1D 58 01 0200 0300 06000000 00 FD FF 80 01 FF FF", "0,0 16x3")]
    [InlineData("tsp650", "1B 1C 71 01 0100 0100 F0*8 1B 1C 70 01 '3'", "0,0 16x8")]
    [InlineData("mc-print3", "1B 1D 28 4C 0C00 30 43 30 'AB' 01 0800 0100 31 3C 1B 1D 28 4C 0600 30 45 'AB' 02 01", "4,0 8x1")]
    [InlineData("mc-print3", "1B 1D 38 4C 0B000000 30 70 30 01 01 31 0800 0100 3C 1B 1D 28 4C 0200 30 32", "2,0 4x1")]
    [InlineData("tsp100", Enter + "6B 01 00 F0 62 02 00 0F 80" + Leave, "0,0 9x1")]
    [InlineData("tsp100", Enter + "6B 01 00 F0" + Leave, "0,0 4x1")]
    [InlineData("tsp100", Enter + Row + "1B '*rY12' 00" + Row + Leave, "0,0 8x1 | 0,13 8x1")]
    [InlineData("tsp100", Enter + "1B '*rml2' 00" + Row + Leave, "16,0 8x1")]
    [InlineData("tsp100", Enter + "1B '*rP50' 00" + Row + "1B 0C 00" + Row + Leave, "0,0 8x1 | 0,50 8x1")]
    [InlineData("tsp100", Enter + "1B '*rN4' 00" + Row + "62 01 00 0F" + Leave, "4,0 4x1")]
    [InlineData("tsp100", Enter + "62 50 00 FF 00*79" + Leave, "0,0 8x1")]
    public void Each_form_of_image_gives_its_dots(string profile, string stream, string patches)
    {
        var receipt = Render(stream, profile);
        Assert.Equal((patches, ""), (receipt.Patches(), receipt.Codes()));
    }

    [Theory]
    [InlineData(Row + Row + "1B '*rC' 62 01 00 0F", "4,0 4x1", "unprinted")]
    [InlineData(Row + "17" + Row + "1B '*rC'", "0,0 8x1", "unprinted")]
    [InlineData("1B '*rmr70' 00 62 03 00 FF FF FF", "0,0 16x1", "too-wide")]
    [InlineData(Row + "1B '*rml2' 00" + Row, "0,0 8x2", "wrong-mode")]
    [InlineData("1B '*rY' 05 00" + Row, "0,0 8x1", "bad-parameter")]
    [InlineData("'Total' " + Row, "0,0 8x1", "wrong-mode")]
    public void What_raster_mode_drops_is_reported(string stream, string patches, string code)
    {
        var receipt = Render(Enter + stream + Leave, "tsp650");
        Assert.Equal((patches, code), (receipt.Patches(), receipt.Codes()));
    }

    [Theory]
    [InlineData(Row, "PartialCut")]
    [InlineData("", "")]
    [InlineData("1B '*rE1' 00" + Row, "")]
    [InlineData("1B '*rE9' 00" + Row + "1B 0C 04 1B 0C 04", "FullCut")]
    [InlineData("1B '*re8' 00" + Row + "1B 0C 19" + Row, "FullCut PartialCut")]
    [InlineData(Row + "17", "")]
    [InlineData("1B '*rD3' 00", "Pulse Pulse")]
    public void An_ending_runs_only_if_rows_wait(string stream, string marks) =>
        Assert.Equal(marks, string.Join(' ', Render(Enter + stream + Leave, "tsp100").List.Marks.Select(mark => mark.Kind)));

    [Theory]
    [InlineData("7", "1B 1C 70 07 00")]
    [InlineData("AB", "1B 1D 28 4C 0600 30 45 'AB' 01 01")]
    public void An_uploaded_logo_prints(string name, string stream)
    {
        Assert.Equal("missing-image", Render(stream, "tsp650").Codes());
        var logo = Blob.OfImage(Bitmap.From(5, 3, (_, _) => true));
        var start = PowerOn("tsp650") with { NonVolatile = Store.Empty.With(Logos.SlotOf(name), logo) };
        Assert.Equal("0,0 5x3", new Receipt(Bytes(stream), start).Patches());
    }

    [Fact]
    public void Compressed_images_keep_to_their_size_and_to_the_limit()
    {
        var tooLong = Render("1B 1D 58 01 0100 0200 02000000 00 81 FF", "mc-print3");
        Assert.Equal(("0,0 8x2", "truncated"), (tooLong.Patches(), tooLong.Codes()));
        var huge = Render(string.Concat(Enumerable.Repeat("1B 1D 58 01 8000 FFFF 02000000 00 81 FF ", 500)), "mc-print3");
        Assert.Equal(4, huge.List.Items.Count);
        Assert.Contains(huge.Diagnostics, diagnostic => diagnostic.Message.Contains("32 MiB", StringComparison.Ordinal));
    }

    [TheoryWith("zbarimg", "ZXingReader")]
    [InlineData("1B 62 '012' 40 '04210000526' 1E", "04252614")]
    [InlineData("1B 62 '112' 40 '036000291459' 1E", "036000291452")]
    [InlineData("1B 62 '212' 40 '9638507' 1E", "96385074")]
    [InlineData("1B 62 '3D2' 40 '4006381333930' 1E", "4006381333931")]
    [InlineData("1B 62 '411' 40 'AB-12' 1E", "AB-12")]
    [InlineData("1B 62 '511' 40 '12345' 1E", "012345")]
    [InlineData("1B 62 '611' 1E '1234567a{%0B' 1E", "1234567a{%B")]
    [InlineData("1B 62 '611' 40 '%6A%81234%7b' 1E", "A1234b")]
    [InlineData("1B 62 '711' 40 'AB%012' 1E", "AB%12")]
    [InlineData("1B 62 '814' 40 'A1234B' 1E", "A1234B")]
    [InlineData("1B 62 '912' 40 '(01)09501101530003' 1E", "0109501101530003")]
    [InlineData("1B 62 'A13' 40 '0950110153000' 1E", "0109501101530003")]
    [InlineData("1B 1D 79 44 32 02 02 02 00 'AB' 01 02 00 '12' 1B 1D 79 50", "AB12")]
    [InlineData("1B 1D 78 44 06 00 'Ticket' 1B 1D 78 50", "Ticket")]
    public void Symbols_scan(string stream, string read)
    {
        var receipt = Render(stream, "tsp650");
        Assert.Equal([read], receipt.Scan());
        Assert.Empty(receipt.Diagnostics);
    }

    // Code 39 has three characters of six narrow and three wide bars, and two gaps. ITF has twelve narrow and four wide for a
    // pair of digits and its start and stop, besides the stop's wide bar. Code 128 has eleven modules a character.
    [Theory]
    [InlineData("'411' 40 '1'", (20 * 2) + (9 * 6))]
    [InlineData("'415' 40 '1'", (20 * 3) + (9 * 8))]
    [InlineData("'513' 40 '12'", (12 * 6) + (5 * 15))]
    [InlineData("'611' 40 '1234'", ((7 * 11) + 2) * 2)]
    [InlineData("'612' 40 '123456'", ((6 * 11) + 2) * 3)]
    public void Bars_have_the_widths_of_their_mode(string parameters, int dots) =>
        Assert.Equal(dots, Render($"1B 62 {parameters} 1E", "tsp650").List.Items.Single().Box.Width);

    [Fact]
    public void A_barcode_without_a_feed_shares_its_line_and_a_bad_one_keeps_its_data()
    {
        var shared = Render("1B 62 '631' 40 'A' 1E 'x' 0A", "tsp650").List.Items;
        Assert.Equal(shared[0].Box.Right(), shared[1].Box.X);
        var bad = Render("1B 62 '321' 40 '123' 1E", "tsp650");
        Assert.Equal(("bad-symbol", "[EAN-13: 123]\n"), (bad.Codes(), bad.Unprinted));
    }
}
