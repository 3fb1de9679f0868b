using System.Collections;

namespace VirtualPrinter.Archive;

/// <summary>Tells one search which jobs it need not read, because their rows in the ledger do not match.</summary>
internal sealed class LedgerSieve(ILedgerStore store, JobQuery query)
{
    /// <summary>The centre lists all sites' jobs by time, and so is in one block of each at once.</summary>
    private const int MostBlocks = 20_000;

    private readonly Dictionary<(string? Site, long Block), BitArray> ruledOut = [];

    public bool MayMatch(string? site, long sequence) => sequence < 1 || !RuledOutIn(site, BlockIndex.BlockOf(sequence))[PlaceOf(sequence)];

    /// <summary>The runs of a shop's jobs that may match, in the query's order.</summary>
    public IEnumerable<(long Low, long High)> Narrow(long low, long high, CancellationToken cancel)
    {
        foreach (var block in BlockIndex.Blocks(low, high, query.OldestFirst))
        {
            cancel.ThrowIfCancellationRequested();
            var (first, last) = BlockIndex.JobsOf(block);
            var runs = RunsIn(block, Math.Max(low, first), Math.Min(high, last));
            if (!query.OldestFirst)
                runs.Reverse();
            foreach (var run in runs)
                yield return run;
        }
    }

    private static int PlaceOf(long sequence) => (int)((sequence - 1) % BlockIndex.BlockJobs);

    private List<(long Low, long High)> RunsIn(long block, long low, long high)
    {
        var isRuledOut = RuledOutIn(null, block);
        List<(long Low, long High)> runs = [];
        for (var sequence = low; sequence <= high; sequence++)
        {
            if (isRuledOut[PlaceOf(sequence)])
                continue;
            if (runs is [.., var run] && run.High == sequence - 1)
                runs[^1] = (run.Low, sequence);
            else
                runs.Add((sequence, sequence));
        }

        return runs;
    }

    private BitArray RuledOutIn(string? site, long block)
    {
        if (ruledOut.TryGetValue((site, block), out var known))
            return known;
        if (ruledOut.Count == MostBlocks)
            ruledOut.Clear();
        var jobs = new BitArray(BlockIndex.BlockJobs);
        foreach (var row in store.StoredLedger(site, block)?.Rows ?? [])
            jobs[PlaceOf(row.Sequence)] = !query.MatchesRow(row);
        ruledOut[(site, block)] = jobs;
        return jobs;
    }
}
