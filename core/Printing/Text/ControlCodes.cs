namespace VirtualPrinter.Printing;

/// <summary>ASCII's control codes, as far as printers give them a meaning.</summary>
internal static class ControlCodes
{
    public const byte Nul = 0x00;
    public const byte Eot = 0x04;
    public const byte Enq = 0x05;
    public const byte Ack = 0x06;
    public const byte Cr = 0x0D;
    public const byte So = 0x0E;
    public const byte Dle = 0x10;
    public const byte Xon = 0x11;
    public const byte Xoff = 0x13;
    public const byte Dc4 = 0x14;
    public const byte Nak = 0x15;
    public const byte Esc = 0x1B;
    public const byte Fs = 0x1C;
    public const byte Gs = 0x1D;
    public const byte Us = 0x1F;

    /// <summary>A little-endian pair, such as the manuals' nL nH.</summary>
    public static int Word(this ReadOnlySpan<byte> bytes, int at) => bytes[at] | (bytes[at + 1] << 8);
}
