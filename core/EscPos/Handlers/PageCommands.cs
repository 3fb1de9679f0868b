namespace VirtualPrinter.EscPos;

/// <summary>Page mode.</summary>
internal static class PageCommands
{
    private static readonly string[] Directions =
    [
        "left to right from the upper left",
        "upwards from the lower left",
        "right to left from the lower right",
        "downwards from the upper right",
    ];

    public static void Begin(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        if (p.InPageMode || !p.RequireLineStart())
            return;
        p.InPageMode = true;
        p.Draw(new ChangePage(PageAction.Begin));
    }

    public static void Leave(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        if (!p.InPageMode)
            return;
        p.Draw(new ChangePage(PageAction.End));
        p.InPageMode = false;
        p.Settings = p.Settings with { PageArea = p.Profile.PowerOn.PageArea, PageOverhangDots = 0 };
        p.EndLine();
    }

    public static void FormFeed(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.InPageMode)
        {
            PrintAndKeep(p, c);
            Leave(p, c);
            p.Explain($"Print the page and leave page mode");
        }
        else if (c.Length > 1 || p.Profile.Quirks.FormFeedPrints)
        {
            // Plain roll paper has no marks to stop at, so this prints the line and no more.
            MotionCommands.LineFeed(p, c);
            p.Explain($"Print and feed to the next mark");
        }
        else
            p.Explain($"Form feed, ignored outside page mode");
    }

    public static void PrintAndKeep(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!RequirePage(p, c))
            return;
        p.Did(Effect.Print);
        p.DotsFed += p.Settings.PageArea.Bottom();
        p.Draw(new ChangePage(PageAction.Print));
    }

    public static void Erase(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.InPageMode)
            p.Draw(new ChangePage(PageAction.EraseArea));
        else
            QueryCommands.Acknowledge(p, c);
    }

    public static void Area(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var (dpi, s) = (p.Profile.Dpi, p.Settings);
        var wanted = new Box(
            c.Word(2) * dpi / s.UnitsPerInchX,
            c.Word(4) * dpi / s.UnitsPerInchY,
            c.Word(6) * dpi / s.UnitsPerInchX,
            c.Word(8) * dpi / s.UnitsPerInchY
        );
        var area = wanted.Intersect(p.Profile.PowerOn.PageArea);
        if (area.IsEmpty())
        {
            p.Report(Problem.BadParameter, "ESC W names an area that is empty or off the page.");
            return;
        }

        if (area.Height < wanted.Height)
            p.Report(
                Problem.BadParameter,
                $"A page is at most {p.Profile.PageHeightDots} dots tall on {p.Profile.Name}; the area is cut there."
            );
        if (area.Width < wanted.Width)
            p.Report(Problem.TooWide, $"The page area is {wanted.Width} dots wide where {area.Width} are free; the rest is dropped.");
        p.Settings = s with { PageArea = area, PageOverhangDots = wanted.Width - area.Width };
        if (p.InPageMode)
            p.Draw(new ChangePage(PageAction.NewArea));
        p.Explain($"Page area {area.Width} x {area.Height} dots at {area.X}, {area.Y}");
    }

    public static void Direction(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 3, c[2]))
            return;
        p.Settings = p.Settings with { PageDirection = c.Choice(2) };
        if (p.InPageMode)
            p.Draw(new ChangePage(PageAction.NewArea));
        p.Explain($"Page runs {Directions[c.Choice(2)]}");
    }

    public static void MoveDown(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!RequirePage(p, c))
            return;
        var relative = c[1] == '\\';
        var dots = p.Down(relative ? (short)c.Word(2) : c.Word(2));
        p.Draw(new MoveDown(dots, relative));
        p.Explain($"{(relative ? "Move the baseline by" : "Baseline at")} {dots} dots");
    }

    /// <summary>GS ( Q 48 and 49: a line or a rectangle from x1 y1 to x2 y2, with a colour and a thickness.</summary>
    public static void Shape(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c.Length < 16 || c[5] is not (48 or 49) || c[15] is < 1 or > 3)
        {
            ControlCommands.NotDrawn(p, c);
            return;
        }

        if (!RequirePage(p, c))
            return;
        var (x1, y1, x2, y2, thick) = (p.Across(c.Word(6)), p.Down(c.Word(8)), p.Across(c.Word(10)), p.Down(c.Word(12)), c[15]);
        var box = new Box(Math.Min(x1, x2), Math.Min(y1, y2), Math.Abs(x2 - x1) + 1, Math.Abs(y2 - y1) + 1);
        if (c[5] == 49 || y1 == y2)
            p.Draw(new FillBox(box with { Height = thick }));
        if (c[5] == 49 || x1 == x2)
            p.Draw(new FillBox(box with { Width = thick }));
        if (c[5] == 48)
            return;
        p.Draw(new FillBox(box with { Y = box.Bottom() - thick, Height = thick }));
        p.Draw(new FillBox(box with { X = box.Right() - thick, Width = thick }));
    }

    private static bool RequirePage(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.InPageMode)
            p.Report(Problem.WrongMode, $"{Mnemonics.Spell(c[..2])} works only in page mode.");
        return p.InPageMode;
    }
}
