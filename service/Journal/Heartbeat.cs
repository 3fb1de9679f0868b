namespace VirtualPrinter.Service;

/// <summary>The service's last sign of life. It is written over in place, so it does not grow the journal.</summary>
/// <param name="Time">UTC.</param>
/// <param name="Job">The newest job at that time.</param>
/// <param name="HasStopped">Whether the run ended in good order.</param>
internal sealed record Heartbeat(DateTime Time, long Job, bool HasStopped)
{
    private const string Key = "run/heartbeat";
    private const int MostJobsLookedAt = 1000;

    /// <returns>Null if no service has kept a journal in this archive.</returns>
    public static Heartbeat? Load(LocalArchive archive) => RunNotes.Load<Heartbeat>(archive, Key);

    public void Save(Batch batch) => RunNotes.Save(batch, Key, this);

    /// <summary>A later job from a till is a later sign of life. One that a command stored after the crash is not.</summary>
    public DateTime LastAlive(LocalArchive archive) =>
        archive
            .Read(Math.Max(Job + 1, archive.First), archive.Head.Sequence, descending: true)
            .Take(MostJobsLookedAt)
            .Where(job => RecordCheck.EntryFault(job) is null)
            .Where(job => job.Facts is { Transport: not "import", Kind: not (JobKinds.Prune or JobKinds.Salvage) })
            .Select(job => job.Facts.Time)
            .Append(Time)
            .Max();
}
