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
    private readonly List<Placed> placed = [];
    private readonly LayoutReport report;
    private readonly Eraser eraser;
    private readonly int firstBaseline;
    private Box area;
    private PageDirection direction;

    /// <summary>How much wider than the paper the till asked the area to be.</summary>
    private int overhangDots;

    /// <summary>Counts the areas, so that the text is read an area at a time.</summary>
    private int areaNumber;

    /// <summary>The bottom of the lowest area that has been printed in.</summary>
    private int usedBottom;

    /// <summary>How far the baseline is from the top of the upright area. What stands taller than that is clipped.</summary>
    private int y;

    /// <summary>The area that was erased last, and how many items the page held then. None of those has a dot in it.</summary>
    private (Box Area, int Items) lastErased;

    public Page(Profile model, PrintSettings settings, LayoutReport report, Eraser eraser)
    {
        this.report = report;
        this.eraser = eraser;
        firstBaseline = model.Fonts[0].Baseline;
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
        y = firstBaseline;
    }

    public void Advance(int dots) => y = Math.Clamp(y + dots, 0, ushort.MaxValue);

    /// <summary>
    /// A target outside the area that the till asked for is ignored. One just off the paper is clipped,
    /// not printed over the line before.
    /// </summary>
    public void Move(MoveDown move)
    {
        var target = move.Relative ? y + move.Dots : move.Dots;
        if (target >= 0 && target <= DepthDots)
            y = target;
    }

    public void Place(Line line)
    {
        foreach (var item in line.Items)
        {
            item.Box = item.Box with { Y = y - item.Ascent };
            Place(item, item is GlyphRun { Style: var style } ? item.Box.Y + style.Ascent : y);
        }
    }

    public void Place(Item item, int baseline)
    {
        item.Reading = (0, item.Box.X + item.ReadingShift);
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
            placed.Add(new(item, areaNumber, baseline));
        usedBottom = Math.Max(usedBottom, area.Bottom());
        IsDirty = true;
    }

    public void EraseArea()
    {
        eraser.Erase(placed, first: lastErased.Area == area ? lastErased.Items : 0, area);
        lastErased = (area, placed.Count);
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

            if (row.Any(entry => entry.Item is GlyphRun or SymbolPicture))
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
