namespace VirtualPrinter.Capture;

/// <summary>Gets one connection's bytes onto the disk: finished jobs into the archive, and the rest into the spool.</summary>
internal sealed class Recorder(Printer printer, string transport, string sender, ForwardLink? link)
{
    private readonly Spool spool = new(printer.Archive);
    private List<(JobDraft Draft, long StreamEnd)> finished = [];
    private long spooledFrom;
    private long spooledThrough;
    private DateTime? openedAt;
    private TaskCompletionSource? confirmation;

    /// <summary>Completes when everything handed to the archive so far is on disk.</summary>
    public Task Stored { get; private set; } = Task.CompletedTask;

    /// <summary>When the oldest byte came that is worth keeping and is only in memory.</summary>
    public long? UnsavedSince { get; private set; }

    /// <summary>A job's time is when its content began to arrive.</summary>
    public void NoteContent() => openedAt ??= printer.Clock.GetUtcNow().UtcDateTime;

    public void Add(SplitJob job)
    {
        NoteContent();
        var isUnforwarded = link?.Ledger.IsDelivered(job.StreamEnd - job.Bytes.Length, job.StreamEnd) == false;
        finished.Add((new(Origin(), job) { Unforwarded = isUnforwarded }, job.StreamEnd));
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
            foreach (var (index, (draft, streamEnd)) in jobs.Index())
                if (draft.Unforwarded)
                    ClearWhenDelivered(streamEnd - draft.Bytes.Length, streamEnd, SequenceOf(commit, index));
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

    /// <returns>Null if the job was never stored.</returns>
    private static async Task<long?> SequenceOf(Task<List<StoredJob>> commit, int index)
    {
        await ((Task)commit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return commit.IsCompletedSuccessfully ? (await commit)[index].Sequence : null;
    }

    private Origin Origin() => new(openedAt!.Value, printer.Name, transport, sender) { PassesThrough = link is not null };

    private void ClearWhenDelivered(long from, long to, Task<long?> sequence)
    {
        link!.NoteContent();
        link.Ledger.WhenDelivered(from, to, () => printer.NoteClearing(ClearMark(sequence)));
    }

    private async Task ClearMark(Task<long?> stored)
    {
        // If the archive has closed, the mark stays, which is the safe way to be wrong.
        if (await stored is { } sequence)
            await printer.Archive.MarkUnforwarded(sequence, false).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
