using System.Buffers;
using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.Star;

/// <summary>Frames a stream into commands. It knows lengths only, and leaves an incomplete command unconsumed.</summary>
internal static class StarDecoder
{
    private static readonly PrefixTree<StarCommand> Commands = new(StarTable.Rows.Concat(StarTable.Fallbacks));

    private static readonly SearchValues<byte> RasterCommandStarts = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Select(code => (byte)code),
        .. "bk"u8,
    ]);

    /// <summary>The command at the start of the input, and its length: any number above the input's while that is unknown.</summary>
    /// <param name="input">The stream from the next command on; not empty.</param>
    /// <param name="inRasterMode">Whether b and k are commands.</param>
    public static (StarCommand Spec, long Length) Measure(ReadOnlySpan<byte> input, bool inRasterMode)
    {
        if (input[0] == Nul)
            return (StarTable.Padding, RunLength(input.IndexOfAnyExcept(Nul), input));
        if (input[0] >= ' ' && !inRasterMode)
            return (StarTable.Text, RunLength(input.IndexOfAnyInRange(Nul, Us), input));
        if (!RasterCommandStarts.Contains(input[0]))
            return (StarTable.Text, RunLength(input.IndexOfAny(RasterCommandStarts), input));
        var spec = Commands.Find(input, out var needsMore) ?? StarTable.Undefined;
        if (needsMore)
            return (spec, input.Length + 1);
        return spec.Ranges?.Invoke(input) is { } end ? (spec.Refused(), end) : (spec, spec.Length(input));
    }

    private static int RunLength(int end, ReadOnlySpan<byte> input) => end < 0 ? input.Length : end;
}
