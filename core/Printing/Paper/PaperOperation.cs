namespace VirtualPrinter.Printing;

/// <summary>Where the interpreter's output goes. Capture has none, and so draws nothing.</summary>
internal interface IPaper
{
    void Apply(PaperOperation operation);
}

/// <summary>One thing to do to the paper. It carries all that layout needs, so layout never asks the interpreter.</summary>
internal abstract record PaperOperation
{
    /// <summary>The styles, margins and spacing that it is done in.</summary>
    public PrintSettings Style { get; set; } = null!;

    /// <summary>The stream bytes that it came from.</summary>
    public (int Offset, int Length) Source { get; set; }

    /// <summary>Whether the printer cannot do it, so that it counts as sent and does not reach the paper.</summary>
    public bool IsDropped { get; set; }
}

/// <summary>A character, with the stream bytes that it came from.</summary>
internal readonly record struct Character(int CodePoint, int Offset, byte Length, bool Wide, Bitmap? UserGlyph = null);

internal sealed record PrintText(Character[] Characters) : PaperOperation;

/// <summary>An image that takes paper of its own, or with <paramref name="InLine"/> sits in the line like a character.</summary>
internal sealed record PrintImage(Bitmap Dots, int ScaleX = 1, int ScaleY = 1, bool InLine = false) : PaperOperation
{
    public Bitmap? RedDots { get; init; }

    public bool TurnsUpsideDown { get; init; }

    /// <summary>Whether, on a page, what follows starts where the image did and not after it.</summary>
    public bool KeepsPagePosition { get; init; }
}

/// <summary>One row of a picture that comes a row at a time. Alignment and the margins of text do not apply.</summary>
/// <param name="Dots">Null for a row that is blank.</param>
/// <param name="Left">Where the row begins.</param>
/// <param name="RoomDots">How much of it fits.</param>
/// <param name="MovesDown">False if the next row is laid over this one.</param>
internal sealed record PrintRow(Bitmap? Dots, int Left, int RoomDots, bool MovesDown) : PaperOperation;

internal sealed record SkipRows(int Count) : PaperOperation;

/// <summary>The rows that follow can be discarded until they are ended.</summary>
internal sealed record BeginRows : PaperOperation;

internal sealed record DiscardRows : PaperOperation;

/// <summary>Feeds, if the rows since they began are fewer than <paramref name="LeastDots"/>.</summary>
internal sealed record EndRows(int LeastDots) : PaperOperation;

internal sealed record PrintBarcode(Symbology Type, byte[] Data) : PaperOperation
{
    /// <summary>Whether a byte that the symbology lacks ended the command after this data, so that no bars print.</summary>
    public bool IsAbandoned { get; init; }

    /// <summary>The width of a wide bar, where there are two widths; null for the usual one.</summary>
    public int? WideDots { get; init; }

    /// <summary>Whether it sits in the line like a character, and waits for a feed.</summary>
    public bool InLine { get; init; }
}

internal sealed record PrintSymbol(Symbology Type, byte[] Data, SymbolSettings Options) : PaperOperation;

/// <summary>Prints the line and advances by whole line spacings.</summary>
internal sealed record FeedLines(int Count) : PaperOperation;

/// <summary>Prints the line and advances by dots; backwards if negative.</summary>
internal sealed record FeedDots(int Dots) : PaperOperation;

/// <summary>Prints the line and advances to the next black mark, on paper that has them.</summary>
internal sealed record FeedToMark : PaperOperation;

/// <summary>Prints the line and advances to the next stop, or past the last to the next page. The first page starts at a cut.</summary>
/// <param name="StopsDots">Rising distances from the top of a page.</param>
/// <param name="PageDots">Zero for paper without pages.</param>
internal sealed record FeedToStop(IReadOnlyList<int> StopsDots, int PageDots) : PaperOperation;

/// <summary>Double width is asked for anew, and lasts until the line ends or is full.</summary>
internal sealed record BeginWideLine : PaperOperation;

internal sealed record Tab : PaperOperation;

internal sealed record MoveAcross(int Dots, bool Relative) : PaperOperation;

internal sealed record MoveDown(int Dots, bool Relative) : PaperOperation;

internal sealed record DiscardLine : PaperOperation;

/// <summary>A rectangle of ink in page mode, in the page's own direction.</summary>
internal sealed record FillBox(Box Box) : PaperOperation;

internal sealed record ChangePage(PageAction Action) : PaperOperation;

internal sealed record AddMark(MarkKind Kind, int Times = 1) : PaperOperation;

internal enum PageAction
{
    Begin,
    NewArea,
    EraseArea,
    Print,
    End,
}

internal enum MarkKind
{
    FullCut,
    PartialCut,
    Pulse,
    Beep,
}

internal enum Symbology
{
    // The first fifteen are in the order of GS k 65 to 79.
    UpcA,
    UpcE,
    Ean13,
    Ean8,
    Code39,
    Itf,
    Codabar,
    Code93,
    Code128,
    Gs1128,
    DataBar,
    DataBarTruncated,
    DataBarLimited,
    DataBarExpanded,
    Code128Auto,
    Pdf417,
    Qr,
    MaxiCode,
    DataBarStacked,
    Composite,
    Aztec,
    DataMatrix,
}

/// <summary>A rectangle in dots.</summary>
internal readonly record struct Box(int X, int Y, int Width, int Height)
{
    public int Right() => X + Width;

    public int Bottom() => Y + Height;

    public bool IsEmpty() => Width <= 0 || Height <= 0;

    public Box Intersect(Box other) =>
        Between(Math.Max(X, other.X), Math.Max(Y, other.Y), Math.Min(Right(), other.Right()), Math.Min(Bottom(), other.Bottom()));

    public Box Union(Box other) =>
        Between(Math.Min(X, other.X), Math.Min(Y, other.Y), Math.Max(Right(), other.Right()), Math.Max(Bottom(), other.Bottom()));

    private static Box Between(int left, int top, int right, int bottom) =>
        new(left, top, Math.Max(0, right - left), Math.Max(0, bottom - top));
}
