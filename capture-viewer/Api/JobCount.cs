using System.Diagnostics;

namespace VirtualPrinter.Viewer;

/// <summary>How many jobs match. A long count comes in parts, so that it holds nothing up and can be given up.</summary>
/// <param name="Count">The matches in this part.</param>
/// <param name="Next">The cursor of the next part; null if this is the last.</param>
internal sealed record JobCount(long Count, string? Next)
{
    private static readonly TimeSpan LongestPart = TimeSpan.FromSeconds(1);

    public static JobCount Of(JobReader reader, JobQuery query, CancellationToken cancel)
    {
        if (query.IsAnsweredByLedger && query.Ids is null)
            return new(reader.Store.Ledger(query, cancel).LongCount(), null);

        var counting = Stopwatch.StartNew();
        long count = 0;
        foreach (var job in reader.Find(query, cancel))
        {
            count++;
            if (counting.Elapsed > LongestPart)
                return new(count, job.Id);
        }

        return new(count, null);
    }
}
