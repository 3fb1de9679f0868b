namespace VirtualPrinter.Service;

/// <summary>Says in the log when stored readings are being made again, how far that is, and when it has ended.</summary>
internal sealed class RebuildLog(Func<RebuildProgress?> progress, TimeProvider clock, ILogger log)
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenLines = TimeSpan.FromMinutes(1);

    /// <summary>Null unless a rebuild has been reported and has not ended.</summary>
    private long? lastLine;

    public Task<TimeSpan> Step(CancellationToken stopping)
    {
        if (progress() is { } now)
            Report(now);
        else
            ReportEnd();
        return Task.FromResult(BetweenLooks);
    }

    private void Report(RebuildProgress now)
    {
        if (lastLine is { } last && clock.GetElapsedTime(last) < BetweenLines)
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
