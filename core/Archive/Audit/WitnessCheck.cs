namespace VirtualPrinter.Archive;

/// <summary>Holds the journal's timestamps against one chain of jobs: their hashes, and their times.</summary>
internal sealed class WitnessCheck(IJobStore store, Tally tally)
{
    /// <summary>How far a shop's clock may be from an authority's.</summary>
    public static readonly TimeSpan ClockSlack = TimeSpan.FromMinutes(5);

    /// <summary>A job is dated when it begins to arrive, and may be stored this much later.</summary>
    private static readonly TimeSpan LongestArrival = TimeSpan.FromHours(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(7);

    /// <summary>Sound tokens whose head has not been passed, by its number.</summary>
    private readonly Dictionary<long, List<(Stamp Stamp, long Entry)>> awaited = [];
    private readonly List<Stamp> matched = [];

    /// <summary>Tokens by the last job that they cover, the earliest of equals first.</summary>
    private readonly PriorityQueue<Stamp, (long Job, DateTime Time)> covering = new();

    /// <summary>Tokens by the number of the journal entry that holds them.</summary>
    private readonly Queue<(Stamp Stamp, long Entry)> recorded = new();
    private DateTime? lastRecorded;

    /// <summary>Checks each token by itself. Call it before any job is passed.</summary>
    public void Follow(IEnumerable<JournalEntry> entries, CancellationToken cancel)
    {
        foreach (var entry in entries)
        {
            cancel.ThrowIfCancellationRequested();
            var stamp = Stamp.Read(entry);
            if (stamp is not { Fault: null })
            {
                tally.Fault($"The timestamp in journal entry {entry.Sequence} {stamp?.Fault ?? Stamp.Unreadable}.");
                continue;
            }

            awaited.TryAdd(stamp.Head.Sequence, []);
            awaited[stamp.Head.Sequence].Add((stamp, entry.Sequence));
            covering.Enqueue(stamp, (stamp.Head.Sequence, stamp.Time));
            recorded.Enqueue((stamp, entry.Sequence));
        }
    }

    /// <summary>Notes a link of the jobs' chain.</summary>
    public void Pass(Head link)
    {
        if (!awaited.Remove(link.Sequence, out var stamps))
            return;
        foreach (var (stamp, entry) in stamps)
        {
            if (stamp.Head != link)
                tally.Fault($"The timestamp in journal entry {entry} is for another job {link.Sequence}: the jobs were rewritten.");
            else if (link.Sequence >= tally.Chain.First)
                matched.Add(stamp);
        }
    }

    /// <summary>Holds a sound job's time against the tokens on both sides. A wrong clock edits nothing, so it is no fault.</summary>
    /// <param name="job">They come oldest first.</param>
    public void Pass(StoredJob job)
    {
        while (covering.TryPeek(out var passed, out _) && passed.Head.Sequence < job.Sequence)
            covering.Dequeue();
        var entrySeen = Head.TryParse(job.Facts.Journal ?? "")?.Sequence ?? 0;
        while (recorded.TryPeek(out var before) && before.Entry <= entrySeen)
            lastRecorded = recorded.Dequeue().Stamp.Time;

        var time = job.Facts.Time;
        if (lastRecorded - time > LongestArrival)
            tally.Unproved("A timestamp contradicts the time, which is over an hour before a token that was stored earlier", job.Id);
        if (!covering.TryPeek(out var next, out _))
            return;
        if (time - next.Time > ClockSlack)
            tally.Unproved("A timestamp contradicts the time, which is later than the token that covers the job", job.Id);
        else if (next.Time - time > LongestWait)
            tally.Unproved($"No timestamp shows what was stored until over {LongestWait.Days} days after its time", job.Id);
    }

    /// <summary>Call it when all other faults are known.</summary>
    /// <param name="last">The last link that was passed.</param>
    /// <returns>A witness for each signer, the one that reaches furthest first.</returns>
    public List<Witness> Finish(long last)
    {
        JudgeUnmatched(last);
        if (matched.Count == 0)
            return [];

        // A matching link says nothing of the jobs before it unless they lead to it.
        if (tally.HasFaults)
        {
            tally.Unproved("The timestamps do not vouch for a chain that has faults.");
            return [];
        }

        var furthestFirst = matched.OrderByDescending(stamp => stamp.Head.Sequence).ThenBy(stamp => stamp.Time).ToList();
        if (furthestFirst[0].Head.Sequence is var reach && reach < last)
            tally.Unproved($"Jobs after {reach} have no timestamp yet.");
        var bySigner = furthestFirst.GroupBy(stamp => Blob.HashOf(stamp.Signer!.RawData));
        return [.. bySigner.Select(stamps => Witness.Of(stamps.First(), stamps.Count()))];
    }

    private void JudgeUnmatched(long last)
    {
        // The centre gets a shop's jobs and its journal apart, and a bundle of no jobs has no proof.
        var mayEndEarly = tally.Chain.Site is not null || store is Bundle { Manifest.Chains: [] };
        var earlier = 0;
        var later = 0;
        foreach (var (stamp, entry) in awaited.Values.SelectMany(stamps => stamps))
        {
            if (stamp.Head.Sequence < tally.Chain.First)
                earlier++;
            else if (stamp.Head.Sequence > last && mayEndEarly)
                later++;
            else
                tally.Fault($"The timestamp in journal entry {entry} is for job {stamp.Head.Sequence}, which the chain does not hold.");
        }

        if (earlier > 0)
            tally.Unproved($"Timestamps of jobs before {tally.Chain.First}, where the chain here begins, cannot be matched: {earlier:N0}.");
        if (later > 0)
            tally.Unproved($"Timestamps of jobs after {last}, which were not shipped, exported or kept, cannot be matched: {later:N0}.");
    }
}
