using System.Buffers.Binary;

namespace VirtualPrinter.Archive;

/// <summary>What can be told of one page of the log by itself.</summary>
/// <param name="Seal">Set if the page is a seal.</param>
/// <param name="IsWellFormed">Whether it has the form of a page of LiteDB's. Only a seal shows that its content is right.</param>
/// <param name="Transaction">The number that the pages of a commit share. It rises through the log.</param>
/// <param name="EndsCommit">Whether it is the last page of its commit.</param>
internal sealed record LogPage(Seal? Seal, bool IsWellFormed, uint Transaction, bool EndsCommit)
{
    // LiteDB 5's page header.
    private const int TypeAt = 4;
    private const int TransactionAt = 14;
    private const int ConfirmedAt = 18;
    private const int ItemsAt = 23;
    private const int UsedBytesAt = 24;
    private const int HighestSlotAt = 30;
    private const int HeaderBytes = 32;
    private const int SlotBytes = 4;

    private enum PageType
    {
        Empty,
        Header,
        Collection,
        Index,
        Data,
    }

    public static LogPage Read(ReadOnlySpan<byte> page)
    {
        var transaction = BinaryPrimitives.ReadUInt32LittleEndian(page[TransactionAt..]);
        var isWellFormed = transaction is not (0 or uint.MaxValue) && page[ConfirmedAt] <= 1 && HasBodyOfItsType(page);
        return new(Seal.Read(page), isWellFormed, transaction, isWellFormed && page[ConfirmedAt] == 1);
    }

    private static bool HasBodyOfItsType(ReadOnlySpan<byte> page) =>
        (PageType)page[TypeAt] switch
        {
            PageType.Empty => !page[HeaderBytes..].ContainsAnyExcept((byte)0),
            PageType.Header => page[HeaderBytes..].StartsWith("** This is a LiteDB file **"u8),
            PageType.Collection => page[HeaderBytes..].IndexOf("_id\0"u8) >= 0,
            PageType.Index or PageType.Data => SlotsAgreeWithHeader(page),
            _ => false,
        };

    // The slots are at the far end from the header, so a torn page has lost one or the other.
    private static bool SlotsAgreeWithHeader(ReadOnlySpan<byte> page)
    {
        var slots = page[HighestSlotAt] == byte.MaxValue ? 0 : page[HighestSlotAt] + 1;
        var items = 0;
        var usedBytes = 0;
        for (var slot = 1; slot <= slots; slot++)
        {
            var length = BinaryPrimitives.ReadUInt16LittleEndian(page[^(slot * SlotBytes)..]);
            items += length > 0 ? 1 : 0;
            usedBytes += length;
        }

        return items == page[ItemsAt] && usedBytes == BinaryPrimitives.ReadUInt16LittleEndian(page[UsedBytesAt..]);
    }
}
