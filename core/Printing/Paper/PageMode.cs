namespace VirtualPrinter.Printing;

/// <summary>The steps of page mode that every language shares. Each language checks first whether they are allowed.</summary>
internal static class PageMode
{
    public const int LastDirection = 3;

    private static readonly string[] Directions =
    [
        "left to right from the upper left",
        "upwards from the lower left",
        "right to left from the lower right",
        "downwards from the upper right",
    ];

    public static void Enter(Interpreter printer)
    {
        printer.InPageMode = true;
        printer.Draw(new ChangePage(PageAction.Begin));
    }

    public static void Leave(Interpreter printer)
    {
        printer.Draw(new ChangePage(PageAction.End));
        printer.InPageMode = false;
        printer.Settings = printer.Settings with { PageArea = printer.Profile.PowerOn.PageArea, PageOverhangDots = 0 };
        printer.EndLine();
    }

    public static void Print(Interpreter printer)
    {
        printer.DotsFed += printer.Settings.PageArea.Bottom();
        printer.Draw(new ChangePage(PageAction.Print));
    }

    public static void Turn(Interpreter printer, int direction)
    {
        printer.Settings = printer.Settings with { PageDirection = direction };
        if (printer.InPageMode)
            printer.Draw(new ChangePage(PageAction.NewArea));
        printer.Explain($"Page runs {Directions[direction]}");
    }

    public static void MoveBaseline(Interpreter printer, int dots, bool relative)
    {
        printer.Draw(new MoveDown(dots, relative));
        printer.Explain($"{(relative ? "Move the baseline by" : "Baseline at")} {dots} dots");
    }
}
