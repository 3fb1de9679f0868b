namespace VirtualPrinter.Raster;

/// <summary>
/// Puts a picture that comes a row at a time on the roll. Rows are drawn as they arrive, so that a job which stops short
/// still shows them, and are taken back if the till discards them.
/// </summary>
internal sealed class RowSetter(LayoutReport report)
{
    private int itemsBefore;
    private int top;

    /// <summary>Whether the last row left the position on itself.</summary>
    private bool isRowOpen;

    public void Begin(Roll roll)
    {
        itemsBefore = roll.List.Items.Count;
        top = roll.Y;
        isRowOpen = false;
    }

    public void Apply(PaperOperation operation, Roll roll)
    {
        switch (operation)
        {
            case PrintRow row:
                Print(row, roll);
                break;
            case SkipRows { Count: > 0 } skip:
                roll.Advance(skip.Count);
                isRowOpen = false;
                break;
            case BeginRows:
                Begin(roll);
                break;
            case DiscardRows:
                roll.TakeBack(itemsBefore, top);
                break;
            case EndRows end:
                roll.Advance(Math.Max(isRowOpen ? 1 : 0, top + end.LeastDots - roll.Y));
                break;
        }
    }

    private static bool HasInkFrom(Bitmap row, int x)
    {
        for (; x < row.Width; x++)
            if (row[x, 0])
                return true;
        return false;
    }

    private void Print(PrintRow row, Roll roll)
    {
        if (row.Dots is { } dots)
        {
            if (HasInkFrom(dots, row.RoomDots))
                report.Add(Problem.TooWide, $"A row has ink beyond the {row.RoomDots} dots that are free; that ink is dropped.");
            roll.Add(new Picture(dots, 1, 1) { Box = new(row.Left, 0, Math.Min(dots.Width, row.RoomDots), 1), Source = row.Source });
        }

        roll.Advance(1);
        isRowOpen = !row.MovesDown;
        if (isRowOpen)
            roll.Advance(-1);
    }
}
