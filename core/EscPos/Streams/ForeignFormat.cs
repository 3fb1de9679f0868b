namespace VirtualPrinter.EscPos;

/// <summary>Names a stream that is not ESC/POS, from its first bytes.</summary>
internal static class ForeignFormat
{
    private const int Window = 256;

    // ESC GS and ESC RS begin most Star set-up commands, and ESC * r those of raster mode. They mean nothing in ESC/POS.
    private static readonly byte[][] StarCommands =
    [
        .. Commands("ESC RS", "a F A d E"),
        .. Commands("ESC GS", "a t A R ETX P S X x y )"),
        .. Commands("ESC * r", "R A B E F P Q"),
    ];

    // These are usual in Star's jobs too, but short enough to stand in others by chance.
    private static readonly byte[][] LesserStarCommands =
    [
        .. Commands("ESC @", "CAN"),
        .. Commands("ESC", "0 F z"),
        .. Commands("ESC i NUL", "NUL SOH"),
        .. Commands("ESC i SOH", "NUL SOH"),
    ];

    private static readonly byte[][] ImageCommands =
    [
        .. Commands("GS v", "0"),
        .. Commands("GS (", "L k"),
        .. Commands("GS 8", "L"),
        .. Commands("GS", "*"),
        .. Commands("FS", "q"),
        .. Commands("ESC *", "NUL SOH SP !"),
    ];

    public static StreamFormat? Detect(ReadOnlySpan<byte> stream)
    {
        if (CommonFormats.Detect(stream) is { } common)
            return common;
        return IsStar(stream[..Math.Min(stream.Length, Window)]) ? new("Star", "a job for a Star printer") : null;
    }

    private static bool IsStar(ReadOnlySpan<byte> head)
    {
        if (head.IndexOf("\e\u001D"u8) < 0 && head.IndexOf("\e\u001E"u8) < 0 && head.IndexOf("\e*r"u8) < 0)
            return false;

        // Image data can hold any bytes, so the search ends where an ESC/POS image begins.
        foreach (var command in ImageCommands)
            if (head.IndexOf(command) is >= 0 and var image)
                head = head[..image];
        var found = Count(head, StarCommands);
        return found >= 2 || (found == 1 && Count(head, LesserStarCommands) > 0);
    }

    private static int Count(ReadOnlySpan<byte> head, byte[][] commands)
    {
        var found = 0;
        foreach (var command in commands)
            found += head.Count(command);
        return found;
    }

    private static IEnumerable<byte[]> Commands(string prefix, string lastBytes) =>
        lastBytes.Split(' ').Select(last => Mnemonics.Parse($"{prefix} {last}"));
}
