using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.Star;

/// <summary>Raster mode: a picture that comes a row at a time, and what is done when it ends.</summary>
internal static class RasterMode
{
    private const int RowHeader = 3;
    private const int MarginUnitDots = 8;
    private const int LongestPageDots = 64_000;
    private const byte EndOfMedium = 0x19;
    private const byte LineFeed = 0x0A;
    private const int PrintOnly = 1;

    private static readonly RasterSettings Defaults = new();

    private static readonly Dictionary<int, Ending> Endings = new()
    {
        [0] = new("feed and cut partially, the default", MarkKind.PartialCut),
        [PrintOnly] = new("print", null),
        [2] = new("feed to the cutter", null),
        [3] = new("feed to the tear bar", null),
        [8] = new("cut fully", MarkKind.FullCut),
        [9] = new("feed and cut fully", MarkKind.FullCut),
        [12] = new("cut partially", MarkKind.PartialCut),
        [13] = new("feed and cut partially", MarkKind.PartialCut),
    };

    public static void Reset(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        Discard(printer, command);
        if (printer.InRasterMode)
            Set(printer, Defaults);
    }

    public static void Enter(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.InRasterMode)
            printer.Explain($"Ignored: the printer is in raster mode already");
        else if (printer.InPageMode)
            printer.Report(Problem.WrongMode, "Raster mode cannot be entered from page mode.");
        else
        {
            printer.PrintPendingLine();
            printer.Draw(new DiscardLine());
            printer.EndLine();
            Set(printer, Defaults);
        }
    }

    public static void Leave(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.Own.Raster is not { } raster)
            return;
        if (raster.HasRows)
        {
            var words = End(printer, raster, raster.DocumentEnding);
            printer.Explain($"Leave raster mode, and first {words}");
        }

        printer.Own = printer.Own with { Raster = null };
    }

    public static void Discard(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.Own.Raster is not { HasRows: true } raster)
            return;
        printer.Report(Problem.Unprinted, $"{printer.Current.Name} discards rows that were never printed.");
        printer.Draw(new DiscardRows());
        Set(printer, raster with { HasRows = false });
    }

    /// <summary>The rows that wait can no longer be discarded, and no ending will cut after them.</summary>
    public static void PrintRows(StarInterpreter printer, int leastDots)
    {
        if (printer.Own.Raster is not { HasRows: true } raster)
            return;
        printer.Draw(new EndRows(leastDots));
        Set(printer, raster with { HasRows = false });
    }

    // b nL nH d1 ... dk, and k likewise
    public static void Row(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Own.Raster is not { } raster || command.Length < RowHeader)
            return;
        BeginRows(printer, raster);
        var movesDown = command[0] == 'b';
        printer.DotsFed += movesDown ? 1 : 0;
        if (printer.Paper is null)
            return;
        var data = command[RowHeader..];
        var dots = data.ContainsAnyExcept(Nul) ? Bitmap.FromRows(data, data.Length * 8, 1) : null;
        var room = Math.Max(0, printer.PrintWidthDots - raster.LeftMarginDots - raster.RightMarginDots);
        printer.Draw(new PrintRow(dots, raster.LeftMarginDots, room, movesDown));
        printer.Explain($"Row of {data.Length * 8} dots{(movesDown ? "" : ", without moving down")}");
    }

    /// <summary>It counts as a setting too, so that the space above a ticket goes with it and not with the one before.</summary>
    public static void MoveDown(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (Require(printer) is not { } raster || Number(printer, command) is not { } dots)
            return;
        BeginRows(printer, raster);
        printer.Did(Effect.Feed | Effect.Setting);
        printer.DotsFed += Math.Min(dots, LongestPageDots);
        printer.Draw(new SkipRows(dots));
        printer.Explain($"Move down {dots} dots");
    }

    /// <summary>ESC FF and a byte that says which ending.</summary>
    public static void EndPage(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (Require(printer) is not { } raster)
            return;
        int? ending = command[2] switch
        {
            Eot => raster.DocumentEnding,
            Nul => raster.PageEnding,
            EndOfMedium => raster.MediumEnding,
            LineFeed => PrintOnly,
            _ => null,
        };
        if (ending is null)
            printer.Refuse(command[2]);
        else if (!raster.HasRows)
            printer.Explain($"End the page; nothing happens, since no rows wait");
        else
        {
            var words = End(printer, raster, ending.Value);
            printer.Explain($"End the page: {words}");
        }
    }

    /// <summary>ESC * r E, F and e.</summary>
    public static void ChooseEnding(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (RequireNoRows(printer) is not { } raster || Number(printer, command) is not { } number)
            return;
        if (!printer.Require(Endings.ContainsKey(number), number))
            return;
        var changed = (char)command[3] switch
        {
            'E' => raster with { DocumentEnding = number },
            'F' => raster with { PageEnding = number },
            _ => raster with { MediumEnding = number },
        };
        Set(printer, changed);
        printer.Explain($"{printer.Current.Summary}: {Endings[number].Words}");
    }

    public static void Drawer(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int First = 1;
        const int Second = 2;
        if (RequireNoRows(printer) is null || Number(printer, command) is not { } drawers)
            return;
        if (!printer.Require(drawers <= First + Second, drawers))
            return;
        printer.Explain($"Pulse no drawer");
        if ((drawers & First) != 0)
            Devices.FirstDrawer(printer, command);
        if ((drawers & Second) != 0)
            Devices.SecondDrawer(printer, command);
        if (drawers == First + Second)
            printer.Explain($"Pulse both drawers");
    }

    public static void PageLength(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (RequireNoRows(printer) is not { } raster || Number(printer, command) is not { } dots)
            return;
        if (!printer.Require(dots <= LongestPageDots, dots))
            return;
        Set(printer, raster with { PageDots = dots });
        printer.Explain($"{(dots == 0 ? "Continuous paper" : $"Page length {dots} dots")}");
    }

    /// <summary>ESC * r m l and ESC * r m r.</summary>
    public static void Margin(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (RequireNoRows(printer) is not { } raster || Number(printer, command) is not { } units)
            return;
        var isLeft = command[4] == 'l';
        var free = printer.PrintWidthDots - (isLeft ? raster.RightMarginDots : raster.LeftMarginDots);
        if (!printer.Require(units < free / MarginUnitDots, units))
            return;
        var dots = units * MarginUnitDots;
        Set(printer, isLeft ? raster with { LeftMarginDots = dots } : raster with { RightMarginDots = dots });
        printer.Explain($"{printer.Current.Summary} {dots} dots");
    }

    public static void Colour(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (Number(printer, command) > 0)
            printer.Report(Problem.NotDrawn, "Rows in a second colour are drawn in black.");
    }

    /// <returns>The ending in words.</returns>
    private static string End(StarInterpreter printer, RasterSettings raster, int number)
    {
        var ending = Endings.GetValueOrDefault(number, Endings[0]);
        PrintRows(printer, raster.PageDots);
        if (ending.Cut is { } cut)
            Devices.CutHere(printer, cut);
        return ending.Words;
    }

    private static void BeginRows(StarInterpreter printer, RasterSettings raster)
    {
        if (raster.HasRows)
            return;
        Set(printer, raster with { HasRows = true });
        printer.Draw(new BeginRows());
    }

    private static void Set(StarInterpreter printer, RasterSettings raster) => printer.Own = printer.Own with { Raster = raster };

    private static int? Number(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var number = command[printer.Current.Prefix.Length..].Number();
        if (number is null)
            printer.Report(Problem.BadParameter, $"{printer.Current.Name} takes a number in decimal digits, and then NUL.");
        return number;
    }

    private static RasterSettings? Require(StarInterpreter printer)
    {
        if (!printer.InRasterMode)
            printer.Report(Problem.WrongMode, $"{printer.Current.Name} works only in raster mode, which ESC * r A enters.");
        return printer.Own.Raster;
    }

    private static RasterSettings? RequireNoRows(StarInterpreter printer)
    {
        var raster = Require(printer);
        if (raster is not { HasRows: true })
            return raster;
        printer.Report(Problem.WrongMode, $"{printer.Current.Name} is ignored while rows wait for the end of their page.");
        return null;
    }

    private sealed record Ending(string Words, MarkKind? Cut);
}
