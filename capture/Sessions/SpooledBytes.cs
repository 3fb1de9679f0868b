namespace VirtualPrinter.Capture;

/// <summary>Which bytes of a connection's unfinished job are in the spool, and when the others are due there.</summary>
internal sealed class SpooledBytes(LocalArchive archive)
{
    private readonly Spool spool = new(archive);

    // The stretch of the connection's stream that the spool has.
    private long from;
    private long through;

    /// <summary>When the oldest byte came that is worth keeping and is only in memory.</summary>
    private long? unsavedSince;

    public TimeSpan? DueIn => unsavedSince is { } since ? Timing.BeforeSpooling - archive.Clock.GetElapsedTime(since) : null;

    /// <summary>Whether the spool begins with bytes that are no longer open, so that the next commit must empty it.</summary>
    public bool IsOutdated(JobSplitter splitter) => !spool.IsEmpty && splitter.OpenPosition > from;

    /// <summary>The open bytes that must be written now.</summary>
    public ReadOnlySpan<byte> Due(JobSplitter splitter, bool isUrgent)
    {
        // Bytes that were on disk stay there: if their part of the spool goes, they are written again in the same commit.
        var wouldLoseBytes = IsOutdated(splitter) && through > splitter.OpenPosition;
        var isDue = isUrgent || wouldLoseBytes || DueIn <= TimeSpan.Zero;
        return isDue ? splitter.Open[(int)(NextPosition(splitter) - splitter.OpenPosition)..] : [];
    }

    /// <summary>Stores the finished jobs and brings the spool up to date, in one commit.</summary>
    /// <param name="jobs">The finished jobs.</param>
    /// <param name="splitter">Holds the open job.</param>
    /// <param name="due">What <see cref="Due"/> gave, or nothing.</param>
    /// <param name="origin">The open job's, if any bytes are due.</param>
    public Task<List<StoredJob>> Commit(List<JobDraft> jobs, JobSplitter splitter, ReadOnlySpan<byte> due, Origin? origin)
    {
        var position = NextPosition(splitter);
        var commit = spool.Commit(jobs, IsOutdated(splitter), origin is null ? null : (origin, splitter.OpenStart), due);
        from = splitter.OpenPosition;
        through = position + due.Length;
        return commit;
    }

    /// <summary>Starts the time that bytes may stay in memory alone, or stops it if there are none.</summary>
    public void NoteUnsaved(JobSplitter splitter, bool hasContent)
    {
        var isAllSpooled = !spool.IsEmpty && through >= splitter.OpenPosition + splitter.Open.Length;
        if (hasContent && !isAllSpooled)
            unsavedSince ??= archive.Clock.GetTimestamp();
        else
            unsavedSince = null;
    }

    private long NextPosition(JobSplitter splitter) => spool.IsEmpty || IsOutdated(splitter) ? splitter.OpenPosition : through;
}
