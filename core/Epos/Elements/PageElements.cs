namespace VirtualPrinter.Epos;

/// <summary>Page mode, and batches that are turned round.</summary>
internal static class PageElements
{
    public static void Begin(EposInterpreter printer, Element _)
    {
        if (!printer.RequireRoll("<page>"))
            return;
        printer.BeginBlock(heightDots: 0);
        PageMode.Enter(printer);
    }

    public static void End(EposInterpreter printer, Element _) => PrintPage(printer);

    public static void Area(EposInterpreter printer, Element element)
    {
        if (!printer.RequirePage("<area>"))
            return;
        var whole = printer.Profile.PowerOn.PageArea;
        var wanted = new Box(
            X: element.Dots("x") ?? 0,
            Y: element.Dots("y") ?? 0,
            Width: element.Dots("width") ?? whole.Width,
            Height: element.Dots("height") ?? whole.Height
        );
        PageArea.Set(printer, "<area>", wanted);
    }

    public static void Direction(EposInterpreter printer, Element element)
    {
        if (!printer.RequirePage("<direction>"))
            return;
        var direction = element.Choice("dir", "left_to_right", "bottom_to_top", "right_to_left", "top_to_bottom") ?? 0;
        printer.Settings = printer.Settings with { PageDirection = direction };
        printer.Draw(new ChangePage(PageAction.NewArea));
    }

    public static void Position(EposInterpreter printer, Element element)
    {
        if (!printer.RequirePage("<position>"))
            return;
        if (element.Dots("y") is { } y)
            printer.Draw(new MoveDown(y, Relative: false));
        if (element.Dots("x") is { } x)
            printer.Draw(new MoveAcross(x, Relative: false));
    }

    public static void BeginTurn(EposInterpreter printer, Element _)
    {
        if (!printer.RequireRoll("<rotate-begin>"))
            return;
        printer.PrintPendingLine();
        printer.Draw(new BeginTurn());
    }

    public static void EndTurn(EposInterpreter printer, Element _)
    {
        if (!printer.RequireRoll("<rotate-end>"))
            return;
        printer.PrintPendingLine();
        printer.Draw(new EndTurn());
    }

    /// <summary>Closes the page, the lines and the batch that are still open.</summary>
    public static void Finish(EposInterpreter printer)
    {
        PrintPage(printer);
        foreach (var x in printer.OpenRules.Keys.ToList())
            LineElements.EndRule(printer, x);
        printer.Draw(new EndTurn());
    }

    private static void PrintPage(EposInterpreter printer)
    {
        if (!printer.InPageMode)
            return;
        PageMode.Print(printer);
        PageMode.Leave(printer);
    }
}
