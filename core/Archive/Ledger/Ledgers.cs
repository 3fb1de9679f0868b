namespace VirtualPrinter.Archive;

/// <summary>A store that keeps its jobs' rows, a block at a time. They are only a cache of what the jobs say.</summary>
internal interface ILedgerStore : IJobStore
{
    /// <summary>As <see cref="Ledgers.Ledger"/>, for a query that rows alone can answer.</summary>
    IEnumerable<LedgerRow> ReadLedger(JobQuery query, CancellationToken cancel);

    /// <returns>Null unless the block has a ledger that is whole and of today's rules.</returns>
    LedgerBlock? StoredLedger(string? site, long block);
}

internal static class Ledgers
{
    /// <summary>Names all in this program that decides a row.</summary>
    public static string Version { get; } = $"{SearchKeys.Rules}/{FigureReader.Rules}";

    /// <summary>A row for each job that the query matches. Each chain's rows come in the order stored.</summary>
    public static IEnumerable<LedgerRow> Ledger(this IJobStore store, JobQuery query, CancellationToken cancel = default)
    {
        if (store is ILedgerStore keeper && query.IsAnsweredByLedger)
            return keeper.ReadLedger(query, cancel);
        var jobs = store.Find(query with { OldestFirst = true }, cancel);
        var rows = jobs.Where(job => store.IsInPlace(job, query.OnSkipped)).Select(store.RowOf);

        // Sites' jobs are found by time, and a shop's clock may have gone back.
        var hasSites = store.Chains().Any(chain => chain.Site is not null);
        return hasSites ? rows.OrderBy(row => row.Site, StringComparer.Ordinal).ThenBy(row => row.Sequence) : rows;
    }

    /// <summary>The rules that a block's ledger must have been made by: this program's, its latest reread and the latest lesson.</summary>
    public static string Rules(Rereads rereads, long lesson, long block) => $"{Version}/{rereads.LatestIn(block)}/{lesson}";

    public static string LedgerRules(this IJobStore store, string? site, long block) =>
        Rules(store.Rereads(site), store.LatestLesson(site), block);

    /// <summary>The journal's newest reread or lesson. No block's rules change while it stays the same.</summary>
    public static long LatestCorrection(this IJobStore store, string? site) =>
        Math.Max(store.Rereads(site).Entries.LastOrDefault(), store.LatestLesson(site));

    /// <summary>The row of a job that has today's reading. As in lists, OCR text counts only on a picture.</summary>
    public static LedgerRow RowOf(this IJobStore store, StoredJob job)
    {
        var hasStrayOcr = job.Ocr is not null && !(job.Facts.ImageOnly && job.Reading.ImageOnly);
        return LedgerRow.Of(job, store.FiguresOf(hasStrayOcr ? job with { Ocr = null } : job));
    }

    /// <summary>The rows of some of a chain's jobs, in rising order. A job that lists would leave out as damaged has none.</summary>
    public static IEnumerable<LedgerRow> RowsOf(this IJobStore store, IEnumerable<StoredJob> jobs, Action<Skipped>? onSkipped)
    {
        var readings = new Readings(store);
        var everyJob = new JobQuery { OnSkipped = onSkipped };
        StoredJob? before = null;
        foreach (var job in jobs.Where(everyJob.MatchesRecord))
        {
            // A job that the next one follows is in its place, which spares asking the store.
            if (before is not null && (job.Previous == before.Hash || store.IsInPlace(before, onSkipped)))
                yield return store.RowOf(readings.Current(before));
            before = job;
        }

        if (before is not null && store.IsInPlace(before, onSkipped))
            yield return store.RowOf(readings.Current(before));
    }
}
