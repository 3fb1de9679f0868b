using System.Text;

namespace VirtualPrinter.Archive;

// For a number that the till sent whole, and of which the paper shows too little to recognise it. A multi-byte character can
// swallow its first digit, or the first of each group.
internal static partial class CardMask
{
    /// <summary>A number has hundreds of traces with digits missing, so a job's later numbers are looked for only unbroken.</summary>
    private const int MostNumbersWithGaps = 100;

    /// <summary>All that the till spelt out, whatever became of it on the paper.</summary>
    private static IEnumerable<string> SentTexts(Receipt receipt, byte[] bytes, JobStart start)
    {
        start = receipt.ReadFrom;
        var stream = start.Prelude.Length == 0 ? bytes : [.. start.Prelude, .. bytes];
        yield return Transcript.Of(stream, start).Text;

        // In another language, what was taken for pictures and parameters may be text.
        if (receipt.IsForeign)
            yield return Encoding.Latin1.GetString(stream);

        var needed = receipt.NeededStart;
        foreach (var (slot, blob) in needed.Memory.Items.Concat(needed.NonVolatile.Items))
        {
            if (slot == Slots.Macro)
                yield return Transcript.Of(blob.Bytes, JobStart.PowerOn(start.Profile)).Text;
            if (DataSlot().IsMatch(slot))
                yield return Encoding.Latin1.GetString(blob.Bytes);
        }
    }

    /// <summary>Each row of <see cref="TellingDigits"/> that the hidden digits of these texts' numbers could leave on the paper.</summary>
    private static HashSet<string> Traces(IEnumerable<string> texts)
    {
        var secrets = texts.SelectMany(text => CardNumbers.Find(text).Select(number => Spell(text, number[..^CardNumbers.ShownDigits])));
        HashSet<string> traces = [];
        foreach (var (index, secret) in secrets.Distinct().Index())
        {
            if (index < MostNumbersWithGaps)
                AddWithGaps(traces, "", secret);
            for (var from = 0; from + TellingDigits <= secret.Length; from++)
                traces.Add(secret.Substring(from, TellingDigits));
        }

        return traces;
    }

    /// <summary>Adds every way to finish a trace with some of the remaining digits, in their order.</summary>
    private static void AddWithGaps(HashSet<string> traces, string begun, ReadOnlySpan<char> rest)
    {
        var wanted = TellingDigits - begun.Length;
        if (wanted == 0)
        {
            traces.Add(begun);
            return;
        }

        for (var next = 0; next + wanted <= rest.Length; next++)
            AddWithGaps(traces, begun + rest[next], rest[(next + 1)..]);
    }

    /// <summary>The rows of digits that spell a trace and are still wholly to be seen.</summary>
    private static IEnumerable<PaperCell> Remnants(PaperText paper, HashSet<string> traces, HashSet<PaperCell> hidden)
    {
        int[] digits = [.. Enumerable.Range(0, paper.Text.Length).Where(at => char.IsAsciiDigit(paper.Text[at]))];
        return Stretches(digits)
            .Where(stretch => traces.Contains(Spell(paper.Text, stretch)))
            .Select(stretch => Array.ConvertAll(stretch, position => paper[position]))
            .Where(cells => !cells.Any(hidden.Contains))
            .SelectMany(cells => cells);
    }
}
