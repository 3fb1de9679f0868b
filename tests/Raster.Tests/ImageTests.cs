namespace VirtualPrinter.Tests;

public class ImageTests
{
    private const string Nv = "1C 71 01 01 00 01 00 C0 80 00*6 ";
    private const string Strip = "1D 76 30 00 48 00 18 00 FF*1728 ";

    [Theory]
    [InlineData("1B 2A 00 02 00 80 40 0A", "##.. ##.. ##.. ..##")]
    [InlineData("1B 2A 01 02 00 80 40 0A", "#... #... #... .#..")]
    [InlineData("1B 2A 20 02 00 80 00 00 40 00 00 0A", "##.. ..## .... ....")]
    [InlineData("1B 2A 21 02 00 80 00 00 40 00 00 0A", "#... .#.. .... ....")]
    [InlineData("1D 76 30 00 01 00 04 00 C0 80 00 10", "##.. #... .... ...#")]
    [InlineData("1D 76 30 31 01 00 04 00 C0 80 00 00", "#### ##.. .... ....")]
    [InlineData("1D 76 30 02 01 00 02 00 C0 80", "##.. ##.. #... #...")]
    [InlineData("1D 76 30 03 01 00 02 00 C0 80", "#### #### ##.. ##..")]
    [InlineData("1D 2A 01 01 C0 80 00*6 1D 2F 00", "##.. #... .... ....")]
    [InlineData("1D 2A 01 01 C0 80 00*6 1D 2F 33", "#### #### ##.. ##..")]
    [InlineData(Nv + "1B 40 1C 70 01 00", "##.. #... .... ....")]
    [InlineData(Nv + "1C 70 01 01", "#### ##.. .... ....")]
    [InlineData("1D 28 4C 0E 00 30 70 30 01 01 31 03 00 04 00 FF 80 00 00 1D 28 4C 02 00 30 32", "###. #... .... ....")]
    [InlineData("1D 38 4C 0C 00 00 00 30 70 30 02 02 31 02 00 02 00 C0 80 1D 28 4C 02 00 30 02", "#### #### ##.. ##..")]
    [InlineData("1D 28 4C 0C 00 30 71 30 01 01 31 02 00 08 00 C0 80 1D 28 4C 02 00 30 32", "##.. #... .... ....")]
    [InlineData("1D 28 4C 0F 00 30 43 30 'AB' 01 02 00 04 00 31 C0 80 00 00 1B 40 1D 28 4C 06 00 30 45 'AB' 01 01", "##.. #... .... ....")]
    [InlineData("1D 28 4C 0D 00 30 44 30 'AB' 01 02 00 08 00 31 C0 80 1D 28 4C 06 00 30 45 'AB' 02 01", "#### ##.. .... ....")]
    [InlineData("1D 28 4C 0F 00 30 53 30 'AB' 01 02 00 04 00 31 C0 80 00 00 1B 40 1D 28 4C 06 00 30 55 'AB' 01 01", "##.. #... .... ....")]
    [InlineData("1D 28 4C 0D 00 30 54 30 'AB' 01 02 00 08 00 31 C0 80 1D 28 4C 06 00 30 55 'AB' 01 02", "##.. ##.. #... #...")]
    [InlineData("1D 51 30 00 02 00 01 00 C0 80", "##.. #... .... ....")]
    [InlineData("12 2A 04 01 C0 80 00 00", "##.. #... .... ....")]
    [InlineData("12 56 04 00 C0 00*47 80 00*143", "##.. #... .... ....")]
    [InlineData("12 76 04 00 03 00*47 01 00*143", "##.. #... .... ....")]
    [InlineData(
        "1D 44 30 43 30 'AB' 01 31 'BM' 4E000000 00000000 3E000000 28000000 04000000 04000000 0100 0100 "
            + "00*24 FFFFFF00 00000000 00*8 80000000 C0000000 1D 28 4C 06 00 30 45 'AB' 01 01",
        "##.. #... .... ...."
    )]
    public void Every_form_of_image_gives_its_dots(string stream, string art)
    {
        var receipt = Render(stream);
        Assert.Equal((art, ""), (receipt.Dots().Art(4, 4), receipt.Codes()));
    }

    [Theory]
    [InlineData("1B 61 01 1D 76 30 00 01 00 02 00 FF FF", "284,0 8x2")]
    [InlineData("1B 7B 01 1D 76 30 00 01 00 02 00 FF FF", "0,0 8x2")]
    [InlineData("1B 7B 01 1D 2A 01 01 FF*8 1D 2F 00", "568,0 8x8")]
    [InlineData("1D 76 30 00 01 00 02 00 FF FF 0A 1D 76 30 00 01 00 02 00 FF FF", "0,0 8x2 | 0,32 8x2")]
    [InlineData("1B 2A 21 01 00 FF*3 0A 1B 2A 21 01 00 FF*3 0A", "0,0 1x24 | 0,30 1x24")]
    [InlineData("1B 33 10 1B 2A 21 01 00 FF*3 0A 1B 2A 21 01 00 FF*3 1B 4A 00", "0,0 1x48")]
    [InlineData("1B 2A 01 00 03 FF*768 0A", "0,0 576x24")]
    [InlineData("1D 76 30 00 01 00 10 00 FF FF FF", "0,0 8x3")]
    [InlineData(Strip + "1B 4A 18" + Strip + "1B 4A 30" + Strip, "0,0 576x48 | 0,72 576x24")]
    [InlineData(Strip + "1B 4A 00 1B 4A 18" + Strip, "0,0 576x24 | 0,48 576x24")]
    [InlineData(Strip + "1B 4A 0A" + Strip, "0,0 576x24 | 0,34 576x24")]
    public void Images_take_their_place(string stream, string patches) => Assert.Equal(patches, Render(stream).Patches());

    [Theory]
    [InlineData("generic-80", "1C 70 01 00", "missing-image")]
    [InlineData("generic-80", "1D 2A 01 01 FF*8 1B 40 1D 2F 00", "missing-image")]
    [InlineData("generic-80", "1C 71 02 01 00 01 00 FF*8 01 00 01 00 FF*8 " + Nv + "1C 70 02 00", "missing-image")]
    [InlineData(
        "generic-80",
        "1D 28 4C 0C 00 30 43 30 'AB' 01 02 00 01 00 31 C0 1D 28 4C 04 00 30 42 'AB' 1D 28 4C 06 00 30 45 'AB' 01 01",
        "missing-image"
    )]
    [InlineData(
        "generic-80",
        "1D 28 4C 0C 00 30 53 30 'AB' 01 02 00 01 00 31 C0 1D 28 4C 05 00 30 51 'CLR' 1D 28 4C 06 00 30 55 'AB' 01 01",
        "missing-image"
    )]
    [InlineData("generic-80", "1D 28 4C 0B 00 30 70 30 01 01 31 08 00 02 00 FF 1D 28 4C 02 00 30 32", "bad-parameter nothing-stored")]
    [InlineData("tm-t88v", "1D 2A 01 01 FF*8 1B 26 03 41 41 00 1D 2F 00", "missing-image")]
    [InlineData("tp820", "1D 2A 31 01 FF*392 1D 2F 00", "bad-parameter missing-image")]
    [InlineData("tp820", "1D 2A 30 19 FF*9600 1D 2F 00", "bad-parameter missing-image")]
    [InlineData("tp820", "1C 71 01 01 00 1F 00 FF*248 1C 70 01 00", "bad-parameter missing-image")]
    [InlineData("tp820", Nv + "1C 70 41 00", "bad-parameter")]
    [InlineData("yr0176", "1B 2A 00 00 04", "bad-parameter")]
    public void An_image_that_is_missing_or_out_of_range_prints_nothing_and_says_so(string profile, string stream, string codes) =>
        Assert.Equal(("", codes), Render(stream, profile) is var receipt ? (receipt.Patches(), receipt.Codes()) : default);

    [Fact]
    public void A_command_that_the_model_lacks_is_drawn_with_a_diagnostic()
    {
        var receipt = Render("1D 76 30 00 01 00 02 00 FF FF", "yr0176");
        Assert.Equal(("0,0 8x2", "yr0176 has no GS v 0."), (receipt.Patches(), receipt.Diagnostics.Single().Message));
    }

    [Fact]
    public void Red_has_a_plane_of_its_own()
    {
        var ink = Rasterizer.Draw(
            Render(
                $"{Looks.Solid} 41 1B 72 01 41 1D 28 4E 02 00 30 31 41 0A "
                    + "1D 28 4C 0B 00 30 70 30 01 01 32 02 00 01 00 C0 1D 28 4C 02 00 30 32"
            ).List
        );
        Assert.Equal(
            (2 * 12 * 24, (12 * 24) + 2, (12, 0)),
            (ink.Black.Inked().Count(), ink.Red!.Inked().Count(), ink.Red!.Inked().First())
        );
    }

    [TheoryWith("convert")]
    [InlineData("PNG8:logo.png")]
    [InlineData("PNG24:logo.png")]
    [InlineData("PNG32:logo.png")]
    [InlineData("PNG48:logo.png")]
    [InlineData("PNG:logo.png")]
    [InlineData("BMP3:logo.bmp")]
    [InlineData("BMP:logo.bmp")]
    public void Logos_are_read_from_pictures_that_ImageMagick_wrote(string target)
    {
        using var scratch = new Scratch();
        var receipt = Render("1D 21 11 'Logo' 0A");
        var parts = target.Split(':');
        Tools.Run("convert", scratch.Write("in.png", receipt.ToPng()), $"{parts[0]}:{scratch[parts[1]]}");
        Assert.Equal(receipt.Dots().Bits, Logos.ReadPicture(File.ReadAllBytes(scratch[parts[1]])).Bits);
    }
}
