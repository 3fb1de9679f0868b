using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>
/// What can still be read of a LiteDB file and its log. It reads the pages itself, because the engine gives up at the
/// first bad header or index page.
/// </summary>
internal sealed class DamagedFile
{
    private const int PageBytes = PageStream.PageBytes;
    private const int LongestDocument = 17 << 20;

    private readonly IDiskFile data;
    private readonly IDiskFile? log;

    /// <summary>Where the log has a newer, committed version of a page.</summary>
    private readonly Dictionary<uint, long> logged = [];
    private readonly uint pagesInFile;

    public DamagedFile(IDiskFile data, IDiskFile? log)
    {
        this.data = data;
        this.log = log;
        pagesInFile = (uint)(data.Length / PageBytes);
        if (log is not null)
            ReadLog(log);
    }

    /// <summary>Whether a commit is not whole. A last one may never have been confirmed, but nothing shows that.</summary>
    public bool MayHaveLostCommit { get; private set; }

    /// <summary>Pages that are ruined or cut off, not counting the header, which holds no document.</summary>
    public long CountLostPages()
    {
        var ruined = PageIds().LongCount(id => id > 0 && !Page(id).IsSound(id));
        var inUse = (Page(0).LastPage ?? 0) + 1L;
        return ruined + Math.Max(0, inUse - PageIds().LongCount());
    }

    /// <summary>Every whole document, with its size.</summary>
    public IEnumerable<(BsonDocument Document, int Bytes)> Documents()
    {
        foreach (var page in PageIds().Select(Page).Where(page => page.IsData))
            for (var slot = 0; slot < page.Slots; slot++)
                if (page.Block(slot) is { Continues: false } first && Join(first) is var bytes && Parse(bytes) is { } document)
                    yield return (document, bytes.Length);
    }

    /// <summary>The ids of 64 bits that the indexes still know.</summary>
    public IEnumerable<long> Keys() => Keys((page, slot) => page.Key(slot));

    /// <summary>Those of 32 bits, which only the journal has.</summary>
    public IEnumerable<long> JournalKeys() => Keys((page, slot) => page.ShortKey(slot));

    private IEnumerable<long> Keys(Func<LitePage, int, long?> read)
    {
        foreach (var page in PageIds().Select(Page).Where(page => page.IsIndex))
            for (var slot = 0; slot < page.Slots; slot++)
                if (read(page, slot) is { } key)
                    yield return key;
    }

    private static BsonDocument? Parse(byte[] bytes)
    {
        try
        {
            if (bytes.Length < 5 || BitConverter.ToInt32(bytes) != bytes.Length)
                return null;
            var document = BsonSerializer.Deserialize(bytes);
            return BsonSerializer.Serialize(document).Length == bytes.Length ? document : null;
        }
        catch (Exception)
        {
            // Damaged bytes can fail in any way, and that is what is being sifted out.
            return null;
        }
    }

    private IEnumerable<uint> PageIds() =>
        Enumerable.Range(0, (int)pagesInFile).Select(id => (uint)id).Concat(logged.Keys.Where(id => id >= pagesInFile).Order());

    private LitePage Page(uint id) =>
        logged.TryGetValue(id, out var position) ? LitePage.Read(log!, position) : LitePage.Read(data, (long)id * PageBytes);

    private void ReadLog(IDiskFile file)
    {
        var places = Enumerable.Range(0, (int)(file.Length / PageBytes)).ToList();
        var pages = places.ConvertAll(at => LitePage.Read(file, (long)at * PageBytes).InLog);

        // Where the data file's header is ruined, the seals tell which generation it was.
        var stamped = StampedGeneration();
        var generation = pages.Select(page => page.Seal?.Generation).Append(stamped).Max() ?? 0;
        MayHaveLostCommit = stamped < generation;
        try
        {
            // A last commit that is not whole is dropped, since its pages would hide sound ones.
            var review = new LogReview(file, generation);
            MayHaveLostCommit |= review.DropsCommit;
            TakeCommits(file, pages, review.EnginePages, generation);
        }
        catch (Exception e) when (e is ArchiveException or IOException)
        {
            MayHaveLostCommit = true;
            TakeCommits(file, pages, places, generation);
        }
    }

    private long? StampedGeneration() => LitePage.Read(data, 0).LastPage is null ? null : new BufferedData(data).Generation;

    private void TakeCommits(IDiskFile file, List<LogPage> pages, IEnumerable<int> places, long generation)
    {
        // One thread writes, so a transaction's pages lie together.
        List<int> open = [];
        void Take(uint transaction)
        {
            foreach (var position in open.Where(at => pages[at].Transaction == transaction).Select(at => (long)at * PageBytes))
                logged[LitePage.Read(file, position).Id] = position;
            open.Clear();
        }

        var isOutdated = false;
        foreach (var at in places)
        {
            var page = pages[at];
            if (page.Seal is { } seal)
            {
                // The commit before a seal was confirmed, even if the page that says so is ruined. The copy that begins
                // the log's room is written with its own commit, and so confirms nothing.
                isOutdated = seal.Generation < generation;
                var isCopy = seal.Page + 1 + seal.Count == at;
                if (open.Count > 0 && !isOutdated && !isCopy)
                    Take(pages[open[^1]].Transaction);
            }
            else if (page.IsWellFormed && !isOutdated)
            {
                open.Add(at);
                if (page.EndsCommit)
                    Take(page.Transaction);
            }
        }
    }

    private byte[] Join(LitePage.DataBlock first)
    {
        var bytes = new MemoryStream();
        for (var block = first; block is not null && bytes.Length < LongestDocument;)
        {
            bytes.Write(block.Data);
            block = block.Next.Page == LitePage.None ? null : Page(block.Next.Page).Block(block.Next.Slot);
        }

        return bytes.ToArray();
    }
}
