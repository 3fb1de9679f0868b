using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.Star;

/// <summary>How characters look.</summary>
internal static class Styles
{
    public const int LargestScale = 6;

    private const int WidestGapDots = 15;
    private const int RuleDots = 2;
    private const byte OcrB = 16;
    private const byte ShiftIn = 0x0F;

    public static void Font(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOcr = command[3] == OcrB;
        var font = 0;
        if (isOcr)
            printer.Report(Problem.Substituted, "OCR-B is drawn as font A.");
        else if (!printer.TryDigit(command[3], 0, printer.Profile.Fonts.Count - 1, out font))
            return;
        printer.Settings = printer.Settings with { Font = font };
        printer.Explain($"Font {(isOcr ? "OCR-B" : $"{(char)('A' + font)}")}");
    }

    /// <summary>ESC i has the height first.</summary>
    public static void Size(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var height = command[2].Digit() + 1;
        if (TryScale(printer, command[3], out var width))
            Resize(printer, width, height);
    }

    public static void Width(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (TryScale(printer, command[2], out var width))
            Resize(printer, width, printer.Settings.HeightScale);
    }

    public static void Height(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (TryScale(printer, command[2], out var height))
            Resize(printer, printer.Settings.WidthScale, height);
    }

    public static void DoubleWidth(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        Resize(printer, command[0] == So ? 2 : 1, printer.Settings.HeightScale);

    public static void DoubleHeight(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        Resize(printer, printer.Settings.WidthScale, command[1] == So ? 2 : 1);

    public static void Bold(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { Bold = command[1] == 'E' };

    public static void Reverse(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { Reverse = command[1] == '4' };

    public static void Underline(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TrySwitch(command[2], out var isOn))
            return;
        var dots = isOn ? RuleDots : 0;
        printer.Settings = printer.Settings with { UnderlineDots = dots, KanjiUnderlineDots = dots };
        printer.Explain($"Underline {isOn.OnOrOff()}");
    }

    public static void Overline(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TrySwitch(command[2], out var isOn))
            return;
        printer.Settings = printer.Settings with { OverlineDots = isOn ? RuleDots : 0 };
        printer.Explain($"Overline {isOn.OnOrOff()}");
    }

    public static void SlashedZero(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.TrySwitch(command[2], out var isOn))
            printer.Explain($"Slashed zero {isOn.OnOrOff()}; the picture has one form of zero");
    }

    public static void UpsideDown(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command[0] == ShiftIn;
        if (isOn != printer.Settings.UpsideDown && printer.RequireLineStart())
            printer.Settings = printer.Settings with { UpsideDown = isOn };
    }

    public static void Gap(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.TryDigit(command[2], 0, WidestGapDots, out var dots))
            SetGap(printer, dots);
    }

    /// <summary>ESC M, ESC g, ESC P and ESC :.</summary>
    public static void Pitch(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = (char)command[1] switch
        {
            'g' => 2,
            'P' => 3,
            ':' => 4,
            _ => 0,
        };
        SetGap(printer, dots);
    }

    private static void SetGap(StarInterpreter printer, int dots)
    {
        printer.Settings = printer.Settings with { CharacterSpacingDots = dots, PageCharacterSpacingDots = dots };
        printer.Explain($"{dots} dots right of each character");
    }

    private static bool TryScale(StarInterpreter printer, byte parameter, out int scale)
    {
        scale = parameter.Digit() + 1;
        return printer.Require(scale <= LargestScale, parameter);
    }

    private static void Resize(StarInterpreter printer, int width, int height)
    {
        printer.Settings = printer.Settings with
        {
            WidthScale = width,
            HeightScale = height,
            KanjiWidthScale = width,
            KanjiHeightScale = height,
        };
        printer.Explain($"Character width x{width}, height x{height}");
    }
}
