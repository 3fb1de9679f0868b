namespace VirtualPrinter.EscPos;

internal enum RealTimeKind
{
    Status,
    Recover,
    RecoverAndClear,
    Pulse,
    ShortPulse,
    PowerOff,
    Buzzer,
    Handshake,
    Report,
    Clear,
}

/// <summary>The fn of DLE DC4 fn.</summary>
internal static class RealTimeFunction
{
    public const byte Pulse = 1;
    public const byte PowerOff = 2;
    public const byte Buzzer = 3;
    public const byte Handshake = 6;
    public const byte Report = 7;
    public const byte Clear = 8;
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
    /// <summary>The length of DLE DC4 6.</summary>
    public const int LongestBytes = 12;
    public const int LongestPulseUnits = 8;

    private const byte Dle = ControlCodes.Dle;
    private const byte Eot = ControlCodes.Eot;
    private const byte Enq = ControlCodes.Enq;
    private const byte Dc4 = ControlCodes.Dc4;
    private const int Any = -1;

    private static readonly Pattern[] Patterns = [.. AllPatterns()];

    private readonly byte[] seen = new byte[LongestBytes];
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
            var pattern = count > 2 || input[at] is Eot or Enq or Dc4 ? Matching() : null;
            if (pattern is null)
                count = input[at] == Dle ? 1 : 0;
            else if (count == pattern.Bytes.Length)
            {
                found = new(pattern.Kind, seen[pattern.ArgumentAt], pattern.Spec);
                count = 0;
                return at + 1;
            }
        }

        return input.Length;
    }

    private static IEnumerable<Pattern> AllPatterns()
    {
        const int Resume = 1;
        const int ClearAndResume = 2;
        const int Drawers = 2;
        const int Sounds = 8;

        // These fixed tails keep image data from spelling a drastic command by chance.
        int[] powerOffKey = [1, 8];
        int[] clearKey = [1, 3, 20, 1, 6, 2, 8];

        foreach (var query in Enum.GetValues<StatusQuery>())
            yield return new(RealTimeKind.Status, "DLE EOT", [Dle, Eot, (int)query], ArgumentAt: 2);
        yield return new(RealTimeKind.Recover, "DLE ENQ", [Dle, Enq, Resume]);
        yield return new(RealTimeKind.RecoverAndClear, "DLE ENQ", [Dle, Enq, ClearAndResume]);
        for (var drawer = 0; drawer < Drawers; drawer++)
        {
            for (var units = 1; units <= LongestPulseUnits; units++)
                yield return new(RealTimeKind.Pulse, "DLE DC4 1", [Dle, Dc4, RealTimeFunction.Pulse, drawer, units]);
        }

        yield return new(RealTimeKind.ShortPulse, "DLE DC4 0 0 0", [Dle, Dc4, 0, 0, 0]);
        yield return new(RealTimeKind.PowerOff, "DLE DC4 2", [Dle, Dc4, RealTimeFunction.PowerOff, .. powerOffKey]);
        for (var sound = 0; sound < Sounds; sound++)
            yield return new(RealTimeKind.Buzzer, "DLE DC4 3", [Dle, Dc4, RealTimeFunction.Buzzer, sound, 0, Any, Any, Any], ArgumentAt: 3);
        yield return new(RealTimeKind.Handshake, "DLE DC4 6", [Dle, Dc4, RealTimeFunction.Handshake, 4, 0, .. clearKey]);
        yield return new(RealTimeKind.Report, "DLE DC4 7", [Dle, Dc4, RealTimeFunction.Report, Any], ArgumentAt: 3);
        yield return new(RealTimeKind.Clear, "DLE DC4 8", [Dle, Dc4, RealTimeFunction.Clear, .. clearKey]);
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
