namespace VirtualPrinter.Capture;

/// <summary>What became of the latest jobs that had a printjobid. Tills choose their own ids, so each address has its own.</summary>
internal sealed class JobResults
{
    private readonly OrderedDictionary<(string Sender, string Id), Task<EposResult>> jobs = [];

    /// <summary>An id that is used again stands for the later job.</summary>
    public void Add(string sender, string id, Task<EposResult> result)
    {
        lock (jobs)
        {
            jobs.Remove((sender, id));
            if (jobs.Count == EposLimits.RememberedJobIds)
                jobs.RemoveAt(0);
            jobs.Add((sender, id), result);
        }
    }

    public EposResult Find(string sender, string id)
    {
        lock (jobs)
            return jobs.GetValueOrDefault((sender, id)) switch
            {
                { IsCompletedSuccessfully: true } finished => finished.Result,
                { IsCompleted: false } => EposResult.Printing,
                _ => EposResult.JobNotFound,
            };
    }
}
