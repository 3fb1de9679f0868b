namespace VirtualPrinter.Service;

/// <summary>
/// Says when one printer goes offline or comes back. After too many changes in a row it says "flapping" once, and nothing more
/// until the printer has come to rest. All its state is under the printer's lock.
/// </summary>
internal sealed class PrinterWatch
{
    public const int MostChangesInRow = 20;

    /// <summary>A change that comes sooner than this after the one before is in a row with it.</summary>
    public static readonly TimeSpan Rest = TimeSpan.FromMinutes(5);

    /// <summary>A press of FEED takes the printer offline too, but is no outage.</summary>
    private static readonly TimeSpan LongestPress = TimeSpan.FromSeconds(10);

    private readonly Printer printer;
    private readonly IReadOnlyList<IPort> ports;
    private readonly Action<string, string?, PrinterDetails> record;
    private Change last;
    private long changesInRow;
    private long? feedingSince;
    private bool hasEnded;

    /// <param name="printer">It is taken to have been online.</param>
    /// <param name="ports">Its ports, which change only under its lock.</param>
    /// <param name="record">Takes an entry's kind, user and details. It is called under the lock, so it must not wait.</param>
    public PrinterWatch(Printer printer, IReadOnlyList<IPort> ports, Action<string, string?, PrinterDetails> record)
    {
        this.printer = printer;
        this.ports = ports;
        this.record = record;
        last = Now(new(printer.Name));
        lock (printer.Gate)
            printer.Changed += Look;
        Look();
    }

    private bool IsFlapping => changesInRow > MostChangesInRow;

    /// <summary>Ports announce nothing and neither does a rest, so call this now and then.</summary>
    public void Look()
    {
        lock (printer.Gate)
        {
            if (hasEnded)
                return;
            if (printer.Clock.GetElapsedTime(last.Timestamp) >= Rest)
                EndRow();
            var state = State();
            if (state.Cause == last.State.Cause)
                return;
            last = Now(state);
            changesInRow++;
            if (!IsFlapping)
                Record(state);
            else if (changesInRow == MostChangesInRow + 1)
                Record(new(printer.Name, OutageCauses.Flapping));
        }
    }

    /// <summary>The service is stopping or the printer is removed, and ports that close now are no outage of their own.</summary>
    public void End()
    {
        lock (printer.Gate)
        {
            EndRow();
            hasEnded = true;
        }
    }

    private void EndRow()
    {
        if (IsFlapping)
            Record(last.State with { Since = last.Time, Changes = changesInRow - MostChangesInRow });
        changesInRow = 0;
    }

    private void Record(PrinterDetails state) => record(state.Cause is null ? JournalKinds.Online : JournalKinds.Offline, last.User, state);

    private Change Now(PrinterDetails state) =>
        new(state, printer.ChangedBy, printer.Clock.GetUtcNow().UtcDateTime, printer.Clock.GetTimestamp());

    /// <summary>Of several causes, the gravest.</summary>
    private PrinterDetails State()
    {
        var name = printer.Name;
        var sensors = printer.Device.Sensors;
        feedingSince = sensors.Feeding ? feedingSince ?? printer.Clock.GetTimestamp() : null;
        if (printer.Archive.Writer.Fault is { } diskFault)
            return new(name, OutageCauses.Disk, diskFault);
        if (sensors.Error != ErrorState.None)
            return new(name, OutageCauses.Error, EnumWords.Word(sensors.Error));
        if (sensors.CoverOpen)
            return new(name, OutageCauses.Cover);
        if (sensors.StoppedByPaper)
            return new(name, OutageCauses.Paper);
        if (feedingSince is { } pressed && printer.Clock.GetElapsedTime(pressed) > LongestPress)
            return new(name, OutageCauses.Feed);

        // A printer that cannot be found or asked after still prints.
        if (ports.FirstOrDefault(port => port.Fault is not null && !FindingPorts.Includes(port))?.Fault is { } portFault)
            return new(name, OutageCauses.Port, portFault);
        if (printer.Forwarder?.Fault is { } forwardFault)
            return new(name, OutageCauses.Forward, forwardFault);
        return new(name);
    }

    private sealed record Change(PrinterDetails State, string? User, DateTime Time, long Timestamp);
}
