using System.Buffers.Binary;

namespace VirtualPrinter.Printing;

/// <summary>One bit a dot, rows padded to bytes, the highest bit leftmost, 1 for ink. Padding bits are always 0.</summary>
/// <param name="bits">Cleared memory to use, of at least <see cref="SizeOf"/> bytes.</param>
internal sealed class Bitmap(int width, int height, byte[]? bits = null)
{
    // Lets every row be read and written eight bytes at a time.
    private const int Slack = 8;

    public int Width => width;

    public int Height => height;

    public int Stride { get; } = (width + 7) / 8;

    public byte[] Bits { get; } = bits ?? new byte[SizeOf(width, height)];

    public bool this[int x, int y] => (Bits[(y * Stride) + (x >> 3)] & (0x80 >> (x & 7))) != 0;

    public static int SizeOf(int width, int height) => ((width + 7) / 8 * height) + Slack;

    public static Bitmap FromRows(ReadOnlySpan<byte> data, int width, int height)
    {
        var bitmap = new Bitmap(width, height);
        data[..Math.Min(data.Length, bitmap.Stride * height)].CopyTo(bitmap.Bits);
        if (width % 8 != 0)
            for (var y = 0; y < height; y++)
                bitmap.Row(y)[^1] &= (byte)(0xFF00 >> (width % 8));
        return bitmap;
    }

    /// <summary>Reads columns from left to right, each from the top with the highest bit first.</summary>
    public static Bitmap FromColumns(ReadOnlySpan<byte> data, int width, int height)
    {
        var bitmap = new Bitmap(width, height);
        var columnBytes = (height + 7) / 8;
        for (var i = 0; i < Math.Min(data.Length, width * columnBytes); i++)
        {
            var (x, band) = Math.DivRem(i, columnBytes);
            var dots = data[i];
            for (var y = band * 8; dots != 0 && y < height; y++)
            {
                if ((dots & 0x80) != 0)
                    bitmap.Set(x, y);
                dots <<= 1;
            }
        }

        return bitmap;
    }

    public static Bitmap From(int width, int height, Func<int, int, bool> isInk)
    {
        var bitmap = new Bitmap(width, height);
        for (var y = 0; y < height; y++)
            for (var x = 0; x < width; x++)
                if (isInk(x, y))
                    bitmap.Set(x, y);
        return bitmap;
    }

    public Span<byte> Row(int y) => Bits.AsSpan(y * Stride, Stride);

    public void Set(int x, int y) => Bits[(y * Stride) + (x >> 3)] |= (byte)(0x80 >> (x & 7));

    /// <summary>Inks up to 56 dots from x on. The caller keeps them inside the row.</summary>
    public void Ink(int x, int y, ulong dots)
    {
        var target = Bits.AsSpan((y * Stride) + (x >> 3), 8);
        BinaryPrimitives.WriteUInt64BigEndian(target, BinaryPrimitives.ReadUInt64BigEndian(target) | (dots >> (x & 7)));
    }
}
