namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>How printer commands begin. A wrong reading seldom spells one.</summary>
internal sealed class CommandPrefixes(byte[][] prefixes)
{
    private const int ShortStream = 16;

    public static bool IsPoll(ReadOnlySpan<byte> bytes) => bytes is [0x10, 0x04, <= 4, ..];

    public bool Open(ReadOnlySpan<byte> bytes)
    {
        foreach (var prefix in prefixes)
        {
            if (bytes.StartsWith(prefix))
                return true;
        }

        return false;
    }

    /// <summary>In a few bytes without a line feed, a command that is not the first thing is likely chance.</summary>
    public bool AreIn(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length <= ShortStream && !bytes.Contains((byte)'\n'))
            return Open(bytes);
        foreach (var prefix in prefixes)
        {
            if (bytes.IndexOf(prefix) >= 0)
                return true;
        }

        return false;
    }

    public bool CanBeginWith(byte[] bytes) => prefixes.Any(prefix => prefix.AsSpan().StartsWith(bytes));

    public Likeness Judge(ReadOnlySpan<byte> bytes)
    {
        if (Open(bytes))
            return Likeness.OpensWithCommand;
        if (AreIn(bytes))
            return IsPoll(bytes) ? Likeness.OpensWithCommand : Likeness.HoldsCommand;
        var isLine = bytes is [_, .., (byte)'\n'] && !bytes.ContainsAnyInRange((byte)0, (byte)8);
        return IsPoll(bytes) || (isLine && !bytes.ContainsAnyInRange((byte)0x0E, (byte)0x1F)) ? Likeness.LineOrPoll : Likeness.None;
    }
}

/// <summary>How much some bytes look like what a till sends.</summary>
internal enum Likeness
{
    None,
    LineOrPoll,
    HoldsCommand,
    OpensWithCommand,
}
