namespace VirtualPrinter.EscPos;

/// <summary>The FS modes of Chinese, Japanese and Korean characters.</summary>
internal static class KanjiCommands
{
    public static void Mode(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with { MultiByteOn = c[1] == '&' };
        p.Explain($"Multi-byte text ({p.Settings.MultiByte}) {p.Settings.MultiByteOn.OnOff()}");
    }

    // Shift JIS needs no FS &: its lead bytes tell it from single-byte text.
    public static void CodeSystem(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 2, c[2]))
            return;
        p.Settings = p.Settings with { ShiftJis = c.Choice(2) != 0 };
        p.Explain($"Shift JIS {p.Settings.ShiftJis.OnOff()}");
    }

    public static void PrintMode(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var (width, height) = ((c[2] & 4) != 0 ? 2 : 1, (c[2] & 8) != 0 ? 2 : 1);
        p.Settings = p.Settings with { KanjiWidthScale = width, KanjiHeightScale = height, KanjiUnderlineDots = c[2] >> 7 };
        p.Explain($"Multi-byte characters at size {width} x {height}{(c[2] >= 0x80 ? ", underlined" : "")}");
    }

    public static void Quadruple(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var scale = c.Switch(2) ? 2 : 1;
        p.Settings = p.Settings with { KanjiWidthScale = scale, KanjiHeightScale = scale };
        p.Explain($"Multi-byte characters at size {scale} x {scale}");
    }

    public static void Underline(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 2, c[2]))
            return;
        p.Settings = p.Settings with { KanjiUnderlineDots = c.Choice(2) };
        p.Explain($"Multi-byte underline {(c.Choice(2) == 0 ? "off" : $"{c.Choice(2)} dots thick")}");
    }

    public static void Spacing(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Settings = p.Settings with { KanjiLeftDots = Math.Min(p.Across(c[2]), 255), KanjiRightDots = Math.Min(p.Across(c[3]), 255) };
        p.Explain($"{p.Settings.KanjiLeftDots} dots left and {p.Settings.KanjiRightDots} right of each multi-byte character");
    }

    public static void Font(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[5..] is not [48, _] || !p.Require(c.Choice(6) <= 2, c[6]))
            return;
        p.Settings = p.Settings with { KanjiFont = Math.Min(c.Choice(6), 1) };
        p.Explain($"Multi-byte font of {(p.Settings.KanjiFont == 0 ? 24 : 16)} dots");
    }
}
