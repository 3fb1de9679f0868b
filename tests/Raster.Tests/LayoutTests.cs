namespace VirtualPrinter.Tests;

/// <summary>"A" is a solid cell here, so each expectation is the position and size of the ink, worked out from the manuals.</summary>
public class LayoutTests
{
    [Theory]
    [InlineData("41 0A 41 0A", "0,0 12x24 | 0,30 12x24")]
    [InlineData("1D 4C 10 00 41 0A", "16,0 12x24")]
    [InlineData("1B 61 01 41 0A 1B 61 32 41 0A", "282,0 12x24 | 564,30 12x24")]
    [InlineData("1D 4C 18 00 1D 57 78 00 1B 61 01 41 0A", "78,0 12x24")]
    [InlineData("41 1B 61 02 1D 4C 40 00 0A 41 0A", "0,0 12x24 | 0,30 12x24")]
    [InlineData("1D 4C FF 02 41 0A", "564,0 12x24")]
    [InlineData("1D 57 18 00 41 41 41 0A", "0,0 24x24 | 0,30 12x24")]
    [InlineData("1B 20 05 41 41 0A", "0,0 12x24 | 17,0 12x24")]
    [InlineData("1B 20 05 1B 21 20 41 41 0A", "0,0 24x24 | 34,0 24x24")]
    [InlineData("1B 24 1E 00 41 1B 5C 0A 00 41 1B 5C C4 FF 41 0A", "4,0 12x24 | 30,0 12x24 | 52,0 12x24")]
    [InlineData("1B 24 00 03 41 0A", "0,0 12x24")]
    [InlineData("09 41 09 41 0A", "96,0 12x24 | 192,0 12x24")]
    [InlineData("1B 44 02 05 00 09 41 09 41 09 41 0A", "24,0 12x24 | 60,0 24x24")]
    [InlineData("1B 44 00 09 41 0A", "0,0 12x24")]
    [InlineData("1B 44 40 00 09 41 0A", "0,30 12x24")]
    [InlineData("1B 21 30 41 0A 41 0A", "0,0 24x96")]
    [InlineData("1D 21 21 41 0A", "0,0 36x48")]
    [InlineData("1D 21 77 1B 21 00 41 0A", "0,0 12x24")]
    [InlineData("1D 21 88 41 0A", "0,0 12x24")]
    [InlineData("41 20 1D 21 02 41 0A", "24,0 12x72 | 0,42 12x24")]
    [InlineData("1B 33 28 41 0A 1B 32 41 0A 41 0A", "0,0 12x24 | 0,40 12x24 | 0,70 12x24")]
    [InlineData("1B 33 00 41 0A 41 0A", "0,0 12x48")]
    [InlineData("41 1B 4A 32 41 1B 64 03 41 0A", "0,0 12x24 | 0,50 12x24 | 0,140 12x24")]
    [InlineData("41 0D 0A 41 0D 41 0A", "0,0 12x24 | 0,30 24x24")]
    [InlineData("41*48 0A 41 0A", "0,0 576x24 | 0,30 12x24")]
    [InlineData("1B 41 0F 41 0A 1B 2B 5A 41 0A 41 0A", "0,0 12x24 | 0,50 12x24 | 0,100 12x24")]
    [InlineData("41 0A 0A 1B 65 02 20 20 41 0A", "0,0 12x24 | 24,0 12x24")]
    [InlineData("41 1D 54 00 20 41 1D 54 01", "12,0 12x24")]
    [InlineData("1D 50 65 65 1B 24 0A 00 41 1B 4A 14 1D 50 00 00 41 0A", "20,0 12x24 | 0,40 12x24")]
    [InlineData("1B 7B 01 41 20 41 41 0A", "528,0 24x24 | 564,0 12x24")]
    [InlineData("1B 56 01 41 20 1B 21 10 41 0A", "0,0 24x12 | 48,0 48x12")]
    [InlineData("1B 2D 01 20 09 20 1B 2D 02 20 0A", "96,22 24x2 | 0,23 12x1")]
    [InlineData("1B 21 B0 20 0A", "0,47 24x1")]
    [InlineData("1D 42 01 1B 20 02 20 41 09 20 0A", "0,0 14x24 | 26,0 2x24 | 96,0 14x24")]
    [InlineData("1B 4D 01 1D 42 01 20 0A", "0,0 9x17")]
    [InlineData("1B 0E 41 1B 14 20 41 1B 0E 0A 41 0A", "0,0 24x24 | 36,0 12x24 | 0,30 12x24")]
    [InlineData("1D 57 30 00 1B 0E 41 41 41 1B 45 00 41 0A", "0,0 48x24 | 0,30 24x24")]
    [InlineData("1D 57 30 00 1B 0E 41 41 41 1B 0E 41 0A", "0,0 48x24 | 0,30 36x24")]
    [InlineData("1B 2D 02 1B 21 80 20 0A", "0,22 12x2")]
    [InlineData("1B 2D 02 1B 2D 00 1B 21 00 1B 21 80 20 0A", "0,22 12x2")]
    [InlineData("1B 2D 02 1B 40 1B 21 80 20 0A", "0,23 12x1")]
    [InlineData("1C 26 1C 2D 02 1C 21 80 A1 A1 0A", "0,22 24x2")]
    [InlineData("1C 26 1C 2D 02 1C 2D 00 1C 21 00 1C 21 80 A1 A1 0A", "0,22 24x2")]
    [InlineData("1C 26 1B 2D 02 1C 21 80 A1 A1 0A", "0,23 24x1")]
    [InlineData("1D 3A 41 0A 1D 3A 1D 5E 02 00 00", "0,0 12x24 | 0,30 12x24 | 0,60 12x24")]
    [InlineData("41 0A 1D 56 42 0A 41 0A", "0,0 12x24 | 0,40 12x24")]
    public void Standard_mode(string stream, string patches) => Assert.Equal(patches, Render(Looks.Solid + stream).Patches());

    [Theory]
    [InlineData("tm-t88v", "1B 33 50 41 0A 41 1B 4A 64 41 0A", "0,0 12x24 | 0,40 12x24 | 0,90 12x24")]
    [InlineData("tm-t20iii", "1B 33 50 41 0A 41 0A", "0,0 12x24 | 0,40 12x24")]
    [InlineData("tp820", "41 0A 1B 33 28 41 0A 41 0A", "0,0 12x24 | 0,34 12x24 | 0,74 12x24")]
    [InlineData("tp820", "1B 21 01 1D 42 01 20 0A", "0,0 8x16")]
    [InlineData("tp820", "41 0C 41 0A", "0,0 12x24 | 0,34 12x24")]
    [InlineData("tp820", "1B 56 02 41 0A", "0,0 12x24")]
    [InlineData("yr0176", "41 0A 1B 32 41 0A 41 0A", "0,0 12x24 | 0,30 12x24 | 0,64 12x24")]
    [InlineData("yr0176", "1B 21 91 20 41 0A", "12,0 12x48")]
    [InlineData("yr0176", "1B 21 30 1D 42 01 A1 A1 0A", "0,0 48x48")]
    [InlineData("yr0176", "1B 61 02 41 0A", "372,0 12x24")]
    public void Each_model_has_its_own_units_and_defaults(string profile, string stream, string patches) =>
        Assert.Equal(patches, Render(Looks.Solid + stream, profile).Patches());

    [Theory]
    [InlineData("", "0,0 24x24")]
    [InlineData("1C 21 04", "0,0 48x24")]
    [InlineData("1C 21 08", "0,0 24x48")]
    [InlineData("1C 57 01", "0,0 48x48")]
    [InlineData("1D 21 12", "0,0 48x72")]
    [InlineData("1B 21 30", "0,0 24x24")]
    [InlineData("1C 53 03 05 FE A1", "3,0 24x24 | 35,0 24x24")]
    [InlineData("1C 2D 02 A1 A1 1C 2D 00 20", "36,0 24x24 | 0,22 24x2")]
    [InlineData("1C 21 80 A1 A1 1C 21 00 20", "36,0 24x24 | 0,23 24x1")]
    [InlineData("1C 3F FE A1", "")]
    public void Chinese_modes_on_a_user_defined_solid_character(string modes, string patches) =>
        Assert.Equal(patches, Render($"1C 32 FE A1 FF*72 1C 26 {modes} FE A1 0A", "tp820").Patches());

    [Theory]
    [InlineData("1B 54 00 41 20 41 41", "100,10 12x24 | 124,10 24x24")]
    [InlineData("1B 54 01 41 20 41 41", "100,62 24x24 | 100,98 24x12")]
    [InlineData("1B 54 02 41 20 41 41", "252,86 24x24 | 288,86 12x24")]
    [InlineData("1B 54 03 41 20 41 41", "276,10 24x12 | 276,34 24x24")]
    [InlineData("1B 24 14 00 1D 24 32 00 41 1D 5C 1E 00 41", "120,39 12x24 | 132,69 12x24")]
    [InlineData("1D 24 0A 00 41", "100,10 12x13")]
    [InlineData("1B 61 02 1B 7B 01 41*17", "100,10 192x24 | 100,40 12x24")]
    [InlineData("41 18 0A 41", "100,40 12x24")]
    [InlineData("41 1B 0C", "100,10 12x24 | 100,120 12x24")]
    [InlineData("41 1B 57 00 00 00 00 20 00 20 00 41", "0,0 12x24 | 100,10 12x24")]
    [InlineData("1D 24 28 00 1D 76 30 00 01 00 08 00 FF*8", "100,42 8x8")]
    [InlineData("1D 28 51 0C 00 30 00 00 05 00 13 00 05 00 01 02 00", "100,15 20x2")]
    public void Page_mode_in_an_area_of_200_by_100_at_100_10(string stream, string patches) =>
        Assert.Equal(patches, Render($"{Looks.Solid} 1B 4C 1B 57 64 00 0A 00 C8 00 64 00 {stream} 0C").Patches());

    [Theory]
    [InlineData("1B 33 FF 1B 64 FF")]
    [InlineData("1D 50 00 01 1B 4A FF")]
    [InlineData("1D 50 00 01 1D 56 41 FF")]
    public void One_feed_is_at_most_40_inches(string stream) => Assert.Equal(40 * 203, Render(stream).HeightDots);

    [Theory]
    [InlineData("generic-80", 48)]
    [InlineData("tp820", 72)]
    [InlineData("yr0176", 72)]
    public void Only_the_generic_models_skip_a_feed_between_strips(string profile, int height)
    {
        const string Strip = " 1D 76 30 00 48 00 18 00 FF*1728 ";
        Assert.Equal(height, Render(Strip + "1B 4A 18" + Strip, profile).HeightDots);
    }

    [Theory]
    [InlineData("41 0C 41 0C", "0,0 12x24 | 0,100 12x24", 200)]
    [InlineData("0C 0C 41 1D 0C", "0,200 12x24", 300)]
    [InlineData("1B 4A 4C 41 0C", "0,76 12x24", 100)]
    [InlineData("1B 4A 5A 41 0C", "0,90 12x24", 200)]
    public void FF_feeds_to_the_next_black_mark(string stream, string patches, int height)
    {
        using var scratch = new Scratch();
        var profile = scratch.Write("tickets.json", """{ "extends": "tp820", "markPitchDots": 100 }""");
        var receipt = Receipt.Render(Bytes(Looks.Solid + stream), profile);
        Assert.Equal((patches, height), (receipt.Patches(), receipt.HeightDots));
    }

    [Fact]
    public void A_page_prints_only_on_FF()
    {
        Assert.Equal(("", "unprinted"), Render("1B 4C 'A' 0A") is var open ? (open.Text, open.Codes()) : default);
        Assert.Equal(("B\n", "unprinted"), Render("1B 4C 'A' 0A 1B 53 'B' 0A") is var left ? (left.Text, left.Codes()) : default);
    }

    [Theory]
    [InlineData("generic-80", 48)]
    [InlineData("tm-t88v", 42)]
    [InlineData("generic-58", 32)]
    public void Lines_wrap_by_character(string profile, int columns) =>
        Assert.Equal($"{new('X', columns)}\n{new('X', 49 - columns)}\n", Render("'X'*49 0A", profile).Text);

    [Theory]
    [InlineData("", "#. .. .#")]
    [InlineData("1B 45 01", "## .. .#")]
    [InlineData("1B 47 01", "## .. .#")]
    [InlineData("1B 21 08", "## .. .#")]
    [InlineData("1D 42 01", ".# ## #.")]
    public void A_user_character_is_its_own_dots(string style, string art) =>
        Assert.Equal(art, Render($"1B 26 03 41 41 02 80 00 00 20 00 00 1B 25 01 {style} 41 0A").Dots().Art(2, 3));

    [Fact]
    public void Turning_is_clockwise_and_upside_down_is_a_half_turn()
    {
        const string Corner = "1B 26 03 41 41 01 C0 00 00 1B 25 01 ";
        Assert.Equal("22,0 2x1", Render(Corner + "1B 56 01 41 0A").Patches());
        Assert.Equal("575,22 1x2", Render(Corner + "1B 7B 01 41 0A").Patches());
    }

    [Theory]
    [InlineData("1B 25 00")]
    [InlineData("1B 3F 41")]
    [InlineData("1B 40 1B 25 01")]
    public void A_user_character_gives_way_to_the_font(string undo) =>
        Assert.Equal(Render("41 0A").ToPng(), Render($"{Looks.Solid} {undo} 41 0A").ToPng());

    [Fact]
    public void Reset_discards_the_line_and_the_settings()
    {
        var receipt = Render("1B 21 30 1B 61 01 'lost' 1B 40 'A' 0A");
        Assert.Equal(Render("'A' 0A").ToPng(), receipt.ToPng());
        Assert.Equal("unprinted", receipt.Codes());
    }

    [Fact]
    public void Capitals_of_every_font_and_size_stand_on_one_baseline() =>
        Assert.Single(
            Render("'H ' 1B 4D 01 'H ' 1D 21 33 'H ' 1B 4D 00 'H' 0A")
                .Patches()
                .Split(" | ")
                .Select(patch => patch.Split(',', ' ', 'x'))
                .Select(n => int.Parse(n[1]) + int.Parse(n[3]))
                .Distinct()
        );

    [Theory]
    [InlineData("generic-80", "")]
    [InlineData("generic-80", "1B 4D 01")]
    [InlineData("tp820", "1B 4D 01")]
    public void Box_rules_join(string profile, string font)
    {
        Assert.DoesNotContain('|', Render($"{font} 1B 33 00 DA C4 C2 BF 0A B3 20 B3 B3 0A C0 C4 C1 D9 0A", profile).Patches());
        Assert.DoesNotContain('|', Render($"{font} 1B 33 00 1C 26 A9 B0 A9 A4 A9 B4 0A A9 B8 A9 A4 A9 BC 0A", profile).Patches());
    }

    [Fact]
    public void Endless_feeds_stop_at_the_limit_and_the_text_goes_on()
    {
        var receipt = Render("1B64FF*5000 'END' 0A");
        Assert.Equal((159_842, "limit"), (receipt.HeightDots, receipt.Codes()));
        Assert.EndsWith("END\n", receipt.Text);
    }

    [Theory]
    [InlineData("1D 3A 'x'*2000 0A 1D 3A 1D5EFF0000*2000")]
    [InlineData("1B 4C 'x'*3000 1B0C*20000")]
    [InlineData("1D 28 6B 03 07 31 50 30 'x'*1792 1D286B0300315130*3000")]
    [InlineData("1254*30000")]
    [InlineData("1D 2A 48 64 AA*57600 1D2F031B65FF*3000")]
    public void Streams_that_multiply_themselves_meet_a_limit(string stream)
    {
        var receipt = Render(stream);
        Assert.Contains("limit", receipt.Codes());
        Assert.NotEmpty(receipt.ToPng());
    }

    [Fact]
    public void Any_bytes_render_on_any_model_and_are_listed_once()
    {
        for (var seed = 0; seed < 1200; seed++)
        {
            var bytes = Random(seed);
            var listing = new CommandListing();
            var receipt = new Receipt(bytes, PowerOn(BuiltIn.Profiles.BuiltInNames[seed % 6]), listing);
            Assert.Equal(
                bytes.Length,
                listing.Commands.Aggregate(0, (at, command) => command.Offset == at && command.Length > 0 ? at + command.Length : -1)
            );
            Assert.DoesNotContain(receipt.Text + new RunningText(receipt.List).BrokenLines(), c =>
                char.IsControl(c) && c is not ('\n' or '\f')
            );
            Assert.NotEmpty(seed % 4 == 0 ? receipt.ToPdf() : receipt.ToPng());
        }
    }
}
