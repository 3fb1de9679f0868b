using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace VirtualPrinter.Archive;

/// <summary>
/// The page that stands before each commit in the log and tells whether all of it reached the disk. Where LiteDB has a
/// page's header it has zeros, so LiteDB passes over it. All of it lies in one sector.
/// </summary>
/// <param name="Generation">How many checkpoints the data file had taken.</param>
/// <param name="Page">Its own place in the log, in pages.</param>
/// <param name="Count">How many pages follow.</param>
/// <param name="Checksum">Their <see cref="Crc"/>.</param>
internal sealed record Seal(long Generation, int Page, int Count, uint Checksum)
{
    /// <summary>How much of its page it takes. The rest is zeros.</summary>
    public const int Bytes = OwnChecksumAt + sizeof(uint);

    private const int MagicAt = 32;
    private const int GenerationAt = 40;
    private const int PageAt = 48;
    private const int CountAt = 52;
    private const int ChecksumAt = 56;
    private const int OwnChecksumAt = 64;

    private static ReadOnlySpan<byte> Magic => "VPCOMMIT"u8;

    /// <summary>CRC-32C without the final inversion, so that it can be carried on. The length is a multiple of 8.</summary>
    public static uint Crc(ReadOnlySpan<byte> bytes, uint crc = uint.MaxValue)
    {
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
            crc = BitOperations.Crc32C(crc, word);
        return crc;
    }

    public static Seal? Read(ReadOnlySpan<byte> page)
    {
        if (!page[MagicAt..].StartsWith(Magic) || page[..MagicAt].ContainsAnyExcept((byte)0))
            return null;
        if (BinaryPrimitives.ReadUInt32LittleEndian(page[OwnChecksumAt..]) != Crc(page[..OwnChecksumAt]))
            return null;
        return new(
            BinaryPrimitives.ReadInt64LittleEndian(page[GenerationAt..]),
            BinaryPrimitives.ReadInt32LittleEndian(page[PageAt..]),
            BinaryPrimitives.ReadInt32LittleEndian(page[CountAt..]),
            BinaryPrimitives.ReadUInt32LittleEndian(page[ChecksumAt..])
        );
    }

    public void Write(Span<byte> page)
    {
        page.Clear();
        Magic.CopyTo(page[MagicAt..]);
        BinaryPrimitives.WriteInt64LittleEndian(page[GenerationAt..], Generation);
        BinaryPrimitives.WriteInt32LittleEndian(page[PageAt..], Page);
        BinaryPrimitives.WriteInt32LittleEndian(page[CountAt..], Count);
        BinaryPrimitives.WriteUInt32LittleEndian(page[ChecksumAt..], Checksum);
        BinaryPrimitives.WriteUInt32LittleEndian(page[OwnChecksumAt..], Crc(page[..OwnChecksumAt]));
    }
}
