namespace VirtualPrinter.Star;

/// <summary>Page mode: ESC GS P and a digit.</summary>
internal static class Pages
{
    public static void Enter(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (!printer.InPageMode && printer.RequireLineStart())
            PageMode.Enter(printer);
    }

    public static void Leave(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.InPageMode)
            PageMode.Leave(printer);
    }

    public static void Direction(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryDigit(command[4], 0, PageMode.LastDirection, out var direction))
            return;
        PageMode.Turn(printer, direction);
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
        PageMode.Print(printer);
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
        PageMode.MoveBaseline(printer, dots, relative);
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
