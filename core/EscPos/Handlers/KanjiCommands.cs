namespace VirtualPrinter.EscPos;

/// <summary>The FS modes of Chinese, Japanese and Korean characters.</summary>
internal static class KanjiCommands
{
    // The bits of FS !
    private const int DoubleWidth = 0x04;
    private const int DoubleHeight = 0x08;
    private const int Underlined = 0x80;

    /// <summary>The side of a multi-byte font's square.</summary>
    public static int CellDots(int font) => font == 0 ? 24 : 16;

    // FS & turns it on, and FS . off.
    public static void Mode(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command[1] == '&';
        printer.Settings = printer.Settings with { MultiByteOn = isOn };
        printer.Explain($"Multi-byte text ({printer.Settings.MultiByte}) {isOn.OnOff()}");
    }

    // FS C n
    public static void CodeSystem(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Profile.Quirks.FsCSelectsEncoding)
            SelectEncoding(printer, command[2]);
        else
            SelectShiftJis(printer, command[2]);
    }

    // Sunmi's meaning. The encoding applies while FS & is in force.
    private static void SelectEncoding(EscPosInterpreter printer, byte number)
    {
        var name = number switch
        {
            0 => CodePages.Gbk,
            1 => "big5",
            2 => "euc-kr",
            0xFF => CodePages.Utf8,
            _ => null,
        };
        if (!printer.Require(name is not null, number))
            return;
        printer.Settings = printer.Settings with { MultiByte = name!, Utf8 = false };
        printer.Explain($"Multi-byte text is {name}");
    }

    // Shift JIS needs no FS &: its lead bytes tell it from single-byte text.
    private static void SelectShiftJis(EscPosInterpreter printer, byte parameter)
    {
        const int Jis = 0;
        const int ShiftJis2004 = 2;
        if (!printer.TryChoice(parameter, last: ShiftJis2004, out var system))
            return;
        printer.Settings = printer.Settings with { ShiftJis = system != Jis };
        printer.Explain($"Shift JIS {printer.Settings.ShiftJis.OnOff()}");
    }

    public static void PrintMode(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var mode = command[2];
        var width = (mode & DoubleWidth) != 0 ? 2 : 1;
        var height = (mode & DoubleHeight) != 0 ? 2 : 1;
        var underlineDots = (mode & Underlined) != 0 ? Math.Max(1, printer.Settings.ChosenKanjiUnderlineDots) : 0;
        printer.Settings = printer.Settings with { KanjiWidthScale = width, KanjiHeightScale = height, KanjiUnderlineDots = underlineDots };
        printer.Explain($"Multi-byte characters at size {width} x {height}{(underlineDots > 0 ? ", underlined" : "")}");
    }

    public static void Quadruple(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var scale = command.Switch(2) ? 2 : 1;
        printer.Settings = printer.Settings with { KanjiWidthScale = scale, KanjiHeightScale = scale };
        printer.Explain($"Multi-byte characters at size {scale} x {scale}");
    }

    public static void Underline(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: StyleCommands.ThickestUnderlineDots, out var dots))
            return;
        var chosen = dots > 0 ? dots : printer.Settings.ChosenKanjiUnderlineDots;
        printer.Settings = printer.Settings with { KanjiUnderlineDots = dots, ChosenKanjiUnderlineDots = chosen };
        printer.Explain($"Multi-byte underline {StyleCommands.Thickness(dots)}");
    }

    public static void Spacing(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var left = Math.Min(printer.Across(units: command[2]), StyleCommands.WidestSpacingDots);
        var right = Math.Min(printer.Across(units: command[3]), StyleCommands.WidestSpacingDots);
        printer.Settings = printer.Settings with { KanjiLeftDots = left, KanjiRightDots = right };
        printer.Explain($"{left} dots left and {right} right of each multi-byte character");
    }

    // FS ( A pL pH fn m. Font C is drawn as font B.
    public static void Font(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte SelectFont = 48;
        const int FontB = 1;
        const int FontC = 2;
        if (command.Body() is not [SelectFont, var parameter] || !printer.TryChoice(parameter, last: FontC, out var font))
            return;
        printer.Settings = printer.Settings with { KanjiFont = Math.Min(font, FontB) };
        printer.Explain($"Multi-byte font of {CellDots(font)} dots");
    }
}
