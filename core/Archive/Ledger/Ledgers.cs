namespace VirtualPrinter.Archive;

internal static class Ledgers
{
    /// <summary>A row for each job that the query matches. Each chain's rows come in the order stored.</summary>
    public static IEnumerable<LedgerRow> Ledger(this IJobStore store, JobQuery query, CancellationToken cancel = default) =>
        store.Find(query with { OldestFirst = true }, cancel).Select(job => LedgerRow.Of(job, store.FiguresOf(job)));
}
