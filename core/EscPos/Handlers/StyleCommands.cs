namespace VirtualPrinter.EscPos;

/// <summary>How characters look.</summary>
internal static class StyleCommands
{
    public static void PrintMode(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var n = c[2] & p.Profile.Quirks.PrintModeMask;
        var (width, height) = ((n & 0x20) != 0 ? 2 : 1, (n & 0x10) != 0 ? 2 : 1);
        var font = Math.Min(n & 1, p.Profile.Fonts.Count - 1);
        var s = p.Settings with { Font = font, Bold = (n & 8) != 0, WidthScale = width, HeightScale = height, UnderlineDots = n >> 7 };
        p.Settings = p.Profile.Quirks.PrintModeSizesMultiByte ? s with { KanjiWidthScale = width, KanjiHeightScale = height } : s;
        p.Explain($"Font {(char)('A' + font)}, size {width} x {height}{(s.Bold ? ", bold" : "")}{(n >= 0x80 ? ", underlined" : "")}");
    }

    public static void Size(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require((c[2] & 0x88) == 0, c[2]))
            return;
        var (width, height) = ((c[2] >> 4) + 1, (c[2] & 7) + 1);
        p.Settings = p.Settings with { WidthScale = width, HeightScale = height, KanjiWidthScale = width, KanjiHeightScale = height };
        p.Explain($"Characters {width} times as wide, {height} times as tall");
    }

    public static void Font(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) < p.Profile.Fonts.Count, c[2]))
            return;
        p.Settings = p.Settings with { Font = c.Choice(2) };
        p.Explain($"Font {(char)('A' + c.Choice(2))}");
    }

    public static void Bold(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with { Bold = c.Switch(2) };
        p.Explain($"Bold {c.Switch(2).OnOff()}");
    }

    public static void DoubleStrike(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with { DoubleStrike = c.Switch(2) };
        p.Explain($"Double strike {c.Switch(2).OnOff()}");
    }

    public static void Underline(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 2, c[2]))
            return;
        p.Settings = p.Settings with { UnderlineDots = c.Choice(2) };
        p.Explain($"Underline {(c.Choice(2) == 0 ? "off" : $"{c.Choice(2)} dots thick")}");
    }

    public static void Reverse(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with { Reverse = c.Switch(2) };
        p.Explain($"White on black {c.Switch(2).OnOff()}");
    }

    public static void Rotate(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= p.Profile.Quirks.LastRotation, c[2]))
            return;
        p.Settings = p.Settings with { Rotated = c.Choice(2) != 0 };
        p.Explain($"Characters turned 90 degrees: {p.Settings.Rotated.OnOff()}");
    }

    public static void UpsideDown(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c.Switch(2) != p.Settings.UpsideDown && p.RequireLineStart())
            p.Settings = p.Settings with { UpsideDown = c.Switch(2) };
        p.Explain($"Upside down {c.Switch(2).OnOff()}");
    }

    public static void WideLine(EscPosInterpreter p, ReadOnlySpan<byte> c) => p.Settings = p.Settings with { WideLine = c[1] == 0x0E };

    public static void Colour(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 1, c[2]))
            return;
        p.Settings = p.Settings with { Red = c.Choice(2) == 1 };
        p.Explain($"Print in {(p.Settings.Red ? "red" : "black")}");
    }

    public static void Effects(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[5..] is [48, 49 or 50])
            p.Settings = p.Settings with { Red = c[6] == 50 };
        else if (c[5..] is not [49 or 50, 0 or 48, ..])
            ControlCommands.NotDrawn(p, c);
    }

    public static void CharacterSpacing(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var dots = Math.Min(p.Across(c[2]), 255);
        p.Settings = p.InPageMode ? p.Settings with { PageCharacterSpacingDots = dots } : p.Settings with { CharacterSpacingDots = dots };
        p.Explain($"{dots} dots of space right of each character");
    }
}
