namespace VirtualPrinter.EscPos;

/// <summary>Puts a reply into words, by its first bytes, as hosts tell replies apart.</summary>
internal static class ReplyListing
{
    public static string Meaning(byte[] reply) =>
        reply switch
        {
            [ControlCodes.Xon] => "XON: ready",
            [ControlCodes.Xoff] => "XOFF: busy",
            [var status] when StatusBytes.IsRealTime(status) =>
                $"real-time status, {((status & 0x68) == 0 ? "no stop bit set" : "offline, in error or short of paper")}",
            [var status] => $"status or ID byte {status}",
            [var first, var errors, var paper, _] when StatusBytes.BeginsAutomatic(first) => "automatic status: "
                + new DeviceState
                {
                    DrawerOpen = (first & 0x04) == 0,
                    CoverOpen = (first & 0x20) != 0,
                    Feeding = (first & 0x40) != 0,
                    Error =
                        (errors & 0x08) != 0 ? ErrorState.Cutter
                        : (errors & 0x20) != 0 ? ErrorState.Unrecoverable
                        : (errors & 0x44) != 0 ? ErrorState.Overheat
                        : ErrorState.None,
                    Paper =
                        (paper & 0x0C) != 0 ? PaperState.Out
                        : (paper & 0x03) != 0 ? PaperState.NearEnd
                        : PaperState.Ok,
                    StopsAtNearEnd = (first & 0x08) != 0,
                },
            [0x5F, .. var text, 0] => $"text \"{Printable(text)}\"",
            [0x37, 0x22, .. var id, 0] => $"done up to {Printable(id)}",
            [_, _, .. var text, 0] => $"block \"{Printable(text)}\"",
            _ => "incomplete",
        };

    private static string Printable(byte[] text) => string.Concat(text.Select(b => b is >= 0x20 and < 0x7F ? (char)b : ' '));
}
