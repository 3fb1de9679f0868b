namespace VirtualPrinter.Archive;

/// <summary>The rows of all the jobs that a chain holds from one number to another, within one block.</summary>
/// <param name="First">Where it begins: at the start of the block, unless jobs had been pruned.</param>
/// <param name="Last">Where it ends, included.</param>
/// <param name="Rules">What <see cref="Ledgers.LedgerRules"/> gave before its jobs were read.</param>
/// <param name="Rows">In rising order.</param>
internal sealed record LedgerBlock(long First, long Last, string Rules, List<LedgerRow> Rows)
{
    public long Block => BlockIndex.BlockOf(First);

    public bool Covers(long sequence) => sequence >= First && sequence <= Last;

    /// <summary>The rows of a run of jobs: from the ledgers, which come in rising order, and otherwise from the jobs.</summary>
    public static IEnumerable<LedgerRow> Join(
        IEnumerable<LedgerBlock> ledgers,
        long low,
        long high,
        Func<long, long, IEnumerable<LedgerRow>> readJobs
    )
    {
        var next = low;
        foreach (var ledger in ledgers.Where(ledger => ledger.First <= high && ledger.Last >= next))
        {
            if (next < ledger.First)
                foreach (var row in readJobs(next, ledger.First - 1))
                    yield return row;
            foreach (var row in ledger.Rows)
                if (row.Sequence >= next && row.Sequence <= high)
                    yield return row;
            next = ledger.Last + 1;
        }

        if (next <= high)
            foreach (var row in readJobs(next, high))
                yield return row;
    }
}
