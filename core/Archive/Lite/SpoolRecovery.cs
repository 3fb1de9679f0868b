using LiteDB;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace VirtualPrinter.Archive;

/// <summary>
/// Makes jobs of what one connection left in the spool, a part at a time. Each commit of jobs also notes how far into
/// the connection's bytes they reach, so a recovery that is itself cut short goes on from there and doubles nothing.
/// </summary>
internal sealed class SpoolRecovery(LocalArchive archive, List<SpoolRecovery.Part> parts)
{
    private const int CommitBytes = 4 << 20;
    private const int JobOverheadBytes = 2048;
    private const int SliceBytes = 4096;

    /// <summary>The progress once every job is stored and only the parts are left to delete.</summary>
    private const long Finished = long.MaxValue;

    private readonly string progressKey = $"recovered/{parts[0].Group}";
    private readonly Origin origin = parts[0].Origin is { } json
        ? JsonSerializer.Deserialize(json, ArchiveJson.Default.Origin)!
        : new(archive.Clock.GetUtcNow().UtcDateTime, "unknown", "salvage", "unknown");

    private readonly List<JobDraft> waiting = [];
    private long waitingBytes;
    private int stored;

    /// <returns>How many jobs came of all the connections.</returns>
    public static async Task<int> Run(LocalArchive archive)
    {
        // All is listed before the first wait, after which live connections may add parts of their own.
        var connections = new Queue<SpoolRecovery>(
            ListParts(archive)
                .GroupBy(part => part.Group)
                .Select(group => new SpoolRecovery(archive, [.. group]))
                .OrderBy(connection => connection.origin.Time)
        );
        var count = 0;
        while (connections.TryDequeue(out var connection))
        {
            try
            {
                await connection.StoreJobs();
                await connection.DeleteParts();
            }
            catch (UnstorableException)
            {
                // Its bytes stay in the spool, and must not keep the service from starting.
            }

            count += connection.stored;
        }

        return count;
    }

    private static IEnumerable<Part> ListParts(LocalArchive archive)
    {
        var from = long.MinValue;
        while (archive.Database.Read(db => db.Range(Documents.Spool, from, long.MaxValue, 1)) is [var document])
        {
            yield return Part.Of(document);
            from = document["_id"].AsInt64 + 1;
        }
    }

    /// <summary>What a job takes in memory and in a commit. A few bytes can lay out to megabytes.</summary>
    private static long Weigh(JobDraft draft)
    {
        try
        {
            return draft.Bytes.Length + draft.Read().Reading.Text.Length + JobOverheadBytes;
        }
        catch (OutOfMemoryException)
        {
            // The writer tries again, and then does without the text.
            return CommitBytes;
        }
    }

    private async Task StoreJobs()
    {
        var progress = archive.GetNumber(progressKey) ?? 0;
        if (progress == Finished)
            return;
        var start = Start();
        var memory = await Split(start, progress);

        // A logo that was held while offline has not reached the printer's memory yet.
        if (memory != start.NonVolatile)
            await archive.SaveMemory(origin.Printer, memory);
        await CommitWaiting(Finished);
    }

    /// <returns>The printer's lasting memory after the last byte.</returns>
    private async Task<Store> Split(JobStart start, long progress)
    {
        var finished = new Queue<SplitJob>();
        var splitter = new JobSplitter(start, null, finished.Enqueue);
        foreach (var part in parts.Where(part => part.Hash is null))
        {
            var bytes = Load(part);
            for (var at = 0; at < bytes.Length; at += SliceBytes)
            {
                splitter.Write(bytes.AsSpan(at, Math.Min(SliceBytes, bytes.Length - at)));
                await Take(finished, progress);
            }
        }

        splitter.End(JobEnd.Interrupted);
        await Take(finished, progress);
        return splitter.Printer.NonVolatile;
    }

    private async Task Take(Queue<SplitJob> finished, long progress)
    {
        while (finished.TryDequeue(out var job))
        {
            if (job.StreamEnd <= progress)
                continue;
            waiting.Add(new(origin, job));
            waitingBytes += Weigh(waiting[^1]);
            if (waitingBytes >= CommitBytes)
                await CommitWaiting(job.StreamEnd);
        }
    }

    private async Task CommitWaiting(long progress)
    {
        await archive.Writer.Write(
            batch =>
            {
                batch.Db.SetMeta(progressKey, progress);
                return waiting.ConvertAll(batch.Add);
            },
            waitingBytes
        );
        stored += waiting.Count;
        waiting.Clear();
        waitingBytes = 0;
    }

    private async Task DeleteParts()
    {
        for (var next = 0; next < parts.Count;)
        {
            List<Part> some = [];
            for (var bytes = 0; bytes < CommitBytes && next < parts.Count; bytes += some[^1].Length)
                some.Add(parts[next++]);
            var isLast = next == parts.Count;
            await archive.Writer.Write(batch =>
            {
                foreach (var part in some)
                    batch.Db.GetCollection(Documents.Spool).Delete(part.Id);
                if (isLast)
                    batch.Db.GetCollection(Documents.Meta).Delete(progressKey);
            });
        }
    }

    private JobStart Start()
    {
        var blobs = parts.Where(part => part.Hash is not null).DistinctBy(part => part.Hash).ToDictionary(part => part.Hash!);
        byte[] Fetch(string hash) =>
            blobs.TryGetValue(hash, out var part) ? Load(part) : archive.Blob(null, hash) ?? throw new KeyNotFoundException();
        try
        {
            return JobStart.Unpack(parts[0].Start ?? "", Fetch, BuiltIn.Profiles);
        }
        catch (KeyNotFoundException)
        {
            // Only salvage leaves a spool without its settings. The bytes are still worth keeping.
            return JobStart.PowerOn(BuiltIn.Profiles.Default);
        }
    }

    private byte[] Load(Part part) => archive.Database.Read(db => db.ById(Documents.Spool, part.Id)!["part"].AsBinary);

    /// <summary>A document of the spool without its bytes. One with a hash is a blob that the connection's start needs.</summary>
    internal sealed record Part(long Id, long Group, int Length, string? Hash, string? Origin, string? Start)
    {
        public static Part Of(BsonDocument d) =>
            new(
                d["_id"].AsInt64,
                d["group"].AsInt64,
                d["part"].AsBinary.Length,
                d["hash"].AsString,
                d["origin"].AsString,
                d["start"].AsString
            );
    }
}
