namespace VirtualPrinter.Printing;

/// <summary>Bytes as the manuals spell them: <c>ESC a</c>. <c>#97</c> is a byte by its decimal value.</summary>
internal static class Mnemonics
{
    private static readonly string[] Controls =
        "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP".Split(' ');

    public static byte[] Parse(string name) => Array.ConvertAll(name.Split(' '), ParseByte);

    public static string Spell(ReadOnlySpan<byte> bytes) => string.Join(' ', bytes.ToArray().Select(SpellByte));

    public static string Hex(ReadOnlySpan<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace('-', ' ');

    private static byte ParseByte(string part) =>
        part switch
        {
            [var single] => (byte)single,
            ['#', .. var number] => byte.Parse(number),
            _ => checked((byte)Array.IndexOf(Controls, part)),
        };

    private static string SpellByte(byte code) =>
        code switch
        {
            <= (byte)' ' => Controls[code],
            <= (byte)'~' => ((char)code).ToString(),
            _ => $"0x{code:X2}",
        };
}
