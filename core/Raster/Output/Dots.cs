using System.Buffers.Binary;
using System.Numerics;

namespace VirtualPrinter.Raster;

/// <summary>Drawing on one-bit bitmaps.</summary>
internal static class Dots
{
    /// <summary>The dots moved at once: what a 64-bit word holds after a shift of up to 7.</summary>
    private const int Chunk = 56;

    /// <summary>Adds the source's ink with its corner at x, y, inside the clip.</summary>
    public static void Paste(this Bitmap target, Bitmap source, int x, int y, Box clip)
    {
        var box = new Box(x, y, source.Width, source.Height).Intersect(clip);
        if (box.IsEmpty())
            return;
        if (source.Width == target.Width && box.Width == source.Width)
        {
            Merge(source.Bits.AsSpan((box.Y - y) * source.Stride, box.Height * source.Stride), target.Bits.AsSpan(box.Y * target.Stride));
            return;
        }

        // Every glyph goes through this loop.
        var from = source.Bits;
        var to = target.Bits;
        var fromStride = source.Stride;
        var toStride = target.Stride;
        for (var left = box.X; left < box.Right(); left += Chunk)
        {
            var mask = Leading(Math.Min(Chunk, box.Right() - left));
            var fromShift = (left - x) & 7;
            var toShift = left & 7;
            var read = ((box.Y - y) * fromStride) + ((left - x) >> 3);
            var write = (box.Y * toStride) + (left >> 3);
            for (var rows = box.Height; rows > 0; rows--, read += fromStride, write += toStride)
            {
                var dots = (BinaryPrimitives.ReadUInt64BigEndian(from.AsSpan(read, 8)) << fromShift) & mask;
                var eight = to.AsSpan(write, 8);
                BinaryPrimitives.WriteUInt64BigEndian(eight, BinaryPrimitives.ReadUInt64BigEndian(eight) | (dots >> toShift));
            }
        }
    }

    /// <summary>As <see cref="Paste"/>, in white.</summary>
    public static void KnockOut(this Bitmap target, Bitmap source, int x, int y, Box clip)
    {
        var box = new Box(x, y, source.Width, source.Height).Intersect(clip);
        for (var row = box.Y; row < box.Bottom(); row++)
            for (var column = box.X; column < box.Right(); column++)
                if (source[column - x, row - y])
                    target.Row(row)[column / 8] &= (byte)~(0x80 >> (column % 8));
    }

    public static void Fill(this Bitmap target, Box box)
    {
        box = box.Intersect(target.Bounds());
        for (var left = box.X; left < box.Right(); left += Chunk)
            for (var row = box.Y; row < box.Bottom(); row++)
                target.Ink(left, row, Leading(Math.Min(Chunk, box.Right() - left)));
    }

    public static Box Bounds(this Bitmap bitmap) => new(0, 0, bitmap.Width, bitmap.Height);

    /// <summary>The source enlarged, on a bitmap of the given size.</summary>
    public static Bitmap Enlarge(this Bitmap source, int scaleX, int scaleY, int width, int height)
    {
        var result = new Bitmap(width, height);
        var columns = Math.Min(source.Width, (width + scaleX - 1) / scaleX);
        for (var y = 0; y < source.Height && y * scaleY < height; y++)
        {
            if (scaleX == 1)
                result.Paste(source, 0, (y * scaleY) - y, new(0, y * scaleY, width, 1));
            for (var x = 0; x < columns && scaleX > 1; x++)
                if (source[x, y])
                    result.Ink(x * scaleX, y * scaleY, Leading(Math.Min(scaleX, width - (x * scaleX))));
            for (var copy = (y * scaleY) + 1; copy < Math.Min(height, (y + 1) * scaleY); copy++)
                result.Row(y * scaleY).CopyTo(result.Row(copy));
        }

        return result;
    }

    public static Bitmap Turned(this Bitmap source, Turn turn) =>
        turn switch
        {
            Turn.None => source,
            Turn.Clockwise => Bitmap.From(source.Height, source.Width, (x, y) => source[y, source.Height - 1 - x]),
            Turn.UpsideDown => Bitmap.From(source.Width, source.Height, (x, y) => source[source.Width - 1 - x, source.Height - 1 - y]),
            _ => Bitmap.From(source.Height, source.Width, (x, y) => source[source.Width - 1 - y, x]),
        };

    public static void Invert(this Bitmap bitmap)
    {
        var ink = new Bitmap(bitmap.Width, bitmap.Height);
        ink.Fill(ink.Bounds());
        for (var i = 0; i < ink.Bits.Length; i++)
            bitmap.Bits[i] ^= ink.Bits[i];
    }

    private static void Merge(ReadOnlySpan<byte> source, Span<byte> target)
    {
        var i = 0;
        for (; i + Vector<byte>.Count <= source.Length; i += Vector<byte>.Count)
            (new Vector<byte>(source[i..]) | new Vector<byte>(target[i..])).CopyTo(target[i..]);
        for (; i < source.Length; i++)
            target[i] |= source[i];
    }

    private static ulong Leading(int count) => ~(ulong.MaxValue >> count);
}
