using System.Buffers.Binary;

namespace VirtualPrinter.Archive;

/// <summary>
/// The data file, with a checkpoint's pages kept in memory until the sync. LiteDB copies every version of a page from the
/// log, and most are versions of the same few.
/// </summary>
internal sealed class BufferedData(IDiskFile file) : IDiskFile
{
    private const int MostPages = 1024;

    // The generation and its checksum lie in a part of the header page that LiteDB does not use.
    private const int GenerationAt = 176;
    private const int ChecksumAt = GenerationAt + sizeof(long);

    private readonly SortedDictionary<long, byte[]> pending = [];

    /// <summary>How many checkpoints the file has taken. It tells the pages of its log from those of an earlier one.</summary>
    public long Generation { get; private set; } = ReadGeneration(file);

    /// <summary>Whether the header, with <see cref="Generation"/> in it, is known to be on the disk.</summary>
    public bool IsStamped { get; private set; }

    public long Length
    {
        get => Flushed().Length;
        set => Flushed().Length = value;
    }

    public int Read(Span<byte> buffer, long position) => Flushed().Read(buffer, position);

    public void Write(ReadOnlySpan<byte> bytes, long position)
    {
        if (pending.Count == MostPages)
            Flushed();
        if (pending.TryGetValue(position, out var page) && page.Length == bytes.Length)
            bytes.CopyTo(page);
        else
            pending[position] = bytes.ToArray();
        if (position == 0)
            WriteGeneration(pending[position]);
    }

    /// <summary>A checkpoint has synced all of the log into this file.</summary>
    public void NextGeneration()
    {
        Generation++;
        IsStamped = false;
    }

    public void Stamp()
    {
        if (IsStamped)
            return;
        var header = new byte[PageStream.PageBytes];
        if (file.Read(header, 0) != header.Length)
            throw new IOException("The archive's header could not be read whole");
        WriteGeneration(header);
        file.Write(header, 0);
        file.Sync();
        IsStamped = true;
    }

    /// <summary>Drops the pages of a checkpoint that failed.</summary>
    public void Abandon() => pending.Clear();

    public void Sync() => Flushed().Sync();

    public void Dispose() => file.Dispose();

    // A file that has never been stamped has zeros there, which is generation 0 with its checksum.
    private static long ReadGeneration(IDiskFile file)
    {
        var header = new byte[PageStream.PageBytes];
        file.Read(header, 0);
        var isSound = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(ChecksumAt)) == Checksum(header);
        return isSound ? BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(GenerationAt)) : 0;
    }

    private static uint Checksum(byte[] header) => Seal.Crc(header.AsSpan(GenerationAt..ChecksumAt), 0);

    private void WriteGeneration(byte[] header)
    {
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(GenerationAt), Generation);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(ChecksumAt), Checksum(header));
    }

    // After a failure the pages are dropped: the log still has them all.
    private IDiskFile Flushed()
    {
        if (pending.Count == 0)
            return file;
        try
        {
            foreach (var (position, page) in pending)
                file.Write(page, position);
            return file;
        }
        finally
        {
            pending.Clear();
        }
    }
}
