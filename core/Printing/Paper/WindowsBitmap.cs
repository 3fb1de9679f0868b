namespace VirtualPrinter.Printing;

/// <summary>Reads an uncompressed BMP file of 1, 4, 8, 24 or 32 bits a pixel. The darker half of the greys is ink.</summary>
internal static class WindowsBitmap
{
    public static Bitmap? Read(ReadOnlySpan<byte> file)
    {
        if (file.Length < 54 || !file.StartsWith("BM"u8))
            return null;
        long start = BitConverter.ToUInt32(file[10..]),
            palette = 14L + BitConverter.ToUInt32(file[14..]);
        long width = BitConverter.ToInt32(file[18..]),
            signedHeight = BitConverter.ToInt32(file[22..]),
            height = Math.Abs(signedHeight);
        var depth = file.Word(28);
        var stride = ((width * depth) + 31) / 32 * 4;
        if (width is < 1 or > 8192 || height is < 1 or > 8192 || depth is not (1 or 4 or 8 or 24 or 32))
            return null;
        if (BitConverter.ToUInt32(file[30..]) is not (0 or 3) || start + (stride * height) > file.Length)
            return null;

        var bytes = file.ToArray();
        return Bitmap.From((int)width, (int)height, (x, y) =>
        {
            var at = start + (stride * (signedHeight < 0 ? y : height - 1 - y)) + (x * depth / 8);
            if (depth <= 8)
                at = palette + (4 * ((bytes[at] >> (8 - depth - (x * depth % 8))) & ((1 << depth) - 1)));
            return at + 2 < bytes.Length && bytes[at] + bytes[at + 1] + bytes[at + 2] < 384;
        });
    }
}
