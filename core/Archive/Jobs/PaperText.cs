using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>One character of a run of text, or of a symbol's payload.</summary>
internal readonly record struct PaperCell(Item Item, int Index)
{
    public char Character =>
        Item is GlyphRun run ? (char)Math.Min(run.Characters[Index].CodePoint, char.MaxValue) : ((SymbolPicture)Item).Payload[Index];

    /// <summary>Its distance from the line's start, in dots.</summary>
    public int Start => Item.Reading.Dots + (Index * Width);

    public int Width => Item is GlyphRun run ? run.Style.Advance : 0;

    public static IEnumerable<PaperCell> Of(Item item) =>
        Enumerable
            .Range(0, item is GlyphRun run ? run.Characters.Count : ((SymbolPicture)item).Payload.Length)
            .Select(index => new PaperCell(item, index));
}

/// <summary>The paper in the form that <see cref="CardNumbers"/> searches, and for each character its cell.</summary>
internal sealed class PaperText
{
    /// <summary>Half a column. Plain text shows no space for less.</summary>
    private const int SmallestGapDots = 6;

    private readonly List<PaperCell?> cells = [];
    private readonly StringBuilder text = new();

    private PaperText(IEnumerable<List<Item>> rows, Func<IEnumerable<PaperCell>, IEnumerable<PaperCell>> arrange)
    {
        PaperCell? last = null;
        foreach (var row in rows)
        {
            if (row[0] is not GlyphRun { Wrapped: true })
            {
                Add('\n', null);
                last = null;
            }

            foreach (var cell in arrange(row.SelectMany(PaperCell.Of)))
            {
                if (last is { } before && Between(before, cell) is { } separator)
                    Add(separator, null);
                Add(cell.Character, cell);
                last = cell;
            }
        }

        Text = text.ToString();
    }

    public string Text { get; }

    /// <summary>The cell of any character but those that stand for gaps.</summary>
    public PaperCell this[int position] => cells[position]!.Value;

    /// <summary>Each line in the order of printing, so that two strikes of a line follow each other.</summary>
    public static PaperText AsStruck(DisplayList list) => new(PlainText.Rows(list), row => row);

    /// <summary>Each line from left to right, with one character for each place.</summary>
    public static PaperText AsSeen(DisplayList list) =>
        new(
            PlainText.Rows(list),
            row =>
                row.Where(cell => cell.Item is GlyphRun { Style.Stacks: false } && cell.Character != ' ')
                    .DistinctBy(cell => cell.Start)
                    .OrderBy(cell => cell.Start)
        );

    private static char? Between(PaperCell before, PaperCell cell)
    {
        if (before.Item is not GlyphRun left || cell.Item is not GlyphRun right)
            return before.Item == cell.Item ? null : '\t';
        var isSameRow = left.Reading.Row == right.Reading.Row;
        if (isSameRow && Math.Abs(cell.Start - before.Start - before.Width) >= SmallestGapDots)
            return '\t';

        // The pieces of one text that the printer wrapped share their characters.
        var isSameText = left.Characters.Array == right.Characters.Array;
        var isNext = left.Characters.Offset + before.Index + 1 == right.Characters.Offset + cell.Index;
        return isSameText && isNext ? null : CardNumbers.Seam;
    }

    private void Add(char character, PaperCell? cell)
    {
        text.Append(character);
        cells.Add(cell);
    }
}
