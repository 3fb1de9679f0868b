namespace VirtualPrinter.Service;

/// <summary>
/// Hands the archive's jobs to one destination, one at a time and in order. A job that the destination does not take is tried
/// for as long as it takes. Only a job that is lost or damaged here is passed over.
/// </summary>
internal sealed class Follower(LocalArchive archive, JobReader reader, Bookmark bookmark, IDestination destination, ILogger log)
{
    private static readonly TimeSpan WhileIdle = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SlowestRetry = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromMinutes(10);

    private readonly PassedJobs passed = new();
    private TimeSpan nextRetry = FirstRetry;
    private bool isChecked;
    private Failure? current;
    private Failure? last;

    public HandOnStatus Status
    {
        get
        {
            var failure = current;
            var latest = last;
            string?[] warnings =
            [
                failure is null ? null : WarningOf(failure),
                passed.Names is { } names ? $"{Title} did not get {names}, lost or damaged here. Run `vprinter verify`." : null,
            ];
            return new(bookmark.Kind, destination.Address, bookmark.Backlog, failure?.Cause, passed.Count)
            {
                LastFault = latest?.Cause,
                LastFaultTime = latest?.Time,
                Warnings = [.. warnings.OfType<string>()],
            };
        }
    }

    private string Title =>
        bookmark.Kind == HandOnPositions.Copy ? $"The folder {destination.Address}" : $"The webhook at {destination.Address}";

    public async Task Run(CancellationToken stopping)
    {
        log.Information("{Destination:l} gets the jobs from number {Next} on", Title, bookmark.Next);
        await Background.Repeat(Title, Step, archive.Clock, log, stopping);
        bookmark.Save();
    }

    private async Task<TimeSpan> Step(CancellationToken stopping)
    {
        try
        {
            if (!isChecked)
                await OwnThread.Run(destination.Check);
            isChecked = true;
            while (bookmark.Backlog > 0 && await HandOnNext(stopping))
            {
                NoteWorking();
                bookmark.SaveIfDue();
            }

            NoteWorking();
            return WhileIdle;
        }
        catch (Exception e) when (e is HandOnException or ArchiveException)
        {
            return NoteFailure(e);
        }
        finally
        {
            if (!stopping.IsCancellationRequested)
                bookmark.SaveIfDue();
        }
    }

    /// <returns>False if the job has to wait a moment.</returns>
    private async Task<bool> HandOnNext(CancellationToken stopping)
    {
        stopping.ThrowIfCancellationRequested();
        var sequence = bookmark.Next;
        var lastPruned = archive.First - 1;
        if (sequence <= lastPruned)
        {
            PassOver(sequence, lastPruned, "Pruned before it was handed on.");
            return true;
        }

        try
        {
            var job = await OwnThread.Run(() => reader.Get($"{sequence}")) ?? throw new DamagedJobException($"{sequence}", "is missing");
            if (destination.Awaits(job))
                return false;
            if (await OwnThread.Run(() => Make(job)) is { } content)
                await destination.Deliver(job, content, stopping);
            bookmark.MovePast(sequence);
        }
        catch (ArchiveException e) when (!e.MayPass && !stopping.IsCancellationRequested)
        {
            PassOver(sequence, sequence, e.Message);
        }

        return true;
    }

    /// <summary>A job that cannot be drawn must no more hold up the rest than a damaged one.</summary>
    private byte[]? Make(StoredJob job)
    {
        try
        {
            return destination.Make(job);
        }
        catch (Exception e) when (e is not (ArchiveException or OutOfMemoryException))
        {
            throw new ArchiveException($"Job {job.Id} cannot be drawn or described ({e.GetType().Name}).", e);
        }
    }

    private void PassOver(long first, long final, string reason)
    {
        log.Warning("{Destination:l} does not get {Jobs:l}. {Reason:l}", Title, PassedJobs.Name(first, final), reason);
        passed.Add(first, final);
        bookmark.MovePast(final);
    }

    private void NoteWorking()
    {
        if (current is not null)
            log.Information("{Destination:l} takes jobs again", Title);
        current = null;
        nextRetry = FirstRetry;
    }

    /// <returns>How long to wait.</returns>
    private TimeSpan NoteFailure(Exception e)
    {
        var refusal = e as HandOnException;
        var cause = Terminal.Safe(e.Message).TrimEnd('.');
        var failure = new Failure(cause, archive.Clock.GetUtcNow().UtcDateTime, refusal?.MayBeThisJob ?? false);
        if (cause != current?.Cause)
            log.Warning("{Warning:l}", WarningOf(failure));
        current = failure;
        last = failure;

        var asked = refusal?.RetryAfter ?? TimeSpan.Zero;
        var wait = TimeSpan.FromTicks(Math.Clamp(asked.Ticks, nextRetry.Ticks, LongestRetryAfter.Ticks));
        nextRetry = TimeSpan.FromTicks(Math.Min(nextRetry.Ticks * 2, SlowestRetry.Ticks));
        return wait;
    }

    private string WarningOf(Failure failure)
    {
        var warning = $"{Title} has {Terminal.Count(bookmark.Backlog)} waiting: {failure.Cause}. It is tried again by itself.";
        var next = bookmark.Next;
        return failure.MayBeThisJob ? $"{warning} To leave job {next} out, restart with {bookmark.FromJobKey} set to {next + 1}." : warning;
    }

    private sealed record Failure(string Cause, DateTime Time, bool MayBeThisJob);
}
