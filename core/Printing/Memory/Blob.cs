using System.Buffers.Binary;
using System.Security.Cryptography;

namespace VirtualPrinter.Printing;

/// <summary>Bytes that never change, known by their SHA-256: a logo, a user character, a macro, a profile.</summary>
internal sealed class Blob(byte[] bytes)
{
    // An image is its width and height in two bytes each, its two scales, and its rows.
    private const int ImageHeader = 6;
    private Bitmap? image;

    public byte[] Bytes => bytes;

    public string Hash => field ??= HashOf(bytes);

    public Bitmap Image => image ??= Bitmap.FromRows(bytes.AsSpan(ImageHeader), ImageWidth, ImageHeight);

    public int ImageWidth => bytes.AsSpan().Word(0);

    public int ImageHeight => bytes.AsSpan().Word(2);

    public (int X, int Y) ImageScale => (bytes[4], bytes[5]);

    public static string HashOf(ReadOnlySpan<byte> data) => Convert.ToHexStringLower(SHA256.HashData(data));

    public static Blob OfImage(Bitmap image, int scaleX = 1, int scaleY = 1) =>
        OfRows(image.Bits.AsSpan(0, image.Stride * image.Height), image.Width, image.Height, scaleX, scaleY);

    public static Blob OfRows(ReadOnlySpan<byte> rows, int width, int height, int scaleX = 1, int scaleY = 1)
    {
        byte[] packed = [0, 0, 0, 0, (byte)scaleX, (byte)scaleY, .. rows];
        BinaryPrimitives.WriteInt32LittleEndian(packed, width | (height << 16));
        return new(packed);
    }
}
