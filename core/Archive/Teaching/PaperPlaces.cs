namespace VirtualPrinter.Archive;

/// <summary>Finds on the drawn paper the places of its text. The two differ in blanks and masking, so they are compared without.</summary>
internal sealed class PaperPlaces
{
    /// <summary>How much of the paper may lie between one line and the next, as where text was struck twice.</summary>
    private const int MostSkipped = 200;

    private readonly IReadOnlyList<string> lines;
    private readonly RunningText paper;

    /// <summary>Where in the paper's text each character that counts is.</summary>
    private readonly int[] marks;

    /// <summary>For each line that was found, which of those its first character is.</summary>
    private readonly Dictionary<int, int> starts = [];

    public PaperPlaces(WholeLines text, Receipt receipt)
    {
        lines = text.Lines;
        paper = receipt.ToRunningText();
        marks = [.. Enumerable.Range(0, paper.Text.Length).Where(at => Counts(paper.Text[at]))];
        var packedPaper = Packed(paper.Text);
        var next = 0;
        foreach (var (number, line) in lines.Index())
        {
            var packed = Packed(line);
            var reach = Math.Min(packed.Length + MostSkipped, packedPaper.Length - next);
            var found = packedPaper.IndexOf(packed, next, reach, StringComparison.Ordinal);
            if (found >= 0)
            {
                starts[number] = found;
                next = found + packed.Length;
            }
            else if (PayloadOf(line) is { } payload && packedPaper.AsSpan(next).StartsWith(payload, StringComparison.Ordinal))
            {
                next += payload.Length;
            }
        }
    }

    /// <returns>None if the place's line is not on the paper as it is in the text.</returns>
    public IReadOnlyList<Box> BoxesOf(Place place)
    {
        var line = lines[place.Line];
        var length = line.Skip(place.Start).Take(place.Length).Count(Counts);
        if (length == 0 || !starts.TryGetValue(place.Line, out var start))
            return [];
        var first = start + line.Take(place.Start).Count(Counts);
        return [.. paper.BoxesOf(marks[first]..(marks[first + length - 1] + 1))];
    }

    private static bool Counts(char character) => !char.IsWhiteSpace(character) && !char.IsSurrogate(character);

    private static string Packed(string text) =>
        string.Concat(text.Where(Counts).Select(character => character is (>= '0' and <= '9') or '.' or ',' ? '*' : character));

    /// <summary>The text has a symbol as [QR: payload], and the paper as its payload alone.</summary>
    private static string? PayloadOf(string line) =>
        line.Trim() is ['[', .. var inside, ']'] && inside.Split(": ", 2) is [_, var payload] ? Packed(payload) : null;
}
