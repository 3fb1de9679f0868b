namespace VirtualPrinter.Service;

/// <summary>A log line for each stored job, but not so many that an import or a flood pushes the faults out of the log.</summary>
internal sealed class JobLog(ILogger log, TimeProvider clock)
{
    private const int LinesPerSecond = 20;
    private long secondStarted;
    private int lines;

    public void Note(StoredJob job)
    {
        if (clock.GetElapsedTime(secondStarted) >= TimeSpan.FromSeconds(1))
        {
            secondStarted = clock.GetTimestamp();
            lines = 0;
        }

        var facts = job.Facts;
        if (++lines <= LinesPerSecond)
        {
            const string Line = "Job {Id}: {Kind} of {Length} bytes from {Sender}, ended by {End}";
            log.Information(Line, job.Sequence, facts.Kind, facts.Length, facts.Sender, facts.End);
        }
        else if (lines == LinesPerSecond + 1)
            log.Information("Jobs from {Id} on are stored but not logged for the rest of this second", job.Sequence);
    }
}
