namespace VirtualPrinter.Archive;

/// <summary>
/// A printer sets every line from the left, so tills send Hebrew and Arabic backwards. This turns such lines into the order
/// that they are read and typed in. Some tills do not reverse them, so search looks at both orders.
/// </summary>
internal static class RightToLeft
{
    private const char FirstLetter = '\u05D0';

    public static bool IsIn(ReadOnlySpan<char> text)
    {
        var first = text.IndexOfAnyInRange(FirstLetter, char.MaxValue);
        foreach (var c in first < 0 ? [] : text[first..])
            if (IsLetter(c))
                return true;
        return false;
    }

    /// <summary>The lines that hold such letters, as they are read, and for each character its place in the text.</summary>
    public static (string Text, List<int> Places) AsRead(string text)
    {
        List<int> places = [];
        foreach (var range in text.AsSpan().Split('\n'))
        {
            if (!IsIn(text.AsSpan(range)))
                continue;
            AddLine(text, range.Start.Value, range.End.Value, places);
            places.Add(range.End.Value);
        }

        return (string.Concat(places.Select(place => place < text.Length ? text[place] : '\n')), places);
    }

    /// <summary>From the right, but for numbers and words in other scripts, which keep their order.</summary>
    private static void AddLine(string text, int start, int end, List<int> places)
    {
        for (var last = end - 1; last >= start;)
        {
            var first = last;
            if (RunsFromLeft(text[last]))
                for (var at = last; at >= start && !IsLetter(text[at]); at--)
                    if (RunsFromLeft(text[at]))
                        first = at;
            places.AddRange(Enumerable.Range(first, last - first + 1));
            last = first - 1;
        }
    }

    private static bool RunsFromLeft(char c) => char.IsLetterOrDigit(c) && !IsLetter(c);

    private static bool IsLetter(char c) =>
        c is (>= FirstLetter and <= '\u06FF') or (>= '\uFB1D' and <= '\uFDFF') or (>= '\uFE70' and <= '\uFEFC') && char.IsLetter(c);
}
