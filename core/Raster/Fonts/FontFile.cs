using System.IO.Compression;
using System.Runtime.InteropServices;

namespace VirtualPrinter.Raster;

/// <summary>One embedded bitmap font, unpacked on first use. tools/build-fonts.py gives the format.</summary>
internal sealed class FontFile(int width, int height, int baseline)
{
    public static readonly FontFile[] Narrow = [new(12, 24, 21), new(9, 15, 12), new(8, 16, 14)];
    public static readonly FontFile[] Wide = [new(24, 24, 21), new(16, 16, 14)];

    private const int CountOffset = 3;
    private const int Header = 7;
    private readonly Lazy<byte[]> data = new(() => Unpack($"fonts/{width}x{height}"));

    public FontCell Cell { get; } = new(width, height, baseline);

    public Bitmap? Find(int codePoint)
    {
        if (codePoint > char.MaxValue)
            return null;
        var count = BitConverter.ToInt32(data.Value, CountOffset);
        var index = MemoryMarshal.Cast<byte, ushort>(data.Value.AsSpan(Header, count * 2)).BinarySearch((ushort)codePoint);
        var size = (width + 7) / 8 * height;
        return index < 0 ? null : Bitmap.FromRows(data.Value.AsSpan(Header + (count * 2) + (index * size), size), width, height);
    }

    private static byte[] Unpack(string name)
    {
        using var packed = typeof(FontFile).Assembly.GetManifestResourceStream(name)!;

        // A gzip file ends with its unpacked size.
        var size = new byte[4];
        packed.Seek(-4, SeekOrigin.End);
        packed.ReadExactly(size);
        packed.Position = 0;
        using var stream = new GZipStream(packed, CompressionMode.Decompress);
        var bytes = new byte[BitConverter.ToInt32(size)];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
