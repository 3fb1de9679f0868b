namespace VirtualPrinter.Capture;

/// <summary>Knows how long a till has been silent, and how much longer its open job or its held polls may wait.</summary>
internal sealed class SessionTimer(Printer printer, HeldData held, Action ring)
{
    private readonly Deadline deadline = new(printer.Clock, printer.Gate, ring);
    private long lastByteAt;
    private bool isPaused;

    /// <summary>When print data last came, or null if no job is being timed. Polls do not keep a job open.</summary>
    private long? lastActivityAt;
    private long activitySeen;

    public bool IsTimingJob => lastActivityAt is not null;

    private TimeSpan Silence => printer.Clock.GetElapsedTime(lastByteAt);

    public void NoteBytes() => lastByteAt = printer.Clock.GetTimestamp();

    public void NoteProgress(JobSplitter splitter)
    {
        if (splitter.Waiting == Waiting.Nothing)
            StopTimingJob();
        else if (splitter.Activity != activitySeen || !IsTimingJob)
        {
            activitySeen = splitter.Activity;
            lastActivityAt = printer.Clock.GetTimestamp();
        }
    }

    public void StopTimingJob() => lastActivityAt = null;

    /// <summary>Every wait begins afresh when a pause ends.</summary>
    public void SetPaused(bool paused)
    {
        isPaused = paused;
        NoteBytes();
        StopTimingJob();
    }

    /// <returns>How much longer the open job waits for more, or null if there is no limit just now.</returns>
    public TimeSpan? JobWaitLeft(Waiting waiting)
    {
        if (isPaused || lastActivityAt is not { } since)
            return null;
        var idleFor = printer.Clock.GetElapsedTime(since);
        if (waiting == Waiting.BytesAfterCut)
            return Shorter(Timing.AfterCut, printer.Idle) - idleFor;
        if (!held.IsEmpty)
            return null;
        if (waiting == Waiting.RestOfCommand)
            return Longer(Timing.RestOfCommand, printer.Idle) - Silence;
        return printer.Idle - idleFor;
    }

    /// <summary>How much longer a closed connection that holds only polls waits for the printer. A till may open thousands.</summary>
    public TimeSpan? PollWaitLeft() =>
        held.State switch
        {
            Holding.Polls => TimeSpan.Zero,
            Holding.PollsOwedReply => Timing.RestOfCommand - Silence,
            _ => null,
        };

    /// <summary>Rings no later than the sooner of the waits.</summary>
    public void Set(TimeSpan? first, TimeSpan? second)
    {
        var sooner = first is null || second < first ? second : first;
        if (sooner is { } wait)
            deadline.Set(wait);
    }

    public void Stop() => deadline.Stop();

    private static TimeSpan Shorter(TimeSpan first, TimeSpan second) => first < second ? first : second;

    private static TimeSpan Longer(TimeSpan first, TimeSpan second) => first > second ? first : second;
}
