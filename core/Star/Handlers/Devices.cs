namespace VirtualPrinter.Star;

/// <summary>The cutter, the drawers and the buzzer.</summary>
internal static class Devices
{
    private const int PulseUnitMilliseconds = 10;
    private const int LongestPulseUnits = 127;
    private const int BuzzUnitMilliseconds = 20;

    /// <summary>ESC d n: the odd modes cut partially, and 2 and 3 feed to the cutter first.</summary>
    public static void Cut(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.InRasterMode || !printer.TryDigit(command[2], 0, 3, out var mode))
            return;
        if (printer.InPageMode)
        {
            printer.Report(Problem.WrongMode, "A cut is ignored in page mode.");
            return;
        }

        var isPartial = mode % 2 == 1;
        printer.PrintPendingLine();
        printer.Draw(new DiscardLine());
        printer.EndLine();
        CutHere(printer, isPartial ? MarkKind.PartialCut : MarkKind.FullCut);
        printer.Explain($"{(isPartial ? "Partial" : "Full")} cut{(mode >= 2 ? " after feeding to the cutter" : "")}");
    }

    /// <summary>A cut that the model drops still says where the till's receipt ends.</summary>
    public static void CutHere(StarInterpreter printer, MarkKind kind) => Work(printer, Effect.Cut, kind, times: 1);

    public static void FirstDrawer(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        Work(printer, Effect.Signal, MarkKind.Pulse, times: 1);
        printer.Explain($"Pulse drawer 1 for {printer.Own.PulseMilliseconds} ms");
    }

    public static void SecondDrawer(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        Work(printer, Effect.Signal, MarkKind.Pulse, times: 1);
        printer.Explain($"Pulse drawer 2 for 200 ms");
    }

    // ESC BEL on off
    public static void PulseTimes(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var milliseconds = Math.Min((int)command[2], LongestPulseUnits) * PulseUnitMilliseconds;
        printer.Own = printer.Own with { PulseMilliseconds = milliseconds };
        printer.Explain($"Later pulses of drawer 1 last {milliseconds} ms");
    }

    // ESC GS BEL m on off
    public static void Buzz(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var buzzer = command[3].Digit();
        Work(printer, Effect.Signal, MarkKind.Beep, times: 1);
        printer.Explain($"Sound buzzer {buzzer} for {command[4] * BuzzUnitMilliseconds} ms");
    }

    // ESC GS EM DC2 m nL nH
    public static void BuzzTimes(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var buzzer = command[4].Digit();
        var times = command.Word(5);
        if (!printer.Require(times > 0, times))
            return;
        Work(printer, Effect.Signal, MarkKind.Beep, times);
        printer.Explain($"Sound buzzer {buzzer}, {times} times");
    }

    private static void Work(StarInterpreter printer, Effect effect, MarkKind kind, int times)
    {
        printer.Did(effect);
        printer.Draw(new AddMark(kind, times));
        if (!printer.DropsOutput)
            printer.Host?.Tell(new Actuate(kind, times));
    }
}
