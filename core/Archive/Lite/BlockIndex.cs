using System.Collections.Concurrent;
using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>
/// For each full block of jobs, its span of time and a Bloom filter of its keys, made in the background. A search reads
/// only the blocks that these cannot rule out. A word index in LiteDB would cut the rate of capture fortyfold.
/// </summary>
internal sealed class BlockIndex : IDisposable
{
    public const int BlockJobs = 256;
    private const int ChunkFilters = 32;

    private readonly LocalArchive archive;
    private readonly Lazy<ConcurrentDictionary<long, (DateTime Earliest, DateTime Latest)>> spans;
    private readonly SemaphoreSlim building = new(1);
    private readonly SemaphoreSlim wake = new(1);
    private readonly CancellationTokenSource closing = new();
    private readonly Task background = Task.CompletedTask;
    private long? nextBlock;
    private Tuple<long, byte[]?>? lastFilter;

    public BlockIndex(LocalArchive archive)
    {
        this.archive = archive;
        spans = new(LoadSpans, LazyThreadSafetyMode.PublicationOnly);
        if (archive.IsReadOnly)
            return;
        archive.Writer.Stored += job => _ = job.Sequence % BlockJobs == 0 ? wake.Release() : 0;
        background = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public static long BlockOf(long sequence) => (sequence - 1) / BlockJobs;

    /// <summary>The stretches of sequence numbers that may hold a match, in the query's order.</summary>
    public IEnumerable<(long Low, long High)> Candidates(JobQuery query, long low, long high)
    {
        var keys = query.Keys();
        var byTime = query.From is not null || query.To is not null;
        if (low > high)
            return [];
        if (keys.Length == 0 && !byTime)
            return [(low, high)];
        var count = (int)(BlockOf(high) - BlockOf(low) + 1);
        var blocks = Enumerable.Range(0, count).Select(i => query.OldestFirst ? BlockOf(low) + i : BlockOf(high) - i);
        if (byTime)
            blocks = blocks.Where(block => !spans.Value.TryGetValue(block, out var span) || query.Overlaps(span.Earliest, span.Latest));
        if (keys.Length > 0)
            blocks = blocks.Chunk(ChunkFilters).SelectMany(chunk => chunk.Except(RuledOut(chunk, keys)));
        return blocks.Select(block => (Math.Max(low, (block * BlockJobs) + 1), Math.Min(high, (block + 1) * BlockJobs)));
    }

    public bool Admits(StoredJob job)
    {
        var block = BlockOf(job.Sequence);
        if (lastFilter is not { } cached || cached.Item1 != block || job.Sequence % BlockJobs == 1 || job.Ocr is not null)
            lastFilter = cached = Tuple.Create(block, archive.Database.Read(db => db.ById(Documents.Filters, block)?["bits"].AsBinary));

        // Whether OCR text holds a card number depends on the version that looks.
        var keys = SearchKeys.Of(job).Except(job.Facts.Card ? [] : [SearchKeys.Facet("card")]);
        return (cached.Item2 is null || (cached.Item2.Length > 0 && BloomFilter.MayHoldAll(cached.Item2, keys)))
            && (!spans.Value.TryGetValue(block, out var span) || (span.Earliest <= job.Facts.Time && job.Facts.Time <= span.Latest));
    }

    /// <summary>Stores a job's OCR text, and with it a filter that knows the new words.</summary>
    public async Task SetOcr(StoredJob job, string text)
    {
        await building.WaitAsync();
        try
        {
            var block = BlockOf(job.Sequence);
            var hasFilter = archive.Database.Read(db => db.ById(Documents.Filters, block)) is not null;
            var summary = hasFilter ? Summarise(block, job with { Ocr = text }) : null;
            await archive.Annotate(job.Sequence, "ocr", text, batch =>
            {
                var filters = batch.Db.GetCollection(Documents.Filters);
                if (summary is var (bits, _, _))
                    filters.Upsert(new BsonDocument { ["_id"] = block, ["bits"] = bits });
                else if (hasFilter)
                    filters.Delete(block);
            });
        }
        finally
        {
            building.Release();
        }
    }

    /// <summary>Indexes every full block that is not yet.</summary>
    public void CatchUp()
    {
        building.Wait(closing.Token);
        try
        {
            nextBlock ??= archive.Database.Read(db => db.Range(Documents.Spans, 0, long.MaxValue, 1, descending: true)) is [var last]
                ? last["_id"].AsInt64 + 1
                : 0;
            for (
                var block = Math.Max(nextBlock.Value, BlockOf(archive.First));
                (block + 1) * BlockJobs <= archive.Head.Sequence;
                nextBlock = ++block
            )
            {
                // A block with a damaged job gets no summary, so that every search comes upon that job and names it.
                if (Summarise(block) is not var (bits, earliest, latest))
                    continue;
                var own = block;
                archive
                    .Writer.Write(
                        batch =>
                        {
                            batch.Db.GetCollection(Documents.Filters).Upsert(new BsonDocument { ["_id"] = own, ["bits"] = bits });
                            batch
                                .Db.GetCollection(Documents.Spans)
                                .Upsert(
                                    new BsonDocument
                                    {
                                        ["_id"] = own,
                                        ["earliest"] = earliest.Ticks,
                                        ["latest"] = latest.Ticks,
                                    }
                                );
                        },
                        bits.Length
                    )
                    .Wait(closing.Token);
                if (spans.IsValueCreated)
                    spans.Value[own] = (earliest, latest);
            }
        }
        finally
        {
            building.Release();
        }
    }

    public void Dispose()
    {
        closing.Cancel();
        background.Wait();
    }

    private void Run()
    {
        while (!closing.IsCancellationRequested)
        {
            try
            {
                wake.Wait(closing.Token);
                CatchUp();
            }
            catch (Exception e) when (e is OperationCanceledException or ArchiveException or AggregateException or IOException)
            {
                // A block without a filter is only slower to search. The next full block tries again.
            }
        }
    }

    /// <returns>Null if a job of the block is damaged.</returns>
    private (byte[] Bits, DateTime Earliest, DateTime Latest)? Summarise(long block, StoredJob? changed = null)
    {
        var isWhole = true;
        var keys = new HashSet<int>();
        List<DateTime> times = [];
        foreach (var job in archive.Read((block * BlockJobs) + 1, (block + 1) * BlockJobs, false, closing.Token, _ => isWhole = false))
        {
            if (RecordCheck.Fault(job) is not null)
                return null;
            SearchKeys.Collect(job.Sequence == changed?.Sequence ? changed : job, keys);
            times.Add(job.Facts.Time);
        }

        return isWhole && times.Count > 0 ? (BloomFilter.Of(keys), times.Min(), times.Max()) : null;
    }

    private List<long> RuledOut(long[] blocks, int[] keys) =>
        archive
            .Database.Read(db => db.Range(Documents.Filters, blocks.Min(), blocks.Max(), blocks.Length))
            .Where(filter => filter["bits"].AsBinary is { Length: > 0 } bits && !BloomFilter.MayHoldAll(bits, keys))
            .Select(filter => filter["_id"].AsInt64)
            .ToList();

    private ConcurrentDictionary<long, (DateTime, DateTime)> LoadSpans()
    {
        var loaded = new ConcurrentDictionary<long, (DateTime, DateTime)>();
        for (
            long from = 0;
            archive.Database.Read(db => db.Range(Documents.Spans, from, long.MaxValue, 500)) is [.., var last] chunk;
            from = last["_id"].AsInt64 + 1
        )
            foreach (var span in chunk)
                loaded[span["_id"].AsInt64] = (new(span["earliest"].AsInt64), new(span["latest"].AsInt64));
        return loaded;
    }
}
