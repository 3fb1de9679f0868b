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
        if (!printer.Require(drawer <= printer.Profile.Quirks.LastDrawerPin, command[2]))
            return;
        Signal(printer, MarkKind.Pulse);
        printer.Host?.Tell(new Actuate(MarkKind.Pulse));
        printer.Explain($"Pulse drawer pin {PinOf(drawer)} for {onUnits * UnitMilliseconds} ms");
    }

    public static void Beep(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        Signal(printer, MarkKind.Beep);
        printer.Host?.Tell(new Actuate(MarkKind.Beep));
    }

    /// <summary>DLE DC4 1 m t. It acted on arrival; here it only leaves its mark in the job.</summary>
    public static void RealTimePulse(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int UnitMilliseconds = 100;
        var drawer = command[3];
        var onUnits = command[4];
        if (!printer.Require(drawer <= 1, drawer) || !printer.Require(onUnits is >= 1 and <= RealTimeScanner.LongestPulseUnits, onUnits))
            return;
        Signal(printer, MarkKind.Pulse);
        printer.Explain($"Pulse drawer pin {PinOf(drawer)} at once, for {onUnits * UnitMilliseconds} ms");
    }

    /// <summary>DLE DC4 3 a n r t1 t2. It acted on arrival; here it only leaves its mark in the job.</summary>
    public static void RealTimeBeep(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte Silence = 0;
        var sound = command[3];
        if (sound != Silence)
            Signal(printer, MarkKind.Beep);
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
            var feature = function == RealTimeFunction.Pulse ? ResponderFeature.RealTimePulse : ResponderFeature.RealTimePowerOff;
            printer.Host?.Tell(new SwitchFeature(feature, pairs.Switch(1)));
        }
    }

    /// <summary>The pin of the drawer connector that drives the first drawer, or the second.</summary>
    private static int PinOf(int drawer) => drawer == 0 ? 2 : 5;

    private static void Signal(EscPosInterpreter printer, MarkKind kind)
    {
        printer.Did(Effect.Signal);
        printer.Draw(new AddMark(kind));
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
        printer.Did(Effect.Cut);
        printer.Draw(new FeedDots(feedDots));
        printer.Draw(new AddMark(kind));
        printer.EndLine();
        printer.Host?.Tell(new Actuate(kind));
    }
}
