namespace VirtualPrinter.Archive;

/// <summary>Brings a block's stored readings and its summary in the search index up to date. It is for one thread at a time.</summary>
internal sealed class IndexRenewal(LocalArchive archive, Readings readings, FreshBlocks fresh)
{
    /// <summary>A till may have to wait for one commit. That of so many jobs takes about as long as its own.</summary>
    private const int CommitJobs = 16;
    private const int CommitBytes = 1 << 20;

    /// <summary>A reading that packs to more than this is not stored, and is derived each time instead.</summary>
    private const int LargestRevision = 2 << 20;

    /// <summary>The rules under which each block was last gone through that got no summary, being damaged or not yet full.</summary>
    private readonly Dictionary<long, (string Rules, bool WasFull)> unsummarised = [];

    /// <summary>The blocks that are not up to date, newest first.</summary>
    public List<long> DueBlocks(long head)
    {
        List<long> due = [];
        foreach (var block in BlockIndex.Blocks(archive.First, head, oldestFirst: false))
        {
            var state = (archive.Index.RulesOf(block), WasFull: BlockIndex.JobsOf(block).Last <= head);
            if (!archive.Index.IsCurrent(block) && unsummarised.GetValueOrDefault(block) != state)
                due.Add(block);
        }

        return due;
    }

    /// <param name="onRevised">Called after each job that had to be read again, which is the slow work.</param>
    public void Renew(long block, bool isFull, Action onRevised, CancellationToken cancel)
    {
        archive.Index.Changing.Wait(cancel);
        try
        {
            // If a reread comes meanwhile, these rules are no longer the block's, and it is gone through again.
            var rules = archive.Index.RulesOf(block);
            var (first, last) = BlockIndex.JobsOf(block);
            var isSound = true;
            HashSet<int> keys = [];
            List<DateTime> times = [];
            var updates = new Updates(archive.Writer, cancel);
            var inMemory = archive.Journal.Rereads.LatestIn(block) == 0 ? fresh.Take(block) : null;
            var jobs = inMemory ?? archive.Read(Math.Max(first, archive.First), last, false, cancel, _ => isSound = false);
            foreach (var stored in jobs)
            {
                if (inMemory is null && RecordCheck.Fault(stored) is not null)
                {
                    isSound = false;
                    continue;
                }

                var job = readings.Current(stored);
                SearchKeys.Collect(job, keys);
                times.Add(job.Facts.Time);
                if (!job.IsDerived)
                    continue;
                onRevised();
                if (UpdateOf(job) is { } update)
                    updates.Add(update);
            }

            updates.Commit();

            // A block with a damaged job gets no summary, so that every search comes upon that job and names it.
            if (isFull && isSound && times.Count > 0)
                archive.Index.Store(block, rules, keys, times, cancel);
            else
                unsummarised[block] = (rules, isFull);
        }
        finally
        {
            archive.Index.Changing.Release();
        }
    }

    private JobUpdate? UpdateOf(StoredJob job)
    {
        var revision = job.Revision is null ? null : JobDocuments.PackRevision(job.Revision);
        if (revision?.Length > LargestRevision)
            return null;

        // The bytes have just been checked against their hash, so nothing damaged is packed away.
        var packed = job.IsPacked ? null : PackedJob.Of(job.Captured, readings.Parts.Bytes(job));
        return new(job.Sequence, job.ReadAs!.Value, revision, packed);
    }

    /// <summary>Gathers changes to jobs into small commits.</summary>
    private sealed class Updates(ArchiveWriter writer, CancellationToken cancel)
    {
        private readonly List<JobUpdate> waiting = [];
        private long bytes;

        public void Add(JobUpdate update)
        {
            waiting.Add(update);
            bytes += update.Bytes;
            if (waiting.Count >= CommitJobs || bytes >= CommitBytes)
                Commit();
        }

        public void Commit()
        {
            if (waiting.Count == 0)
                return;
            JobUpdate[] own = [.. waiting];
            writer.WriteInBulk(batch => Array.ForEach(own, batch.Db.UpdateJob), bytes).Wait(cancel);
            waiting.Clear();
            bytes = 0;
        }
    }
}
