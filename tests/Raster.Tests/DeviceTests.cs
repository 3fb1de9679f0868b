using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace VirtualPrinter.Tests;

public class DeviceTests
{
    [Theory]
    [InlineData("generic-80", "10 14 01 00 01", 1, 0)]
    [InlineData("generic-80", "1D 28 44 03 00 14 01 00 10 14 01 00 01", 0, 0)]
    [InlineData("generic-80", "1D 28 44 03 00 14 01 00 1B 40 10 14 01 00 01", 1, 0)]
    [InlineData("generic-80", "1D 76 30 00 05 00 01 00 10 14 01 00 01", 1, 0)]
    [InlineData("generic-80", "10 14 00 00 00", 0, 0)]
    [InlineData("generic-80", "1B 42 03 01 1B 28 41 04 00 30 31 02 01", 0, 5)]
    [InlineData("tp820", "10 14 01 00 01 10 14 03 01 00 01 01 00", 0, 0)]
    [InlineData("tp820", "1B 07 01 02 03", 0, 3)]
    [InlineData("tp820", "1D 07 04 02 03 1B 07 01 01 00", 0, 4)]
    [InlineData("yr0176", "1B 70 00 00 19 1B 70 00 1A 19", 0, 0)]
    [InlineData("yr0176", "1B 70 00 19 19", 1, 0)]
    public void Pulses_and_beeps_are_counted_as_the_manuals_say(string profile, string stream, int pulses, int beeps)
    {
        var receipt = Render(stream, profile);
        Assert.Equal(pulses, receipt.DrawerPulses);
        Assert.Equal(beeps, receipt.List.Marks.Where(mark => mark.Kind == MarkKind.Beep).Sum(mark => mark.Times));
    }

    [Fact]
    public void The_short_pulse_is_a_switch_and_a_reprint_drops_it()
    {
        using var scratch = new Scratch();
        var profile = scratch.Write("short.json", """{ "extends": "generic-58", "quirks": { "shortDrawerPulse": true } }""");
        var receipt = Render("10 14 00 00 00 'A' 0A", profile);
        Assert.Equal((1, "A\n", ""), (receipt.DrawerPulses, receipt.Text, receipt.Codes()));
        Assert.Equal("41 0A", Hex(Reprints.WithoutPulses(Bytes("10 14 00 00 00 'A' 0A"), PowerOn(profile))));
    }

    [Theory]
    [InlineData("yr0176", "Fonts: 12x24\n")]
    [InlineData("tp820", "Fonts: 12x24, 8x16\n")]
    public void The_self_test_lists_the_fonts_that_the_model_has(string profile, string line) =>
        Assert.Contains(line, Render("12 54", profile).Text);

    [Fact]
    public void A_paper_stop_is_a_change_of_online_status_even_with_the_cover_open()
    {
        var open = new DeviceState { CoverOpen = true };
        Assert.Equal(StatusChanges.Online | StatusChanges.Paper, StatusBytes.Changes(open, open with { Paper = PaperState.Out }));
        Assert.Equal(StatusChanges.Paper, StatusBytes.Changes(open, open with { Paper = PaperState.NearEnd }));
    }

    [Theory]
    [InlineData("1D 28 43 03 00 00 09 00", "bad-parameter")]
    [InlineData("1D 28 43 06 00 00 06 00 'CLX'", "bad-parameter")]
    [InlineData("1D 28 43 5D 02 00 01 00 'AB' 41*600 1D 28 43 5D 02 00 01 00 'AB' 42*600", "")]
    [InlineData("1D 28 45 01 00 63", "not-drawn")]
    [InlineData("1D 28 45 01 00 7F", "bad-parameter")]
    [InlineData("1D 28 45 04 00 05 05 01 00", "bad-parameter")]
    [InlineData("1D 28 45 03 00 01 'IN' 1D 28 45 04 00 05 05 01 00 1D 28 45 04 00 02 'OUT'", "")]
    public void Set_up_functions_that_do_nothing_say_so(string stream, string codes) => Assert.Equal(codes, Render(stream).Codes());

    [Theory]
    [InlineData("1B 4A 01", "Print and feed 1 dot")]
    [InlineData("1B 4A 0B", "Print and feed 11 dots")]
    [InlineData("1B 42 01 01", "Beep 1 time")]
    [InlineData("1D 76 30 00 01 00 01 00 FF", "Raster image of 8 x 1 dots")]
    public void One_of_a_thing_is_singular(string stream, string meaning)
    {
        var listing = new CommandListing();
        _ = new Receipt(Bytes(stream), PowerOn(), listing);
        Assert.Equal(meaning, listing.Commands.Single().Meaning);
    }

    [Theory]
    [InlineData("08 00", "", "00 00 01", "##")]
    [InlineData("08 00", "", "05 00 01", null)]
    [InlineData("08 00", "00 01", "00 00 01", "#.")]
    [InlineData("02 00", "00 00", "00 10", ".#")]
    [InlineData("10 00", "00 01", "00 0001 0002", ".#")]
    [InlineData("08 02", "0001 0002 0003", "00 010203 010204", ".#")]
    public void A_PNG_may_have_a_transparent_colour_but_no_sixth_filter(string depthAndType, string transparent, string row, string? art)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionMode.Compress))
            zlib.Write(Bytes(row));
        byte[] file =
        [
            .. Bytes("89 'PNG' 0D 0A 1A 0A"),
            .. Chunk("IHDR", Bytes($"00000002 00000001 {depthAndType} 00 00 00")),
            .. Chunk("tRNS", Bytes(transparent)),
            .. Chunk("IDAT", packed.ToArray()),
        ];
        Assert.Equal(art, PngReader.Read(file)?.Art(2, 1));
    }

    /// <summary>With no checksum, which the reader does not look at.</summary>
    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] chunk = [0, 0, 0, 0, .. Encoding.ASCII.GetBytes(type), .. data, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        return chunk;
    }
}
