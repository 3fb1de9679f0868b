namespace VirtualPrinter.Raster;

/// <summary>The way that a page's lines run, numbered as in <see cref="PrintSettings.PageDirection"/>.</summary>
internal enum PageDirection
{
    LeftToRight,
    BottomToTop,
    RightToLeft,
    TopToBottom,
}

/// <summary>The page buffer. Lines are set as if the area were upright, and then turned into place.</summary>
internal sealed class Page
{
    /// <summary>Erasing searches only the newest items, so that a stream of CAN stays cheap.</summary>
    private const int MostItemsErased = 4096;

    private readonly List<(Item Item, int AreaNumber, int Baseline)> placed = [];
    private readonly LayoutReport report;
    private Box area;
    private PageDirection direction;

    /// <summary>How much wider than the paper the till asked the area to be.</summary>
    private int overhangDots;

    /// <summary>Counts the areas, so that the text is read an area at a time.</summary>
    private int areaNumber;

    /// <summary>The bottom of the lowest area that has been printed in.</summary>
    private int usedBottom;

    /// <summary>How far the current line is from the top of the upright area.</summary>
    private int y;

    // Until GS $ names a baseline, lines hang from the top of the area as they would on the roll.
    private bool onBaseline;

    public Page(PrintSettings settings, LayoutReport report)
    {
        this.report = report;
        NewArea(settings);
    }

    public int LineDots => IsSideways ? area.Height : area.Width;

    public bool IsEmpty => placed.Count == 0;

    /// <summary>Whether it holds something that no FF has printed.</summary>
    public bool IsDirty { get; private set; }

    private bool IsSideways => direction is PageDirection.BottomToTop or PageDirection.TopToBottom;

    private int DepthDots => IsSideways ? area.Width + overhangDots : area.Height;

    public void NewArea(PrintSettings settings)
    {
        area = settings.PageArea;
        direction = (PageDirection)settings.PageDirection;
        overhangDots = settings.PageOverhangDots;
        areaNumber++;
        y = 0;
        onBaseline = false;
    }

    public void Advance(int dots) => y = Math.Clamp(y + dots, 0, ushort.MaxValue);

    /// <summary>
    /// A target outside the area that the till asked for is ignored. One just off the paper is clipped,
    /// not printed over the line before.
    /// </summary>
    public void Move(MoveDown move)
    {
        var target = move.Relative ? y + move.Dots : move.Dots;
        if (target < 0 || target > DepthDots)
            return;
        y = target;
        if (!move.Relative)
            onBaseline = true;
    }

    public void Place(Line line)
    {
        var baseline = onBaseline ? y : y + line.Ascent;
        foreach (var item in line.Items)
        {
            item.Box = item.Box with { Y = baseline - item.Ascent };
            Place(item, item is GlyphRun { Style: var style } ? item.Box.Y + style.Ascent : baseline);
        }
    }

    public void Place(Item item, int baseline)
    {
        item.Reading = (0, item.Box.X);
        item.Box = TurnIntoPlace(item.Box);
        item.Turn = direction switch
        {
            PageDirection.LeftToRight => Turn.None,
            PageDirection.BottomToTop => Turn.Anticlockwise,
            PageDirection.RightToLeft => Turn.UpsideDown,
            _ => Turn.Clockwise,
        };
        item.Clip = area;
        if (item.Visible.IsEmpty())
            report.Add(Problem.TooWide, "Something lies outside the page area and is not printed.");
        else if (placed.Count <= Limits.DisplayItems)
            placed.Add((item, areaNumber, baseline));
        usedBottom = Math.Max(usedBottom, area.Bottom());
        IsDirty = true;
    }

    public void EraseArea()
    {
        var first = Math.Max(0, placed.Count - MostItemsErased);
        var kept = placed.Skip(first).Where(entry => entry.Item.Visible.Intersect(area).IsEmpty()).ToList();
        placed.RemoveRange(first, placed.Count - first);
        placed.AddRange(kept);
    }

    public void PrintOn(Roll roll)
    {
        IsDirty = false;
        if (roll.IsFull)
            return;
        foreach (var row in placed.GroupBy(entry => (entry.AreaNumber, entry.Baseline)).OrderBy(row => row.Key))
        {
            foreach (var (item, _, _) in row)
            {
                var copy = item.Copy();
                copy.Reading = (roll.Row, item.Reading.Dots);
                roll.Add(copy);
            }

            roll.Row++;
        }

        roll.Advance(Math.Max(usedBottom, area.Bottom()));
    }

    private Box TurnIntoPlace(Box upright)
    {
        var (x, top, width, height) = upright;
        return direction switch
        {
            PageDirection.LeftToRight => new(area.X + x, area.Y + top, width, height),
            PageDirection.BottomToTop => new(area.X + top, area.Bottom() - x - width, height, width),
            PageDirection.RightToLeft => new(area.Right() - x - width, area.Bottom() - top - height, width, height),
            _ => new(area.Right() - top - height, area.Y + x, height, width),
        };
    }
}
