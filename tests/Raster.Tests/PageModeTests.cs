namespace VirtualPrinter.Tests;

/// <summary>"A" is a solid cell wherever a test reads patches of ink.</summary>
public class PageModeTests
{
    private const string Graphic8By8 = "1D 28 4C 12 00 30 70 30 01 01 31 08 00 08 00 FF*8 ";
    private const string PrintGraphic = "1D 28 4C 02 00 30 32 ";
    private const string Band68 = "1B 2A 21 44 00 FF*204 ";

    public static TheoryData<int> Directions => [0, 1, 2, 3];

    [Theory]
    [MemberData(nameof(Directions))]
    public void The_baseline_starts_21_dots_down(int direction)
    {
        AssertInk(direction, 200, "41", new Box(0, 0, 12, 24));
        AssertInk(direction, 200, "1D 21 01 41", new Box(0, 0, 12, 27));
        AssertInk(direction, 200, Graphic8By8, new Box(0, 13, 8, 8));
        AssertInk(direction, 200, "1D 5C 0A 00 41", new Box(0, 10, 12, 24));
    }

    [Theory]
    [MemberData(nameof(Directions))]
    public void Feeds_ignore_the_height_of_the_line(int direction)
    {
        AssertInk(direction, 200, "1D 24 50 00 1D 21 02 41 0A 1D 21 00 20 20 41", new(0, 17, 12, 72), new(24, 89, 12, 24));
        AssertInk(direction, 200, "41 1B 4A 05 20 20 41", new(0, 0, 12, 24), new(24, 5, 12, 24));
    }

    [Theory]
    [MemberData(nameof(Directions))]
    public void Graphics_leave_the_position_along_the_line_alone(int direction)
    {
        const string Down = "1D 5C 08 00 ";
        const string Band = Graphic8By8 + PrintGraphic + Down;
        const string Define = "1D 28 4C 13 00 30 43 30 'AB' 01 08 00 08 00 31 FF*8 ";
        const string Stored = "1D 28 4C 06 00 30 45 'AB' 01 01 " + Down;
        AssertInk(direction, 200, "1B 24 10 00" + Band + Band + Band, new Box(16, 13, 8, 24));
        AssertInk(direction, 200, Define + Stored + Stored, new Box(0, 13, 8, 16));
    }

    [Theory]
    [MemberData(nameof(Directions))]
    public void A_band_that_finds_the_line_full_starts_the_next(int direction) =>
        AssertInk(direction, 68, "1B 33 18" + Band68 + Band68 + Band68, new Box(0, 0, 68, 72));

    [Fact]
    public void On_the_roll_a_band_that_finds_the_line_full_is_dropped()
    {
        var receipt = Render($"1D 57 44 00 1B 33 18 {Band68} {Band68} 0A", "tp820");
        Assert.Equal((24, "too-wide"), (receipt.HeightDots, receipt.Codes()));
    }

    [Fact]
    public void The_bands_of_a_picture_add_no_lines_to_the_text() =>
        Assert.Equal("A\nB\n", Render($"1B 4C 'A' 0A {Band68} 0A {Band68} 0A 'B' 0C").Text);

    [Fact]
    public void A_barcode_stands_on_the_baseline()
    {
        var bars = Render("1B4C 1B57000000000002 6400 1D6850 1B4A3C 1D6B044100 0C").Dots().Inked().ToList();
        Assert.Equal((1, 80), (bars.Min(dot => dot.Y), bars.Max(dot => dot.Y)));
        var total = Render("1B4C 1B57000000000002 7800 1D6850 1D245000 1D6B044100 0A 'TOTAL' 0C");
        var run = Assert.Single(total.List.Items.OfType<GlyphRun>());
        Assert.Equal(110, run.Box.Y + run.Ascent);
        Assert.EndsWith("TOTAL\n", total.Text);
    }

    [Theory]
    [MemberData(nameof(Directions))]
    public void Erasing_takes_only_the_dots_inside_the_area(int direction)
    {
        const string Drawn = "1B 2D 01 'Wide text' 1D 21 11 'big' 0A" + Band68 + "1D 68 20 1D 77 01 1D 6B 04 41 00";
        var page = $"1B 4C {Area(0, 0, 200, 200)} 1B 54 0{direction} {Drawn}";
        var whole = Render(page + " 0C").Dots().Inked().ToList();
        Box[] holes = [new(5, 7, 31, 150), new(30, 170, 160, 21), new(150, 3, 41, 100)];
        var erasing = string.Concat(holes.Select(hole => Area(hole.X, hole.Y, hole.Width, hole.Height) + " 18 "));
        var expected = whole.Where(dot => holes.All(hole => hole.Intersect(new(dot.X, dot.Y, 1, 1)).IsEmpty())).ToList();
        Assert.InRange(expected.Count, 1, whole.Count - 1);
        Assert.Equal(expected, Render($"{page} {erasing} 0C").Dots().Inked());
    }

    [Theory]
    [InlineData(24, 24, 24, "AB  EF\n")]
    [InlineData(20, 32, 24, "AB  EF\n")]
    [InlineData(16, 8, 24, "A CDEF\n")]
    [InlineData(0, 72, 4, "ABCDEF\n")]
    [InlineData(0, 72, 21, "")]
    public void Erased_characters_leave_the_text(int x, int width, int height, string text) =>
        Assert.Equal(text, Render($"1B 4C {Area(0, 0, 200, 50)} 'ABCDEF' {Area(x, 0, width, height)} 18 0C").Text);

    [Theory]
    [InlineData(200, 60, 1)]
    [InlineData(100, 80, 0)]
    public void A_barcode_is_listed_while_a_strip_of_it_scans(int width, int height, int symbols) =>
        Assert.Equal(symbols, Render($"1B 4C 1D6850 1D245000 1D6B044100 {Area(0, 0, width, height)} 18 0C").Symbols.Count);

    [Fact]
    public void Erasing_reaches_the_oldest_item_of_a_crowded_page()
    {
        var receipt = Render($"1B 4C 'old' {Area(0, 100, 200, 50)} 1B24000078*5000 {Area(0, 0, 200, 50)} 18 0C");
        Assert.DoesNotContain("old", receipt.Text);
        Assert.Equal(5000, receipt.List.Items.Count);
    }

    [Fact]
    public void A_page_that_is_printed_twice_has_its_holes_in_both() =>
        Assert.Equal(
            "6,0 6x24 | 6,50 6x24",
            Render($"{Looks.Solid} 1B 4C {Area(0, 0, 200, 50)} 41 {Area(0, 0, 6, 50)} 18 1B 0C 0C").Patches()
        );

    [Fact]
    public void Endless_erasing_meets_a_limit()
    {
        var twoAreas = $"{Area(0, 100, 8, 8)}18{Area(8, 100, 8, 8)}18".Replace(" ", "");
        Assert.Equal("limit", Render($"1B 4C 1B24000078*5000 {twoAreas}*2100 0C").Codes());
        Assert.Equal("", Render($"1B 4C 1B24000078*5000 {Area(0, 100, 80, 80)} 1B2400007818*9000 0C").Codes());
    }

    [Theory]
    [InlineData("tm-t88v", "", 831)]
    [InlineData("tm-t88v", "1B 57 00 00 00 00 00 02 FC 0C", 1662)]
    [InlineData("generic-80", "", 4096)]
    public void A_page_has_the_models_height_until_it_is_given_one(string profile, string area, int height) =>
        Assert.Equal(height, Render($"1B 4C {area} 'A' 0C", profile).HeightDots);

    [Fact]
    public void Text_that_is_clipped_at_the_top_belongs_to_its_own_sheet() =>
        Assert.Equal(2, Render($"'A' 0A 1D 56 00 1B 4C {Area(0, 0, 200, 50)} 1D 21 11 'B' 0C").List.Sheets().Count);

    [Theory]
    [InlineData("", "Put graphics of 8 x 8 dots in the print buffer", "Print the graphics in the buffer")]
    [InlineData("1B 4C", "Put graphics of 8 x 8 dots on the page", "Print the graphics buffer; on a page, graphics wait for FF")]
    public void The_inspector_tells_storing_graphics_from_printing_them(string mode, string stores, string prints)
    {
        var listing = new CommandListing();
        _ = new Receipt(Bytes($"{mode} {Graphic8By8} {PrintGraphic}"), PowerOn("generic-80"), listing);
        Assert.Equal([stores, prints], listing.Commands.TakeLast(2).Select(command => command.Meaning));
    }

    private static string Area(params int[] words) => $" 1B 57 {string.Join(' ', words.Select(n => $"{n % 256:X2} {n / 256:X2}"))} ";

    /// <summary>The ink must be these boxes when the page is turned so that its lines run from left to right.</summary>
    private static void AssertInk(int direction, int length, string stream, params Box[] upright)
    {
        const int Depth = 200;
        var area = direction % 2 == 0 ? Area(0, 0, length, Depth) : Area(0, 0, Depth, length);
        var ink = Render($"{Looks.Solid} 1B 4C {area} 1B 54 0{direction} {stream} 0C").Dots().Inked();
        var turned = ink.Select(dot =>
            direction switch
            {
                0 => dot,
                1 => (length - 1 - dot.Y, dot.X),
                2 => (length - 1 - dot.X, Depth - 1 - dot.Y),
                _ => (dot.Y, Depth - 1 - dot.X),
            }
        );
        var expected = upright.SelectMany(box =>
            Enumerable.Range(box.X, box.Width).SelectMany(x => Enumerable.Range(box.Y, box.Height).Select(y => (x, y)))
        );
        Assert.Equal(expected.Order(), turned.Order());
    }
}
