namespace VirtualPrinter.EscPos;

/// <summary>Page mode.</summary>
internal static class PageCommands
{
    public static void Begin(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (!printer.InPageMode && printer.RequireLineStart())
            PageMode.Enter(printer);
    }

    public static void Leave(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.InPageMode)
            PageMode.Leave(printer);
    }

    public static void FormFeed(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.InPageMode)
        {
            PrintAndKeep(printer, command);
            Leave(printer, command);
            printer.Explain($"Print the page and leave page mode");
        }
        else if (printer.Profile.MarkPitchDots > 0)
            MotionCommands.FeedToMark(printer);
        else if (command.Length > 1 || printer.Profile.Quirks.FormFeedPrints)
        {
            MotionCommands.LineFeed(printer, command);
            printer.Explain($"Print and feed a line: plain paper has no black mark to feed to");
        }
        else
            printer.Explain($"Form feed, ignored outside page mode");
    }

    public static void PrintAndKeep(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!RequirePage(printer, command))
            return;
        printer.Did(Effect.Print);
        PageMode.Print(printer);
    }

    public static void Erase(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.InPageMode)
            printer.Draw(new ChangePage(PageAction.EraseArea));
        else
            QueryCommands.Acknowledge(printer, command);
    }

    public static void Area(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        // ESC W xL xH yL yH dxL dxH dyL dyH
        var dpi = printer.Profile.Dpi;
        var settings = printer.Settings;
        var wanted = new Box(
            X: command.Word(2) * dpi / settings.UnitsPerInchX,
            Y: command.Word(4) * dpi / settings.UnitsPerInchY,
            Width: command.Word(6) * dpi / settings.UnitsPerInchX,
            Height: command.Word(8) * dpi / settings.UnitsPerInchY
        );
        PageArea.Set(printer, "ESC W", wanted);
    }

    public static void Direction(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: PageMode.LastDirection, out var direction))
            return;
        PageMode.Turn(printer, direction);
    }

    public static void MoveDown(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!RequirePage(printer, command))
            return;
        var relative = command[1] == '\\';
        var units = command.Word(2);
        var dots = printer.Down(relative ? (short)units : units);
        PageMode.MoveBaseline(printer, dots, relative);
    }

    // GS ( Q pL pH fn x1L x1H y1L y1H x2L x2H y2L y2H c m1: a line or a rectangle, with a colour and a thickness
    public static void Shape(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte DrawLine = 48;
        const byte DrawRectangle = 49;
        var body = command.Body();
        if (body.Length < 11 || body[0] is not (DrawLine or DrawRectangle) || body[10] is < 1 or > 3)
        {
            ControlCommands.NotDrawn(printer, command);
            return;
        }

        if (!RequirePage(printer, command))
            return;
        var isRectangle = body[0] == DrawRectangle;
        var x1 = printer.Across(body.Word(1));
        var y1 = printer.Down(body.Word(3));
        var x2 = printer.Across(body.Word(5));
        var y2 = printer.Down(body.Word(7));
        var thick = body[10];
        var box = new Box(Math.Min(x1, x2), Math.Min(y1, y2), Math.Abs(x2 - x1) + 1, Math.Abs(y2 - y1) + 1);
        if (isRectangle || y1 == y2)
            printer.Draw(new FillBox(box with { Height = thick }));
        if (isRectangle || x1 == x2)
            printer.Draw(new FillBox(box with { Width = thick }));
        if (!isRectangle)
            return;
        printer.Draw(new FillBox(box with { Y = box.Bottom() - thick, Height = thick }));
        printer.Draw(new FillBox(box with { X = box.Right() - thick, Width = thick }));
    }

    private static bool RequirePage(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.InPageMode)
            printer.Report(Problem.WrongMode, $"{Mnemonics.Spell(command[..2])} works only in page mode.");
        return printer.InPageMode;
    }
}
