using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.EscPos;

/// <summary>What the commands of Bematech's mode do to the paper. Several are handed on as the ESC/POS that means the same.</summary>
internal static class BematechCommands
{
    private const byte Si = 0x0F;

    public static void Bold(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { Bold = command[1] == 'E' };

    public static void Condensed(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var fontB = Math.Min(1, printer.Profile.Fonts.Count - 1);
        printer.Settings = printer.Settings with { Font = command[^1] == Si ? fontB : 0 };
    }

    // ESC ! n, which has no bit for the font
    public static void PrintMode(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int FontBit = 0x01;
        var mode = (command[2] & ~FontBit) | (printer.Settings.Font & FontBit);
        StyleCommands.PrintMode(printer, [Esc, (byte)'!', (byte)mode]);
    }

    public static void Wide(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { WidthScale = command.Switch(2) ? 2 : 1 };

    public static void Tall(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        SetTall(printer, isTall: command.Switch(2), forOneLine: false);

    public static void WideLine(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { WideLine = command[0] == So };

    public static void TallLine(EscPosInterpreter printer, ReadOnlySpan<byte> _) => SetTall(printer, isTall: true, forOneLine: true);

    public static void EndTallLine(EscPosInterpreter printer) => SetTall(printer, isTall: false, forOneLine: false);

    public static void AutomaticFeed(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { Bematech = printer.Settings.Bematech! with { CarriageReturnFeeds = command.Switch(2) } };

    public static void CarriageReturn(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Settings.Bematech is not { CarriageReturnFeeds: true })
        {
            MotionCommands.CarriageReturn(printer, command);
            return;
        }

        printer.Did(Effect.Feed);
        MotionCommands.LineFeed(printer, command);
    }

    public static void LineSpacing(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int UnitsPerInch = 144;
        const int FewestUnits = 18;
        var units = command[2];
        if (printer.Require(units >= FewestUnits, units))
            printer.Settings = printer.Settings with { LineSpacingDots = units * printer.Profile.Dpi / UnitsPerInch };
    }

    // ESC J n. A dot is 0.125 mm.
    public static void FineFeed(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int NoFeed = 48;
        Feed(printer, dots: Math.Max(0, command[2] - NoFeed));
    }

    // ESC A n
    public static void CoarseFeed(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int UnitDots = 3;
        const int FewestUnits = 17;
        const int MostDots = 256;
        var units = command[2];
        Feed(printer, dots: units < FewestUnits ? 0 : Math.Min(units * UnitDots, MostDots));
    }

    // ESC f 0 n skips columns, and ESC f 1 n lines.
    public static void Skip(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var count = command[3];
        if (command.Switch(2))
        {
            printer.Did(Effect.Feed);
            MotionCommands.FeedLines(printer, [Esc, (byte)'d', count]);
            return;
        }

        printer.AtLineStart = false;
        printer.Draw(new MoveAcross(count * ColumnDots(printer), Relative: true));
    }

    // ESC l n and ESC Q n. Both count columns from the paper's left edge.
    public static void Margin(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var settings = printer.Settings;
        var dots = Math.Min(command[2] * ColumnDots(printer), printer.Profile.WidthDots);
        var isLeft = command[1] == 'l';
        var left = isLeft ? dots : settings.LeftMarginDots;
        var right = isLeft ? settings.LeftMarginDots + settings.AreaWidthDots : dots;
        if (printer.Require(left < right, command[2]))
            printer.Settings = settings with { LeftMarginDots = left, AreaWidthDots = right - left };
    }

    // ESC K nL nH d1 ... dk
    public static void Columns(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte EightDots = 1;
        ImageCommands.Columns(printer, [Esc, (byte)'*', EightDots, .. command[2..]]);
    }

    public static void Cut(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var form = command[1] == 'm' ? '1' : '0';
        printer.PrintPendingLine();
        DeviceCommands.Cut(printer, [Gs, (byte)'V', (byte)form]);
    }

    // ESC v n and ESC 80h n, in milliseconds. ESC p counts them in twos.
    public static void Pulse(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var drawer = command[1] == 'v' ? '0' : '1';
        var units = (byte)(command[2] / 2);
        DeviceCommands.Pulse(printer, [Esc, (byte)'p', (byte)drawer, units, units]);
    }

    // GS k 80h level height width columns nL nH d1 ... dn
    public static void Pdf417(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var options = SymbolSettings.PowerOn with
        {
            PdfLevel = Math.Min((int)command[3], 8),
            PdfRatio = 0,
            PdfRowModules = Math.Clamp((int)command[4], 2, 8),
            PdfModuleDots = Math.Clamp((int)command[5], 1, 4),
            PdfColumns = Math.Min((int)command[6], 30),
        };
        SymbolCommands.Print(printer, Symbology.Pdf417, command[9..], options);
    }

    // GS k 84h nL nH
    public static void BarcodeMargin(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { BarcodeOffsetDots = command.Word(3) };

    /// <summary>The command is framed without its data, which so prints as text.</summary>
    public static void BarcodeAsText(EscPosInterpreter printer, ReadOnlySpan<byte> _) =>
        printer.Report(Problem.Substituted, "ISBN, MSI and Plessey barcodes are shown as their digits.");

    public static void NotDrawn(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Report(Problem.NotDrawn, $"What Bematech's {Mnemonics.Spell(command[..2])} does to the paper is not drawn.");

    private static int ColumnDots(EscPosInterpreter printer) => printer.Profile.Fonts[printer.Settings.Font].Width;

    private static void SetTall(EscPosInterpreter printer, bool isTall, bool forOneLine) =>
        printer.Settings = printer.Settings with
        {
            HeightScale = isTall ? 2 : 1,
            Bematech = printer.Settings.Bematech! with { TallLine = forOneLine },
        };

    private static void Feed(EscPosInterpreter printer, int dots)
    {
        printer.Draw(new FeedDots(dots));
        printer.DotsFed += dots;
        printer.EndLine();
        printer.Explain($"Print and feed {dots} dots");
    }
}
