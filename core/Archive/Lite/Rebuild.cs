using System.Diagnostics;

namespace VirtualPrinter.Archive;

/// <summary>How far the stored readings are from being today's, in jobs, to the nearest block.</summary>
internal sealed record RebuildProgress(long Done, long Total);

/// <summary>
/// Brings stored readings and the search index up to date in the background, newest block first: after an upgrade, after
/// a reread, and as blocks fill. Each block says which rules it has, so the work resumes wherever it was cut short. Nothing
/// depends on it but speed, since a job that it has not reached is read from its bytes.
/// </summary>
internal sealed class Rebuild : IDisposable
{
    /// <summary>A commit of this many jobs holds capture up for a few milliseconds.</summary>
    private const int CommitJobs = 64;
    private const int CommitBytes = 1 << 20;

    /// <summary>A reading that packs to more than this is not stored, and is derived each time instead.</summary>
    private const int LargestRevision = 2 << 20;

    private readonly LocalArchive archive;
    private readonly Readings readings;
    private readonly FreshBlocks fresh = new();
    private readonly SemaphoreSlim wake = new(1);
    private readonly Lock onePass = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Task background = Task.CompletedTask;

    /// <summary>The rules under which each block was last gone through that got no summary, being damaged or not yet full.</summary>
    private readonly Dictionary<long, (string Rules, bool WasFull)> unsummarised = [];

    public Rebuild(LocalArchive archive, Readings readings)
    {
        this.archive = archive;
        this.readings = readings;
        if (archive.IsReadOnly)
            return;
        archive.Writer.Stored += job =>
        {
            fresh.Note(job);
            if (job.Sequence % BlockIndex.BlockJobs == 0)
                Wake();
        };
        background = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    /// <summary>Null unless readings are being made again.</summary>
    public RebuildProgress? Progress { get; private set; }

    public void Wake()
    {
        if (wake.CurrentCount == 0)
            wake.Release();
    }

    /// <summary>Goes through every block that is not up to date.</summary>
    public void CatchUp()
    {
        lock (onePass)
        {
            var head = archive.Head.Sequence;
            var blocks = DueBlocks(head);
            var total = Math.Min((long)blocks.Count * BlockIndex.BlockJobs, head - archive.First + 1);
            try
            {
                foreach (var (done, block) in blocks.Index())
                {
                    var started = Stopwatch.GetTimestamp();
                    var headBefore = archive.Head;
                    var hasRevised = TryRenew(block, isFull: BlockIndex.JobsOf(block).Last <= head);
                    if (hasRevised || Progress is not null)
                        Progress = new(Math.Min(total, (done + 1L) * BlockIndex.BlockJobs), total);

                    // While tills are printing, they get the machine for at least half of the time.
                    if (hasRevised && archive.Head != headBefore)
                        closing.Token.WaitHandle.WaitOne(Stopwatch.GetElapsedTime(started));
                }
            }
            finally
            {
                Progress = null;
            }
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
            catch (Exception)
            {
                // A block that is not up to date is only slower to search. The next full block tries again.
            }
        }
    }

    private List<long> DueBlocks(long head)
    {
        List<long> due = [];
        for (var block = BlockIndex.BlockOf(head); head > 0 && block >= BlockIndex.BlockOf(archive.First); block--)
        {
            var state = (archive.Index.RulesOf(block), WasFull: BlockIndex.JobsOf(block).Last <= head);
            if (!archive.Index.IsCurrent(block) && unsummarised.GetValueOrDefault(block) != state)
                due.Add(block);
        }

        return due;
    }

    /// <summary>A block that fails must not keep the older ones from their turn. It is tried again at the next pass.</summary>
    private bool TryRenew(long block, bool isFull)
    {
        try
        {
            return Renew(block, isFull);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return false;
        }
    }

    /// <returns>Whether any job's reading had to be made again.</returns>
    private bool Renew(long block, bool isFull)
    {
        archive.Index.Changing.Wait(closing.Token);
        try
        {
            // If a reread comes meanwhile, these rules are no longer the block's, and it is gone through again.
            var rules = archive.Index.RulesOf(block);
            var (first, last) = BlockIndex.JobsOf(block);
            var isSound = true;
            var hasRevised = false;
            HashSet<int> keys = [];
            List<DateTime> times = [];
            List<JobUpdate> updates = [];
            var inMemory = archive.Journal.Rereads.Latest(first, last) is null ? fresh.Take(block) : null;
            var jobs = inMemory ?? archive.Read(Math.Max(first, archive.First), last, false, closing.Token, _ => isSound = false);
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
                hasRevised |= job.IsDerived;
                if (UpdateOf(job) is { } update)
                    updates.Add(update);
                if (updates.Count >= CommitJobs || updates.Sum(waiting => waiting.Bytes) >= CommitBytes)
                    Commit(updates);
            }

            Commit(updates);

            // A block with a damaged job gets no summary, so that every search comes upon that job and names it.
            if (isFull && isSound && times.Count > 0)
                archive.Index.Store(block, rules, keys, times, closing.Token);
            else
                unsummarised[block] = (rules, isFull);
            return hasRevised;
        }
        finally
        {
            archive.Index.Changing.Release();
        }
    }

    private JobUpdate? UpdateOf(StoredJob job)
    {
        if (!job.IsDerived)
            return null;
        var revision = job.Revision is null ? null : JobDocuments.PackRevision(job.Revision);
        if (revision?.Length > LargestRevision)
            return null;

        // The bytes have just been checked against their hash, so nothing damaged is packed away.
        var packed = job.IsPacked ? null : PackedJob.Of(job.Captured, readings.Parts.Bytes(job));
        return new(job.Sequence, job.ReadAs!.Value, revision, packed);
    }

    private void Commit(List<JobUpdate> updates)
    {
        if (updates.Count == 0)
            return;
        JobUpdate[] own = [.. updates];
        updates.Clear();
        archive.Writer.Write(batch => Array.ForEach(own, batch.Db.UpdateJob), own.Sum(update => update.Bytes)).Wait(closing.Token);
    }
}
