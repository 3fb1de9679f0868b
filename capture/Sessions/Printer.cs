using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

internal sealed class PrinterCounts
{
    public long Jobs { get; set; }

    public long ReceivedBytes { get; set; }

    public long Accepted { get; set; }

    public long Refused { get; set; }

    public long Unanswered { get; set; }
}

/// <summary>One virtual printer: what its connections share. One lock covers it and them.</summary>
internal sealed class Printer
{
    private readonly HashSet<Session> sessions = [];

    /// <summary>Connections with held bytes, in the order that they will print.</summary>
    private readonly List<Session> queue = [];
    private readonly OrderedDictionary<string, JobStart> hosts = [];
    private readonly HashSet<string> loggedQueries = [];
    private readonly ILogger log;
    private readonly Deadline resumption;
    private readonly bool paces;
    private (long Since, TimeSpan For) busy;
    private (PrintSymbol? Symbol, int Room, (int, int) Size) lastMeasured;
    private Task lastClosed = Task.CompletedTask;
    private bool isStopping;
    private bool hexDump;

    public Printer(PrinterConfig config, LocalArchive archive, ILogger log, Forwarder? forwarder = null)
    {
        (Name, Profile, Idle, paces) = (config.Name, config.LoadProfile(), TimeSpan.FromSeconds(config.Idle), config.Pace);
        (Archive, Clock, Forwarder, this.log) = (archive, archive.Clock, forwarder, log);
        Gate = forwarder?.Gate ?? new();
        Traffic = new(Name, Clock);
        Device = new(Clock, TimeSpan.FromSeconds(config.DrawerSeconds), Gate, Refresh);
        resumption = new(Clock, Gate, ResumeAll);
        Memory = archive.LoadMemory(Name);
        archive.Writer.Stored += job => Counts.Jobs += job.Facts.Printer == Name ? 1 : 0;
        archive.Writer.FaultChanged += () =>
        {
            lock (Gate)
                Refresh();
        };
        forwarder?.FaultChanged += NoteRealPrinter;
        forwarder?.StallChanged += AnnounceStall;
        lock (Gate)
            Refresh();
    }

    /// <summary>Raised under the lock when the printer goes on- or offline, or its buffer fills or drains.</summary>
    public event Action? BusyChanged;

    /// <summary>Raised under the lock when anything on the panel changes.</summary>
    public event Action? Changed;

    public Lock Gate { get; }

    public string Name { get; }

    public Profile Profile { get; }

    public TimeSpan Idle { get; }

    public LocalArchive Archive { get; }

    public TimeProvider Clock { get; }

    public Forwarder? Forwarder { get; }

    public TrafficLog Traffic { get; }

    public Device Device { get; }

    public PrinterCounts Counts { get; } = new();

    public Store Memory { get; private set; }

    /// <summary>The sensors, and an error if jobs cannot be stored.</summary>
    public DeviceState State { get; private set; } = new();

    public long HeldBytes { get; private set; }

    public bool IsFull { get; private set; }

    /// <summary>Completes when the jobs that are known by now to be delivered have lost their unforwarded mark.</summary>
    public Task MarksCleared { get; private set; } = Task.CompletedTask;

    public IReadOnlyCollection<Session> Sessions => sessions;

    public bool MayPrint => isStopping || (!State.Offline && (!paces || Clock.GetElapsedTime(busy.Since) >= busy.For));

    public bool HexDump
    {
        get => hexDump;
        set
        {
            if (value == hexDump)
                return;
            hexDump = value;
            PowerCycle();
        }
    }

    /// <summary>The nearest that status bytes come to "cannot print just now": an error that clears by itself.</summary>
    public static DeviceState Unavailable(DeviceState state) =>
        state.Error == ErrorState.None ? state with { Error = ErrorState.Overheat } : state;

    /// <returns>Null if the printer has all the connections that it takes.</returns>
    public Session? Connect(string transport, string sender, PipeWriter output)
    {
        lock (Gate)
        {
            if (sessions.Count >= Capacity.Connections)
                return Refuse(transport, sender, $"{Capacity.Connections} connections are open already");
            var session = new Session(this, transport, sender, output);
            sessions.Add(session);
            Counts.Accepted++;
            Traffic.Add(transport, sender, TrafficKind.Open, "Connected");
            return session;
        }
    }

    public Session? Refuse(string transport, string sender, string why)
    {
        lock (Gate)
            Counts.Refused++;
        Traffic.Add(transport, sender, TrafficKind.Refused, $"Refused: {why}");
        return null;
    }

    public void Remove(Session session, Task stored)
    {
        if (sessions.Remove(session) && !stored.IsCompleted)
            lastClosed = stored;
    }

    public void NoteClearing(Task cleared) => MarksCleared = MarksCleared.IsCompleted ? cleared : Task.WhenAll(MarksCleared, cleared);

    /// <summary>Completes when the jobs that have been cut so far are stored. It does not wait for the real printer.</summary>
    public async Task Settled()
    {
        List<Task> storing;
        lock (Gate)
            storing = [.. sessions.Select(session => session.Settled).Append(lastClosed).Where(task => !task.IsCompleted)];
        await Task.WhenAll(storing);
        await MarksCleared;
    }

    public JobStart StartFor(string host) =>
        hexDump
            ? new(Profile, Profile.PowerOn with { HexDump = true }, Store.Empty, Memory)
            : (hosts.GetValueOrDefault(host) ?? JobStart.PowerOn(Profile)) with
            {
                NonVolatile = Memory,
            };

    /// <summary>Settings carry over to the host's next connection. Those that last a line or a connection do not.</summary>
    public void KeepSettings(string host, Interpreter state)
    {
        if (hosts.Count == Capacity.RememberedHosts && !hosts.ContainsKey(host))
            hosts.RemoveAt(0);
        var settings = state.Settings is { WideLine: false, HexDump: false }
            ? state.Settings
            : state.Settings with
            {
                WideLine = false,
                HexDump = false,
            };
        var hasGrown = state.Memory.Size > hosts.GetValueOrDefault(host)?.Memory.Size || !hosts.ContainsKey(host);
        hosts[host] = new(Profile, settings, state.Memory, Store.Empty);
        if (!hasGrown || state.Memory.Size == 0)
            return;

        // A host that is forgotten loses what it downloaded, as it would if the printer were switched off.
        var total = hosts.Values.Sum(start => start.Memory.Size);
        foreach (var (oldest, start) in hosts.Where(other => other.Key != host && other.Value.Memory.Size > 0).ToList())
        {
            if (total <= Capacity.RememberedBytes)
                break;
            total -= start.Memory.Size;
            hosts.Remove(oldest);
        }
    }

    public Task KeepMemory(Store memory)
    {
        if (memory == Memory)
            return Task.CompletedTask;
        Memory = memory;
        Changed?.Invoke();
        return Archive.SaveMemory(Name, memory);
    }

    public void Feed(long dots)
    {
        Device.DotsFed += dots;
        if (!paces)
            return;

        // Counting on from when the paper was due keeps timer delays from adding up over a long receipt.
        var (time, late) = (
            TimeSpan.FromSeconds(dots * 25.4 / Profile.Dpi / Profile.SpeedMillimetresPerSecond),
            Clock.GetElapsedTime(busy.Since) - busy.For
        );
        busy = late < TimeSpan.FromMilliseconds(50) ? (busy.Since, busy.For + time) : (Clock.GetTimestamp(), time);
        resumption.Set(busy.For - Clock.GetElapsedTime(busy.Since));
    }

    public void Hold(Session session, int change)
    {
        if (session.HeldBytes == 0)
            queue.Remove(session);
        else if (session.HeldBytes == change)
            queue.Add(session);
        HeldBytes += change;
        var isFull = HeldBytes >= (IsFull ? Capacity.HeldBytes / 2 : Capacity.HeldBytes);
        if (isFull == IsFull)
            return;
        IsFull = isFull;
        BusyChanged?.Invoke();
    }

    /// <summary>Tills ask for the size of the symbol that they have just stored, often more than once.</summary>
    public (int Width, int Height) Measure(PrintSymbol symbol, int roomDots)
    {
        if (lastMeasured.Symbol != symbol || lastMeasured.Room != roomDots)
            lastMeasured = (symbol, roomDots, MatrixCodes.Encode(symbol, roomDots).SizeDots);
        return lastMeasured.Size;
    }

    public void NoteUnanswered(string message)
    {
        Counts.Unanswered++;
        if (loggedQueries.Count < 100 && loggedQueries.Add(message))
            log.Warning("Printer {Printer}: {Message}", Name, message);
    }

    /// <summary>Every connection starts afresh, as after switching off and on.</summary>
    public void PowerCycle()
    {
        hosts.Clear();
        foreach (var session in sessions.ToList())
            session.Restart();
        Changed?.Invoke();
    }

    /// <summary>The service is stopping: what is held becomes jobs now, whatever the sensors say.</summary>
    public void Stop()
    {
        lock (Gate)
        {
            isStopping = true;
            ResumeAll();
        }
    }

    private void NoteRealPrinter()
    {
        var note = Forwarder!.Fault is { } fault ? $"Offline: {fault}" : "The real printer is online again";
        Traffic.Add("forward", Forwarder.Address, TrafficKind.Note, note);
        Changed?.Invoke();
    }

    private void AnnounceStall()
    {
        var (before, after) = Forwarder!.IsStalled ? (State, Unavailable(State)) : (Unavailable(State), State);
        foreach (var session in sessions)
            session.SendNotices(before, after);
    }

    private void Refresh()
    {
        var (before, after) = (State, Archive.Writer.Fault is null ? Device.Sensors : Unavailable(Device.Sensors));
        if (before == after)
            return;
        State = after;
        foreach (var session in sessions)
            session.Notify(before, after);
        Changed?.Invoke();
        if (before.Offline == after.Offline)
            return;
        if (!before.Feeding && !after.Feeding)
            log.Information("Printer {Printer} is {State}", Name, after.ToString());
        BusyChanged?.Invoke();
        if (!after.Offline)
            ResumeAll();
    }

    private void ResumeAll()
    {
        foreach (var session in queue.ToList())
            session.Resume();
        if (paces && queue.Count > 0 && !State.Offline)
            resumption.Set(busy.For - Clock.GetElapsedTime(busy.Since));
    }
}
