using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.Star;

/// <summary>Recognises ESC/POS by commands that mean nothing to a Star printer. It looks only where a command begins.</summary>
internal static class EscPosSigns
{
    /// <summary>One stray byte before a letter may be chance.</summary>
    private const int Proof = 2;

    public static StreamFormat? Detect(ReadOnlySpan<byte> stream)
    {
        var weight = 0;
        while (!stream.IsEmpty && !IsPlainlyStar(stream))
        {
            weight += WeightOf(stream);
            if (weight >= Proof)
                return new("ESC/POS", "a job for an ESC/POS printer");
            var length = StarDecoder.Measure(stream, inRasterMode: false).Length;
            stream = stream[(int)Math.Min(length, stream.Length)..];
        }

        return null;
    }

    /// <summary>A job may begin in raster mode, with a row, whose dots can spell anything.</summary>
    private static bool IsPlainlyStar(ReadOnlySpan<byte> next) =>
        next is [Esc, Gs or Fs or StarLengths.BarcodeEnd, ..] or [(byte)'b' or (byte)'k', _, Nul, ..] || next.StartsWith("\e*r"u8);

    private static int WeightOf(ReadOnlySpan<byte> next) =>
        next switch
        {
            [Gs, (byte)'V', 0 or 1 or (byte)'0' or (byte)'1' or (byte)'A' or (byte)'B', ..] => Proof,
            [Gs, (byte)'v', (byte)'0', ..] or [Gs, (byte)'(' or (byte)'8', (byte)'k' or (byte)'L', ..] => Proof,
            [Esc, (byte)'*', 0 or 1 or 32 or 33, ..] => Proof,
            [Gs, var letter, ..] when "!BHLPWbfhkw"u8.Contains(letter) => 1,
            [Esc, var letter, ..] when "!23=GV\\c{"u8.Contains(letter) => 1,
            _ => 0,
        };
}
