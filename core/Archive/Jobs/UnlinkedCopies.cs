namespace VirtualPrinter.Archive;

/// <summary>What a job's bytes tell of reprints that name no original.</summary>
/// <param name="Originals">For such a reprint, the earlier jobs that it may be a copy of.</param>
/// <param name="Copies">For any other job, the later such reprints that may be copies of it.</param>
/// <param name="Complete">False if the search ended at its limit.</param>
internal sealed record UnlinkedCopies(IReadOnlyList<string> Originals, IReadOnlyList<string> Copies, bool Complete)
{
    private const int MostExamined = 1000;
    private const int MostNamed = 20;
    private const int SearchWords = 40;
    private const int LongestWord = 40;

    /// <summary>Version 1.0 did not record what a reprint was of. But its bytes are the original's without the drawer pulses.</summary>
    public static UnlinkedCopies Of(JobReader reader, StoredJob job, CancellationToken cancel)
    {
        var isCopy = IsUnlinkedCopy(job);
        var isFromBeforeLinks = job.Facts is { Journal: null, CopyOf: null };
        if (!isFromBeforeLinks || job.Facts.Kind != JobKinds.Receipt)
            return new([], [], Complete: true);

        var alike = reader.Store.Find(Alike(job) with { OldestFirst = !isCopy }, cancel).Take(MostExamined).ToList();
        var matches = isCopy
            ? alike.Where(earlier => earlier.Facts.Transport != JobFacts.ReprintTransport && IsCopy(reader, job, earlier))
            : alike.Where(later => IsUnlinkedCopy(later) && IsCopy(reader, later, job));
        List<string> ids = [.. matches.Take(MostNamed).Select(match => match.Id)];
        var isComplete = alike.Count < MostExamined && ids.Count < MostNamed;
        return isCopy ? new(ids, [], isComplete) : new([], ids, isComplete);
    }

    private static bool IsUnlinkedCopy(StoredJob job) => job.Facts is { Transport: JobFacts.ReprintTransport, CopyOf: null };

    /// <summary>Lets the search index rule out nearly all jobs. Numbers tell receipts apart best.</summary>
    private static JobQuery Alike(StoredJob job)
    {
        var words = Words
            .Of(job.Reading.Text)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Where(word => word.Length <= LongestWord && word.All(char.IsLetterOrDigit))
            .Distinct()
            .OrderByDescending(word => char.IsDigit(word[0]))
            .Take(SearchWords);
        var search = string.Join(' ', words);
        return new()
        {
            Site = job.Site,
            Cursor = job.Id,
            ImageOnly = job.Facts.ImageOnly,
            Text = search.Length == 0 ? null : new(search),
        };
    }

    private static bool IsCopy(JobReader reader, StoredJob copy, StoredJob original)
    {
        if (original.Facts.Sha256 == copy.Facts.Sha256)
            return true;
        if (original.IsWithheld || original.Facts.Length <= copy.Facts.Length || reader.Fault(original) is not null)
            return false;
        return Blob.HashOf(Reprints.WithoutPulses(reader.Parts.Bytes(original), reader.Parts.Start(original))) == copy.Facts.Sha256;
    }
}
