namespace VirtualPrinter.Service;

/// <summary>Prunes the jobs that are older than the limit, unless the clock may be ahead.</summary>
/// <param name="trustDate">A date that a person vouches for.</param>
internal sealed class Retention(LocalArchive archive, int days, DateOnly? trustDate, ILogger log)
{
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromHours(1);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMinutes(1);

    private readonly TimeSpan period = TimeSpan.FromDays(days);
    private DateTime lastRound = DateTime.MinValue;

    /// <summary>Why nothing is being pruned.</summary>
    public string? Warning { get; private set; }

    public async Task<TimeSpan> Step(CancellationToken stopping)
    {
        // A jump either way brings the next round forward.
        var now = archive.Clock.GetUtcNow().UtcDateTime;
        if ((now - lastRound).Duration() < BetweenRounds)
            return BetweenLooks;

        var known = await OwnThread.Run(() => ClockWatch.Load(archive, now, period, stopping));
        var clock = known.Look(now, period, trustDate);
        await clock.Save(archive);
        Report(clock);

        // By whole days, so that there is at most one record of pruning a day.
        if (!clock.MayBeAhead && await Pruner.Run(archive, now.Date - period, "retention", cancel: stopping) is { } pruned)
            log.Information("Retention removed jobs {From} to {Through}", pruned.From, pruned.Through);
        lastRound = now;
        return BetweenLooks;
    }

    private void Report(ClockWatch clock)
    {
        var before = Warning;
        Warning = clock.MayBeAhead
            ? $"Retention is waiting: the clock says {clock.Reading:yyyy-MM-dd}, {clock.Lead.Days:N0} days later than expected. "
                + $"If that is wrong, put the clock right. If it is right, pruning resumes on {clock.DoubtEnds(period):yyyy-MM-dd}, "
                + "or at once when the service is started with today's date as trustDate."
            : null;
        if (Warning is not null && Warning != before)
            log.Warning("{Warning:l}", Warning);
        if (Warning is null && before is not null)
            log.Information("Retention has resumed");
    }
}
