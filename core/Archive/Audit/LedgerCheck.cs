namespace VirtualPrinter.Archive;

/// <summary>Holds one chain's stored ledgers against its jobs. One that is damaged or stale is not used, and is no fault.</summary>
internal sealed class LedgerCheck(IJobStore store)
{
    private long block = -1;
    private LedgerBlock? ledger;

    /// <param name="job">With the reading that its bytes give.</param>
    public bool Agrees(StoredJob job)
    {
        if (store is not ILedgerStore keeper)
            return true;
        if (block != BlockIndex.BlockOf(job.Sequence))
        {
            block = BlockIndex.BlockOf(job.Sequence);
            ledger = keeper.StoredLedger(job.Site, block);
        }

        if (HasRowOf(job))
            return true;

        // OCR text, a reread or a lesson may have come between reading the one and the other.
        var correction = store.LatestCorrection(job.Site);
        ledger = keeper.StoredLedger(job.Site, block);
        if (store.Get(job.Id) is not { } again || again.Ocr != job.Ocr)
            return true;
        return HasRowOf(new Readings(store).Derived(again)) || correction != store.LatestCorrection(job.Site);
    }

    private bool HasRowOf(StoredJob job)
    {
        if (ledger is null || !ledger.Covers(job.Sequence))
            return true;
        var stored = ledger.Rows.Find(row => row.Sequence == job.Sequence);
        var derived = store.RowOf(job);
        return stored == derived && stored.Total?.Scale == derived.Total?.Scale;
    }
}
