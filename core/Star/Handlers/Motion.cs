using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.Star;

/// <summary>Feeds, tabs and positions.</summary>
internal static class Motion
{
    private const int NarrowSpacingDots = 24;
    private const int WideSpacingDots = 32;
    private const int QuarterMillimetreDots = 2;
    private const int PageUnitDots = 24 * 8;
    private const int MostStops = 16;

    public static void Feed(StarInterpreter printer, PaperOperation feed, int roughDots)
    {
        printer.Did(Effect.Feed);
        printer.Draw(feed);
        if (!printer.InPageMode && !printer.DropsOutput)
            printer.DotsFed += roughDots;
        printer.EndLine();
    }

    public static void LineFeed(StarInterpreter printer, ReadOnlySpan<byte> _) => Feed(printer, new FeedLines(1), printer.LineSpacingDots);

    /// <summary>Tills end lines with LF CR and mean one line, so CR feeds only if the profile says so.</summary>
    public static void CarriageReturn(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (!printer.Profile.Quirks.CarriageReturnFeeds || !printer.HasPendingLine)
            return;
        printer.PrintPendingLine();
        printer.Explain($"Print and feed a line");
    }

    public static void FormFeed(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Own.PageDots > 0 && !printer.InPageMode)
            Feed(printer, new FeedToStop([], printer.Own.PageDots), printer.LineSpacingDots);
        else
        {
            LineFeed(printer, command);
            printer.Explain($"Print and feed a line: no page length applies");
        }
    }

    public static void VerticalTab(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.Own.VerticalStopsDots is { Count: > 0 } stops && !printer.InPageMode)
            Feed(printer, new FeedToStop(stops, printer.Own.PageDots), printer.LineSpacingDots);
        else
        {
            printer.PrintPendingLine();
            printer.Explain($"Only prints a waiting line: no vertical tab stop is set");
        }
    }

    public static void Tab(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.Settings.TabStopsDots is not { IsEmpty: false } stops)
        {
            printer.Report(Problem.NothingStored, "HT is ignored: there are no tab stops until ESC D sets some.");
            printer.Explain($"Ignored: no tab stop is set");
            return;
        }

        // Star's stops count from the paper's edge, and layout's from the left margin.
        var settings = printer.Settings;
        printer.Settings = settings with { TabStopsDots = [.. stops.Select(dots => dots - settings.LeftMarginDots)] };
        printer.Draw(new Tab());
        printer.Settings = settings;
        printer.AtLineStart = false;
    }

    public static void TabStops(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var stops = Stops(printer, command, printer.PitchDots);
        printer.Settings = printer.Settings with { TabStopsDots = [.. stops] };
        printer.Explain($"{(stops.Count == 0 ? "No tab stops" : $"Tab stops at dots {string.Join(", ", stops)}")}");
    }

    public static void VerticalTabStops(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var stops = Stops(printer, command, printer.LineSpacingDots);
        printer.Own = printer.Own with { VerticalStopsDots = stops };
        printer.Explain($"{(stops.Count == 0 ? "No vertical tab stops" : $"Vertical tab stops at dots {string.Join(", ", stops)}")}");
    }

    /// <summary>ESC C n in lines, or ESC C NUL n in units of 24 mm.</summary>
    public static void PageLength(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var units = command[^1];
        if (!printer.Require(units > 0, units))
            return;
        var dots = units * (command[2] == Nul ? PageUnitDots : printer.LineSpacingDots);
        printer.Own = printer.Own with { PageDots = dots };
        printer.Explain($"Page length {dots} dots");
    }

    public static void NarrowSpacing(StarInterpreter printer, ReadOnlySpan<byte> _) => SetSpacing(printer, NarrowSpacingDots);

    public static void LineSpacing(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.TrySwitch(command[2], out var isWide))
            SetSpacing(printer, isWide ? WideSpacingDots : NarrowSpacingDots);
    }

    public static void FeedByLines(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var lines = command[2];
        Feed(printer, new FeedLines(lines), lines * printer.LineSpacingDots);
        printer.Explain($"Print and feed {lines} lines");
    }

    public static void FeedByQuarters(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        FeedBy(printer, command[2] * QuarterMillimetreDots);

    public static void FeedByDots(StarInterpreter printer, ReadOnlySpan<byte> command) => FeedBy(printer, command[2]);

    public static void MoveTo(StarInterpreter printer, ReadOnlySpan<byte> command) => Move(printer, command.Word(3), relative: false);

    public static void MoveBy(StarInterpreter printer, ReadOnlySpan<byte> command) => Move(printer, (short)command.Word(3), relative: true);

    private static void Move(StarInterpreter printer, int dots, bool relative)
    {
        if (dots != 0)
            printer.AtLineStart = false;
        printer.Draw(new MoveAcross(dots, relative));
        printer.Explain($"{(relative ? "Move along the line by" : "Move to")} {dots} dots");
    }

    private static void FeedBy(StarInterpreter printer, int dots)
    {
        Feed(printer, new FeedDots(dots), dots);
        printer.Explain($"Print and feed {dots} dots");
    }

    private static void SetSpacing(StarInterpreter printer, int dots)
    {
        printer.Settings = printer.Settings with { LineSpacingDots = dots, PageLineSpacingDots = dots };
        printer.Explain($"Line spacing {dots} dots");
    }

    /// <summary>From a stop that is not beyond the one before, or is one too many, all up to the NUL is dropped.</summary>
    private static List<int> Stops(StarInterpreter printer, ReadOnlySpan<byte> command, int unitDots)
    {
        List<int> stops = [];
        for (var rest = command[2..]; rest is [not Nul and var units, ..]; rest = rest[1..])
        {
            if (!printer.Require(stops.Count < MostStops && units * unitDots > stops.LastOrDefault(), units))
            {
                printer.PassOver(rest);
                break;
            }

            stops.Add(units * unitDots);
        }

        return stops;
    }
}
