namespace VirtualPrinter.Service;

/// <summary>Gets one connection's bytes onto the disk: finished jobs into the archive, and the rest into the spool.</summary>
internal sealed class Recorder(Printer printer, string transport, string sender, ForwardLink? link)
{
    private readonly Spool spool = new(printer.Archive);
    private List<(JobDraft Draft, Task<bool>? Forwarded)> finished = [];
    private long spooledFrom;
    private long spooledThrough;
    private DateTime? openedAt;
    private TaskCompletionSource? confirmation;

    /// <summary>Completes when everything handed to the archive so far is on disk.</summary>
    public Task Stored { get; private set; } = Task.CompletedTask;

    /// <summary>Completes when, besides, each job is marked if the real printer did not get it.</summary>
    public Task Noted { get; private set; } = Task.CompletedTask;

    /// <summary>When the oldest byte came that is worth keeping and is only in memory.</summary>
    public long? UnsavedSince { get; private set; }

    /// <summary>A job's time is when its content began to arrive.</summary>
    public void NoteContent() => openedAt ??= printer.Clock.GetUtcNow().UtcDateTime;

    public void Add(SplitJob job)
    {
        NoteContent();
        var from = job.StreamEnd - job.Bytes.Length;
        var draft = new JobDraft(Origin(), job) { Unforwarded = link?.HasFailed(from, job.StreamEnd) == true };
        finished.Add((draft, draft.Unforwarded ? null : link?.Delivered(from, job.StreamEnd)));
        openedAt = null;
    }

    /// <summary>Completes when all received so far is on disk. The next <see cref="Save"/> sees to it.</summary>
    public Task Confirmation(bool hasContent) =>
        hasContent || finished.Count > 0 ? (confirmation ??= new()).Task : Stored;

    /// <param name="splitter">Holds the bytes that are in no job yet.</param>
    /// <param name="hasContent">Whether those are worth keeping. Polls are not.</param>
    /// <param name="now">Whether they must go to the disk without the usual delay.</param>
    public void Save(JobSplitter splitter, bool hasContent, bool now = false)
    {
        if (hasContent)
            NoteContent();
        else
            openedAt = null;
        var (open, end) = (splitter.OpenPosition, splitter.OpenPosition + splitter.Open.Length);
        var release = !spool.IsEmpty && open > spooledFrom;

        // Bytes that were on disk stay there: if their part of the spool goes, they are written again in the same commit.
        var due =
            now
            || confirmation is not null
            || (release && spooledThrough > open)
            || (UnsavedSince is { } since && printer.Clock.GetElapsedTime(since) >= Timing.BeforeSpooling);
        var from = release || spool.IsEmpty ? open : spooledThrough;
        var more = hasContent && due ? splitter.Open[(int)(from - open)..] : [];
        if (finished.Count > 0 || release || !more.IsEmpty)
        {
            var jobs = finished;
            var commit = spool.Commit(
                jobs.ConvertAll(job => job.Draft),
                release,
                more.IsEmpty ? null : (Origin(), splitter.OpenStart),
                more
            );
            (Stored, finished, spooledFrom, spooledThrough) = (commit, [], open, from + more.Length);
            Noted =
                link is null || jobs.Count == 0
                    ? (Noted.IsCompleted ? commit : Task.WhenAll(Noted, commit))
                    : MarkUnforwarded(Noted, commit, jobs.ConvertAll(job => job.Forwarded));
        }

        UnsavedSince = hasContent && (spool.IsEmpty || spooledThrough < end) ? UnsavedSince ?? printer.Clock.GetTimestamp() : null;
        if (confirmation is { } waiting)
            Stored.ContinueWith(
                waiting.SetFromTask,
                CancellationToken.None,
                TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default
            );
        confirmation = null;
    }

    private Origin Origin() => new(openedAt!.Value, printer.Name, transport, sender);

    private async Task MarkUnforwarded(Task earlier, Task<List<StoredJob>> commit, List<Task<bool>?> outcomes)
    {
        await earlier;
        foreach (var (job, outcome) in (await commit).Zip(outcomes))
            if (outcome is not null && !await outcome)
                await printer.Archive.MarkUnforwarded(job.Sequence, true);
    }
}
