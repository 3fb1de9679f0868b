namespace VirtualPrinter.Archive;

/// <summary>One page of a LiteDB 5 file, read without the engine. Damaged bytes give empty answers, never an error.</summary>
internal readonly struct LitePage(byte[] bytes)
{
    public const uint None = uint.MaxValue;

    private const int HeaderBytes = 32;
    private const int SlotBytes = 4;
    private const int HeaderType = 1;
    private const int IndexType = 3;
    private const int DataType = 4;
    private const byte Int32Type = 2;
    private const byte Int64Type = 3;

    public uint Id => BitConverter.ToUInt32(bytes, 0);

    public bool IsIndex => Type == IndexType;

    public bool IsData => Type == DataType;

    public LogPage InLog => LogPage.Read(bytes);

    /// <summary>On the file's header, the last page that is in use.</summary>
    public uint? LastPage => Id == 0 && Type == HeaderType ? BitConverter.ToUInt32(bytes, 64) : null;

    public int Slots => bytes[30] == byte.MaxValue ? 0 : bytes[30] + 1;

    private int Type => bytes[4];

    public static LitePage Read(IDiskFile file, long position)
    {
        var page = new byte[PageStream.PageBytes];
        try
        {
            file.Read(page, position);
        }
        catch (IOException)
        {
            // A bad sector costs its own page only.
            Array.Clear(page);
        }

        return new(page);
    }

    public bool IsSound(uint id) => Id == id && Type <= DataType;

    /// <summary>A slot at the page's end gives the length and position of what it holds.</summary>
    public ReadOnlySpan<byte> Slot(int slot)
    {
        var at = bytes.Length - (SlotBytes * (slot + 1));
        int length = BitConverter.ToUInt16(bytes, at);
        int position = BitConverter.ToUInt16(bytes, at + 2);
        return slot < Slots && position >= HeaderBytes && position + length <= bytes.Length ? bytes.AsSpan(position, length) : [];
    }

    /// <summary>A piece of a document: whether it continues one, where the next piece is, and its data.</summary>
    public DataBlock? Block(int slot) =>
        IsData && Slot(slot) is { Length: > 6 } block ? new(block[0] != 0, Address.Read(block[1..]), block[6..].ToArray()) : null;

    /// <summary>An index node's key, if that has 64 bits.</summary>
    public long? Key(int slot) =>
        KeyBytes(slot) is [Int64Type, .. { Length: >= sizeof(long) } key] ? BitConverter.ToInt64(key) : null;

    /// <summary>An index node's key, if that has 32 bits.</summary>
    public long? ShortKey(int slot) =>
        KeyBytes(slot) is [Int32Type, .. { Length: >= sizeof(int) } key] ? BitConverter.ToInt32(key) : null;

    /// <summary>A node's key follows its count of levels and two addresses for each, and begins with its type.</summary>
    private ReadOnlySpan<byte> KeyBytes(int slot)
    {
        const int FixedBytes = 12;
        const int LevelBytes = 10;
        if (!IsIndex || Slot(slot) is not { Length: > FixedBytes } node)
            return [];
        return node[Math.Min(node.Length, FixedBytes + (LevelBytes * node[1]))..];
    }

    internal readonly record struct Address(uint Page, int Slot)
    {
        public static Address Read(ReadOnlySpan<byte> bytes) => new(BitConverter.ToUInt32(bytes), bytes[4]);
    }

    internal sealed record DataBlock(bool Continues, Address Next, byte[] Data);
}
