namespace VirtualPrinter.Printing;

/// <summary>Reads an uncompressed BMP file of 1, 4, 8, 24 or 32 bits a pixel. The darker half of the greys is ink.</summary>
internal static class WindowsBitmap
{
    private const int FileHeader = 14;
    private const int InfoHeader = 40;
    private const int LongestSide = 8192;
    private const uint Rgb = 0;
    private const uint BitFields = 3;
    private const int MiddleGrey = 128;

    public static Bitmap? Read(ReadOnlySpan<byte> file)
    {
        if (file.Length < FileHeader + InfoHeader || !file.StartsWith("BM"u8))
            return null;
        long start = BitConverter.ToUInt32(file[10..]);
        var palette = FileHeader + (long)BitConverter.ToUInt32(file[FileHeader..]);
        long width = BitConverter.ToInt32(file[18..]);
        long signedHeight = BitConverter.ToInt32(file[22..]);
        var height = Math.Abs(signedHeight);
        var compression = BitConverter.ToUInt32(file[30..]);
        var depth = file.Word(28);
        var stride = ((width * depth) + 31) / 32 * 4;
        if (width is < 1 or > LongestSide || height is < 1 or > LongestSide || depth is not (1 or 4 or 8 or 24 or 32))
            return null;
        if (compression is not (Rgb or BitFields) || start + (stride * height) > file.Length)
            return null;

        var bytes = file.ToArray();
        return Bitmap.From((int)width, (int)height, (x, y) =>
        {
            var row = signedHeight < 0 ? y : height - 1 - y;
            var at = start + (stride * row) + (x * depth / 8);
            if (depth <= 8)
            {
                var shift = 8 - depth - (x * depth % 8);
                var index = (bytes[at] >> shift) & ((1 << depth) - 1);
                at = palette + (4 * index);
            }

            return at + 2 < bytes.Length && bytes[at] + bytes[at + 1] + bytes[at + 2] < 3 * MiddleGrey;
        });
    }
}
