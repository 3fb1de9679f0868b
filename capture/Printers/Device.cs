namespace VirtualPrinter.Capture;

/// <summary>A printer's mechanism: sensors, drawer, panel and counters. It is used under the printer's lock.</summary>
internal sealed class Device
{
    private const int LineDots = 30;
    private static readonly SignalPaperEnd EverySensor = new(AtNearEnd: true, AtEnd: true);

    private readonly TimeProvider clock;
    private readonly Action changed;
    private readonly ITimer drawerTimer;
    private readonly long started;
    private readonly Dictionary<MaintenanceCounter, long> countsAtReset = [];
    private SignalPaperEnd signalSensors = EverySensor;

    /// <param name="clock">For the drawer and the running time.</param>
    /// <param name="drawerTime">How long a pulsed drawer stays open; zero leaves it open.</param>
    /// <param name="gate">The printer's lock.</param>
    /// <param name="changed">Called, under that lock, when the sensors change.</param>
    public Device(TimeProvider clock, TimeSpan drawerTime, Lock gate, Action changed)
    {
        this.clock = clock;
        DrawerTime = drawerTime;
        this.changed = changed;
        started = clock.GetTimestamp();
        drawerTimer = clock.CreateTimer(
            _ =>
            {
                lock (gate)
                    Set(Sensors with { DrawerOpen = false });
            },
            null,
            Timeout.InfiniteTimeSpan,
            Timeout.InfiniteTimeSpan
        );
    }

    public TimeSpan DrawerTime { get; set; }

    public DeviceState Sensors { get; private set; } = new();

    public bool ButtonEnabled { get; private set; } = true;

    /// <summary>The paper-end line of a parallel port, from the sensors that the till chose.</summary>
    public bool PaperEndSignal =>
        (Sensors.Paper != PaperState.Ok && signalSensors.AtNearEnd) || (Sensors.Paper == PaperState.Out && signalSensors.AtEnd);

    public long DotsFed { get; set; }

    public long Cuts { get; private set; }

    public long Pulses { get; private set; }

    public long Beeps { get; private set; }

    public void Change(StateChange change)
    {
        if (change.DrawerOpen is not null)
            drawerTimer.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        var feeding = ButtonEnabled && (change.Feeding ?? Sensors.Feeding);
        if (feeding && !Sensors.Feeding)
            DotsFed += LineDots;
        Set(
            Sensors with
            {
                Paper = change.Paper ?? Sensors.Paper,
                CoverOpen = change.CoverOpen ?? Sensors.CoverOpen,
                DrawerOpen = change.DrawerOpen ?? Sensors.DrawerOpen,
                Error = change.Error ?? Sensors.Error,
                Feeding = feeding,
            }
        );
    }

    public void Handle(HostRequest request)
    {
        switch (request)
        {
            case Actuate { Kind: MarkKind.Pulse }:
                Pulses++;
                if (DrawerTime > TimeSpan.Zero)
                    drawerTimer.Change(DrawerTime, Timeout.InfiniteTimeSpan);
                Set(Sensors with { DrawerOpen = true });
                break;
            case Actuate { Kind: MarkKind.Beep } beep:
                Beeps += beep.Times;
                break;
            case Actuate:
                Cuts++;
                break;
            case EnableFeedButton button:
                ButtonEnabled = button.IsEnabled;
                break;
            case SignalPaperEnd sensors:
                signalSensors = sensors;
                break;
            case StopAtNearEnd choice:
                Set(Sensors with { StopsAtNearEnd = choice.Stops });
                break;
            case ResetCounter reset:
                countsAtReset[reset.Counter] = Lifetime(reset.Counter);
                break;
            case ResetOptions:
                ButtonEnabled = true;
                signalSensors = EverySensor;
                if (Sensors.StopsAtNearEnd)
                    Set(Sensors with { StopsAtNearEnd = false });
                break;
        }
    }

    public CounterReading Counter(MaintenanceCounter counter)
    {
        var lifetime = Lifetime(counter);
        return new(SinceReset: lifetime - countsAtReset.GetValueOrDefault(counter), lifetime);
    }

    private long Lifetime(MaintenanceCounter counter) =>
        counter switch
        {
            MaintenanceCounter.Lines or MaintenanceCounter.LinesOnThisHead => DotsFed / LineDots,
            MaintenanceCounter.HeadFirings => DotsFed,
            MaintenanceCounter.Cuts => Cuts,
            _ => (long)clock.GetElapsedTime(started).TotalHours,
        };

    private void Set(DeviceState sensors)
    {
        if (sensors == Sensors)
            return;
        Sensors = sensors;
        changed();
    }
}
