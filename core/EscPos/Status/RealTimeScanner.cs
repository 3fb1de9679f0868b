namespace VirtualPrinter.EscPos;

internal enum RealTimeKind
{
    Status,
    Recover,
    RecoverAndClear,
    Pulse,
    PowerOff,
    Buzzer,
    Handshake,
    Report,
    Clear,
}

/// <summary>A real-time command that has just been completed.</summary>
internal sealed record RealTimeCommand(RealTimeKind Kind, int Argument, CommandSpec Spec)
    : RealTimeRequest(
        Kind switch
        {
            RealTimeKind.Recover => BufferAction.Recover,
            RealTimeKind.RecoverAndClear => BufferAction.RecoverAndClear,
            RealTimeKind.Clear => BufferAction.Clear,
            _ => BufferAction.None,
        }
    );

/// <summary>
/// Finds real-time commands in the raw stream, as the printer's receive interrupt does: also inside other commands'
/// data, and across reads. It removes nothing.
/// </summary>
internal sealed class RealTimeScanner
{
    private const byte Dle = 0x10;
    private const int Any = -1;

    private static readonly Pattern[] Patterns =
    [
        .. Enumerable.Range(1, 4).Select(n => new Pattern(RealTimeKind.Status, "DLE EOT", [Dle, 4, n], 2)),
        new(RealTimeKind.Recover, "DLE ENQ", [Dle, 5, 1]),
        new(RealTimeKind.RecoverAndClear, "DLE ENQ", [Dle, 5, 2]),
        .. Enumerable.Range(0, 16).Select(i => new Pattern(RealTimeKind.Pulse, "DLE DC4 1", [Dle, 20, 1, i / 8, 1 + (i % 8)])),
        new(RealTimeKind.PowerOff, "DLE DC4 2", [Dle, 20, 2, 1, 8]),
        .. Enumerable.Range(0, 8).Select(sound => new Pattern(RealTimeKind.Buzzer, "DLE DC4 3", [Dle, 20, 3, sound, 0, Any, Any, Any], 3)),
        new(RealTimeKind.Handshake, "DLE DC4 6", [Dle, 20, 6, 4, 0, 1, 3, 20, 1, 6, 2, 8]),
        new(RealTimeKind.Report, "DLE DC4 7", [Dle, 20, 7, Any], 3),
        new(RealTimeKind.Clear, "DLE DC4 8", [Dle, 20, 8, 1, 3, 20, 1, 6, 2, 8]),
    ];

    private readonly byte[] seen = new byte[12];
    private int count;

    /// <summary>Reads up to the end of the next real-time command, or all of the input, and returns how far.</summary>
    public int Scan(ReadOnlySpan<byte> input, out RealTimeCommand? found)
    {
        found = null;
        for (var at = 0; at < input.Length; at++)
        {
            if (count == 0)
            {
                var skip = input[at..].IndexOf(Dle);
                if (skip < 0)
                    break;
                at += skip;
            }

            seen[count++] = input[at];
            if (count == 1)
                continue;
            var pattern = count > 2 || input[at] is 4 or 5 or 20 ? Matching() : null;
            if (pattern is null)
                count = input[at] == Dle ? 1 : 0;
            else if (count == pattern.Bytes.Length)
            {
                (found, count) = (new(pattern.Kind, seen[pattern.ArgumentAt], pattern.Spec), 0);
                return at + 1;
            }
        }

        return input.Length;
    }

    private Pattern? Matching()
    {
        foreach (var pattern in Patterns)
        {
            var same = 0;
            while (same < count && same < pattern.Bytes.Length && (pattern.Bytes[same] == Any || pattern.Bytes[same] == seen[same]))
                same++;
            if (same == count)
                return pattern;
        }

        return null;
    }

    private sealed record Pattern(RealTimeKind Kind, string Name, int[] Bytes, int ArgumentAt = 0)
    {
        public CommandSpec Spec { get; } = CommandTable.Find(Name)!;
    }
}
