using System.Buffers.Binary;
using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.Star;

/// <summary>The lengths of the commands that have more than one.</summary>
internal static class StarLengths
{
    public const int BarcodeHeader = 6;
    public const byte BarcodeEnd = 0x1E;
    public const int RasterHeader = 9;
    public const int PackedRasterHeader = 13;
    public const int QrBlocksHeader = 6;
    public const int QrBlockHeader = 3;
    public const int LogosHeader = 4;
    public const int LogoHeader = 4;
    public const int UserCharacterHeader = 5;

    /// <summary>A command whose terminator never comes ends here, so that it cannot swallow the receipts after it.</summary>
    private const int LongestList = 255;
    private const int UserCharacterBytes = 48;

    /// <summary>A header that ends in nL nH, which count units of data.</summary>
    public static LengthRule Counted(int header, int unitBytes = 1) =>
        bytes => bytes.Length < header ? header : header + ((long)bytes.Word(header - 2) * unitBytes);

    /// <summary>A header that holds a count of four bytes.</summary>
    public static LengthRule LongCounted(int header, int countAt) =>
        bytes => bytes.Length < header ? header : header + (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes[countAt..]);

    public static LengthRule UpTo(byte terminator, int header) => bytes => EndOf(bytes, terminator, header);

    /// <summary>ESC * r N: a number, and then that many bytes.</summary>
    public static long Skipped(ReadOnlySpan<byte> bytes)
    {
        const int Header = 4;
        var end = EndOf(bytes, Nul, Header);
        return end > bytes.Length ? end : end + (bytes[Header..end].Number() ?? 0);
    }

    public static long PageLength(ReadOnlySpan<byte> bytes) => bytes is [_, _, Nul, ..] ? 4 : 3;

    public static long UserCharacter(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= UserCharacterHeader && bytes[3].Digit() == 1 ? UserCharacterHeader + UserCharacterBytes : UserCharacterHeader;

    public static long Raster(ReadOnlySpan<byte> bytes) =>
        bytes.Length < RasterHeader ? RasterHeader : RasterHeader + ((long)bytes.Word(4) * bytes.Word(6));

    public static long QrBlocks(ReadOnlySpan<byte> bytes)
    {
        var end = QrBlocksHeader;
        if (bytes.Length < end)
            return end;
        for (var block = 0; block < bytes[QrBlocksHeader - 1]; block++)
        {
            if (bytes.Length < end + QrBlockHeader)
                return end + QrBlockHeader;
            end += QrBlockHeader + bytes.Word(end + 1);
        }

        return end;
    }

    public static long Logos(ReadOnlySpan<byte> bytes)
    {
        long end = LogosHeader;
        if (bytes.Length < end)
            return end;
        for (var logo = 0; logo < bytes[LogosHeader - 1]; logo++)
        {
            if (bytes.Length < end + LogoHeader)
                return end + LogoHeader;
            end += LogoHeader + (8L * bytes.Word((int)end) * bytes.Word((int)end + 2));
        }

        return end;
    }

    private static int EndOf(ReadOnlySpan<byte> bytes, byte terminator, int header)
    {
        if (bytes.Length <= header)
            return header + 1;
        var list = bytes[header..Math.Min(bytes.Length, header + LongestList + 1)];
        var at = list.IndexOf(terminator);
        return header + (at >= 0 ? at : Math.Min(list.Length, LongestList)) + 1;
    }
}
