namespace VirtualPrinter.Star;

/// <summary>Page mode: ESC GS P and a digit.</summary>
internal static class Pages
{
    private static readonly string[] Directions =
    [
        "left to right from the upper left",
        "upwards from the lower left",
        "right to left from the lower right",
        "downwards from the upper right",
    ];

    public static void Enter(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.InPageMode || !printer.RequireLineStart())
            return;
        printer.InPageMode = true;
        printer.Draw(new ChangePage(PageAction.Begin));
    }

    public static void Leave(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (!printer.InPageMode)
            return;
        printer.Draw(new ChangePage(PageAction.End));
        printer.InPageMode = false;
        printer.Settings = printer.Settings with { PageArea = printer.Profile.PowerOn.PageArea, PageOverhangDots = 0 };
        printer.EndLine();
    }

    public static void Direction(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryDigit(command[4], 0, Directions.Length - 1, out var direction))
            return;
        printer.Settings = printer.Settings with { PageDirection = direction };
        if (printer.InPageMode)
            printer.Draw(new ChangePage(PageAction.NewArea));
        printer.Explain($"Page runs {Directions[direction]}");
    }

    public static void Area(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        PageArea.Set(printer, "ESC GS P 3", new(X: command.Word(4), Y: command.Word(6), Width: command.Word(8), Height: command.Word(10)));

    public static void MoveTo(StarInterpreter printer, ReadOnlySpan<byte> command) => Move(printer, command.Word(4), relative: false);

    public static void MoveBy(StarInterpreter printer, ReadOnlySpan<byte> command) => Move(printer, (short)command.Word(4), relative: true);

    public static void Print(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (!RequirePage(printer))
            return;
        printer.Did(Effect.Print);
        printer.DotsFed += printer.Settings.PageArea.Bottom();
        printer.Draw(new ChangePage(PageAction.Print));
    }

    public static void PrintAndLeave(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        Print(printer, command);
        Leave(printer, command);
    }

    public static void Erase(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (RequirePage(printer))
            printer.Draw(new ChangePage(PageAction.EraseArea));
    }

    private static void Move(StarInterpreter printer, int dots, bool relative)
    {
        if (!RequirePage(printer))
            return;
        printer.Draw(new MoveDown(dots, relative));
        printer.Explain($"{(relative ? "Move the baseline by" : "Baseline at")} {dots} dots");
    }

    /// <summary>What is dropped anyway passes, so that a page's lines are still told apart.</summary>
    private static bool RequirePage(StarInterpreter printer)
    {
        if (printer.InPageMode || printer.DropsOutput)
            return true;
        printer.Report(Problem.WrongMode, $"{printer.Current.Name} works only in page mode, which ESC GS P 0 enters.");
        return false;
    }
}
