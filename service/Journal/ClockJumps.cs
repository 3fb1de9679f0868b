namespace VirtualPrinter.Service;

/// <summary>Compares the clock with a timer that nobody can set. It is meant to be asked every second or so.</summary>
internal sealed class ClockJumps(TimeProvider clock)
{
    /// <summary>A smaller step is a time server's ordinary correction.</summary>
    public static readonly TimeSpan SmallestJump = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMinutes(1);

    private Moment last = Moment.Of(clock);

    /// <returns>What happened since the last look; null if time just passed.</returns>
    public ClockDetails? Look()
    {
        var before = last;
        last = Moment.Of(clock);
        var elapsed = clock.GetElapsedTime(before.Timestamp, last.Timestamp);
        if ((last.Time - before.Time - elapsed).Duration() >= SmallestJump)
            return new(before.Time, last.Time, OutageCauses.ClockJump);
        return elapsed >= ShortestPause ? new(before.Time, last.Time, OutageCauses.Pause) : null;
    }

    private sealed record Moment(DateTime Time, long Timestamp)
    {
        public static Moment Of(TimeProvider clock) => new(clock.GetUtcNow().UtcDateTime, clock.GetTimestamp());
    }
}
