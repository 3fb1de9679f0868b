namespace VirtualPrinter.Raster;

/// <summary>The page buffer. Lines are set as if the area were upright, and then turned into place.</summary>
internal sealed class Page
{
    private readonly List<(Item Item, int Area, int Baseline)> placed = [];
    private readonly LayoutReport report;
    private Box area;
    private int direction;
    private int overhang;
    private int areaNumber;
    private int usedBottom;
    private int y;

    // Until GS $ names a baseline, lines hang from the top of the area as they would on the roll.
    private bool onBaseline;

    public Page(PrintSettings settings, LayoutReport report)
    {
        this.report = report;
        NewArea(settings);
    }

    public int LineDots => direction % 2 == 0 ? area.Width : area.Height;

    public bool IsEmpty => placed.Count == 0;

    /// <summary>Whether it holds something that no FF has printed.</summary>
    public bool IsDirty { get; private set; }

    private int DepthDots => direction % 2 == 0 ? area.Height : area.Width + overhang;

    public void NewArea(PrintSettings settings) =>
        (area, direction, overhang, areaNumber, y, onBaseline) = (
            settings.PageArea,
            settings.PageDirection,
            settings.PageOverhangDots,
            areaNumber + 1,
            0,
            false
        );

    public void Advance(int dots) => y = Math.Clamp(y + dots, 0, ushort.MaxValue);

    /// <summary>A target outside the area that the till asked for is ignored. One just off the paper is clipped, not printed over the line before.</summary>
    public void Move(MoveDown move)
    {
        var target = move.Relative ? y + move.Dots : move.Dots;
        if (target >= 0 && target <= DepthDots)
            (y, onBaseline) = (target, onBaseline || !move.Relative);
    }

    public void Place(Line line, PaperOperation cause)
    {
        var baseline = onBaseline ? y : y + line.Ascent;
        foreach (var item in line.Items)
        {
            item.Box = item.Box with { Y = baseline - item.Ascent };
            Place(item, item is GlyphRun { Style: var style } ? item.Box.Y + style.Ascent : baseline, cause);
        }
    }

    public void Place(Item item, int baseline, PaperOperation cause)
    {
        var (x, top, width, height) = item.Box;
        item.Reading = (0, x);
        (item.Box, item.Turns) = direction switch
        {
            0 => (new Box(area.X + x, area.Y + top, width, height), 0),
            1 => (new Box(area.X + top, area.Bottom() - x - width, height, width), 3),
            2 => (new Box(area.Right() - x - width, area.Bottom() - top - height, width, height), 2),
            _ => (new Box(area.Right() - top - height, area.Y + x, height, width), 1),
        };
        item.Clip = area;
        if (item.Visible.IsEmpty())
            report.Add(cause, Problem.TooWide, "Something lies outside the page area and is not printed.");
        else if (placed.Count <= Limits.DisplayItems)
            placed.Add((item, areaNumber, baseline));
        (usedBottom, IsDirty) = (Math.Max(usedBottom, area.Bottom()), true);
    }

    public void EraseArea()
    {
        // Only the newest items are searched, so that a stream of CAN stays cheap.
        var kept = placed.Skip(Math.Max(0, placed.Count - 4096)).Where(entry => entry.Item.Visible.Intersect(area).IsEmpty()).ToList();
        placed.RemoveRange(Math.Max(0, placed.Count - 4096), Math.Min(placed.Count, 4096));
        placed.AddRange(kept);
    }

    public void PrintOn(Roll roll, PaperOperation cause)
    {
        IsDirty = false;
        if (roll.IsFull)
            return;
        foreach (var row in placed.GroupBy(entry => (entry.Area, entry.Baseline)).OrderBy(row => row.Key))
        {
            foreach (var (item, _, _) in row)
            {
                var copy = item.Copy();
                copy.Reading = (roll.Row, item.Reading.Dots);
                roll.Add(copy, cause);
            }

            roll.Row++;
        }

        roll.Advance(Math.Max(usedBottom, area.Bottom()), cause);
    }
}
