namespace VirtualPrinter.Epos;

/// <summary>The cutter, the drawer and the buzzer.</summary>
internal static class DeviceElements
{
    private static readonly string[] Cuts = ["feed", "no_feed", "reserve", "feed_fullcut", "no_feed_fullcut", "reserve_fullcut"];
    private static readonly string[] PulseTimes = ["pulse_100", "pulse_200", "pulse_300", "pulse_400", "pulse_500"];

    public static void Cut(EposInterpreter printer, Element element)
    {
        if (!printer.RequireRoll("<cut>"))
            return;
        var isFull = element.OneOf("type", Cuts)?.EndsWith("_fullcut", StringComparison.Ordinal) == true;
        printer.Explain($"{(isFull ? "Full" : "Partial")} cut");
        printer.PrintPendingLine();
        printer.Feed(new FeedDots(0), dots: 0);
        printer.Did(Effect.Cut);
        Work(printer, isFull ? MarkKind.FullCut : MarkKind.PartialCut);
    }

    public static void Pulse(EposInterpreter printer, Element element)
    {
        const int StepMilliseconds = 100;
        var pin = element.OneOf("drawer", "drawer_1", "drawer_2") == "drawer_2" ? 5 : 2;
        var steps = 1 + (element.Choice("time", PulseTimes) ?? 0);
        printer.Explain($"Pulse drawer pin {pin} for {steps * StepMilliseconds} ms");
        printer.Did(Effect.Signal);
        Work(printer, MarkKind.Pulse);
    }

    public static void Sound(EposInterpreter printer, Element element)
    {
        if (element["pattern"] is "none" or "pattern_0")
        {
            printer.Explain($"Stop the buzzer");
            return;
        }

        // A repeat of 0 sounds until it is stopped, and counts as once.
        var times = Math.Max(1, element.Number("repeat", 0, byte.MaxValue) ?? 1);
        printer.Explain($"Beep {times} times");
        printer.Did(Effect.Signal);
        Work(printer, MarkKind.Beep, times);
    }

    public static void Layout(EposInterpreter printer, Element element)
    {
        if (element["type"] != "receipt")
            printer.Report(Problem.NotDrawn, "<layout> describes labels or marked paper; the picture is of the profile's paper.");
    }

    public static void Reset(EposInterpreter printer, Element _) => printer.IsReset = true;

    private static void Work(EposInterpreter printer, MarkKind kind, int times = 1)
    {
        printer.Draw(new AddMark(kind, times));
        printer.Host?.Tell(new Actuate(kind, times));
    }
}
