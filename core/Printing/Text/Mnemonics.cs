namespace VirtualPrinter.Printing;

/// <summary>Bytes as the manuals spell them: <c>ESC a</c>. <c>#97</c> is a byte by its decimal value.</summary>
internal static class Mnemonics
{
    private static readonly string[] Controls =
        "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP".Split(' ');

    public static byte[] Parse(string name) => Array.ConvertAll(name.Split(' '), part => part switch
            {
                [var single] => (byte)single,
                ['#', .. var number] => byte.Parse(number),
                _ => checked((byte)Array.IndexOf(Controls, part)),
            });

    public static string Spell(ReadOnlySpan<byte> bytes) =>
        string.Join(
            ' ',
            bytes
                .ToArray()
                .Select(b =>
                    b < Controls.Length ? Controls[b]
                    : b < 0x7F ? ((char)b).ToString()
                    : $"0x{b:X2}"
                )
        );

    public static string Hex(ReadOnlySpan<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace('-', ' ');
}
