namespace VirtualPrinter.Viewer;

/// <summary>
/// The receipts that one printer's real printer is not known to have got. The archive has no index of that mark, so the
/// jobs that had it are remembered here, and only new jobs are searched.
/// </summary>
internal sealed class MissedJobs(LocalArchive archive, string printer)
{
    private static readonly TimeSpan LooksBack = TimeSpan.FromDays(31);

    private readonly Lock gate = new();
    private List<long> marked = [];
    private long searchedThrough;
    private int isTaken;

    /// <summary>Whether someone is printing them or leaving some out.</summary>
    public bool IsTaken => Volatile.Read(ref isTaken) != 0;

    private string LeftOutKey => $"missed/{printer}";

    public bool TryTake() => Interlocked.Exchange(ref isTaken, 1) == 0;

    public void Release() => Volatile.Write(ref isTaken, 0);

    /// <summary>Oldest first.</summary>
    public List<MissedJob> List(DateTime now)
    {
        lock (gate)
        {
            var head = archive.Head.Sequence;
            var leftOutThrough = archive.GetNumber(LeftOutKey) ?? 0;
            var query = new JobQuery
            {
                Printer = printer,
                Kind = JobKinds.Receipt,
                Unforwarded = true,
                From = now - LooksBack,
                OldestFirst = true,
            };
            var known = marked.Where(sequence => sequence > leftOutThrough).Select(sequence => $"{sequence}").ToHashSet();
            var stillMarked = JobIds.Find(new(archive), query with { Ids = known });
            var added = archive.Find(query with { Cursor = $"{Math.Max(searchedThrough, leftOutThrough)}" });

            // A job that ends inside a command would make the printer swallow the start of the next.
            // A till's later try at a receipt is that receipt over again.
            List<MissedJob> jobs =
            [
                .. stillMarked
                    .Concat(added.TakeWhile(job => job.Sequence <= head))
                    .Where(job => job.Facts is { Truncated: false, CopyOf: null })
                    .Select(job => new MissedJob(job.Sequence, job.Facts.Time)),
            ];
            marked = jobs.ConvertAll(job => job.Sequence);
            searchedThrough = head;
            return jobs;
        }
    }

    /// <summary>This job and all before it are no longer listed. They keep their marks.</summary>
    public Task LeaveOutThrough(long sequence) => archive.SetNumber(LeftOutKey, sequence);
}

internal sealed record MissedJob(long Sequence, DateTime Time);
