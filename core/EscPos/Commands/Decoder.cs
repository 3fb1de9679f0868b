using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.EscPos;

/// <summary>Frames a stream into commands. It knows lengths only, and leaves an incomplete command unconsumed.</summary>
internal static class Decoder
{
    private static readonly PrefixTree<CommandSpec> Root = Build([]);
    private static readonly PrefixTree<CommandSpec> BematechRoot = Build(BematechTable.Rows);

    /// <param name="input">The stream from the next command on; not empty.</param>
    /// <param name="printer">Some lengths depend on the model or its state.</param>
    /// <param name="atEnd">Whether no more bytes will come, so that an incomplete command is returned as it is.</param>
    /// <param name="command">The command at the start of the input.</param>
    public static bool TryFrame(ReadOnlySpan<byte> input, EscPosInterpreter printer, bool atEnd, out Command command)
    {
        var (spec, length) = Measure(input, printer);
        if (length > Limits.JobBytes && !spec.IsRun)
            spec = CommandTable.Oversize;
        var present = (int)Math.Min(length, input.Length);
        command = new(spec, present, length - present);
        return present == length || atEnd || spec.IsRun;
    }

    private static (CommandSpec Spec, long Length) Measure(ReadOnlySpan<byte> input, EscPosInterpreter printer)
    {
        if (printer.SkipBytes > 0)
            return (CommandTable.Oversize, printer.SkipBytes);
        if (printer.Settings.HexDump)
            return (CommandTable.Dumped, input.Length);
        if (printer.IsDeselected && CountIgnored(input) is > 0 and var ignored)
            return (CommandTable.Ignored, ignored);
        if (input[0] >= ' ')
            return (CommandTable.Text, RunLength(input.IndexOfAnyInRange(Nul, Us), input));
        if (input[0] == Nul)
            return (CommandTable.Padding, RunLength(input.IndexOfAnyExcept(Nul), input));

        var spec = (printer.InBematechMode ? BematechRoot : Root).Find(input, out var needsMore) ?? CommandTable.Undefined;
        if (needsMore)
            return (spec, input.Length + 1);
        var modelLengths = printer.Profile.Lengths;
        if (modelLengths.Count > 0 && spec.Family != Family.Alien && modelLengths.TryGetValue(spec.Name, out var length))
            return (spec, length);
        return (spec, spec.Length(input, printer));
    }

    private static int RunLength(int end, ReadOnlySpan<byte> input) => end < 0 ? input.Length : end;

    // A deselected printer looks for ESC = and real-time commands, and frames nothing else.
    private static int CountIgnored(ReadOnlySpan<byte> input)
    {
        if (input is [Esc] or [Esc, (byte)'=', ..] or [Dle, ..])
            return 0;
        var rest = input[1..];
        return 1 + RunLength(rest.IndexOfAny(Esc, Dle), rest);
    }

    private static PrefixTree<CommandSpec> Build(CommandSpec[] replacements)
    {
        var tree = new PrefixTree<CommandSpec>(CommandTable.Rows.Concat(CommandTable.Fallbacks));
        foreach (var spec in replacements)
            tree.Replace(spec.Prefix, spec);
        return tree;
    }
}
