using VirtualPrinter.Star;

namespace VirtualPrinter.Tests;

internal static class StarStreams
{
    private static readonly string[] Pieces =
    [
        "'Item 42' 0A", "'Kiwi' 0A 1B 64 03", "1B 40", "1B '*rA'", "1B '*rB'", "1B '*rB'", "62 02 00 F0 1B 62 01 00 0F", "1B '*rY7' 00",
        "1B 0C 00", "1B '*rC'", "1B 1D 50 30", "1B 1D 50 37", "1B 1D 79 44 31 00 02 00 'QR'", "1B 1D 78 44 03 00 'PDF'",
        "1B 1D 58 01 0200 0200 02000000 00 FD 0F", "1B 1C 71 01 0100 0100 F0*8",
    ];

    /// <summary>Mostly real commands with random parameters, among text, rows, cuts and noise.</summary>
    public static byte[] RandomStar(int seed)
    {
        var random = new Random(seed);
        byte[] Some(ReadOnlySpan<byte> choices, int most) => random.GetItems(choices, random.Next(most + 1));
        byte[] Piece() =>
            random.Next(10) switch
            {
                < 4 => Streams.Bytes(Pieces[random.Next(Pieces.Length)]),
                4 => [(byte)random.Next(256), (byte)random.Next(256)],
                5 => [0x1B, (byte)'b', (byte)random.Next(14), (byte)random.Next(1, 15), 1, 40, .. Some("01234567890123%%A{("u8, 14), 0x1E],
                _ => [.. StarTable.Rows[random.Next(StarTable.Rows.Length)].Prefix, .. Some("\0\0\0\0\0\u0001\u0001\u00020123"u8, 8)],
            };
        return [.. Enumerable.Range(0, 60).SelectMany(_ => Piece())];
    }
}
