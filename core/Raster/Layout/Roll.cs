namespace VirtualPrinter.Raster;

/// <summary>The paper as it moves past the head, within the limits on length and drawing.</summary>
internal sealed class Roll(Profile model, LayoutReport report)
{
    private readonly int longestDots = Limits.PaperMillimetres * model.Dpi * 10 / 254;
    private long inkedArea;
    private int characters;
    private int sheetTop;
    private bool warnedOfLength;
    private bool warnedOfContent;

    public DisplayList List { get; } = new(model.WidthDots, model.Dpi);

    public int Y { get; private set; }

    /// <summary>The line of plain text that printing has reached.</summary>
    public int Row { get; set; }

    /// <summary>Whether nothing more will be taken, so that laying more out is wasted.</summary>
    public bool IsFull => warnedOfContent;

    public bool HasText => characters > 0;

    /// <summary>Takes an item whose box counts from the present position.</summary>
    public void Add(Item item, PaperOperation cause)
    {
        characters +=
            item is GlyphRun run ? run.Characters.Count
            : item is SymbolPicture symbol ? symbol.Payload.Length
            : 0;
        if (!HasRoom(cause))
            return;
        item.Box = item.Box with { Y = item.Box.Y + Y };
        if (item.Clip is { } clip)
            item.Clip = clip with { Y = clip.Y + Y };
        inkedArea += (long)item.Box.Width * Math.Min(item.Box.Height, longestDots);
        item.IsDrawn = Y < longestDots && inkedArea <= 4L * longestDots * model.WidthDots;
        if (!item.IsDrawn)
            WarnOfLength(cause);
        List.Items.Add(item);
    }

    public void Advance(int dots, PaperOperation cause)
    {
        if (Y + dots > longestDots)
            WarnOfLength(cause);

        // Paper that has been cut off cannot be fed back.
        Y = Math.Clamp(Y + dots, sheetTop, longestDots);
        List.HeightDots = Math.Max(List.HeightDots, Y);
    }

    /// <summary>Takes back part of the feed that has just been made.</summary>
    public void Unfeed(int dots) => List.HeightDots = Y = Y < longestDots ? Y - dots : Y;

    public void Mark(MarkKind kind, PaperOperation cause)
    {
        if (!HasRoom(cause))
            return;
        var mark = new Mark(kind, Y, cause.Source.Offset, Row);
        List.Marks.Add(mark);
        if (mark.IsCut)
            sheetTop = Y;
    }

    private bool HasRoom(PaperOperation cause)
    {
        if (List.Items.Count + List.Marks.Count < Limits.DisplayItems && characters < Limits.Characters)
            return true;
        if (!warnedOfContent)
            report.AddLimit(
                cause,
                $"The job holds over {Limits.Characters:N0} characters or {Limits.DisplayItems:N0} pieces; the rest is kept but not read."
            );
        warnedOfContent = true;
        return false;
    }

    private void WarnOfLength(PaperOperation cause)
    {
        if (!warnedOfLength)
            report.AddLimit(
                cause,
                $"The job takes more than {Limits.PaperMillimetres / 1000} m of paper; the picture ends there, and the text goes on."
            );
        warnedOfLength = true;
    }
}
