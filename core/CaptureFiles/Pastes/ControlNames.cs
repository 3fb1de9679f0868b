namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>ASCII's names for its control codes.</summary>
internal static class ControlNames
{
    private const string InOrder =
        "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

    private static readonly Dictionary<string, byte>.AlternateLookup<ReadOnlySpan<char>> Codes = new Dictionary<string, byte>(
        InOrder.Split(' ').Select((name, code) => KeyValuePair.Create(name, (byte)code)),
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["TAB"] = 0x09,
        ["NL"] = 0x0A,
        ["DEL"] = 0x7F,
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool TryFind(ReadOnlySpan<char> name, out byte code) => Codes.TryGetValue(name, out code);
}
