namespace VirtualPrinter.Service;

/// <summary>
/// What retention knows of the clock, kept in the archive. A clock that leaps ahead makes every job look old, and nothing on the
/// machine tells such a leap from a shop that was closed. Only time does, or a person.
/// </summary>
/// <param name="Reading">What the clock said at the last look.</param>
/// <param name="Believed">What it would have said without the jumps that are still in doubt.</param>
/// <param name="JumpedTo">What it said just after it jumped.</param>
internal sealed record ClockWatch(DateTime Reading, DateTime Believed, DateTime JumpedTo)
{
    private const string ReadingKey = "clock/reading";
    private const string BelievedKey = "clock/believed";
    private const string JumpedToKey = "clock/jumpedTo";

    /// <summary>A machine may be off for this long with no question asked.</summary>
    private static readonly TimeSpan OrdinaryStep = TimeSpan.FromDays(7);
    private static readonly TimeSpan LongestHoliday = TimeSpan.FromDays(45);
    private static readonly TimeSpan TimeToNotice = TimeSpan.FromDays(7);

    /// <summary>Between two stored jobs, a shorter silence may be a closed season.</summary>
    private static readonly TimeSpan LongestSeason = TimeSpan.FromDays(365);

    /// <summary>How far ahead the clock may be.</summary>
    public TimeSpan Lead => Reading - Believed;

    public bool MayBeAhead => Lead > TimeSpan.Zero;

    public static ClockWatch Load(LocalArchive archive, DateTime now, TimeSpan retention, CancellationToken cancel)
    {
        DateTime? Stored(string key) => archive.GetNumber(key) is { } ticks ? new(ticks, DateTimeKind.Utc) : null;
        return Stored(ReadingKey) is { } reading && Stored(BelievedKey) is { } believed && Stored(JumpedToKey) is { } jumpedTo
            ? new(reading, believed, jumpedTo)
            : FromJobs(archive, now, retention, cancel);
    }

    public Task Save(LocalArchive archive) =>
        archive.Writer.Write(batch =>
        {
            batch.Db.SetMeta(ReadingKey, Reading.Ticks);
            batch.Db.SetMeta(BelievedKey, Believed.Ticks);
            batch.Db.SetMeta(JumpedToKey, JumpedTo.Ticks);
        });

    /// <summary>
    /// When the clock is believed if nobody corrects it. Once a whole retention period has passed since the jump, every job from
    /// before it is old enough whichever date is right.
    /// </summary>
    public DateTime DoubtEnds(TimeSpan retention) =>
        JumpedTo + (Lead.Duration() <= LongestHoliday && TimeToNotice < retention ? TimeToNotice : retention);

    /// <param name="now">What the clock says.</param>
    /// <param name="retention">How long jobs are kept.</param>
    /// <param name="trustDate">A date that a person vouches for.</param>
    public ClockWatch Look(DateTime now, TimeSpan retention, DateOnly? trustDate)
    {
        var next = MovedTo(now);
        var isVouchedFor = trustDate is { } date && IsOrdinary(now - date.ToDateTime(TimeOnly.MinValue));
        return IsOrdinary(next.Lead) || isVouchedFor || now >= next.DoubtEnds(retention) ? Sure(now) : next;
    }

    private static ClockWatch Sure(DateTime time) => new(time, time, time);

    private static bool IsOrdinary(TimeSpan step) => step.Duration() <= OrdinaryStep;

    /// <summary>Where retention has never run, the jobs' dates are the only record of the clock.</summary>
    private static ClockWatch FromJobs(LocalArchive archive, DateTime now, TimeSpan retention, CancellationToken cancel)
    {
        DateTime? TimeOfFirst(JobQuery query) => archive.Find(query, cancel).FirstOrDefault()?.Facts.Time;
        if (TimeOfFirst(new() { To = now + OrdinaryStep }) is not { } newest)
            return Sure(now);

        // Go back a season at a time, to the oldest job that no long silence parts from the newest.
        var oldest = newest;
        while (TimeOfFirst(new() { From = oldest - LongestSeason, To = oldest, OldestFirst = true }) is { } earlier)
            oldest = earlier;
        if (newest - oldest < retention && TimeOfFirst(new() { To = oldest }) is { } beforeSilence)
            return new(newest, beforeSilence + (newest - oldest), oldest);
        return Sure(newest);
    }

    private ClockWatch MovedTo(DateTime now)
    {
        var step = now - Reading;
        if (IsOrdinary(step))
            return this with { Reading = now, Believed = Believed + step };

        // A machine that is only on now and then would otherwise begin its wait anew at every start.
        if (MayBeAhead && step > TimeSpan.Zero && step <= LongestHoliday)
            return this with { Reading = now };
        return this with { Reading = now, JumpedTo = now };
    }
}
