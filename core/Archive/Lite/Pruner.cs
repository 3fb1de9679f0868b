using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>Removes the oldest jobs, and puts a record of that in the chain so that the rest still verifies.</summary>
internal static class Pruner
{
    /// <summary>The last job that the centre holds. The key exists once a centre has been configured.</summary>
    public const string ShippedKey = "shipped";

    /// <summary>The date of the last job pruned, in ticks. No job that is left can really be older.</summary>
    private const string PrunedTimeKey = "prunedTime";
    private const int ChunkJobs = 200;

    /// <summary>Jobs can be this far out of order with no clock being wrong: a job is dated when it begins.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromDays(1);
    private static readonly SemaphoreSlim OneAtATime = new(1);

    /// <summary>
    /// What pruning would take: the unbroken run of jobs from the first that are older, shipped and handed on. A job whose date is
    /// plainly wrong neither ends the run nor extends it. It goes once a job that was stored after it is old enough.
    /// </summary>
    public static Pruning? Plan(LocalArchive archive, DateTime before, bool evenUnshipped, CancellationToken cancel = default)
    {
        // Dates in the future are wrong, unless the date asked for is there too: then it may be this clock that is behind.
        var now = archive.Clock.GetUtcNow().UtcDateTime;
        DateTime? future = before < now + Slack ? now + Slack : null;
        var firstKept = archive.Find(new() { From = before, To = future, OldestFirst = true }, cancel).FirstOrDefault()?.Sequence
            ?? archive.Head.Sequence + 1;
        var old = archive.Find(new() { To = before, Cursor = $"{firstKept}" }, cancel);
        if ((before > now ? old.FirstOrDefault() : FirstNotBackdated(old, archive, before, cancel)) is not { } lastOld)
            return null;
        var sentThrough = Math.Min(archive.GetNumber(ShippedKey) ?? long.MaxValue, archive.HandOn.AllThrough);
        var through = evenUnshipped ? lastOld.Sequence : Math.Min(lastOld.Sequence, sentThrough);
        return archive.Get($"{through}") is { } last ? new(archive.First, through, last.Hash, before) : null;
    }

    public static async Task<Pruning?> Run(
        LocalArchive archive,
        DateTime before,
        string who,
        bool evenUnshipped = false,
        CancellationToken cancel = default
    )
    {
        await OneAtATime.WaitAsync(cancel);
        try
        {
            var plan = Plan(archive, before, evenUnshipped, cancel);
            if (plan is not null)
            {
                var json = JsonSerializer.SerializeToUtf8Bytes(plan, ArchiveJson.Default.Pruning);
                var record = JobDraft.OwnRecord(JobKinds.Prune, json, archive.Clock.GetUtcNow().UtcDateTime, who);
                var prunedTime = archive.Find(new() { To = before, Cursor = $"{plan.Through + 1}" }, cancel).FirstOrDefault()?.Facts.Time;
                await archive.Writer.Write(batch =>
                {
                    batch.Add(record);
                    batch.Db.SetMeta("first", plan.Through + 1);
                    if (prunedTime is { } time)
                        batch.Db.SetMeta(PrunedTimeKey, time.Ticks);
                });
                archive.First = plan.Through + 1;
            }

            // In small commits, so that capture goes on. What a crash leaves is swept by the next pruning.
            while (await archive.Writer.Write(batch => Sweep(batch, archive.First)))
                cancel.ThrowIfCancellationRequested();
            return plan;
        }
        finally
        {
            OneAtATime.Release();
        }
    }

    /// <summary>A job dated well before one that was stored earlier may come from a clock that was behind, and so be young.</summary>
    private static StoredJob? FirstNotBackdated(
        IEnumerable<StoredJob> newestFirst,
        LocalArchive archive,
        DateTime before,
        CancellationToken cancel
    )
    {
        var prunedTime = new DateTime(archive.GetNumber(PrunedTimeKey) ?? 0, DateTimeKind.Utc);
        var reached = prunedTime < before ? prunedTime : DateTime.MinValue;
        foreach (var job in newestFirst)
        {
            var wellAfter = job.Facts.Time + Slack;
            if (wellAfter <= reached)
                continue;
            var later = archive.Find(new() { From = wellAfter, To = before, OldestFirst = true }, cancel).FirstOrDefault();
            if (later is null || later.Sequence > job.Sequence)
                return job;
            reached = later.Facts.Time;
        }

        return null;
    }

    private static bool Sweep(Batch batch, long first)
    {
        var ids = batch.Db.Range(Documents.Jobs, 0, first - 1, ChunkJobs).ConvertAll(job => job["_id"].AsInt64);
        foreach (var id in ids)
        {
            batch.Db.GetCollection(Documents.Jobs).Delete(id);
            batch.Db.GetCollection(Documents.Raw).Delete(id);
            if (id % BlockIndex.BlockJobs != 0)
                continue;
            batch.Db.GetCollection(Documents.Filters).Delete(BlockIndex.BlockOf(id));
            batch.Db.GetCollection(Documents.Spans).Delete(BlockIndex.BlockOf(id));
            batch.Db.GetCollection(Documents.Ledgers).Delete(BlockIndex.BlockOf(id));
        }

        return ids.Count > 0;
    }
}
