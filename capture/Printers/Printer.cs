using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>One virtual printer: what its connections share. One lock covers it and them.</summary>
internal sealed class Printer
{
    public const string NetworkTransport = "tcp";
    private const int MostLoggedQueries = 100;

    private readonly RealPrinterWatch realPrinter;
    private readonly HashSet<string> loggedQueries = [];
    private readonly ILogger log;
    private Pacer? pacer;
    private bool isStopping;
    private bool hexDump;

    public Printer(PrinterConfig config, LocalArchive archive, MemoryBudget budget, ILogger log, Forwarder? forwarder = null)
    {
        this.log = log;
        Name = config.Name;
        Profile = config.LoadProfile();
        Idle = TimeSpan.FromSeconds(config.Idle);
        Archive = archive;
        Clock = archive.Clock;
        Budget = budget;
        Gate = forwarder?.Gate ?? new();
        Traffic = new(Name, Clock);
        Device = new(Clock, TimeSpan.FromSeconds(config.DrawerSeconds), Gate, Refresh);
        Held = new(() => BusyChanged?.Invoke());
        Marks = new(archive);
        Sessions = new(this);
        realPrinter = new(this, () => Changed?.Invoke());
        realPrinter.Follow(forwarder);
        StatusDesk = NewStatusDesk();
        pacer = NewPacer(config);
        Memory = archive.LoadMemory(Name);
        archive.Writer.Stored += CountIfOurs;
        archive.Writer.FaultChanged += NoteDisk;
        lock (Gate)
            Refresh();
    }

    /// <summary>Raised under the lock when the printer goes on- or offline, or its buffer fills or drains.</summary>
    public event Action? BusyChanged;

    /// <summary>Raised under the lock when anything on the panel changes.</summary>
    public event Action? Changed;

    public Lock Gate { get; }

    public string Name { get; }

    public Profile Profile { get; private set; }

    /// <summary>Rises with each new model or real printer. A session serves one edition; a new code page makes none.</summary>
    public int Edition { get; private set; }

    public TimeSpan Idle { get; private set; }

    public LocalArchive Archive { get; }

    public TimeProvider Clock { get; }

    public Forwarder? Forwarder => realPrinter.Forwarder;

    public HeardTroubles RealTroubles => realPrinter.Troubles;

    public TrafficLog Traffic { get; }

    public Device Device { get; }

    public HoldQueue Held { get; }

    public HostSettings Hosts { get; } = new();

    public UnforwardedMarks Marks { get; }

    /// <summary>Null unless the language has status that all connections share.</summary>
    public StatusDesk? StatusDesk { get; private set; }

    /// <summary>Shared with the service's other printers.</summary>
    public MemoryBudget Budget { get; }

    public SymbolSizes SymbolSizes { get; } = new();

    public PrinterCounts Counts { get; } = new();

    public Store Memory { get; private set; }

    /// <summary>The sensors, and an error if jobs cannot be stored.</summary>
    public DeviceState State { get; private set; } = new();

    /// <summary>Who is working the panel, for as long as their change holds the lock.</summary>
    public string? ChangedBy { get; set; }

    public long HeldBytes => Held.Bytes;

    public bool IsFull => Held.IsFull;

    public OpenSessions Sessions { get; }

    public bool MayPrint => isStopping || (!State.Offline && pacer is not { IsBusy: true });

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
        state with
        {
            Error = state.Error == ErrorState.None ? ErrorState.Overheat : state.Error,
            IsUnavailable = true,
        };

    /// <summary>Takes new settings. Jobs that have begun keep their profile and their real printer.</summary>
    /// <param name="config">Its ports are not the printer's concern.</param>
    /// <param name="profile">The present one, unless the model or the code page has changed.</param>
    /// <param name="forwarder">The present one, or one that shares this printer's lock.</param>
    public void Reconfigure(PrinterConfig config, Profile profile, Forwarder? forwarder)
    {
        lock (Gate)
        {
            var isNewEdition = !HostSettings.AreOneModel(profile, Profile) || forwarder != Forwarder;
            Profile = profile;
            Idle = TimeSpan.FromSeconds(config.Idle);
            Device.DrawerTime = TimeSpan.FromSeconds(config.DrawerSeconds);
            realPrinter.Follow(forwarder);
            if (isNewEdition)
            {
                Edition++;
                StatusDesk = NewStatusDesk();
            }

            if (isNewEdition || config.Pace != (pacer is not null))
                pacer = NewPacer(config);
            ResumeAll();
            BusyChanged?.Invoke();
            Changed?.Invoke();
        }
    }

    /// <summary>The printer is gone, and the archive stays.</summary>
    public void LeaveArchive()
    {
        Archive.Writer.Stored -= CountIfOurs;
        Archive.Writer.FaultChanged -= NoteDisk;
    }

    /// <inheritdoc cref="OpenSessions.Connect"/>
    public Session? Connect(string transport, string sender, PipeWriter output) => Sessions.Connect(transport, sender, output);

    public IResponder NewResponder(string transport) =>
        StatusDesk?.Board.NewResponder(Device.Handle, isOnNetwork: transport == NetworkTransport)
        ?? Profile.Language.NewResponder(Profile, Device.Handle);

    public Session? Refuse(string transport, string sender, string why)
    {
        lock (Gate)
            Counts.Refused++;
        Traffic.Add(transport, sender, TrafficKind.Refused, $"Refused: {why}");
        return null;
    }

    public JobStart StartFor(string host)
    {
        if (hexDump)
            return new(Profile, Profile.PowerOn with { HexDump = true }, Store.Empty, Memory);
        return Hosts.Of(host, Profile) with { NonVolatile = Memory };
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
        pacer?.Feed(dots);
    }

    public void NoteUnanswered(string message)
    {
        Counts.Unanswered++;
        if (loggedQueries.Count < MostLoggedQueries && loggedQueries.Add(message))
            log.Warning("Printer {Printer}: {Message}", Name, message);
    }

    /// <summary>Every connection starts afresh, as after switching off and on.</summary>
    public void PowerCycle()
    {
        Hosts.Clear();
        StatusDesk?.Board.Reset();
        foreach (var session in Sessions.ToList())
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

    private StatusDesk? NewStatusDesk() => Profile.Language.NewStatusBoard(Profile) is { } board ? new(this, board) : null;

    private Pacer? NewPacer(PrinterConfig config) => config.Pace ? new(Profile, Clock, new(Clock, Gate, ResumeAll)) : null;

    private void NoteDisk()
    {
        lock (Gate)
            Refresh();
    }

    private void CountIfOurs(StoredJob job)
    {
        if (job.Facts.Printer == Name)
            Counts.Jobs++;
    }

    private void Refresh()
    {
        var before = State;
        var after = Archive.Writer.Fault is null ? Device.Sensors : Unavailable(Device.Sensors);
        if (before == after)
            return;
        State = after;
        foreach (var session in Sessions)
            session.Notifier.NoteOwnState(before, after);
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
        Held.ResumeAll();
        if (!Held.IsEmpty && !State.Offline)
            pacer?.RingWhenCaughtUp();
    }
}
