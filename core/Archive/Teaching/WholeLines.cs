using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>A receipt's text with the lines that overflowed the paper put together again, and the way back to its rows.</summary>
internal sealed partial class WholeLines
{
    /// <summary>A wrapped line that holds a symbol is not found among the rows, and each search for one reads to the end.</summary>
    private const int MostLinesNotFound = 50;

    private readonly string[] rows;
    private readonly List<string> lines = [];

    /// <summary>For each line, the rows that it is made of.</summary>
    private readonly List<List<Part>> parts = [];

    /// <param name="text">The paper as text, a row a line.</param>
    /// <param name="joined">The reading's <see cref="Reading.Joined"/>.</param>
    public WholeLines(string text, string joined)
    {
        rows = text.Split('\n');
        var wrapped = joined.Split('\f')[0].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var overflows = wrapped.Length == 0 ? [] : FindOverflows(wrapped);
        foreach (var (number, row) in rows.Index())
        {
            if (overflows.TryGetValue(number, out var gap))
            {
                Continue(number, gap);
                continue;
            }

            lines.Add(row);
            parts.Add([new(0, number, 0)]);
        }
    }

    public IReadOnlyList<string> Lines => lines;

    public string Text => string.Join('\n', lines);

    /// <summary>Where a place in <see cref="Text"/> is in the paper's text. Of one that wraps, that is its first row's share.</summary>
    public Place OnRows(Place place)
    {
        var part = parts[place.Line].FindLast(part => part.Start <= place.Start);
        var start = part.StartInRow + place.Start - part.Start;
        return new(part.Row, start, Math.Clamp(rows[part.Row].Length - start, 0, place.Length));
    }

    private static string WithoutBlanks(string text) => string.Concat(text.Where(character => !char.IsWhiteSpace(character)));

    /// <summary>
    /// The printer wraps in two cases. A line for wider paper overflows, and belongs together. Or the till fills each row
    /// to the edge and sends no line feed, and then the rows are its lines.
    /// </summary>
    private static bool IsOverflow(string before, string row, bool isLast)
    {
        var rest = row.Trim();
        if (EndsInAmount().IsMatch(before))
            return EndOfAmount().IsMatch(rest);
        var isShort = row.Length * 3 <= before.Length * 2;
        return BareValue().IsMatch(rest) || (isLast && isShort);
    }

    /// <summary>The rows that go on from the row before, each with the number of spaces that were sent between the two.</summary>
    private Dictionary<int, int> FindOverflows(string[] wrapped)
    {
        Dictionary<int, int> overflows = [];
        var packedRows = Array.ConvertAll(rows, WithoutBlanks);
        var next = 0;
        var notFound = 0;
        foreach (var line in wrapped)
        {
            if (RowsOf(WithoutBlanks(line), packedRows, next) is not { } own)
            {
                if (++notFound > MostLinesNotFound)
                    break;
                continue;
            }

            int[] marks = [.. Enumerable.Range(0, line.Length).Where(at => !char.IsWhiteSpace(line[at]))];
            var passed = 0;
            foreach (var (before, row) in own.Zip(own.Skip(1)))
            {
                passed += packedRows[before].Length;
                if (IsOverflow(rows[before], rows[row], isLast: row == own[^1]))
                    overflows[row] = marks[passed] - marks[passed - 1] - 1;
            }

            next = own[^1] + 1;
        }

        return overflows;
    }

    /// <summary>The first rows, from one on, that spell a line between them. Blank rows are left out.</summary>
    private static List<int>? RowsOf(string packedLine, string[] packedRows, int from)
    {
        for (var first = from; first < packedRows.Length; first++)
        {
            if (packedRows[first].Length == 0 || !packedLine.StartsWith(packedRows[first], StringComparison.Ordinal))
                continue;
            List<int> own = [];
            var rest = packedLine.AsSpan();
            for (var row = first; row < packedRows.Length && rest.StartsWith(packedRows[row], StringComparison.Ordinal); row++)
            {
                if (packedRows[row].Length > 0)
                    own.Add(row);
                rest = rest[packedRows[row].Length..];
            }

            if (rest.IsEmpty)
                return own;
        }

        return null;
    }

    private void Continue(int row, int gap)
    {
        // Enlarged spaces can fill whole rows between a label and its value.
        while (string.IsNullOrWhiteSpace(lines[^1]))
        {
            lines.RemoveAt(lines.Count - 1);
            parts.RemoveAt(parts.Count - 1);
        }

        var start = lines[^1].TrimEnd() + new string(' ', gap);
        var rest = rows[row].TrimStart();
        parts[^1].Add(new(start.Length, row, rows[row].Length - rest.Length));
        lines[^1] = start + rest;
    }

    /// <summary>With a sign, a currency or a tax letter after it, perhaps.</summary>
    [GeneratedRegex(@"\d[.,]\d\d ?[-\p{Sc}]? ?\p{L}{0,3}$")]
    private static partial Regex EndsInAmount();

    /// <summary>What may be left of an amount that seems whole: the 4.50 of 1,234.50, a sign, a currency.</summary>
    [GeneratedRegex(@"^(?:\d(?:[.,]\d+)*)? ?-? ?(?:\p{Sc}|\p{L}{1,3})?$")]
    private static partial Regex EndOfAmount();

    /// <summary>A value or the end of one, with no more letters than a currency has.</summary>
    [GeneratedRegex(@"^(?=.*\d)\P{L}*(?:\p{L}{1,3}\P{L}*)?$")]
    private static partial Regex BareValue();

    /// <summary>A row's share of a line: where it starts in the line, and where in which row.</summary>
    private readonly record struct Part(int Start, int Row, int StartInRow);
}
