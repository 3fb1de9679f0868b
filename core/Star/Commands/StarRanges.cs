namespace VirtualPrinter.Star;

/// <summary>
/// The ranges of the parameters that more of their command follows. A printer ends a command at a parameter that is out of
/// range, and takes the rest for ordinary data. A command's last parameter is its handler's to check.
/// </summary>
internal static class StarRanges
{
    private const int WidestImageBytes = 128;
    private const int LastDocumentFunction = 5;

    // ESC i h w
    public static int? Size(ReadOnlySpan<byte> bytes) => CheckDigit(bytes, at: 2, 0, Styles.LargestScale - 1);

    // ESC & 1 c n
    public static int? UserCharacter(ReadOnlySpan<byte> bytes) =>
        CheckDigit(bytes, at: 2, 1, 1) ?? CheckDigit(bytes, at: 3, 0, 1) ?? CheckByte(bytes, at: 4, ' ', 0x7F);

    // ESC GS S and ESC GS X: m xL xH yL yH
    public static int? Image(ReadOnlySpan<byte> bytes) =>
        CheckDigit(bytes, at: 3, 1, 1) ?? CheckWord(bytes, at: 4, 1, WidestImageBytes) ?? CheckWord(bytes, at: 6, 1, ushort.MaxValue);

    // ESC FS p n m
    public static int? LogoNumber(ReadOnlySpan<byte> bytes) => CheckByte(bytes, at: 3, 1, byte.MaxValue);

    // ESC FS q n [xL xH yL yH d1 ... dk]1 ... [xL xH yL yH d1 ... dk]n
    public static int? Logos(ReadOnlySpan<byte> bytes)
    {
        const int WidestBytes = 1023;
        const int TallestBytes = 288;
        var at = StarLengths.LogosHeader;
        for (var logo = 0; at < bytes.Length && logo < bytes[StarLengths.LogosHeader - 1]; logo++)
        {
            var end = CheckWord(bytes, at, 1, WidestBytes) ?? CheckWord(bytes, at + 2, 1, TallestBytes);
            if (end is not null || bytes.Length < at + StarLengths.LogoHeader)
                return end;
            at += StarLengths.LogoHeader + (8 * bytes.Word(at) * bytes.Word(at + 2));
        }

        return null;
    }

    // ESC GS y D 1 m nL nH
    public static int? QrData(ReadOnlySpan<byte> bytes) =>
        CheckDigit(bytes, at: 5, 0, 0) ?? CheckWord(bytes, at: 6, 1, Matrices.MostQrBytes);

    // ESC GS y D 2 a [m nL nH d1 ... dk]1 ... [m nL nH d1 ... dk]a
    public static int? QrBlocks(ReadOnlySpan<byte> bytes)
    {
        const int LastMode = 4;
        var at = StarLengths.QrBlocksHeader;
        for (var block = 0; at < bytes.Length && block < bytes[StarLengths.QrBlocksHeader - 1]; block++)
        {
            var end = CheckDigit(bytes, at, 1, LastMode) ?? CheckWord(bytes, at + 1, 1, Matrices.MostQrBytes);
            if (end is not null || bytes.Length < at + StarLengths.QrBlockHeader)
                return end;
            at += StarLengths.QrBlockHeader + bytes.Word(at + 1);
        }

        return null;
    }

    // ESC GS x D nL nH
    public static int? PdfData(ReadOnlySpan<byte> bytes) => CheckWord(bytes, at: 4, 1, Matrices.MostPdfBytes);

    // ESC GS x S 0 n p1 p2
    public static int? PdfShape(ReadOnlySpan<byte> bytes) => CheckDigit(bytes, at: 5, 0, 1) ?? CheckPdfHeight(bytes);

    // ESC BEL on off
    public static int? PulseTimes(ReadOnlySpan<byte> bytes) => CheckByte(bytes, at: 2, 1, byte.MaxValue);

    // ESC GS BEL m on off
    public static int? Buzzer(ReadOnlySpan<byte> bytes) => CheckDigit(bytes, at: 3, 1, 2);

    // ESC GS EM DC1 and DC2: m and two more
    public static int? ExternalBuzzer(ReadOnlySpan<byte> bytes) => CheckDigit(bytes, at: 4, 1, 2);

    // ESC GS ETX s n1 n2
    public static int? Document(ReadOnlySpan<byte> bytes) => CheckByte(bytes, at: 3, 0, LastDocumentFunction);

    /// <summary>p1 is the height's part of a proportion, or else the rows, where 0 is as needed.</summary>
    private static int? CheckPdfHeight(ReadOnlySpan<byte> bytes)
    {
        const int At = 6;
        if (bytes.Length <= At)
            return null;
        if (bytes[At - 1].Digit() == 0)
            return CheckByte(bytes, At, 1, Matrices.MostPdfParts);
        return bytes[At] == 0 ? null : CheckByte(bytes, At, Matrices.FewestPdfRows, Matrices.MostPdfRows);
    }

    // Each of these gives the end of a parameter that has arrived and is out of range, and otherwise null.
    private static int? CheckByte(ReadOnlySpan<byte> bytes, int at, int least, int most) =>
        at < bytes.Length && IsOutside(bytes[at], least, most) ? at + 1 : null;

    private static int? CheckDigit(ReadOnlySpan<byte> bytes, int at, int least, int most) =>
        at < bytes.Length && IsOutside(bytes[at].Digit(), least, most) ? at + 1 : null;

    private static int? CheckWord(ReadOnlySpan<byte> bytes, int at, int least, int most) =>
        at + 1 < bytes.Length && IsOutside(bytes.Word(at), least, most) ? at + 2 : null;

    private static bool IsOutside(int value, int least, int most) => value < least || value > most;
}
