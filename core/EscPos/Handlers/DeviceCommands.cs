namespace VirtualPrinter.EscPos;

/// <summary>The cutter, the drawer, the beeper, the sensors and the panel.</summary>
internal static class DeviceCommands
{
    /// <summary>Where the function and its parameters begin in a command of the form GS ( x pL pH.</summary>
    private const int BodyAt = 5;

    /// <summary>GS V m, or GS V m n, which feeds first.</summary>
    public static void Cut(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        // Of the modes that feed, the odd ones (65, 97, 103) cut fully.
        if (command is [_, _, var mode, var feedUnits])
            Cut(printer, full: mode % 2 == 1, printer.Down(feedUnits));
        else if (printer.Require(command.Choice(2) <= 1, command[2]))
            Cut(printer, full: command.Choice(2) == 0, feedDots: 0);
    }

    /// <summary>ESC i and ESC m.</summary>
    public static void OldCut(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        Cut(printer, full: command[1] == 'i' && printer.Profile.Quirks.EscICutsFully, feedDots: 0);

    /// <summary>GS ( V.</summary>
    public static void ExtendedCut(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte CutHere = 48;
        const byte FeedAndCut = 49;
        const int PartialBit = 0x01;
        var body = command[BodyAt..];
        if (body is not [CutHere or FeedAndCut, var mode, ..])
            return;
        var feedDots = body is [FeedAndCut, _, var feedUnits] ? printer.Down(feedUnits) : 0;
        Cut(printer, full: (mode & PartialBit) == 0, feedDots);
    }

    /// <summary>ESC p m t1 t2.</summary>
    public static void Pulse(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int UnitMilliseconds = 2;
        var drawer = command.Choice(2);
        var onUnits = command[3];
        var offUnits = command[4];
        if (!printer.Require(drawer <= printer.Profile.Quirks.LastDrawerPin, command[2]))
            return;
        if (printer.Profile.Quirks.StrictPulseTimes && !printer.Require(onUnits > 0 && onUnits <= offUnits, onUnits))
            return;
        Signal(printer, MarkKind.Pulse, times: 1);
        printer.Explain($"Pulse drawer pin {PinOf(drawer)} for {onUnits * UnitMilliseconds} ms");
    }

    /// <summary>BEL.</summary>
    public static void Beep(EscPosInterpreter printer, ReadOnlySpan<byte> _) => Signal(printer, MarkKind.Beep, times: 1);

    /// <summary>ESC B n t and GS BEL n t1 t2.</summary>
    public static void BeepCountFirst(EscPosInterpreter printer, ReadOnlySpan<byte> command) => Sound(printer, times: command[2]);

    /// <summary>ESC BEL t1 t2 n.</summary>
    public static void BeepCountLast(EscPosInterpreter printer, ReadOnlySpan<byte> command) => Sound(printer, times: command[4]);

    /// <summary>ESC ( A pL pH fn n c ...: two functions sound pattern n, c times, and two only set up alarms.</summary>
    public static void Beeper(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte SoundTone = 48;
        const byte SoundPattern = 97;
        const byte OfflineAlarm = 98;
        const byte NearEndAlarm = 99;
        var body = command[BodyAt..];
        if (body is [SoundTone or SoundPattern, _, var times, ..])
            Sound(printer, times);
        else if (printer.Require(body is [OfflineAlarm or NearEndAlarm, ..], body.FirstOrZero()))
            printer.Explain($"Choose how the beeper tells of a fault");
    }

    /// <summary>DLE DC4 1 m t. It acted on arrival, and <see cref="RealTimeSignals"/> has marked it.</summary>
    public static void RealTimePulse(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int UnitMilliseconds = 100;
        var drawer = command[3];
        var onUnits = command[4];
        if (!printer.Require(drawer <= 1, drawer) || !printer.Require(onUnits is >= 1 and <= RealTimeScanner.LongestPulseUnits, onUnits))
            return;
        if (!printer.Profile.Lists("DLE DC4 1"))
            printer.Explain($"Drawer pulse, ignored: this model lacks the command");
        else if (printer.Settings.RealTimePulseOff)
            printer.Explain($"Drawer pulse, ignored: GS ( D has turned it off");
        else
            printer.Explain($"Pulse drawer pin {PinOf(drawer)} at once, for {onUnits * UnitMilliseconds} ms");
    }

    /// <summary>DLE DC4 0 0 0. Where the model has it, it acted on arrival.</summary>
    public static void ShortPulse(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.Profile.Quirks.ShortDrawerPulse)
            return;
        printer.Report(Problem.Unknown, $"DLE DC4 0 0 0 opens the drawer on Sunmi's printers, but not on {printer.Profile.Name}.");
        printer.Explain($"Drawer pulse, ignored: this model lacks the command");
    }

    /// <summary>ESC c 3 n, ESC c 4 n and ESC c 5 n.</summary>
    public static void Option(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var atNearEnd = (command[3] & StatusBits.PaperSensor.NearEnd) != 0;
        var atEnd = (command[3] & StatusBits.PaperSensor.Out) != 0;
        switch ((char)command[2])
        {
            case '3':
                printer.Host?.Tell(new SignalPaperEnd(atNearEnd, atEnd));
                printer.Explain($"The near-end sensor {(atNearEnd ? "does" : "does not")} signal paper end");
                break;
            case '4':
                printer.Host?.Tell(new StopAtNearEnd(atNearEnd));
                printer.Explain($"The near-end sensor {(atNearEnd ? "does" : "does not")} stop printing");
                break;
            default:
                var isEnabled = !command.Switch(3);
                printer.Host?.Tell(new EnableFeedButton(isEnabled));
                printer.Explain($"FEED button {isEnabled.OnOff()}");
                break;
        }
    }

    /// <summary>GS ( D: DC4, then pairs of a function of DLE DC4 and its switch.</summary>
    public static void RealTimeSwitches(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (command[BodyAt..] is not [ControlCodes.Dc4, .. var pairs])
            return;
        for (; pairs is [var function, _, ..]; pairs = pairs[2..])
        {
            if (!printer.Require(function is RealTimeFunction.Pulse or RealTimeFunction.PowerOff, function))
                return;
            if (function == RealTimeFunction.Pulse)
                printer.Settings = printer.Settings with { RealTimePulseOff = !pairs.Switch(1) };
            else
                printer.Host?.Tell(new SwitchFeature(ResponderFeature.RealTimePowerOff, pairs.Switch(1)));
        }
    }

    /// <summary>The pin of the drawer connector that drives the first drawer, or the second.</summary>
    private static int PinOf(int drawer) => drawer == 0 ? 2 : 5;

    private static void Sound(EscPosInterpreter printer, int times)
    {
        printer.Explain($"Beep {times} times");
        if (times > 0)
            Signal(printer, MarkKind.Beep, times);
    }

    /// <summary>Works the device and marks the job together, so that their counts agree.</summary>
    private static void Signal(EscPosInterpreter printer, MarkKind kind, int times)
    {
        printer.Did(Effect.Signal);
        printer.Draw(new AddMark(kind, times));
        printer.Host?.Tell(new Actuate(kind, times));
    }

    private static void Cut(EscPosInterpreter printer, bool full, int feedDots)
    {
        printer.Explain($"{(full ? "Full" : "Partial")} cut{(feedDots > 0 ? $" after feeding {feedDots} dots" : "")}");
        if (printer.InPageMode)
        {
            printer.Report(Problem.WrongMode, "A cut is ignored in page mode.");
            return;
        }

        if (printer.HasPendingLine && !printer.RequireLineStart())
            return;
        var kind = full ? MarkKind.FullCut : MarkKind.PartialCut;
        printer.Logos.BeforeCut();
        printer.Did(Effect.Cut);
        printer.Draw(new FeedDots(feedDots));
        printer.Draw(new AddMark(kind));
        printer.EndLine();
        printer.Host?.Tell(new Actuate(kind));
    }
}
