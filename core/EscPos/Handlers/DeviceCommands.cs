namespace VirtualPrinter.EscPos;

/// <summary>The cutter, the drawer, the beeper, the sensors and the panel.</summary>
internal static class DeviceCommands
{
    public static void Cut(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c.Length == 4)
            Cut(p, c[2] % 2 == 1, p.Down(c[3]));
        else if (p.Require(c.Choice(2) <= 1, c[2]))
            Cut(p, c.Choice(2) == 0, 0);
    }

    public static void OldCut(EscPosInterpreter p, ReadOnlySpan<byte> c) => Cut(p, c[1] == 'i' && p.Profile.Quirks.EscICutsFully, 0);

    public static void ExtendedCut(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[5..] is [48 or 49, var kind, ..])
            Cut(p, (kind & 1) == 0, c[5..] is [49, _, var units] ? p.Down(units) : 0);
    }

    public static void Pulse(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= p.Profile.Quirks.LastDrawerPin, c[2]))
            return;
        Signal(p, MarkKind.Pulse);
        p.Host?.Tell(new Actuate(MarkKind.Pulse));
        p.Explain($"Pulse drawer pin {(c.Choice(2) == 0 ? 2 : 5)} for {c[3] * 2} ms");
    }

    public static void Beep(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        Signal(p, MarkKind.Beep);
        p.Host?.Tell(new Actuate(MarkKind.Beep));
    }

    // These two acted on arrival; here they only leave their mark in the job.
    public static void RealTimePulse(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c[3] <= 1, c[3]) || !p.Require(c[4] is >= 1 and <= 8, c[4]))
            return;
        Signal(p, MarkKind.Pulse);
        p.Explain($"Pulse drawer pin {(c[3] == 0 ? 2 : 5)} at once, for {c[4] * 100} ms");
    }

    public static void RealTimeBeep(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[3] != 0)
            Signal(p, MarkKind.Beep);
    }

    public static void Option(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var option = (char)c[2] switch
        {
            '3' => DeviceOption.SignalSensors,
            '4' => DeviceOption.StopSensors,
            _ => DeviceOption.ButtonDisabled,
        };
        p.Host?.Tell(new SetOption(option, c[3]));
        if (option == DeviceOption.ButtonDisabled)
            p.Explain($"FEED button {(!c.Switch(3)).OnOff()}");
        else
            p.Explain(
                $"The near-end sensor {((c[3] & 3) != 0 ? "does" : "does not")} {(option == DeviceOption.StopSensors ? "stop printing" : "signal paper end")}"
            );
    }

    public static void RealTimeSwitches(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        for (var at = 6; at + 1 < c.Length && c[5] == 20 && p.Require(c[at] is 1 or 2, c[at]); at += 2)
            p.Host?.Tell(new SetOption(c[at] == 1 ? DeviceOption.RealTimePulse : DeviceOption.RealTimePowerOff, c[at + 1] & 1));
    }

    private static void Signal(EscPosInterpreter p, MarkKind kind)
    {
        p.Did(Effect.Signal);
        p.Draw(new AddMark(kind));
    }

    private static void Cut(EscPosInterpreter p, bool full, int feedDots)
    {
        p.Explain($"{(full ? "Full" : "Partial")} cut{(feedDots > 0 ? $" after feeding {feedDots} dots" : "")}");
        if (p.InPageMode)
            p.Report(Problem.WrongMode, "A cut is ignored in page mode.");
        if (p.InPageMode || (p.HasPendingLine && !p.RequireLineStart()))
            return;
        var kind = full ? MarkKind.FullCut : MarkKind.PartialCut;
        p.Did(Effect.Cut);
        p.Draw(new FeedDots(feedDots));
        p.Draw(new AddMark(kind));
        p.EndLine();
        p.Host?.Tell(new Actuate(kind));
    }
}
