using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>A shop's journal: what happened to the service and its archive, in a chain of its own. It is never pruned.</summary>
internal sealed class LocalJournal
{
    /// <summary>Lists the entries that are rereads, so that opening the archive need not read the whole journal.</summary>
    public const string RereadsKey = "rereads";

    /// <summary>Lists the entries that teach or forget a layout, likewise.</summary>
    public const string LessonsKey = "lessons";
    private const int ChunkEntries = 64;

    private readonly LocalArchive archive;
    private readonly Head headAtOpen;
    private readonly Lock loading = new();

    public LocalJournal(LocalArchive archive)
    {
        this.archive = archive;
        headAtOpen = Chunk(int.MaxValue, newestFirst: true) is [var last, ..] ? last.Head : Head.Genesis;
        Rereads = new(Load(RereadsKey));
        Layouts = new(Load(LessonsKey));
        Reprints = new(() => Read(newestFirst: true));
    }

    public Head Head => archive.IsReadOnly ? headAtOpen : archive.Writer.JournalHead;

    public Rereads Rereads { get; private set; }

    public Layouts Layouts { get; private set; }

    public ReprintIndex Reprints { get; }

    /// <summary>Where the writer goes on from.</summary>
    public Head HeadAtOpen => headAtOpen;

    /// <summary>Completes when the entry is on disk. While the disk is at fault it waits, and keeps the time of this call.</summary>
    /// <param name="kind">One of <see cref="JournalKinds"/>.</param>
    /// <param name="user">Who did it; null for the service itself.</param>
    /// <param name="details">An object whose properties go into the entry.</param>
    public Task<JournalEntry> Add(string kind, string? user = null, object? details = null)
    {
        var time = archive.Clock.GetUtcNow().UtcDateTime;
        return archive.Writer.Write(batch => batch.Record(time, kind, user, details));
    }

    /// <summary>Records rereads in one commit. Searches follow at once, and stored readings are made again in the background.</summary>
    public async Task Reread(IReadOnlyList<RereadOrder> orders, string user)
    {
        var time = archive.Clock.GetUtcNow().UtcDateTime;
        await archive.Writer.Write(batch =>
        {
            var added = orders.Select(order => (BsonValue)batch.Record(time, JournalKinds.Reread, user, order).Sequence).ToList();
            batch.Db.SetMeta(RereadsKey, new BsonArray(Listed(batch.Db, RereadsKey).Concat(added)));
        });
        lock (loading)
            Rereads = new(Load(RereadsKey));
        archive.Rebuild.Wake();
    }

    /// <summary>Teaches or forgets a rule. Figures follow at once, and stored ones are made again in the background.</summary>
    public async Task Teach(Lesson lesson, string user)
    {
        var time = archive.Clock.GetUtcNow().UtcDateTime;
        await archive.Writer.Write(batch =>
        {
            BsonValue added = batch.Record(time, JournalKinds.Layout, user, lesson).Sequence;
            batch.Db.SetMeta(LessonsKey, new BsonArray(Listed(batch.Db, LessonsKey).Append(added)));
        });
        lock (loading)
            Layouts = new(Load(LessonsKey));
        archive.Rebuild.Wake();
    }

    /// <summary>The entries after one, or with <paramref name="newestFirst"/> from the head back to it.</summary>
    public IEnumerable<JournalEntry> Read(long after = 0, bool newestFirst = false)
    {
        var end = Head.Sequence;
        var next = newestFirst ? end : after + 1;
        while (next > after && next <= end && Chunk(next, newestFirst) is [.., var last] chunk)
        {
            foreach (var entry in chunk.Where(entry => entry.Sequence > after && entry.Sequence <= end))
                yield return entry;
            next = newestFirst ? Math.Min(next, last.Sequence) - 1 : Math.Max(next, last.Sequence) + 1;
        }
    }

    private static BsonArray Listed(LiteDatabase db, string key) => db.GetMeta(key) is { IsArray: true } listed ? listed.AsArray : [];

    private List<JournalEntry> Chunk(long from, bool newestFirst) =>
        archive.Database.Read(db =>
            db.Range(Documents.Journal, newestFirst ? 1 : from, newestFirst ? from : int.MaxValue, ChunkEntries, newestFirst)
                .ConvertAll(Documents.ToJournalEntry)
        );

    private List<JournalEntry> Load(string key) =>
        archive.Database.Read(db =>
            Listed(db, key).Select(id => db.ById(Documents.Journal, id)).OfType<BsonDocument>().Select(Documents.ToJournalEntry).ToList()
        );
}
