namespace VirtualPrinter.EscPos;

/// <summary>How characters look.</summary>
internal static class StyleCommands
{
    public const int ThickestUnderlineDots = 2;
    public const int WidestSpacingDots = 255;

    // The bits of ESC !
    private const int FontB = 0x01;
    private const int Emphasized = 0x08;
    private const int DoubleHeight = 0x10;
    private const int DoubleWidth = 0x20;
    private const int Underlined = 0x80;

    // The functions and colours of GS ( N
    private const byte CharacterColour = 48;
    private const byte BackgroundColour = 49;
    private const byte Shading = 50;
    private const byte FirstColour = 49;
    private const byte SecondColour = 50;

    public static void PrintMode(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var mode = command[2] & printer.Profile.Quirks.PrintModeMask;
        var font = Math.Min(mode & FontB, printer.Profile.Fonts.Count - 1);
        var bold = (mode & Emphasized) != 0;
        var underlined = (mode & Underlined) != 0;
        var width = (mode & DoubleWidth) != 0 ? 2 : 1;
        var height = (mode & DoubleHeight) != 0 ? 2 : 1;
        printer.Settings = printer.Settings with
        {
            Font = font,
            Bold = bold,
            WidthScale = width,
            HeightScale = height,
            UnderlineDots = underlined ? Math.Max(1, printer.Settings.ChosenUnderlineDots) : 0,
        };
        if (printer.Profile.Quirks.PrintModeSizesMultiByte)
            printer.Settings = printer.Settings with { KanjiWidthScale = width, KanjiHeightScale = height };
        var letter = Parameters.FontLetter(font);
        printer.Explain($"Font {letter}, size {width} x {height}{(bold ? ", bold" : "")}{(underlined ? ", underlined" : "")}");
    }

    public static void Size(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int LargestScale = 8;
        var size = command[2];
        var width = (size >> 4) + 1;
        var height = (size & 0x0F) + 1;
        if (!printer.Require(width <= LargestScale && height <= LargestScale, size))
            return;
        printer.Settings = printer.Settings with
        {
            WidthScale = width,
            HeightScale = height,
            KanjiWidthScale = width,
            KanjiHeightScale = height,
        };
        printer.Explain($"Characters {width} times as wide, {height} times as tall");
    }

    public static void Font(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: printer.Profile.Fonts.Count - 1, out var font))
            return;
        printer.Settings = printer.Settings with { Font = font };
        printer.Explain($"Font {Parameters.FontLetter(font)}");
    }

    public static void Bold(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command.Switch(2);
        printer.Settings = printer.Settings with { Bold = isOn };
        printer.Explain($"Bold {isOn.OnOff()}");
    }

    public static void DoubleStrike(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command.Switch(2);
        printer.Settings = printer.Settings with { DoubleStrike = isOn };
        printer.Explain($"Double strike {isOn.OnOff()}");
    }

    public static void Underline(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: ThickestUnderlineDots, out var dots))
            return;
        var chosen = dots > 0 ? dots : printer.Settings.ChosenUnderlineDots;
        printer.Settings = printer.Settings with { UnderlineDots = dots, ChosenUnderlineDots = chosen };
        printer.Explain($"Underline {Thickness(dots)}");
    }

    public static string Thickness(int underlineDots) => underlineDots == 0 ? "off" : $"{underlineDots} dots thick";

    public static void Reverse(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command.Switch(2);
        printer.Settings = printer.Settings with { Reverse = isOn };
        printer.Explain($"White on black {isOn.OnOff()}");
    }

    public static void Rotate(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: printer.Profile.Quirks.LastRotation, out var rotation))
            return;
        printer.Settings = printer.Settings with { Rotated = rotation != 0 };
        printer.Explain($"Characters turned 90 degrees: {printer.Settings.Rotated.OnOff()}");
    }

    public static void UpsideDown(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command.Switch(2);
        if (isOn != printer.Settings.UpsideDown && printer.RequireLineStart())
            printer.Settings = printer.Settings with { UpsideDown = isOn };
        printer.Explain($"Upside down {isOn.OnOff()}");
    }

    // ESC SO turns it on, and ESC DC4 off.
    public static void WideLine(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isOn = command[1] == ControlCodes.So;
        printer.Settings = printer.Settings with { WideLine = isOn };
        if (isOn)
            printer.Draw(new BeginWideLine());
    }

    public static void Colour(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int Red = 1;
        if (!printer.TryChoice(command[2], last: Red, out var colour))
            return;
        printer.Settings = printer.Settings with { Red = colour == Red };
        printer.Explain($"Print in {(colour == Red ? "red" : "black")}");
    }

    public static void Effects(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command.Body();
        var turnsEffectOff = body is [BackgroundColour or Shading, 0 or (byte)'0', ..];
        if (body is [CharacterColour, (FirstColour or SecondColour) and var colour])
            printer.Settings = printer.Settings with { Red = colour == SecondColour };
        else if (!turnsEffectOff)
            ControlCommands.NotDrawn(printer, command);
    }

    public static void CharacterSpacing(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = Math.Min(printer.Across(units: command[2]), WidestSpacingDots);
        if (printer.InPageMode)
            printer.Settings = printer.Settings with { PageCharacterSpacingDots = dots };
        else
            printer.Settings = printer.Settings with { CharacterSpacingDots = dots };
        printer.Explain($"{dots} dots of space right of each character");
    }
}
