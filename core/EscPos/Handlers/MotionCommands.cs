using System.Collections.Immutable;

namespace VirtualPrinter.EscPos;

/// <summary>Feeds, positions, margins and spacing.</summary>
internal static class MotionCommands
{
    public static void LineFeed(EscPosInterpreter printer, ReadOnlySpan<byte> _) =>
        Feed(printer, new FeedLines(1), printer.LineSpacingDots);

    public static void CarriageReturn(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.Profile.Quirks.CarriageReturnFeeds)
            return;
        printer.Did(Effect.Feed);
        LineFeed(printer, command);
        printer.Explain($"Carriage return: print and feed a line");
    }

    public static void FeedLines(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var lines = command[2];
        Feed(printer, new FeedLines(lines), lines * printer.LineSpacingDots);
        printer.Explain($"Print and feed {lines} {(lines == 1 ? "line" : "lines")}");
    }

    public static void FeedUnits(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = Math.Min(printer.Down(units: command[2]), printer.Profile.LongestFeedDots);
        Feed(printer, new FeedDots(dots), dots);
        printer.Explain($"Print and feed {dots} dots");
    }

    public static void FeedToMark(EscPosInterpreter printer)
    {
        var pitch = printer.Profile.MarkPitchDots;
        Feed(printer, new FeedToMark(), dots: pitch - (int)(printer.DotsFed % pitch));
        printer.Explain($"Print and feed to the next black mark");
    }

    public static void FeedBack(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        // ESC K counts motion units, and ESC e lines.
        var count = command[2];
        var dots = command[1] == 'K' ? printer.Down(count) : count * printer.LineSpacingDots;
        Feed(printer, new FeedDots(-dots), dots);
        printer.Explain($"Print and feed back {dots} dots");
    }

    public static void LineStart(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int PrintFirst = 1;
        if (!printer.TryChoice(command[2], last: PrintFirst, out var action) || printer.InPageMode || printer.AtLineStart)
            return;
        Feed(printer, action == PrintFirst ? new FeedLines(1) : new DiscardLine(), dots: 0);
    }

    public static void DefaultSpacing(EscPosInterpreter printer, ReadOnlySpan<byte> _) =>
        SetSpacing(printer, printer.Profile.DefaultSpacingDots);

    public static void LineSpacing(EscPosInterpreter printer, ReadOnlySpan<byte> command) => SetSpacing(printer, printer.Down(command[2]));

    public static void FractionSpacing(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var unitsPerInch = command[1] == 'A' ? 60 : 360;
        var units = command[2];
        SetSpacing(printer, units * printer.Profile.RowsPerInch / unitsPerInch);
    }

    public static void Tab(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        printer.AtLineStart = false;
        printer.Draw(new Tab());
    }

    public static void TabStops(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var cellDots = (printer.Profile.Fonts[printer.Settings.Font].Width + printer.CharacterSpacingDots) * printer.Settings.WidthScale;
        var stops = command[2..].TrimEnd(ControlCodes.Nul).ToArray().Select(column => column * cellDots).ToImmutableArray();
        printer.Settings = printer.Settings with { TabStopsDots = stops };
        printer.Explain($"{(stops.IsEmpty ? "No tab stops" : $"Tab stops at dots {string.Join(", ", stops)}")}");
    }

    public static void MoveAcross(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var relative = command[1] == '\\';
        var units = command.Word(2);
        var dots = printer.Across(relative ? (short)units : units);
        if (dots != 0)
            printer.AtLineStart = false;
        printer.Draw(new MoveAcross(dots, relative));
        printer.Explain($"{(relative ? "Move along the line by" : "Move to")} {dots} dots");
    }

    public static void Justify(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: (int)Justification.Right, out var choice))
            return;
        var wanted = (Justification)choice;
        if (wanted != printer.Settings.Justification && printer.RequireLineStart())
            printer.Settings = printer.Settings with { Justification = wanted };
        printer.Explain($"Justify {wanted.ToString().ToLowerInvariant()}");
    }

    public static void LeftMargin(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = AcrossPaper(printer, units: command.Word(2));
        if (dots != printer.Settings.LeftMarginDots && printer.RequireLineStart())
            printer.Settings = printer.Settings with { LeftMarginDots = dots };
        printer.Explain($"Left margin {dots} dots");
    }

    public static void AreaWidth(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = AcrossPaper(printer, units: command.Word(2));
        if (dots != printer.Settings.AreaWidthDots && printer.RequireLineStart())
            printer.Settings = printer.Settings with { AreaWidthDots = dots };
        printer.Explain($"Print area {dots} dots wide");
    }

    public static void Units(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var across = command[2];
        var down = command[3];
        printer.Settings = printer.Settings with
        {
            UnitsPerInchX = across == 0 ? printer.Profile.UnitsPerInchX : across,
            UnitsPerInchY = down == 0 ? printer.Profile.UnitsPerInchY : down,
        };
        printer.Explain($"Motion units 1/{printer.Settings.UnitsPerInchX} inch across and 1/{printer.Settings.UnitsPerInchY} down");
    }

    /// <summary>Margins run across the paper whichever way a page is turned.</summary>
    private static int AcrossPaper(EscPosInterpreter printer, int units) =>
        Math.Min(units * printer.Profile.Dpi / printer.Settings.UnitsPerInchX, printer.Profile.WidthDots);

    private static void SetSpacing(EscPosInterpreter printer, int dots)
    {
        dots = Math.Min(dots, printer.Profile.LongestFeedDots);
        if (printer.InPageMode)
            printer.Settings = printer.Settings with { PageLineSpacingDots = dots };
        else
            printer.Settings = printer.Settings with { LineSpacingDots = dots };
        printer.Explain($"Line spacing {dots} dots");
    }

    private static void Feed(EscPosInterpreter printer, PaperOperation feed, int dots)
    {
        printer.Draw(feed);
        printer.DotsFed += Math.Min(dots, printer.Profile.LongestFeedDots);
        printer.EndLine();
    }
}
