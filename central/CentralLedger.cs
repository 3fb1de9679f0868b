namespace VirtualPrinter.Central;

/// <summary>Reads the sites' ledgers, and the jobs that those do not cover.</summary>
internal sealed class CentralLedger(Centre centre, CentralStore store, CentralJournal journal)
{
    private const int PageBlocks = 100;

    /// <summary>One site's rows, in the order stored.</summary>
    public IEnumerable<LedgerRow> Read(ChainSpan chain, JobQuery query, CancellationToken cancel)
    {
        var site = chain.Site!;
        var period = new Period(query.From ?? Period.Always.From, query.To ?? Period.Always.To);
        if (RunOf(site, period) is not { } run)
            return [];

        bool IsInChain(StoredJob job) =>
            (job.Sequence >= chain.First && job.Sequence <= chain.Head.Sequence) || store.IsInPlace(job, query.OnSkipped);
        IEnumerable<LedgerRow> ReadJobs(long low, long high) =>
            store.RowsOf(store.Read(site, new(low, high), period, cancel).Where(IsInChain), query.OnSkipped);

        var ledgers = Stored(site, BlockIndex.BlockOf(run.First), BlockIndex.BlockOf(run.Last), cancel);
        return LedgerBlock.Join(ledgers, run.First, run.Last, ReadJobs).Where(query.MatchesRow);
    }

    /// <summary>The ledgers of a range of blocks that are whole and of today's rules, in rising order.</summary>
    public IEnumerable<LedgerBlock> Stored(string site, long firstBlock, long lastBlock, CancellationToken cancel)
    {
        var next = firstBlock;
        while (next <= lastBlock && store.CheckUpgraded())
        {
            cancel.ThrowIfCancellationRequested();
            var page = centre.Query(
                $"SELECT j.block, j.rows, {CentralStore.LatestReread} FROM vprinter.ledgers j"
                    + $" WHERE j.site = $1 AND j.version = $2 AND j.block BETWEEN $3 AND $4 ORDER BY j.block LIMIT {PageBlocks}",
                row => (Block: row.GetInt64(0), Bytes: row.GetFieldValue<byte[]>(1), LatestReread: row.GetInt64(2)),
                site,
                Ledgers.Version,
                next,
                lastBlock
            );
            if (page is not [.., var last])
                yield break;
            journal.NoteReread(site, last.LatestReread);
            var lesson = store.LatestLesson(site);
            foreach (var (block, bytes, _) in page)
                if (PackedLedger.Unpack(bytes, site, block, Ledgers.Rules(store.Rereads(site), lesson, block)) is { } ledger)
                    yield return ledger;
            next = last.Block + 1;
        }
    }

    /// <returns>From the site's first job of the period to its last; null if it has none.</returns>
    private JobRun? RunOf(string site, Period period) =>
        centre.Query(
            "SELECT min(sequence), max(sequence) FROM vprinter.jobs WHERE site = $1 AND time >= $2 AND time < $3",
            row => row.IsDBNull(0) ? null : new JobRun(row.GetInt64(0), row.GetInt64(1)),
            site,
            period.From,
            period.To
        )[0];
}

/// <summary>A stretch of time in UTC, without its end.</summary>
internal sealed record Period(DateTime From, DateTime To)
{
    public static readonly Period Always = new(
        DateTime.SpecifyKind(DateTime.MinValue, DateTimeKind.Utc),
        DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc)
    );
}
