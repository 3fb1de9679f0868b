namespace VirtualPrinter.EscPos;

/// <summary>Frames a stream into commands. It knows lengths only, and leaves an incomplete command unconsumed.</summary>
internal static class Decoder
{
    private static readonly Node Root = Build();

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
        if (printer.Settings.Deselected && CountIgnored(input) is > 0 and var ignored)
            return (CommandTable.Ignored, ignored);
        if (input[0] >= 0x20)
            return (CommandTable.Text, RunLength(input.IndexOfAnyInRange((byte)0, (byte)0x1F), input));
        if (input[0] == 0)
            return (CommandTable.Padding, RunLength(input.IndexOfAnyExcept((byte)0), input));

        var (node, spec) = (Root, CommandTable.Undefined);
        for (var depth = 0; node.Children is not null; depth++)
        {
            if (depth == input.Length)
                return (spec, depth + 1);
            if (node.Children[input[depth]] is not { } child)
                break;
            (node, spec) = (child, child.Spec ?? spec);
        }

        return (
            spec,
            printer.Profile.Lengths.Count > 0 && printer.Profile.Lengths.TryGetValue(spec.Name, out var own)
                ? own
                : spec.Length(input, printer)
        );
    }

    private static int RunLength(int end, ReadOnlySpan<byte> input) => end < 0 ? input.Length : end;

    // A deselected printer looks for ESC = and real-time commands, and frames nothing else.
    private static int CountIgnored(ReadOnlySpan<byte> input) =>
        input is [0x1B] or [0x1B, (byte)'=', ..] or [0x10, ..]
            ? 0
            : 1 + RunLength(input[1..].IndexOfAny((byte)0x1B, (byte)0x10), input[1..]);

    private static Node Build()
    {
        var root = new Node();
        foreach (var spec in CommandTable.Rows.Concat(CommandTable.Fallbacks))
            spec.Prefix.Aggregate(root, (node, next) => (node.Children ??= new Node?[256])[next] ??= new()).Spec = spec;
        return root;
    }

    private sealed class Node
    {
        public CommandSpec? Spec { get; set; }

        public Node?[]? Children { get; set; }
    }
}
