using System.IO.Hashing;

namespace VirtualPrinter.Raster;

/// <summary>A PNG of one pixel a dot, with the printer's resolution in pHYs.</summary>
internal static class PngWriter
{
    private const byte Deflated = 0;
    private const byte FilteredByRow = 0;
    private const byte NotInterlaced = 0;
    private const byte UnitIsMetre = 1;
    private const double MetresPerInch = 0.0254;

    public static byte[] Write(Ink ink, Box sheet, int dpi, int? rowsPerInch = null)
    {
        var png = new MemoryStream();
        png.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        var colourType = ink.Red is null ? PngColourType.Grey : PngColourType.Palette;
        ReadOnlySpan<byte> format = [(byte)Scanlines.Depth(ink), (byte)colourType, Deflated, FilteredByRow, NotInterlaced];
        Chunk(png, "IHDR"u8, [.. BigEndian(ink.Black.Width), .. BigEndian(sheet.Height), .. format]);
        if (ink.Red is not null)
            Chunk(png, "PLTE"u8, Scanlines.Palette);
        Chunk(png, "pHYs"u8, [.. PerMetre(dpi), .. PerMetre(rowsPerInch ?? dpi), UnitIsMetre]);
        var rows = new MemoryStream();
        Scanlines.Deflate(ink, sheet, rows);
        Chunk(png, "IDAT"u8, rows.GetBuffer().AsSpan(0, (int)rows.Length));
        Chunk(png, "IEND"u8, []);
        return png.ToArray();
    }

    private static void Chunk(MemoryStream png, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var crc = new Crc32();
        crc.Append(type);
        crc.Append(data);
        png.Write(BigEndian(data.Length));
        png.Write(type);
        png.Write(data);
        png.Write(BigEndian((int)crc.GetCurrentHashAsUInt32()));
    }

    private static byte[] PerMetre(int perInch) => BigEndian((int)Math.Round(perInch / MetresPerInch));

    private static byte[] BigEndian(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
