namespace VirtualPrinter.EscPos;

/// <summary>
/// The length rules of commands that carry data. Where a parameter is out of range the command ends with it, and what
/// follows is ordinary data.
/// </summary>
internal static class Lengths
{
    private const int LongestBarcode = 255;

    /// <summary>A header that ends in a 16-bit count of units.</summary>
    public static LengthRule Counted(int header, int unitBytes = 1) =>
        (b, _) => b.Length < header ? header : header + (b.Word(header - 2) * unitBytes);

    /// <summary>A header that ends in two 8-bit factors.</summary>
    public static LengthRule Product(int unitBytes) => (b, _) => b.Length < 4 ? 4 : 4 + (b[2] * b[3] * unitBytes);

    public static long Area(ReadOnlySpan<byte> b, EscPosInterpreter _) => b.Length < 8 ? 8 : 8 + ((long)b.Word(4) * b.Word(6));

    public static long LongGraphics(ReadOnlySpan<byte> b, EscPosInterpreter _) => b.Length < 7 ? 7 : 7L + BitConverter.ToUInt32(b[3..]);

    public static long WindowsBitmap(ReadOnlySpan<byte> b, EscPosInterpreter _) =>
        b.Length < 15 ? 15 : 9L + Math.Max(6, BitConverter.ToUInt32(b[11..]));

    public static long RealTimeStatus(ReadOnlySpan<byte> b, EscPosInterpreter _) => b is [_, _, 7 or 8 or 18, ..] ? 4 : 3;

    public static long Cut(ReadOnlySpan<byte> b, EscPosInterpreter _) => b is [_, _, 65 or 66 or 97 or 98 or 103 or 104, ..] ? 4 : 3;

    public static long Cheque(ReadOnlySpan<byte> b, EscPosInterpreter _) => b is [_, _, 0x30, ..] ? 4 : 3;

    public static long ShortCounted(ReadOnlySpan<byte> b, EscPosInterpreter _) => b.Length < 4 ? 4 : 4 + b[3];

    public static long UserKanji(ReadOnlySpan<byte> _, EscPosInterpreter printer) => printer.Settings.KanjiFont == 0 ? 76 : 36;

    public static long VendorSetup(ReadOnlySpan<byte> b, EscPosInterpreter _) =>
        b.Length < 4
            ? 4
            : b[3] switch
            {
                0xFC or 0x80 => 8,
                0xE0 => 10,
                0x93 => 12,
                _ => 4,
            };

    public static long PortableSetup(ReadOnlySpan<byte> b, EscPosInterpreter _) =>
        b is [_, _, >= 7 and <= 9 or 0x0E or 0x11 or 0x12 or 0x13, ..] or { Length: < 3 } ? 3 : 4;

    public static long ColumnImage(ReadOnlySpan<byte> b, EscPosInterpreter printer)
    {
        if (b.Length < 3 || b[2] is not (0 or 1 or 32 or 33))
            return 3;
        if (b.Length < 5 || b.Word(3) > printer.Profile.Memory.ColumnImageColumns)
            return 5;
        return 5 + (b.Word(3) * (b[2] < 32 ? 1 : 3));
    }

    public static long TabStops(ReadOnlySpan<byte> b, EscPosInterpreter _)
    {
        for (var i = 2; i < b.Length; i++)
        {
            if (b[i] == 0)
                return i + 1;
            if (i == 34 || (i > 2 && b[i] <= b[i - 1]))
                return i;
        }

        return b.Length + 1;
    }

    public static long UserCharacters(ReadOnlySpan<byte> b, EscPosInterpreter printer)
    {
        // Impact models have two bytes a column; the length stays right for them.
        if (b.Length < 3 || b[2] is not (2 or 3))
            return 3;
        if (b.Length < 4 || b[3] is < 32 or > 126)
            return 4;
        if (b.Length < 5 || b[4] < b[3] || b[4] > 126)
            return 5;
        var at = 5;
        for (int code = b[3]; code <= b[4]; code++)
        {
            if (at >= b.Length || b[at] > UserCharacterCommands.MostColumns(printer))
                return at + 1;
            at += 1 + (b[at] * b[2]);
        }

        return at;
    }

    public static long NvImages(ReadOnlySpan<byte> b, EscPosInterpreter _)
    {
        if (b.Length < 3)
            return 3;
        long at = 3;
        for (var image = 0; image < b[2] && at <= Limits.JobBytes; image++)
        {
            if (at + 4 > b.Length)
                return at + 4;
            at += 4 + (8L * b.Word((int)at) * b.Word((int)at + 2));
        }

        return at;
    }

    public static long Counter(ReadOnlySpan<byte> b, EscPosInterpreter _)
    {
        if (b.Length < 3 || b[2] != ';')
            return b.Length < 3
                ? 3
                : (char)b[2] switch
                {
                    '0' or '2' => 5,
                    '1' => 9,
                    _ => 3,
                };
        for (int i = 3, fields = 0; i < b.Length; i++)
            if (b[i] == ';' ? ++fields == 5 : !char.IsAsciiDigit((char)b[i]) || i > 32)
                return i + 1;
        return b.Length + 1;
    }

    public static long Barcode(ReadOnlySpan<byte> b, EscPosInterpreter printer)
    {
        if (b.Length < 3 || BarcodeCommands.TypeOf(b[2]) is not { } type || printer.HasPendingLine)
            return 3;
        if (b[2] < 65)
            return UpToNul(
                b,
                3,
                type switch
                {
                    Symbology.UpcA or Symbology.UpcE => 12,
                    Symbology.Ean13 => 13,
                    Symbology.Ean8 => 8,
                    _ => LongestBarcode,
                }
            );
        if (b.Length < 4 || !type.TakesLength(b[3]))
            return 4;
        return type == Symbology.Code128 && b.Length >= 4 + b[3] ? 4 + Code128Syntax.Parse(b.Slice(4, b[3])).ValidBytes : 4 + b[3];
    }

    public static long CloneQrToNul(ReadOnlySpan<byte> b, EscPosInterpreter _) => b.Length < 5 ? 5 : UpToNul(b, 5, 7089);

    private static int UpToNul(ReadOnlySpan<byte> b, int start, int most)
    {
        var end = b[start..Math.Min(b.Length, start + most)].IndexOf((byte)0);
        return end >= 0 ? start + end + 1 : start + most;
    }
}
