namespace VirtualPrinter.Raster;

/// <summary>What is on the paper. Pictures, text, search and the inspector all read this.</summary>
internal sealed class DisplayList(int widthDots, int dpi)
{
    public int WidthDots => widthDots;

    public int Dpi { get; } = dpi;

    public int RowsPerInch { get; init; } = dpi;

    public int HeightDots { get; set; }

    public List<Item> Items { get; } = [];

    public List<Mark> Marks { get; } = [];

    /// <summary>The stretches between cuts that have something on them; the whole paper if none has.</summary>
    public List<Box> Sheets()
    {
        int[] edges = [0, .. Marks.Where(mark => mark.IsCut && mark.Y < HeightDots).Select(mark => mark.Y), HeightDots];
        var tops = Items.Select(item => Math.Max(0, item.Visible.Y)).Order().ToList();
        bool IsUsed(Box sheet)
        {
            var found = tops.BinarySearch(sheet.Y);
            var nextBelow = ~found;
            return found >= 0 || (nextBelow < tops.Count && tops[nextBelow] < sheet.Bottom());
        }

        return
        [
            .. edges
                .Zip(edges[1..], (top, bottom) => new Box(0, top, widthDots, bottom - top))
                .Where(sheet => !sheet.IsEmpty() && IsUsed(sheet))
                .DefaultIfEmpty(new(0, 0, widthDots, Math.Max(1, HeightDots))),
        ];
    }
}

/// <summary>A cut, a drawer pulse or a beep, at the paper position where it happened.</summary>
internal readonly record struct Mark(MarkKind Kind, int Y, int Offset, int Row, int Times = 1)
{
    public bool IsCut => Kind is MarkKind.FullCut or MarkKind.PartialCut;
}

internal enum Turn
{
    None,
    Clockwise,
    UpsideDown,
    Anticlockwise,
}

internal abstract class Item
{
    /// <summary>Where it lies on the paper, after turning.</summary>
    public Box Box { get; set; }

    public Turn Turn { get; set; }

    public bool IsSideways => Turn is Turn.Clockwise or Turn.Anticlockwise;

    /// <summary>Its size before turning.</summary>
    public (int Width, int Height) UprightSize => IsSideways ? (Box.Height, Box.Width) : (Box.Width, Box.Height);

    /// <summary>The part of the paper that it may ink, if less than all.</summary>
    public Box? Clip { get; set; }

    /// <summary>If part of it was erased from a page, the pieces of <see cref="Visible"/> that are left.</summary>
    public Box[]? Remains { get; set; }

    /// <summary>The dots above its baseline.</summary>
    public int Ascent { get; init; }

    public bool Red { get; init; }

    /// <summary>The command that drew it.</summary>
    public (int Offset, int Length) Source { get; init; }

    /// <summary>The line of plain text that it belongs to, and its distance from that line's start in dots.</summary>
    public (int Row, int Dots) Reading { get; set; }

    /// <summary>How far along the line it is read from where it is drawn.</summary>
    public virtual int ReadingShift => 0;

    /// <summary>False past the limits on paper and drawing. Its text still counts.</summary>
    public bool IsDrawn { get; set; } = true;

    public Box Visible => Clip is { } clip ? Box.Intersect(clip) : Box;

    public Item Copy() => (Item)MemberwiseClone();
}

/// <summary>Left and right spacing are in dots on the paper, already scaled.</summary>
internal sealed record GlyphStyle(
    FontCell Cell,
    bool Wide,
    int ScaleX = 1,
    int ScaleY = 1,
    int Left = 0,
    int Right = 0,
    bool Bold = false,
    int Underline = 0,
    bool Reverse = false,
    bool Rotated = false
)
{
    /// <summary>Whether its characters are marks, which are drawn in the cell of the letter before them.</summary>
    public bool Stacks { get; init; }

    public int Overline { get; init; }

    /// <summary>The width of a cell with its spacing.</summary>
    public int Pitch => Left + (Rotated ? Cell.Height * ScaleY : Cell.Width * ScaleX) + Right;

    public int Advance => Stacks ? 0 : Pitch;

    /// <summary>The columns that a character takes in plain text.</summary>
    public int Columns =>
        this switch
        {
            { Stacks: true } => 0,
            { Wide: true } => 2,
            _ => 1,
        };

    public int Height => Rotated ? Cell.Width * ScaleX : Cell.Height * ScaleY;

    public int Ascent => Rotated ? Height : Cell.Baseline * ScaleY;

    public static GlyphStyle Of(PrintSettings settings, Profile model, bool onPage, bool wide)
    {
        var rotated = settings.Rotated && !onPage;
        var scaleX = Math.Max(settings.WideLine ? 2 : 1, wide ? settings.KanjiWidthScale : settings.WidthScale);
        var scaleY = wide ? settings.KanjiHeightScale : settings.HeightScale;
        var scaleAlongLine = rotated ? scaleY : scaleX;
        var spacing = onPage ? settings.PageCharacterSpacingDots : settings.CharacterSpacingDots;
        var underline = wide ? settings.KanjiUnderlineDots : settings.UnderlineDots;
        return new(
            Cell: wide ? FontFile.Wide[settings.KanjiFont].Cell : model.Fonts[settings.Font],
            Wide: wide,
            ScaleX: scaleX,
            ScaleY: scaleY,
            Left: wide ? settings.KanjiLeftDots * scaleAlongLine : 0,
            Right: (wide ? settings.KanjiRightDots : spacing) * scaleAlongLine,
            Bold: settings.Bold || settings.DoubleStrike,
            Underline: settings.Reverse || rotated ? 0 : underline,
            Reverse: settings.Reverse,
            Rotated: rotated
        )
        {
            Overline = settings.Reverse ? 0 : settings.OverlineDots,
        };
    }
}

/// <summary>Neighbouring characters of one style on one line.</summary>
internal sealed class GlyphRun(ArraySegment<Character> characters, GlyphStyle style) : Item
{
    public ArraySegment<Character> Characters => characters;

    public GlyphStyle Style => style;

    /// <summary>Whether it starts a line only because the line before was full.</summary>
    public bool Wrapped { get; init; }

    /// <summary>Marks are read after the letter that they are drawn on.</summary>
    public override int ReadingShift => style.Stacks ? style.Pitch : 0;

    /// <summary>Some of its characters, in the place that they have.</summary>
    public GlyphRun Slice(int from, int count) =>
        new(characters.Slice(from, count), style)
        {
            Box = CellOf(from).Union(CellOf(from + count - 1)),
            Turn = Turn,
            Clip = Clip,
            Ascent = Ascent,
            Red = Red,
            Source = Source,
            Reading = (Reading.Row, Reading.Dots + (from * style.Advance)),
            Wrapped = Wrapped && from == 0,
        };

    /// <summary>Where one character lies on the paper.</summary>
    public Box CellOf(int index)
    {
        if (style.Stacks)
            return Box;
        var runsBackwards = Turn is Turn.UpsideDown or Turn.Anticlockwise;
        var along = (runsBackwards ? characters.Count - 1 - index : index) * style.Advance;
        if (IsSideways)
            return Box with { Y = Box.Y + along, Height = style.Advance };
        return Box with { X = Box.X + along, Width = style.Advance };
    }
}

/// <summary>Dots, enlarged. With none it is a solid box.</summary>
internal class Picture(Bitmap? dots, int scaleX, int scaleY) : Item
{
    public Bitmap? Dots { get; set; } = dots;

    public int ScaleX => scaleX;

    public int ScaleY => scaleY;
}

internal sealed class SymbolPicture(Bitmap modules, int scaleX, int scaleY, string type, string payload) : Picture(modules, scaleX, scaleY)
{
    public string Type => type;

    public string Payload { get; set; } = payload;
}
