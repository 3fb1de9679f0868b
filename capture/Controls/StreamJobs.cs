namespace VirtualPrinter.Capture.Controls;

/// <summary>Which of one connection's bytes went into which of its latest jobs.</summary>
internal sealed class StreamJobs
{
    private readonly Queue<(long From, long To, long Sequence)> jobs = new();

    public void Add(long from, long to, long sequence)
    {
        lock (jobs)
        {
            if (jobs.Count == TrafficEntry.MostKept)
                jobs.Dequeue();
            jobs.Enqueue((from, to, sequence));
        }
    }

    /// <summary>The stored jobs that have any of these bytes, oldest first.</summary>
    public List<long> Within(long from, long to)
    {
        lock (jobs)
            return [.. jobs.Where(job => job.From < to && from < job.To).Select(job => job.Sequence).Order()];
    }
}

/// <summary>A stretch of one connection's stream.</summary>
internal sealed record StreamPart(StreamJobs Stream, long From, long To);
