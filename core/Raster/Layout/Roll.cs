namespace VirtualPrinter.Raster;

/// <summary>The paper as it moves past the head, within the limits on length and drawing.</summary>
internal sealed class Roll(Profile model, LayoutReport report)
{
    /// <summary>Page mode can print on one place again and again, so the drawing is limited as well as the length.</summary>
    private const long MostInkLayers = 4;

    private readonly int longestDots = Limits.PaperMillimetres * model.RowsPerInch * 10 / 254;
    private long inkedArea;
    private int characters;
    private int erasedPieces;
    private int sheetTop;
    private bool warnedOfLength;
    private bool warnedOfContent;

    public DisplayList List { get; } = new(model.WidthDots, model.Dpi) { RowsPerInch = model.RowsPerInch };

    public int Y { get; private set; }

    /// <summary>The paper since the last cut.</summary>
    public int SheetDots => Y - sheetTop;

    /// <summary>The line of plain text that printing has reached.</summary>
    public int Row { get; set; }

    /// <summary>Whether nothing more will be taken, so that laying more out is wasted.</summary>
    public bool IsFull => warnedOfContent;

    public bool HasText => characters > 0;

    /// <summary>Takes an item whose box counts from the present position.</summary>
    public void Add(Item item)
    {
        if (item is GlyphRun run)
            characters += run.Characters.Count;
        else if (item is SymbolPicture symbol)
            characters += symbol.Payload.Length;
        if (!HasRoom())
            return;
        item.Box = item.Box with { Y = item.Box.Y + Y };
        if (item.Clip is { } clip)
            item.Clip = clip with { Y = clip.Y + Y };
        if (item.Remains is { } remains)
        {
            item.Remains = Array.ConvertAll(remains, piece => piece with { Y = piece.Y + Y });
            erasedPieces += remains.Length;
        }

        inkedArea += (long)item.Box.Width * Math.Min(item.Box.Height, longestDots);
        item.IsDrawn = Y < longestDots && inkedArea <= MostInkLayers * longestDots * model.WidthDots;
        if (!item.IsDrawn)
            WarnOfLength();
        List.Items.Add(item);
    }

    public void Advance(int dots)
    {
        if (Y + dots > longestDots)
            WarnOfLength();

        // Paper that has been cut off cannot be fed back.
        Y = Math.Clamp(Y + dots, sheetTop, longestDots);
        List.HeightDots = Math.Max(List.HeightDots, Y);
    }

    /// <summary>Takes back part of the feed that has just been made.</summary>
    public void Unfeed(int dots)
    {
        if (Y < longestDots)
            Y -= dots;
        List.HeightDots = Y;
    }

    /// <summary>Takes back all but the first items, and the paper after <paramref name="y"/>.</summary>
    public void TakeBack(int itemsKept, int y)
    {
        List.Items.RemoveRange(itemsKept, List.Items.Count - itemsKept);
        Y = Math.Max(y, sheetTop);
        List.HeightDots = Y;
        for (var at = List.Marks.Count - 1; at >= 0 && List.Marks[at].Y > Y; at--)
            List.Marks[at] = List.Marks[at] with { Y = Y };
    }

    public void Mark(MarkKind kind, int offset, int times = 1)
    {
        if (!HasRoom())
            return;
        var mark = new Mark(kind, Y, offset, Row, times);
        List.Marks.Add(mark);
        if (mark.IsCut)
            sheetTop = Y;
    }

    private bool HasRoom()
    {
        if (List.Items.Count + List.Marks.Count + erasedPieces < Limits.DisplayItems && characters < Limits.Characters)
            return true;
        if (!warnedOfContent)
            report.AddLimit(
                $"The job holds over {Limits.Characters:N0} characters or {Limits.DisplayItems:N0} pieces; the rest is kept but not read."
            );
        warnedOfContent = true;
        return false;
    }

    private void WarnOfLength()
    {
        if (!warnedOfLength)
            report.AddLimit(
                $"The job takes more than {Limits.PaperMillimetres / 1000} m of paper; the picture ends there, and the text goes on."
            );
        warnedOfLength = true;
    }
}
