using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>The rows of a dump, read with one kind of cell, before their offsets are believed.</summary>
internal sealed partial class DumpRows
{
    private bool isAfterBreak = true;
    private bool isAfterStar;
    private bool lacksTextColumn;
    private Heading heading;

    public DumpRows(string text, Cells cells)
    {
        Cells = cells;
        var number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
            ReadLine(text.AsSpan(range).TrimEnd('\r'), ++number);
        if (isAfterStar)
            Warnings.Add("The paste is cut short: it does not say how often its last row repeats.");
        if (lacksTextColumn && ConfirmedBytes > 0)
            Warnings.Add("The last row lacks its text column, so the paste may be cut short.");
    }

    public Cells Cells { get; }

    public List<Row> Rows { get; } = [];

    public List<byte> Bytes { get; } = [];

    public List<string> Warnings { get; } = [];

    public int Understood { get; private set; }

    public int Contradicted { get; private set; }

    public int ConfirmedBytes { get; private set; }

    public int OtherLines { get; private set; }

    public int FirstCellWidth { get; private set; }

    public bool HasColons { get; private set; }

    /// <summary>Whether the first offset could not be taken for one more cell.</summary>
    public bool OffsetsStandOut { get; private set; }

    private int OffsetWidth { get; set; }

    private void ReadLine(ReadOnlySpan<char> line, int number)
    {
        var body = line.TrimStart().TrimStart("| ");
        if (body.TrimEnd() is "*")
        {
            isAfterStar = Rows.Count > 0;
            return;
        }

        if (TryReadRow(body, line.Length - body.Length, number))
            return;

        // od shows a row again beneath itself for each further type that it was asked for.
        if (!isAfterBreak && !body.IsEmpty && Rows[^1].Indent == 0 && line.Length - line.TrimStart(' ').Length > OffsetWidth)
            return;
        isAfterBreak = true;
        if (body.IsEmpty || Ruler().IsMatch(body))
            return;
        OtherLines++;
        if (Heading.Read(line) is { SaysAnything: true } said)
            heading = said;
        else if (Warnings.Count == 0 && Heading.Data().IsMatch(line))
            Warnings.Add($"Line {number} was left out, though it may hold bytes.");
    }

    private bool TryReadRow(ReadOnlySpan<char> body, int indent, int number)
    {
        if (body is ['0', 'x', ..])
            body = body[2..];
        var width = Digits.Count(body, 16);
        var rest = body[width..];
        if (rest is ['h', ..])
            rest = rest[1..];
        var hasColon = rest is [':', ..];
        if (hasColon)
            rest = rest[1..];
        var runsOn = rest is [not (' ' or '\t' or '\u00A0'), ..];
        if (width < (hasColon ? 2 : 4) || runsOn || !Digits.TryParse(body[..width], 16, out var offset))
            return false;

        var start = Bytes.Count;
        var kind = DumpRow.Read(rest, Cells, Bytes);
        var isEnd = rest.IsWhiteSpace() && Rows.Count > 0 && width >= OffsetWidth;
        if (kind == RowKind.NotARow && !isEnd)
        {
            if (Rows.Count > 0 && width == OffsetWidth && Warnings.Count == 0)
                Warnings.Add($"Line {number} was left out, though it may hold bytes.");
            return false;
        }

        if (Rows.Count == 0)
        {
            OffsetWidth = width;
            HasColons = hasColon;
            FirstCellWidth = Digits.Count(rest.TrimStart(), 16);
            var isLikeOffset = kind == RowKind.Confirmed || (body[0] == '0' && (hasColon || offset % 8 == 0));
            OffsetsStandOut = isLikeOffset && (hasColon || FirstCellWidth != width);
        }

        Rows.Add(new(number, offset, start, Bytes.Count - start, indent, isAfterBreak, isAfterStar, heading));
        isAfterBreak = false;
        isAfterStar = false;
        heading = default;
        if (Bytes.Count > start)
            lacksTextColumn = kind == RowKind.Bare && CollectionsMarshal.AsSpan(Bytes)[start..].ContainsAnyExcept((byte)' ');
        if (kind == RowKind.Confirmed)
            ConfirmedBytes += Bytes.Count - start;
        if (kind is RowKind.Bare or RowKind.Confirmed)
            Understood++;
        else if (kind == RowKind.Contradicted && Contradicted++ == 0)
            Warnings.Add($"On line {number}, what follows the bytes is not their text. The bytes were taken.");
        return true;
    }

    /// <summary>The column numbers over a dump.</summary>
    [GeneratedRegex(@"^(?:[Oo]ffset\S{0,4}(?: Bytes)?(?>\s+))?0?0 {1,2}0?1 {1,2}0?2 {1,2}0?3 ")]
    private static partial Regex Ruler();

    /// <summary>One row. Its offset's digits are kept as if they were hex, until their radix is known.</summary>
    internal readonly record struct Row(
        int Line,
        long OffsetDigits,
        int Start,
        int Count,
        int Indent,
        bool IsAfterBreak,
        bool IsAfterStar,
        Heading Heading
    )
    {
        /// <summary>Null if the offset has a digit that the radix lacks.</summary>
        public long? Offset(int radix)
        {
            long value = 0;
            for (var shift = 44; shift >= 0; shift -= 4)
            {
                var digit = (OffsetDigits >> shift) & 0xF;
                if (digit >= radix)
                    return null;
                value = (value * radix) + digit;
            }

            return value;
        }
    }
}
