namespace VirtualPrinter.EscPos;

/// <summary>The ways in which ESC/POS writes a parameter.</summary>
internal static class Parameters
{
    /// <summary>The length of an extended command's start, such as GS ( k pL pH.</summary>
    public const int ExtendedHeader = 5;

    private const int NoChoice = 255;

    /// <summary>Small choices may be sent as numbers or as digits.</summary>
    public static int Choice(this ReadOnlySpan<byte> bytes, int at) => bytes[at].Choice();

    public static int Choice(this byte parameter) =>
        parameter switch
        {
            >= (byte)'0' => parameter - '0',
            <= 9 => parameter,
            _ => NoChoice,
        };

    /// <summary>Only the lowest bit says on or off.</summary>
    public static bool Switch(this ReadOnlySpan<byte> bytes, int at) => (bytes[at] & 1) != 0;

    /// <summary>The bytes that an extended command's pL pH count.</summary>
    public static ReadOnlySpan<byte> Body(this ReadOnlySpan<byte> command) => command[ExtendedHeader..];

    public static byte FirstOrZero(this ReadOnlySpan<byte> bytes) => bytes.IsEmpty ? (byte)0 : bytes[0];

    /// <summary>The range of character codes and of key codes.</summary>
    public static bool IsPrintable(this byte code) => code is >= (byte)' ' and <= (byte)'~';

    public static string OnOff(this bool value) => value ? "on" : "off";

    public static char FontLetter(int font) => (char)('A' + font);
}
