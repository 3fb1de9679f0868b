namespace VirtualPrinter.Archive;

/// <summary>
/// The log as LiteDB sees it: the sound commits of the file without their seals, and then the open transaction, which is
/// kept in memory until the sync. A full disk so fails in our code and not inside LiteDB, which does not survive it cleanly.
/// </summary>
internal sealed class BufferedLog : IDiskFile
{
    private const int PageBytes = PageStream.PageBytes;
    private const int ChunkPages = 128;

    /// <summary>How many pages of zeros the file is lengthened by, once it is this long. See <see cref="MakeRoom"/>.</summary>
    private const int RoomPages = 256;

    private static readonly byte[] Zeros = new byte[16 * PageBytes];

    private readonly Lock gate = new();
    private readonly IDiskFile file;
    private readonly BufferedData data;

    /// <summary>Where in the file each committed page is.</summary>
    private readonly List<int> places;

    /// <summary>Room for a seal, and then the open transaction's pages.</summary>
    private readonly List<byte[]> chunks = [];
    private readonly int syncedAtOpen;
    private int pendingPages;
    private int filePages;

    /// <summary>Whether the file is known to hold, on the disk too, only room after its last sound commit.</summary>
    private bool isTrimmed;

    public BufferedLog(IDiskFile file, BufferedData data)
    {
        this.file = file;
        this.data = data;
        var review = new LogReview(file, data.Generation);
        places = [.. review.EnginePages];
        filePages = review.SoundPages;
        syncedAtOpen = review.SyncedPages;
        DroppedCommit = review.DropsCommit;
    }

    public bool DroppedCommit { get; }

    /// <summary>LiteDB sets it only to 0, when a checkpoint has synced the data file. The file follows at <see cref="Trim"/>.</summary>
    public long Length
    {
        get
        {
            lock (gate)
                return (long)(places.Count + pendingPages) * PageBytes;
        }
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value, 0);
            lock (gate)
            {
                places.Clear();
                filePages = 0;
                isTrimmed = false;
                data.NextGeneration();
            }
        }
    }

    /// <summary>The file as far as it is committed now.</summary>
    public Stream Committed()
    {
        lock (gate)
            return new PageStream(file, () => false, syncsOnFlush: false, (long)filePages * PageBytes);
    }

    public int Read(Span<byte> buffer, long position)
    {
        var page = (int)(position / PageBytes);
        var offset = (int)(position % PageBytes);
        buffer = buffer[..Math.Min(buffer.Length, PageBytes - offset)];
        lock (gate)
        {
            if (page < places.Count)
                return file.Read(buffer, ((long)places[page] * PageBytes) + offset);
            if (page >= places.Count + pendingPages)
                return 0;
            Buffered(1 + page - places.Count).Slice(offset, buffer.Length).CopyTo(buffer);
            return buffer.Length;
        }
    }

    public void Write(ReadOnlySpan<byte> bytes, long position)
    {
        lock (gate)
        {
            if (position != Length || bytes.Length != PageBytes)
                throw new IOException("The archive's log takes only whole pages, at its end");
            bytes.CopyTo(Buffered(1 + pendingPages));
            pendingPages++;
        }
    }

    /// <summary>Seals the open transaction and forces it to the disk. If this throws, <see cref="Abandon"/> must follow.</summary>
    public void Sync()
    {
        if (pendingPages == 0)
            return;
        Trim();
        var crc = uint.MaxValue;
        for (var page = 1; page <= pendingPages; page++)
            crc = Seal.Crc(Buffered(page), crc);
        new Seal(data.Generation, filePages, pendingPages, crc).Write(Buffered(0));

        isTrimmed = false;
        for (var page = 0; page <= pendingPages; page += ChunkPages)
        {
            var count = Math.Min(ChunkPages, 1 + pendingPages - page);
            file.Write(chunks[page / ChunkPages].AsSpan(0, count * PageBytes), (long)(filePages + page) * PageBytes);
        }

        MakeRoom(filePages + 1 + pendingPages);
        file.Sync();
        isTrimmed = true;
        lock (gate)
        {
            places.AddRange(Enumerable.Range(filePages + 1, pendingPages));
            filePages += 1 + pendingPages;
            ForgetPending();
        }
    }

    /// <summary>Forgets the open transaction, and takes what was written of it out of the file if the disk allows.</summary>
    public void Abandon()
    {
        lock (gate)
            ForgetPending();
        try
        {
            if (!isTrimmed && data.IsStamped)
                file.Length = (long)filePages * PageBytes;
        }
        catch (IOException)
        {
            // The next commit begins by trying again.
        }
    }

    /// <summary>Cuts off for good whatever follows the last sound commit, so that it cannot mix with the next.</summary>
    public void Trim()
    {
        if (isTrimmed)
            return;
        data.Stamp();
        file.Length = (long)filePages * PageBytes;
        file.Sync();
        isTrimmed = true;
    }

    /// <summary>
    /// Writes again what the last run may not have synced. After a failed sync Linux goes on showing the pages but never
    /// writes them, and a later sync succeeds without them.
    /// </summary>
    public void RewriteLastCommit()
    {
        if (filePages == 0)
            return;
        var page = new byte[PageBytes];
        for (long at = syncedAtOpen; at < filePages; at++)
            file.Write(page.AsSpan(0, file.Read(page, at * PageBytes)), at * PageBytes);
        file.Sync();
    }

    public void Dispose() => file.Dispose();

    /// <summary>
    /// A sync is much quicker if the file does not grow, so a log that is in steady use has zeros written ahead. They begin with
    /// a copy of the last seal, which tells them from a commit that the disk has wiped.
    /// </summary>
    private void MakeRoom(int endPage)
    {
        if (endPage < RoomPages)
            return;
        var end = (long)endPage * PageBytes;
        if (file.Length <= end)
            for (var at = 0; at < RoomPages * PageBytes; at += Zeros.Length)
                file.Write(Zeros, end + at);
        file.Write(Buffered(0)[..Seal.Bytes], end);
    }

    private Span<byte> Buffered(int page)
    {
        if (page / ChunkPages == chunks.Count)
            chunks.Add(new byte[ChunkPages * PageBytes]);
        return chunks[page / ChunkPages].AsSpan(page % ChunkPages * PageBytes, PageBytes);
    }

    private void ForgetPending()
    {
        pendingPages = 0;
        if (chunks.Count > 1)
            chunks.RemoveRange(1, chunks.Count - 1);
    }
}
