using System.Collections.Concurrent;
using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>A shop's ledgers: a small document for each full block, which spares a report reading the block's jobs.</summary>
internal sealed class LocalLedger(LocalArchive archive)
{
    /// <summary>The rules under which each block is known to need no work: it has its ledger, or is too damaged to get one.</summary>
    private readonly ConcurrentDictionary<long, string> settled = new();
    private long dropped;

    /// <summary>No block becomes due while this stays the same.</summary>
    public (long FullBlocks, long Correction, long Dropped) State =>
        (archive.Head.Sequence / BlockIndex.BlockJobs, archive.LatestCorrection(null), Interlocked.Read(ref dropped));

    public IEnumerable<LedgerRow> Read(JobQuery query, CancellationToken cancel)
    {
        void NoteUnreadable(long sequence) => query.OnSkipped?.Invoke(new($"{sequence}", RecordCheck.Unreadable));
        IEnumerable<LedgerRow> ReadJobs(long low, long high) =>
            archive.RowsOf(archive.Read(low, high, descending: false, cancel, NoteUnreadable), query.OnSkipped);

        // A block's filter of words is larger than its ledger, so only its span of time is asked.
        var period = new JobQuery { From = query.From, To = query.To, OldestFirst = true };
        return archive
            .Index.Candidates(period, archive.First, archive.Head.Sequence)
            .SelectMany(span => LedgerBlock.Join(StoredIn(span.Low, span.High, cancel), span.Low, span.High, ReadJobs))
            .Where(query.MatchesRow);
    }

    /// <returns>Null unless the block has a ledger that is whole and of today's rules.</returns>
    public LedgerBlock? Stored(long block)
    {
        try
        {
            var bytes = ReadBytes(block);
            var ledger = PackedLedger.Unpack(bytes, null, block, archive.LedgerRules(null, block));
            if (bytes is not null && ledger is null)
                NoteDropped(block);
            return ledger;
        }
        catch (ArchiveException e) when (!e.MayPass)
        {
            return null;
        }
    }

    /// <summary>Says that the block's ledger is gone or unfit for use.</summary>
    public void NoteDropped(long block)
    {
        if (settled.TryRemove(block, out _))
            Interlocked.Increment(ref dropped);
    }

    /// <summary>The full blocks that may lack today's ledger, newest first.</summary>
    public IEnumerable<long> DueBlocks() =>
        BlockIndex
            .Blocks(archive.First, State.FullBlocks * BlockIndex.BlockJobs, oldestFirst: false)
            .Where(block => settled.GetValueOrDefault(block) != archive.LedgerRules(null, block));

    /// <summary>Gives a full block today's ledger, unless it has that.</summary>
    public void Renew(long block, CancellationToken cancel)
    {
        archive.Index.Changing.Wait(cancel);
        try
        {
            // If a reread or a lesson comes meanwhile, these rules are no longer the block's, and it is due again.
            var rules = archive.LedgerRules(null, block);

            // A damaged page throws here, before the writer can come upon it.
            if (PackedLedger.Unpack(ReadBytes(block), null, block, rules) is null)
                Make(block, rules, cancel);
            settled[block] = rules;
        }
        finally
        {
            archive.Index.Changing.Release();
        }
    }

    private void Make(long block, string rules, CancellationToken cancel)
    {
        var first = Math.Max(BlockIndex.JobsOf(block).First, archive.First);
        var last = BlockIndex.JobsOf(block).Last;
        var isSound = true;
        var jobs = archive.Read(first, last, descending: false, cancel, _ => isSound = false);
        var rows = archive.RowsOf(jobs, _ => isSound = false).ToList();

        // A block with a damaged job gets no ledger, so that every report comes upon that job and names it.
        if (!isSound || rows.Count == 0)
            return;
        var bytes = PackedLedger.Pack(new(first, last, rules, rows));
        void Write(Batch batch)
        {
            // Pruning may have swept the block meanwhile.
            if (last >= archive.First)
                batch.Db.GetCollection(Documents.Ledgers).Upsert(new BsonDocument { ["_id"] = block, ["rows"] = bytes });
        }

        archive.Writer.Write(Write, bytes.Length).Wait(cancel);
    }

    private IEnumerable<LedgerBlock> StoredIn(long low, long high, CancellationToken cancel)
    {
        foreach (var block in BlockIndex.Blocks(low, high, oldestFirst: true))
        {
            cancel.ThrowIfCancellationRequested();
            if (Stored(block) is { } ledger)
                yield return ledger;
        }
    }

    private byte[]? ReadBytes(long block) => archive.Database.Read(db => db.ById(Documents.Ledgers, block).Binary("rows"));
}
