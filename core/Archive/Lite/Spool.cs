using LiteDB;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace VirtualPrinter.Archive;

/// <summary>
/// One connection's bytes that are in no job yet, kept on disk so that a crash loses none. Jobs enter the archive and
/// their bytes leave the spool in one commit, so none is doubled either.
/// </summary>
internal sealed class Spool(LocalArchive archive)
{
    private const int PartBytes = 4 << 20;

    // Seeded from the clock so that parts left by an earlier run keep their numbers to themselves.
    private static long lastId = DateTime.UtcNow.Ticks;

    private List<long> parts = [];
    private Task lastCommit = Task.CompletedTask;

    public bool IsEmpty => parts.Count == 0;

    /// <summary>Whether the archive holds bytes that are in no job yet.</summary>
    public static bool HoldsAny(LocalArchive archive) => archive.Database.Read(db => db.GetCollection(Documents.Spool).Query().Exists());

    /// <summary>Makes jobs of what a crash or a power cut left, as the printer would have split it.</summary>
    /// <returns>How many jobs came of it.</returns>
    public static Task<int> Recover(LocalArchive archive) => SpoolRecovery.Run(archive);

    /// <summary>In one commit: adds the jobs, drops what was spooled if asked, and spools more.</summary>
    /// <param name="jobs">Finished jobs.</param>
    /// <param name="release">Whether the bytes spooled so far are no longer needed.</param>
    /// <param name="header">Where the new bytes came from and the state before them; needed if they are the first.</param>
    /// <param name="more">Bytes to add.</param>
    public Task<List<StoredJob>> Commit(List<JobDraft> jobs, bool release, (Origin Origin, JobStart Start)? header, ReadOnlySpan<byte> more)
    {
        var dropped = release ? parts : [];
        if (release)
            parts = [];
        List<BsonDocument> added = [];

        // Writing over a part costs LiteDB much less than deleting one and inserting another.
        long? reused = dropped is [var old, ..] && !more.IsEmpty ? old : null;
        BsonDocument Add(byte[] bytes)
        {
            parts.Add((added.Count == 0 ? reused : null) ?? Interlocked.Increment(ref lastId));
            added.Add(
                new()
                {
                    ["_id"] = parts[^1],
                    ["group"] = parts[0],
                    ["part"] = bytes,
                }
            );
            return added[^1];
        }

        var isFirst = IsEmpty;
        for (var at = 0; at < more.Length; at += PartBytes)
            Add(more.Slice(at, Math.Min(PartBytes, more.Length - at)).ToArray());
        if (isFirst && !more.IsEmpty && header is var (origin, start))
        {
            var packed = JobContent.Pack(start);
            added[0]["origin"] = JsonSerializer.Serialize(origin, ArchiveJson.Default.Origin);
            added[0]["start"] = packed[0].Hash;
            foreach (var blob in packed.Where(blob => !archive.Writer.Holds(blob)))
                Add(blob.Bytes)["hash"] = blob.Hash;
        }

        var commit = archive.Writer.Write(
            batch =>
            {
                var spool = batch.Db.GetCollection(Documents.Spool);
                foreach (var id in dropped.Where(id => id != reused))
                    spool.Delete(id);
                foreach (var part in added)
                    spool.Upsert(part);
                return jobs.ConvertAll(batch.Add);
            },
            more.Length + jobs.Sum(job => job.Bytes.Length + 2048L),
            () => jobs.ForEach(job => job.Read())
        );
        var stored = lastCommit.IsCompletedSuccessfully ? commit : After(lastCommit, commit);
        lastCommit = stored;
        return stored;
    }

    // A confirmation covers all that came before it, so none is given once something was refused.
    private static async Task<T> After<T>(Task earlier, Task<T> commit)
    {
        await earlier;
        return await commit;
    }
}

internal static class JobEndNames
{
    public static string Name(this JobEnd end) => end.ToString().ToLowerInvariant();
}
