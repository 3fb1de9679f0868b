using System.Collections.Concurrent;
using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>
/// For each full block of jobs, its span of time and a Bloom filter of its keys. A search reads only the blocks that these
/// cannot rule out. A word index in LiteDB would cut the rate of capture fortyfold. Each filter names the rules that it
/// was made by, and one of other rules is not used.
/// </summary>
internal sealed class BlockIndex
{
    public const int BlockJobs = 256;
    private const int ChunkFilters = 32;
    private const int ChunkSpans = 500;

    private readonly LocalArchive archive;
    private readonly Lazy<ConcurrentDictionary<long, Span>> spans;
    private Filter? lastFilter;

    public BlockIndex(LocalArchive archive)
    {
        this.archive = archive;
        spans = new(LoadSpans, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>Held while a block's jobs, summary or ledger are being changed, so that they agree.</summary>
    public SemaphoreSlim Changing { get; } = new(1);

    public static long BlockOf(long sequence) => (sequence - 1) / BlockJobs;

    public static (long First, long Last) JobsOf(long block) => ((block * BlockJobs) + 1, (block + 1) * BlockJobs);

    /// <summary>The blocks that hold the jobs of a range.</summary>
    public static IEnumerable<long> Blocks(long low, long high, bool oldestFirst)
    {
        var count = low > high ? 0 : (int)(BlockOf(high) - BlockOf(low) + 1);
        return Enumerable.Range(0, count).Select(i => oldestFirst ? BlockOf(low) + i : BlockOf(high) - i);
    }

    /// <summary>The rules that the block's filter must have been made by.</summary>
    public string RulesOf(long block) => $"{SearchKeys.Rules}/{archive.Journal.Rereads.LatestIn(block)}";

    public bool IsCurrent(long block) => spans.Value.TryGetValue(block, out var span) && span.Rules == RulesOf(block);

    /// <summary>The stretches of sequence numbers that may hold a match, in the query's order.</summary>
    public IEnumerable<(long Low, long High)> Candidates(JobQuery query, long low, long high)
    {
        var keys = query.Keys();
        var byTime = query.From is not null || query.To is not null;
        if (low > high)
            return [];
        if (keys.Length == 0 && !byTime)
            return [(low, high)];
        var blocks = Blocks(low, high, query.OldestFirst);
        if (byTime)
            blocks = blocks.Where(block => !spans.Value.TryGetValue(block, out var span) || query.Overlaps(span.Earliest, span.Latest));
        if (keys.Length > 0)
            blocks = blocks.Chunk(ChunkFilters).SelectMany(chunk => chunk.Except(RuledOut(chunk, keys)));
        return blocks.Select(JobsOf).Select(jobs => (Math.Max(low, jobs.First), Math.Min(high, jobs.Last)));
    }

    /// <param name="job">With today's reading.</param>
    public bool Admits(StoredJob job)
    {
        var block = BlockOf(job.Sequence);
        var isInSpan = !spans.Value.TryGetValue(block, out var span) || (span.Earliest <= job.Facts.Time && job.Facts.Time <= span.Latest);
        var keys = SearchKeys.Of(job);
        var filter = lastFilter;
        if (filter?.Block != block || job.Sequence == JobsOf(block).First || !filter.MayHoldAll(keys))
            filter = lastFilter = ReadFilters(block, block).FirstOrDefault() ?? new(block, [], "");

        // A reread may have come since the job was read.
        var isReadAlike = job.ReadAs?.Reread == (archive.Journal.Rereads.For(job.Sequence)?.Entry ?? 0) || job.ReadAs is null;
        return isInSpan && (filter.Rules != RulesOf(block) || !isReadAlike || filter.MayHoldAll(keys));
    }

    /// <summary>Stores a job's OCR text. Its block's filter and ledger lack what that says, so they go, and are made again.</summary>
    public async Task SetOcr(StoredJob job, string text)
    {
        var block = BlockOf(job.Sequence);
        await Changing.WaitAsync();
        try
        {
            var span = spans.Value.GetValueOrDefault(block) is { } known ? known with { Rules = "" } : null;
            await archive.Annotate(job.Sequence, "ocr", text, batch =>
            {
                batch.Db.GetCollection(Documents.Filters).Delete(block);
                batch.Db.GetCollection(Documents.Ledgers).Delete(block);
                if (span is not null)
                    batch.Db.GetCollection(Documents.Spans).Upsert(span.ToDocument(block));
            });
            archive.Ledgers.NoteDropped(block);
            if (span is null)
                return;
            spans.Value[block] = span;
            archive.Rebuild.Wake();
        }
        finally
        {
            Changing.Release();
        }
    }

    /// <summary>Stores a block's summary. The caller holds <see cref="Changing"/>.</summary>
    public void Store(long block, string rules, HashSet<int> keys, List<DateTime> times, CancellationToken cancel)
    {
        var span = new Span(times.Min(), times.Max(), rules);
        var bits = BloomFilter.Of(keys);
        var filter = new BsonDocument
        {
            ["_id"] = block,
            ["bits"] = bits,
            ["rules"] = rules,
        };
        void Write(Batch batch)
        {
            batch.Db.GetCollection(Documents.Filters).Upsert(filter);
            batch.Db.GetCollection(Documents.Spans).Upsert(span.ToDocument(block));
        }

        archive.Writer.Write(Write, bits.Length).Wait(cancel);
        spans.Value[block] = span;
    }

    private List<Filter> ReadFilters(long first, long last) =>
        archive
            .Database.Read(db => db.Range(Documents.Filters, first, last, (int)(last - first + 1)))
            .ConvertAll(document => new Filter(document["_id"].AsInt64, document.Binary("bits") ?? [], document.Text("rules")));

    private List<long> RuledOut(long[] blocks, int[] keys) =>
        [
            .. ReadFilters(blocks.Min(), blocks.Max())
                .Where(filter => filter.Rules == RulesOf(filter.Block) && !filter.MayHoldAll(keys))
                .Select(filter => filter.Block),
        ];

    private ConcurrentDictionary<long, Span> LoadSpans()
    {
        var loaded = new ConcurrentDictionary<long, Span>();
        long from = 0;
        while (archive.Database.Read(db => db.Range(Documents.Spans, from, long.MaxValue, ChunkSpans)) is [.., var last] chunk)
        {
            foreach (var span in chunk)
                loaded[span["_id"].AsInt64] = new(new(span["earliest"].AsInt64), new(span["latest"].AsInt64), span.Text("rules"));
            from = last["_id"].AsInt64 + 1;
        }

        return loaded;
    }

    private sealed record Filter(long Block, byte[] Bits, string Rules)
    {
        public bool MayHoldAll(int[] keys) => Bits.Length == 0 || BloomFilter.MayHoldAll(Bits, keys);
    }

    /// <summary>It repeats its filter's rules, since all spans are quick to read and all filters are not.</summary>
    private sealed record Span(DateTime Earliest, DateTime Latest, string Rules)
    {
        public BsonDocument ToDocument(long block) =>
            new()
            {
                ["_id"] = block,
                ["earliest"] = Earliest.Ticks,
                ["latest"] = Latest.Ticks,
                ["rules"] = Rules,
            };
    }
}
