namespace VirtualPrinter.Capture;

/// <summary>Gets one connection's bytes onto the disk: finished jobs into the archive, and the rest into the spool.</summary>
internal sealed class Recorder(Printer printer, string transport, string sender, ForwardLink? link, LiveTape tape)
{
    private readonly SpooledBytes spooled = new(printer.Archive);
    private List<(JobDraft Draft, long StreamEnd)> finished = [];

    /// <summary>A job's time is when its content began to arrive.</summary>
    private DateTime? openedAt;
    private TaskCompletionSource? confirmation;
    private TaskCompletionSource? cutJobStored;

    /// <summary>The open job as it was when it had been cut and was spooled. It seldom grows after that.</summary>
    private JobContent? expected;

    /// <summary>Completes when everything handed to the archive so far is on disk.</summary>
    public Task Stored { get; private set; } = Task.CompletedTask;

    public StreamJobs Jobs { get; } = new();

    /// <summary>How soon <see cref="Save"/> must be called again, if bytes that are worth keeping are only in memory.</summary>
    public TimeSpan? SaveDueIn => spooled.DueIn;

    public void Add(SplitJob job)
    {
        NoteContent();
        var isUnforwarded = link is not null && !link.Ledger.IsDelivered(job.StreamEnd - job.Bytes.Length, job.StreamEnd);
        var origin = Origin() with { Conversation = tape.Take(job, openedAt!.Value) };
        var content = expected?.IsOf(job) == true ? expected : new(job.Bytes, job.Start, job.Truncated);
        expected = null;
        finished.Add((new(origin, content, job.End.Name()) { Unforwarded = isUnforwarded }, job.StreamEnd));
        openedAt = null;
    }

    /// <summary>Completes when all received so far is on disk. The next <see cref="Save"/> sees to it.</summary>
    public Task Confirmation(bool hasContent) => hasContent || finished.Count > 0 ? (confirmation ??= new()).Task : Stored;

    /// <summary>For a job that has been cut and is still open: completes when it has ended and is on disk.</summary>
    public Task WhenCutJobStored() => (cutJobStored ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    /// <summary>No job that has been cut is still open.</summary>
    public void NoteCutJobSaved()
    {
        if (cutJobStored is null)
            return;
        CompleteWhenStored(cutJobStored);
        cutJobStored = null;
    }

    /// <param name="splitter">Holds the bytes that are in no job yet.</param>
    /// <param name="hasContent">Whether those are worth keeping. Polls are not.</param>
    /// <param name="now">Whether they must go to the disk without the usual delay.</param>
    public void Save(JobSplitter splitter, bool hasContent, bool now)
    {
        if (hasContent)
            NoteContent();
        else
            openedAt = null;
        tape.PassOver(splitter.OpenPosition);
        var toSpool = hasContent ? spooled.Due(splitter, isUrgent: now || confirmation is not null) : [];
        if (finished.Count > 0 || spooled.IsOutdated(splitter) || !toSpool.IsEmpty)
            Commit(splitter, toSpool);
        if (!toSpool.IsEmpty && splitter.Waiting == Waiting.BytesAfterCut && splitter.Open.Length <= JobContent.MostEarlyBytes)
            ReadEarly(splitter);
        spooled.NoteUnsaved(splitter, hasContent);
        if (confirmation is not null)
            ConfirmWhenStored(confirmation);
        confirmation = null;
    }

    private void Commit(JobSplitter splitter, ReadOnlySpan<byte> toSpool)
    {
        var jobs = finished;
        var commit = spooled.Commit(jobs.ConvertAll(job => job.Draft), splitter, toSpool, toSpool.IsEmpty ? null : Origin());
        Stored = jobs.Count == 0 ? commit : NoteNumbers(commit, jobs.ConvertAll(job => job.StreamEnd));
        finished = [];
        foreach (var (index, (draft, streamEnd)) in jobs.Index())
        {
            if (!draft.Unforwarded)
                continue;
            link!.NoteContent();
            printer.Marks.ClearWhenDelivered(link.Ledger, streamEnd - draft.Bytes.Length, streamEnd, commit, index);
        }
    }

    /// <summary>Lays a cut job out while the till waits for the disk, so that the next confirmation need not wait for that.</summary>
    private void ReadEarly(JobSplitter splitter)
    {
        expected = new(splitter.Open.ToArray(), splitter.OpenStart);
        printer.Archive.Writer.Anticipate(expected.ReadEarly);
    }

    private async Task NoteNumbers(Task<List<StoredJob>> commit, List<long> streamEnds)
    {
        foreach (var (job, end) in (await commit).Zip(streamEnds))
            Jobs.Add(end - job.Facts.Length, end, job.Sequence);
    }

    /// <summary>If the commit fails, so does the confirmation, and the reply that waits for it is never sent.</summary>
    private void ConfirmWhenStored(TaskCompletionSource waiting) =>
        Stored.ContinueWith(
            waiting.SetFromTask,
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );

    private void CompleteWhenStored(TaskCompletionSource waiting) => Stored.ContinueWith(_ => waiting.SetResult(), TaskScheduler.Default);

    private void NoteContent() => openedAt ??= printer.Clock.GetUtcNow().UtcDateTime;

    private Origin Origin() => new(openedAt!.Value, printer.Name, transport, sender) { PassesThrough = link is not null };
}
