namespace VirtualPrinter.Service;

/// <summary>Says in the log when stored readings are being made again, how far that is, when it has ended, and what failed.</summary>
internal sealed class RebuildLog(Func<RebuildProgress?> progress, TimeProvider clock, ILogger log)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenLines = TimeSpan.FromMinutes(1);

    /// <summary>Null unless a rebuild has been reported and has not ended.</summary>
    private long? lastLine;

    private RebuildFailure? lastFailure;
    private long? lastWarning;

    /// <summary>Gives the rebuild's latest failure.</summary>
    public Func<RebuildFailure?> Failure { get; init; } = () => null;

    public Task<TimeSpan> Step(CancellationToken stopping)
    {
        if (Failure() is { } failure && failure != lastFailure)
            Warn(failure);
        if (progress() is { } now)
            Report(now);
        else
            ReportEnd();
        return Task.FromResult(BetweenLooks);
    }

    private bool IsRecent(long? line) => line is { } time && clock.GetElapsedTime(time) < BetweenLines;

    private void Warn(RebuildFailure failure)
    {
        if (IsRecent(lastWarning))
            return;
        log.Warning("Could not rebuild {What}, so searches and reports are slower: {Cause}", failure.What, failure.Cause.Message);
        lastFailure = failure;
        lastWarning = clock.GetTimestamp();
    }

    private void Report(RebuildProgress now)
    {
        if (IsRecent(lastLine))
            return;
        log.Information("Rebuilding stored readings: {Done} of {Total} jobs. Searches are complete, but slower", now.Done, now.Total);
        lastLine = clock.GetTimestamp();
    }

    private void ReportEnd()
    {
        if (lastLine is not null)
            log.Information("The rebuild of stored readings has ended");
        lastLine = null;
    }
}
