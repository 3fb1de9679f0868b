namespace VirtualPrinter.Star;

/// <summary>Text between ESC p and ESC q, in which two bytes of seven bits are a character of JIS X 0208.</summary>
internal static class JisText
{
    private const int FirstCode = 0x21;
    private const int LastCode = 0x7E;

    public static bool IsPair(ReadOnlySpan<byte> bytes) => bytes is [>= FirstCode and <= LastCode, >= FirstCode and <= LastCode, ..];

    /// <summary>Shift JIS puts two rows of the table behind each lead byte, and skips 7F and the half-width katakana.</summary>
    public static int ToShiftJis(byte row, byte cell)
    {
        var lead = ((row + 1) / 2) + (row <= 0x5E ? 0x70 : 0xB0);
        if (row % 2 == 0)
            return (lead << 8) | (cell + 0x7E);
        return (lead << 8) | (cell + (cell < 0x60 ? 0x1F : 0x20));
    }

    public static Character[] Read(StarInterpreter printer, ReadOnlySpan<byte> bytes)
    {
        var shifted = bytes.ToArray();
        for (var at = 0; at < shifted.Length; at++)
        {
            if (!IsPair(bytes[at..]))
                continue;
            var code = ToShiftJis(bytes[at], bytes[at + 1]);
            shifted[at] = (byte)(code >> 8);
            at++;
            shifted[at] = (byte)code;
        }

        var settings = printer.Settings;
        printer.Settings = settings with { ShiftJis = true, Utf8 = false };
        var characters = printer.Text.Read(printer, shifted);
        printer.Text.Finish(printer);
        printer.Settings = settings;
        return characters;
    }
}
