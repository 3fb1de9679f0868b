namespace VirtualPrinter.Service;

/// <summary>
/// Puts one run of the service on record: how the last one ended, its start and stop, its printers' outages and the clock's jumps.
/// Entries are only queued for the archive's writer, so nothing here waits for the disk.
/// </summary>
internal sealed class RunJournal(LocalArchive archive, ILogger log)
{
    public static readonly TimeSpan BetweenBeats = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    private readonly ClockJumps jumps = new(archive.Clock);
    private readonly Dictionary<Printer, PrinterWatch> watches = [];

    /// <summary>Keeps a late heartbeat from following the stop. It is taken before a printer's lock, never under one.</summary>
    private readonly Lock gate = new();
    private Task lastBeat = Task.CompletedTask;
    private long lastBeatAt = archive.Clock.GetTimestamp();
    private bool hasStopped;

    private DateTime Now => archive.Clock.GetUtcNow().UtcDateTime;

    /// <returns>Completes when the start is on disk.</returns>
    public Task Start(RunSettings settings, StoredSettings ofViewer)
    {
        var now = Now;
        var lastRun = Heartbeat.Load(archive);
        var lastAlive = lastRun is null ? now : LastAlive(lastRun);
        var changes = settings.ChangesSinceLastRun(archive);
        if (lastRun is { HasStopped: false })
            log.Warning("The service did not stop in good order. It was last known alive at {Time:u}", lastAlive);

        // One commit, so that a crash just now neither loses the last one nor tells it twice.
        return Write(now, batch =>
        {
            if (lastRun is { HasStopped: false })
                batch.Record(now, JournalKinds.Crash, null, new CrashDetails(lastAlive));
            if (lastAlive - now >= ClockJumps.SmallestJump)
                batch.Record(now, JournalKinds.Clock, null, new ClockDetails(lastAlive, now, ClockDetails.AcrossRestart));
            batch.Record(now, JournalKinds.Start, null, new StartDetails(ViewerContext.Version));
            if (changes.Count > 0)
                batch.Record(now, JournalKinds.Settings, null, new SettingsDetails(changes));
            settings.Save(batch);
            ofViewer.Save(batch);
        });
    }

    public void Watch(Printer printer, IReadOnlyList<IPort> ports)
    {
        lock (gate)
            watches.Add(printer, new(printer, ports, Record));
    }

    /// <summary>Call it before the printer's ports are closed.</summary>
    public void EndWatch(Printer printer)
    {
        lock (gate)
            if (watches.Remove(printer, out var watch))
                watch.End();
    }

    /// <summary>A step for <see cref="Background.Repeat"/>.</summary>
    public Task<TimeSpan> Step(CancellationToken stopping)
    {
        lock (gate)
        {
            if (!hasStopped && !stopping.IsCancellationRequested)
                Look();
        }

        return Task.FromResult(BetweenLooks);
    }

    /// <summary>If the disk does not take the stop, the next start finds a crash.</summary>
    public void Stop()
    {
        lock (gate)
        {
            if (hasStopped)
                return;
            LookAtClock();
            hasStopped = true;
            Record(JournalKinds.Stop, null, null);
        }
    }

    private DateTime LastAlive(Heartbeat beat)
    {
        try
        {
            return beat.HasStopped ? beat.Time : beat.LastAlive(archive);
        }
        catch (ArchiveException)
        {
            return beat.Time;
        }
    }

    private void Look()
    {
        LookAtClock();
        foreach (var watch in watches.Values)
            watch.Look();

        // While the disk is at fault, one waiting beat is enough.
        if (!lastBeat.IsCompleted || archive.Clock.GetElapsedTime(lastBeatAt) < BetweenBeats)
            return;
        lastBeatAt = archive.Clock.GetTimestamp();
        lastBeat = Write(Now, _ => { });
    }

    private void LookAtClock()
    {
        if (jumps.Look() is { } jump)
            Record(JournalKinds.Clock, null, jump);
    }

    private void Record(string kind, string? user, object? details)
    {
        var now = Now;
        _ = Write(now, batch => batch.Record(now, kind, user, details));
    }

    /// <summary>Whatever is written is a sign of life too.</summary>
    private Task Write(DateTime now, Action<Batch> change)
    {
        var isLast = hasStopped;
        return archive.Writer.Write(batch =>
        {
            change(batch);
            new Heartbeat(now, batch.Head.Sequence, isLast).Save(batch);
        });
    }
}
