namespace VirtualPrinter.Capture;

/// <summary>A printer's mechanism: sensors, drawer, panel and counters. It is used under the printer's lock.</summary>
internal sealed class Device
{
    private const int LineDots = 30;

    private readonly TimeProvider clock;
    private readonly TimeSpan drawerTime;
    private readonly Action changed;
    private readonly ITimer drawerTimer;
    private readonly long started;
    private readonly Dictionary<int, long> counterOrigins = [];
    private int signalSensors = 0x0F;

    /// <param name="clock">For the drawer and the running time.</param>
    /// <param name="drawerTime">How long a pulsed drawer stays open; zero leaves it open.</param>
    /// <param name="gate">The printer's lock.</param>
    /// <param name="changed">Called, under that lock, when the sensors change.</param>
    public Device(TimeProvider clock, TimeSpan drawerTime, Lock gate, Action changed)
    {
        (this.clock, this.drawerTime, this.changed, started) = (clock, drawerTime, changed, clock.GetTimestamp());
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

    public DeviceState Sensors { get; private set; } = new();

    public bool ButtonEnabled { get; private set; } = true;

    /// <summary>The paper-end line of a parallel port, from the sensors that ESC c 3 chose.</summary>
    public bool PaperEndSignal =>
        (Sensors.Paper != PaperState.Ok && (signalSensors & 0x03) != 0) || (Sensors.Paper == PaperState.Out && (signalSensors & 0x0C) != 0);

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
                if (drawerTime > TimeSpan.Zero)
                    drawerTimer.Change(drawerTime, Timeout.InfiniteTimeSpan);
                Set(Sensors with { DrawerOpen = true });
                break;
            case Actuate { Kind: MarkKind.Beep }:
                Beeps++;
                break;
            case Actuate:
                Cuts++;
                break;
            case SetOption { Option: DeviceOption.ButtonDisabled } set:
                ButtonEnabled = (set.Value & 1) == 0;
                break;
            case SetOption { Option: DeviceOption.SignalSensors } set:
                signalSensors = set.Value;
                break;
            case SetOption { Option: DeviceOption.StopSensors } set:
                Set(Sensors with { StopsAtNearEnd = (set.Value & 3) != 0 });
                break;
            case SetOption { Option: DeviceOption.ResetCounter } set:
                counterOrigins[set.Value] = Counter(set.Value + 128);
                break;
            case ResetOptions:
                (ButtonEnabled, signalSensors) = (true, 0x0F);
                if (Sensors.StopsAtNearEnd)
                    Set(Sensors with { StopsAtNearEnd = false });
                break;
        }
    }

    /// <summary>By GS g's numbers: lines, head firings, lines on this head, cuts, hours. 128 more gives the total that no reset clears.</summary>
    public long Counter(int number) =>
        (number & 127) switch
        {
            20 or 22 => DotsFed / LineDots,
            21 => DotsFed,
            50 => Cuts,
            _ => (long)clock.GetElapsedTime(started).TotalHours,
        } - counterOrigins.GetValueOrDefault(number);

    /// <summary>Each light as on, off, blink or fast-blink, after the two manuals' tables.</summary>
    public static Dictionary<string, string> Lights(Profile model, DeviceState s) =>
        model.Quirks.BasicLights
            ? new()
            {
                ["power"] = "on",
                ["fault"] = s.Error != ErrorState.None ? "blink" : "off",
                ["paper"] = s.Paper == PaperState.Out ? "on" : "off",
            }
            : new()
            {
                ["power"] = "on",
                ["error"] = s.Error switch
                {
                    ErrorState.Overheat => "blink",
                    ErrorState.None => s.CoverOpen || s.StoppedByPaper ? "on" : "off",
                    _ => "fast-blink",
                },
                ["paper"] = s.Paper switch
                {
                    PaperState.Out => "on",
                    PaperState.NearEnd => "blink",
                    _ => "off",
                },
            };

    private void Set(DeviceState sensors)
    {
        if (sensors == Sensors)
            return;
        Sensors = sensors;
        changed();
    }
}
