using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>A shop's own archive, in LiteDB.</summary>
internal sealed class LocalArchive : ILedgerStore
{
    public const int FormatVersion = 2;

    private const string OcrKey = "ocr";

    /// <summary>Jobs read under one hold of the lock: about a millisecond's worth.</summary>
    private const int ChunkJobs = 64;

    /// <summary>So many unreadable jobs in a row mean that the file's structure is damaged, and not just a page.</summary>
    private const int MostUnreadable = 200;

    private readonly ArchiveWriter? writer;
    private readonly Head headAtOpen;
    private readonly Readings readings;
    private long first;

    public LocalArchive(IDiskFile data, IDiskFile? log, bool readOnly, TimeProvider clock)
    {
        Database = new(data, log, readOnly);
        Clock = clock;
        var format = Database.Read(db => db.GetMeta("format")?.AsInt32);
        var isBlank = Database.Read(db => !db.GetCollectionNames().Any());
        if (Database.IsCutShort)
            throw new ArchiveException(
                "The archive's file is cut short. Restore a backup, or run `vprinter salvage` to copy what is readable into a new one."
            );
        if (format > FormatVersion)
            throw new ArchiveException(
                $"The archive has format {format}, and this version reads up to {FormatVersion}. Upgrade VirtualPrinter."
            );
        if (format is null && !isBlank)
            throw new ArchiveException(
                "The file is not a VirtualPrinter archive, or is damaged. `vprinter salvage` copies what is readable into a new one."
            );
        if (format is null && !readOnly)
            Database.Commit(Initialise);

        first = GetNumber("first") ?? 1;
        OcrThrough = GetNumber(OcrKey) ?? 0;
        headAtOpen = Database
            .Read(db => db.Range(Documents.Jobs, 0, long.MaxValue, 1, descending: true))
            .Select(JobDocuments.ToJob)
            .Select(job => new Head(job.Sequence, job.Hash))
            .FirstOrDefault(Head.Genesis);
        Format = format ?? FormatVersion;
        readings = new(this);
        Journal = new(this);
        Index = new(this);
        Ledgers = new(this);
        HandOn = new(this);
        writer = readOnly ? null : new(Database, headAtOpen, Journal.HeadAtOpen);

        // First in the writer's queue, so that nothing of the new format is stored before it, and a full disk only delays it.
        if (format < FormatVersion)
            writer?.Write(batch => Initialise(batch.Db));
        Rebuild = new(this, readings);
    }

    public Database Database { get; }

    public TimeProvider Clock { get; }

    public BlockIndex Index { get; }

    public LocalLedger Ledgers { get; }

    public LocalJournal Journal { get; }

    public Rebuild Rebuild { get; }

    public HandOnPositions HandOn { get; }

    /// <summary>The data folder; null for an archive that is not in files.</summary>
    public string? Folder { get; init; }

    /// <summary>The format that it had when it was opened. Opening it to write upgrades it.</summary>
    public int Format { get; }

    public bool IsReadOnly => writer is null;

    public ArchiveWriter Writer => writer ?? throw new InputException("The archive is open read-only.");

    public Head Head => writer?.Head ?? headAtOpen;

    /// <summary>The first job that has not been pruned.</summary>
    public long First
    {
        get => Interlocked.Read(ref first);
        set => Interlocked.Exchange(ref first, value);
    }

    /// <summary>Every picture up to this job has been read by OCR.</summary>
    public long OcrThrough { get; private set; }

    /// <summary>Only saved now and then: after a restart, jobs that have their text already are passed over.</summary>
    public void AdvanceOcr(long sequence)
    {
        if (sequence / 1000 != OcrThrough / 1000)
            SetNumber(OcrKey, sequence);
        OcrThrough = sequence;
    }

    public Task<StoredJob> Add(JobDraft draft) => Writer.Write(batch => batch.Add(draft), draft.Bytes.Length, () => draft.Read());

    public long? GetNumber(string key) => Database.Read(db => db.GetMeta(key)?.AsInt64);

    public Task SetNumber(string key, long value) => Writer.Write(batch => batch.Db.SetMeta(key, value));

    /// <summary>Changes a note that lies outside the chain.</summary>
    public Task Annotate(long sequence, string field, BsonValue value, Action<Batch>? also = null) =>
        Writer.Write(batch =>
        {
            if (batch.Db.ById(Documents.Jobs, sequence) is not { } document)
                return;
            document[field] = value;
            batch.Db.GetCollection(Documents.Jobs).Update(document);
            also?.Invoke(batch);
        });

    public Task MarkUnforwarded(long sequence, bool unforwarded) => Annotate(sequence, "unforwarded", unforwarded);

    /// <summary>The real printer has this job, and so the job that it is a copy of.</summary>
    public Task MarkForwarded(StoredJob job) =>
        Task.WhenAll(
            MarkUnforwarded(job.Sequence, false),
            job.Facts.CopyOf is { } original ? MarkUnforwarded(original, false) : Task.CompletedTask
        );

    public IReadOnlyList<ChainSpan> Chains() => [new(null, First, Head)];

    public IEnumerable<StoredJob> Find(JobQuery query, CancellationToken cancel = default)
    {
        var low = First;
        var high = Head.Sequence;
        if (query.Cursor is { } cursor)
        {
            var after =
                long.TryParse(cursor, out var number) && number is >= 0 and < long.MaxValue ? number : throw JobQuery.BadCursor(cursor);
            if (query.OldestFirst)
                low = Math.Max(low, after + 1);
            else
                high = Math.Min(high, after - 1);
        }

        void NoteUnreadable(long sequence) => query.OnSkipped?.Invoke(new($"{sequence}", RecordCheck.Unreadable));
        var spans = Index.Candidates(query, low, high);
        if (query.Text is { HasFigures: true })
        {
            var sieve = new LedgerSieve(this, query);
            spans = spans.SelectMany(span => sieve.Narrow(span.Low, span.High, cancel));
        }

        return spans.SelectMany(span => Read(span.Low, span.High, !query.OldestFirst, cancel, NoteUnreadable)).Matching(query, readings);
    }

    public IEnumerable<LedgerRow> ReadLedger(JobQuery query, CancellationToken cancel) => Ledgers.Read(query, cancel);

    public LedgerBlock? StoredLedger(string? site, long block) => Ledgers.Stored(block);

    public IEnumerable<StoredJob> Walk(string? site, long from, CancellationToken cancel = default) =>
        Read(Math.Max(from, First), Head.Sequence, false, cancel);

    /// <summary>The jobs in a range, less those on a damaged page, which go to <paramref name="onUnreadable"/>.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1068", Justification = "Few callers give the last parameter.")]
    public IEnumerable<StoredJob> Read(
        long low,
        long high,
        bool descending,
        CancellationToken cancel = default,
        Action<long>? onUnreadable = null
    )
    {
        var unreadableInRow = 0;
        while (low <= high)
        {
            cancel.ThrowIfCancellationRequested();
            var next = descending ? high : low;
            List<StoredJob> chunk;
            try
            {
                chunk = ReadChunk(low, high, descending, unreadableInRow > 0 ? 1 : ChunkJobs);
                if (chunk.Count == 0)
                    break;
                next = descending ? Math.Min(high, chunk[^1].Sequence) : Math.Max(low, chunk[^1].Sequence);
                unreadableInRow = 0;
            }
            catch (ArchiveException) when (unreadableInRow < MostUnreadable)
            {
                chunk = TryGet(next, onUnreadable, ref unreadableInRow) is { } alone ? [alone] : [];
            }

            foreach (var job in chunk)
                yield return job;
            if (descending)
                high = next - 1;
            else
                low = next + 1;
        }
    }

    public StoredJob? Get(string id) =>
        StoredJob.ParseId(id) is (null, var sequence)
        && sequence >= First
        && sequence <= Head.Sequence
        && Database.Read(db => db.ById(Documents.Jobs, sequence)) is { } document
            ? JobDocuments.ToJob(document)
            : null;

    public byte[]? Raw(StoredJob job) =>
        job.InlineRaw
        ?? JobDocuments.ToBytes(Database.Read(db => db.ById(Documents.Raw, job.Sequence)))
        ?? Get(job.Id)?.InlineRaw;

    public byte[]? Blob(string? site, string hash) => Database.Read(db => db.ById(Documents.Blobs, hash).Binary("blob"));

    IEnumerable<JournalEntry> IJobStore.Journal(string? site, bool newestFirst) => Journal.Read(newestFirst: newestFirst);

    public Rereads Rereads(string? site) => Journal.Rereads;

    public Layouts Layouts(string? site, bool refresh = false) => Journal.Layouts;

    public IReadOnlyList<ReprintNote> ReprintsOf(StoredJob job) => Journal.Reprints.Of(job.Sequence, Journal.Head.Sequence);

    public bool IsFindable(StoredJob job) => Index.Admits(job);

    public string? PlaceFault(StoredJob job)
    {
        if (job.Sequence >= Head.Sequence)
            return null;
        try
        {
            // A job that was pruned while it was being read has lost its neighbour honestly.
            if (Get($"{job.Sequence + 1}") is not { } next)
                return job.Sequence < First ? null : RecordCheck.Untied;
            if (!RecordCheck.MatchesHash(next))
                return RecordCheck.Untied;
            return next.Previous == job.Hash ? null : RecordCheck.NotFollowed;
        }
        catch (ArchiveException e) when (!e.MayPass)
        {
            return RecordCheck.Untied;
        }
    }

    // Reading never goes outside the chain's span.
    public IEnumerable<(string? Site, long Sequence)> Strays(string? site) => [];

    /// <summary>A printer's stored logos and other lasting memory.</summary>
    public Store LoadMemory(string printer) =>
        Store.Of(
            (Database.Read(db => db.GetMeta("memory/" + printer))?.AsArray ?? [])
                .Select(slot => (Name: slot["slot"].AsString, Bytes: Blob(null, slot["hash"].AsString)))
                .Where(slot => slot.Bytes is not null)
                .Select(slot => KeyValuePair.Create(slot.Name, new Blob(slot.Bytes!)))
        );

    public Task SaveMemory(string printer, Store memory) =>
        Writer.Write(
            batch =>
            {
                foreach (var blob in memory.Items.Values)
                    batch.Keep(blob);
                batch.Db.SetMeta(
                    "memory/" + printer,
                    new BsonArray(memory.Items.Select(slot => new BsonDocument { ["slot"] = slot.Key, ["hash"] = slot.Value.Hash }))
                );
            },
            memory.Size
        );

    public void Dispose()
    {
        Rebuild.Dispose();
        writer?.Dispose();
        Database.Dispose();
    }

    private List<StoredJob> ReadChunk(long low, long high, bool descending, int most) =>
        Database
            .Read(db => db.Range(Documents.Jobs, low, high, (int)Math.Min(most, high - low + 1), descending))
            .ConvertAll(JobDocuments.ToJob);

    private StoredJob? TryGet(long sequence, Action<long>? onUnreadable, ref int unreadableInRow)
    {
        try
        {
            return Get($"{sequence}");
        }
        catch (ArchiveException e) when (!e.MayPass)
        {
            onUnreadable?.Invoke(sequence);
            unreadableInRow++;
            return null;
        }
    }

    // Every collection is made now, so that no later transaction has to change the header's list of them.
    private static void Initialise(LiteDatabase db)
    {
        db.SetMeta("format", FormatVersion);
        foreach (var name in Documents.AllButMeta.Where(name => !db.CollectionExists(name)))
        {
            db.GetCollection(name).Insert(new BsonDocument { ["_id"] = 0L });
            db.GetCollection(name).Delete(0L);
        }
    }
}
