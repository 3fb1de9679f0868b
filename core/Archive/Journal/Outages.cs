namespace VirtualPrinter.Archive;

/// <summary>A time in which receipts could not be taken, or may not have been.</summary>
/// <param name="From">UTC.</param>
/// <param name="To">Null if the journal holds no end of it.</param>
/// <param name="Cause">One of <see cref="OutageCauses"/>.</param>
/// <param name="Printer">Null for the whole service.</param>
/// <param name="Uncertain">Its end is in doubt: entries within it are damaged or missing, or the clock was changed.</param>
internal sealed record Outage(DateTime From, DateTime? To, string Cause, string? Printer = null, bool Uncertain = false)
{
    /// <param name="from">Included.</param>
    /// <param name="to">Not included.</param>
    public bool Overlaps(DateTime? from, DateTime? to) => !(To < from) && !(From >= to);
}

/// <summary>Turns a journal into outages. Give it all of <see cref="SoundEntries"/>: an outage may begin long before a range.</summary>
internal sealed class Outages
{
    private readonly List<Outage> ended = [];
    private readonly List<Outage> open = [];
    private long lastSequence;

    /// <summary>By their beginnings, newest first.</summary>
    public IEnumerable<Outage> All => ended.Concat(open).OrderBy(outage => outage.From).Reverse();

    public static IEnumerable<Outage> Of(IEnumerable<JournalEntry> soundOldestFirst)
    {
        var outages = new Outages();
        foreach (var entry in soundOldestFirst)
            outages.Add(entry);
        return outages.All;
    }

    public void Add(JournalEntry entry)
    {
        if (entry.Sequence != lastSequence + 1)
            DoubtOpen();
        lastSequence = entry.Sequence;
        var time = entry.Facts.Time;
        switch (entry.Facts.Kind)
        {
            case JournalKinds.Start:
                End(time, _ => true);
                break;
            case JournalKinds.Stop:
                ServiceEnded(time, OutageCauses.Stop);
                break;
            case JournalKinds.Crash when entry.DetailsOrNull<CrashDetails>() is { } crash:
                ServiceEnded(crash.LastAlive, OutageCauses.Crash);
                break;
            case JournalKinds.Offline or JournalKinds.Online when entry.DetailsOrNull<PrinterDetails>() is { } state:
                End(state.Since ?? time, outage => outage.Printer == state.Printer);
                if (state.Cause is not null)
                    open.Add(new(state.Since ?? time, null, state.Cause, state.Printer));
                break;
            case JournalKinds.Settings when entry.DetailsOrNull<SettingsDetails>() is { Changes: not null } settings:
                End(time, outage => settings.Changes.Any(change => Removes(change, outage.Printer)));
                break;
            case JournalKinds.Clock when entry.DetailsOrNull<ClockDetails>() is { } clock:
                ClockMoved(clock);
                break;
        }
    }

    private static bool Removes(SettingChange? change, string? printer) =>
        printer is not null && change is { New: null } && change.Key == $"printers.{printer}.name";

    private void ServiceEnded(DateTime time, string cause)
    {
        End(time, _ => true);
        open.Add(new(time, null, cause));
    }

    private void ClockMoved(ClockDetails clock)
    {
        var isPause = clock.Cause == OutageCauses.Pause;
        if (!isPause)
            DoubtOpen();

        // To the service, a machine that slept may look just like a clock that was put forward.
        if (clock.To > clock.From)
            ended.Add(new(clock.From, clock.To, clock.Cause, Uncertain: !isPause));
    }

    private void DoubtOpen()
    {
        for (var i = 0; i < open.Count; i++)
            open[i] = open[i] with { Uncertain = true };
    }

    private void End(DateTime time, Predicate<Outage> which)
    {
        foreach (var outage in open.FindAll(which))
            ended.Add(time < outage.From ? outage with { To = outage.From, Uncertain = true } : outage with { To = time });
        open.RemoveAll(which);
    }
}
