namespace VirtualPrinter.Raster;

/// <summary>The line buffer: items that share a baseline and wait for a feed. Boxes count from the line's start.</summary>
internal sealed class Line
{
    private int descent;

    public List<Item> Items { get; } = [];

    public int Cursor { get; private set; }

    /// <summary>How far the line reaches, skipped space included.</summary>
    public int Extent { get; private set; }

    public int Ascent { get; private set; }

    public int Height => Ascent + descent;

    public void MoveTo(int dots)
    {
        Cursor = dots;
        Extent = Math.Max(Extent, dots);
    }

    /// <summary>Adds an item at the cursor, moved by its own box's position, and leaves the cursor where it is.</summary>
    public void Put(Item item)
    {
        item.Box = item.Box with { X = Cursor + item.Box.X };
        Ascent = Math.Max(Ascent, item.Ascent);
        descent = Math.Max(descent, item.Box.Height - item.Ascent);
        if (Items.Count <= Limits.DisplayItems)
            Items.Add(item);
    }

    public void Append(Item item)
    {
        Put(item);
        MoveTo(item.Box.Right());
    }

    public void Clear(int cursor = 0)
    {
        Items.Clear();
        Cursor = cursor;
        Extent = cursor;
        Ascent = 0;
        descent = 0;
    }
}
