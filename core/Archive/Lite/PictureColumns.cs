using System.Buffers.Binary;

namespace VirtualPrinter.Archive;

/// <summary>
/// Reorders the strips of a driver's picture from rows to columns, which keeps each letter's bytes together and so compresses
/// better. It is part of the format, so it knows a strip by its header alone and never asks a decoder, which may change.
/// A false header costs only room: any bytes come back as they were.
/// </summary>
internal static class PictureColumns
{
    // GS v 0 m xL xH yL yH
    private const int WidthAt = 4;
    private const int HeightAt = 6;
    private const int HeaderBytes = 8;

    private static ReadOnlySpan<byte> Prefix => [0x1D, 0x76, 0x30];

    public static bool AnyIn(byte[] bytes) => NextStrip(bytes, from: 0) is not null;

    public static byte[] FromRows(byte[] bytes) => Reorder(bytes, isInRows: true);

    public static byte[] ToRows(byte[] bytes) => Reorder(bytes, isInRows: false);

    private static byte[] Reorder(byte[] bytes, bool isInRows)
    {
        var reordered = bytes.ToArray();
        for (var strip = NextStrip(bytes, from: 0); strip is not null; strip = NextStrip(bytes, strip.End))
        {
            var lineBytes = isInRows ? strip.RowBytes : strip.Rows;
            Transpose(bytes.AsSpan(strip.Start..strip.End), reordered.AsSpan(strip.Start..strip.End), lineBytes);
        }

        return reordered;
    }

    private static void Transpose(ReadOnlySpan<byte> source, Span<byte> target, int lineBytes)
    {
        var written = 0;
        for (var across = 0; written < source.Length; across++)
            for (var at = across; at < source.Length; at += lineBytes)
                target[written++] = source[at];
    }

    /// <returns>Null if there is no further header, or the bytes end inside the next strip.</returns>
    private static Strip? NextStrip(byte[] bytes, int from)
    {
        var found = bytes.AsSpan(from).IndexOf(Prefix);
        var start = from + found + HeaderBytes;
        if (found < 0 || start > bytes.Length)
            return null;
        var header = bytes.AsSpan(start - HeaderBytes);
        var rowBytes = BinaryPrimitives.ReadUInt16LittleEndian(header[WidthAt..]);
        var rows = BinaryPrimitives.ReadUInt16LittleEndian(header[HeightAt..]);
        return (long)rowBytes * rows <= bytes.Length - start ? new(start, rowBytes, rows) : null;
    }

    private sealed record Strip(int Start, int RowBytes, int Rows)
    {
        public int End => Start + (RowBytes * Rows);
    }
}
