using System.Buffers;
using System.IO.Compression;
using System.Numerics;

namespace VirtualPrinter.Raster;

/// <summary>
/// The compressed rows that both PNG and PDF embed. One colour: a bit a dot, 0 for ink. Two colours: two bits a dot,
/// indexing <see cref="Palette"/>. Each row starts with PNG's filter byte, which PDF reads as a predictor.
/// </summary>
internal static class Scanlines
{
    public const CompressionLevel Level = CompressionLevel.Optimal;

    private const int BatchBytes = 64 << 10;
    private const byte NoFilter = 0;
    private const int BlackIndex = 1;
    private const int RedIndex = 2;

    public static ReadOnlySpan<byte> Palette => [0xFF, 0xFF, 0xFF, 0, 0, 0, 0xD0, 0x10, 0x10];

    public static int Depth(Ink ink) => ink.Red is null ? 1 : 2;

    public static void Deflate(Ink ink, Box sheet, Stream output)
    {
        var rowBytes = 1 + (((ink.Black.Width * Depth(ink)) + 7) / 8);
        var batch = ArrayPool<byte>.Shared.Rent(BatchBytes);
        using var zlib = new ZLibStream(output, Level, leaveOpen: true);
        var used = 0;
        for (var y = sheet.Y; y < sheet.Bottom(); y++)
        {
            batch[used] = NoFilter;
            var row = batch.AsSpan(used + 1, rowBytes - 1);
            if (ink.Red is null)
                Invert(ink.Black.Row(y), row);
            else
                Index(ink.Black, ink.Red, y, row);
            used += rowBytes;
            if (used + rowBytes <= BatchBytes && y + 1 < sheet.Bottom())
                continue;
            zlib.Write(batch, 0, used);
            used = 0;
        }

        ArrayPool<byte>.Shared.Return(batch);
    }

    private static void Invert(ReadOnlySpan<byte> dots, Span<byte> row)
    {
        var i = 0;
        for (; i + Vector<byte>.Count <= dots.Length; i += Vector<byte>.Count)
            (~new Vector<byte>(dots[i..])).CopyTo(row[i..]);
        for (; i < dots.Length; i++)
            row[i] = (byte)~dots[i];
    }

    private static void Index(Bitmap black, Bitmap red, int y, Span<byte> row)
    {
        row.Clear();
        for (var x = 0; x < black.Width; x++)
        {
            var shift = 6 - (2 * (x % 4));
            if (black[x, y])
                row[x / 4] |= (byte)(BlackIndex << shift);
            else if (red[x, y])
                row[x / 4] |= (byte)(RedIndex << shift);
        }
    }
}
