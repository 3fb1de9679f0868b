using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>The text that a job's figures are read from. It has no digit of a card number, whether or not a viewer masks them.</summary>
internal static partial class FigureText
{
    private const char Hidden = '*';

    public static bool IsOcr(StoredJob job) => !string.IsNullOrWhiteSpace(job.Ocr);

    /// <param name="store">Where the job is from.</param>
    /// <param name="job">With today's reading, masked or not.</param>
    /// <returns>Null if the job is no receipt, or if its card number cannot be told from its other digits.</returns>
    public static WholeLines? Of(IJobStore store, StoredJob job)
    {
        if (job.Reading.Kind != JobKinds.Receipt || JobKinds.IsOwnRecord(job.Facts.Kind))
            return null;
        if (IsOcr(job))
            return new(WithoutCards(job.Ocr!, mayHoldOne: true), "");
        var reading = job.HasCard && !job.IsWithheld ? Masked(store, job) : job.Reading;
        if (reading is null)
            return null;

        // A job whose bytes are lost has only the reading from capture, when fewer forms of number were known.
        var isOldReading = job.ReadAs is null && job.Facts.Reader < Reading.CurrentReader;
        var mayHoldOne = job.HasCard || isOldReading;
        return new(WithoutCards(reading.Text, mayHoldOne), WithoutCards(reading.Joined, mayHoldOne));
    }

    /// <summary>Only the layout shows all the places of a number that wraps or was struck twice.</summary>
    private static Reading? Masked(IJobStore store, StoredJob job)
    {
        var reader = new JobReader(store, masksCards: true);
        try
        {
            return job.Reading.WithTextOf(reader.Render(reader.Readings.Checked(job)));
        }
        catch (DamagedJobException)
        {
            return null;
        }
    }

    /// <summary>Hides what masking leaves of a number, and any number that is still whole. Every character keeps its place.</summary>
    private static string WithoutCards(string text, bool mayHoldOne)
    {
        var shown = text.ToCharArray();
        foreach (var card in MaskedByTill().EnumerateMatches(text))
            Hide(shown, Enumerable.Range(card.Index, card.Length));
        if (!mayHoldOne)
            return new(shown);
        foreach (var digits in LastDigits().EnumerateMatches(text))
            Hide(shown, Enumerable.Range(digits.Index, digits.Length));
        foreach (var number in CardNumbers.Find(text.Replace('\n', CardNumbers.Seam)))
            Hide(shown, number);
        return new(shown);
    }

    /// <summary>The digits that touch these go too, since half of an amount would be read as another amount.</summary>
    private static void Hide(char[] text, IEnumerable<int> positions)
    {
        foreach (var position in positions.Where(position => char.IsAsciiDigit(text[position])))
        {
            text[position] = Hidden;
            foreach (var step in (ReadOnlySpan<int>)[-1, 1])
                for (var at = position + step; at >= 0 && at < text.Length && text[at] is (>= '0' and <= '9') or '.' or ','; at += step)
                    text[at] = Hidden;
        }
    }

    /// <summary>Such as 411111******1111 or XXXX XXXX XXXX 1111, but not an amount after stars or a number between them.</summary>
    [GeneratedRegex(@"(?:\b\d{4}(?:[ -]?\d\d)?[ -]?)?(?:[*Xx][ -]?){6,15}\d{4}(?![.,/:-]?\d| ?\*)")]
    private static partial Regex MaskedByTill();

    /// <summary>The four digits after nine or more masked ones, also across rows, but not those that begin the row after a rule.</summary>
    [GeneratedRegex(@"\d(?<=(?:\*[\s._/·•∙–—-]*){9}\d)(?<!\*{20} *\n\s*\d)(?:[\s._/·•∙–—-]*\d){3}")]
    private static partial Regex LastDigits();
}
