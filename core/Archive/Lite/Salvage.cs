using LiteDB;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace VirtualPrinter.Archive;

/// <summary>
/// Copies every whole document out of a damaged archive into a new one; the damaged files are only read. A gap shows
/// lost jobs by itself. A lost end would not, so a job of kind "salvage" records it in the chain.
/// </summary>
internal sealed class Salvage(DamagedFile file, LocalArchive target)
{
    private const int BatchBytes = 1 << 20;

    /// <summary>The spool numbers its parts by the clock, far above any job.</summary>
    private const long FirstSpoolId = 1_000_000_000_000_000;

    private const string User = "command line";

    private readonly JournalSalvage journal = new();
    private readonly HashSet<long> spoolParts = [];
    private Head lastSaved = Head.Genesis;
    private long lastKnown;
    private long jobs;
    private bool hasFormat;

    /// <returns>How many jobs were copied.</returns>
    public static long Run(string damagedFolder, string newFolder)
    {
        var dataPath = Path.Combine(damagedFolder, ArchiveFolder.DataFile);
        var logPath = Path.Combine(damagedFolder, ArchiveFolder.LogFile);
        if (!File.Exists(dataPath))
            throw new InputException($"There is no {ArchiveFolder.DataFile} in {damagedFolder}.");
        ArchiveFolder.RequireUnused(newFolder);
        using var data = new DiskFile(dataPath, readOnly: true);
        using var log = File.Exists(logPath) ? new DiskFile(logPath, readOnly: true) : null;
        using var target = ArchiveFolder.Open(newFolder);
        var salvage = new Salvage(new(data, log), target);
        salvage.Copy();
        salvage.FinishJournal();
        salvage.RecordLostEnd();
        return salvage.jobs;
    }

    // The header that names the collections may be what is lost, so documents are known by their fields. The search
    // index is left out; it is made again.
    private static string? CollectionOf(BsonDocument d) =>
        d["_id"] switch
        {
            { IsInt64: true } when d["entry"].IsString || d["entry"].IsBinary => Documents.Jobs,
            { IsInt64: true } when d["part"].IsBinary && d["group"].IsInt64 => Documents.Spool,
            { IsInt64: true } when d["raw"].IsBinary || d["packed"].IsBinary => Documents.Raw,
            { IsInt32: true } when d["journal"].IsString => Documents.Journal,
            { IsString: true, AsString.Length: 64 } when d["blob"].IsBinary => Documents.Blobs,
            { IsString: true, AsString: { Length: < 200 } and not "format" } when d.ContainsKey("value") => Documents.Meta,
            _ => null,
        };

    /// <summary>An entry that matches its hash knows the job's number better than the id beside it.</summary>
    private static long NumberOf(StoredJob job)
    {
        try
        {
            return RecordCheck.MatchesHash(job) ? job.Facts.Sequence : job.Sequence;
        }
        catch (ArchiveException)
        {
            // It is no entry, and `verify` will say so.
            return job.Sequence;
        }
    }

    /// <returns>Whether its place was free.</returns>
    private static bool Put(LiteDatabase db, Found found)
    {
        var yields = found.IsDoubtful && db.ById(found.Collection, found.Document["_id"]) is not null;
        return !yields && db.GetCollection(found.Collection).Upsert(found.Document);
    }

    private void Copy()
    {
        List<Found> batch = [];
        var batchBytes = 0;
        foreach (var (document, bytes) in file.Documents())
        {
            hasFormat |= document["_id"] == "format";
            if (CollectionOf(document) is not { } collection)
                continue;
            Note(collection, document);
            batch.Add(collection == Documents.Jobs ? TakeJob(document) : new(collection, document, IsDoubtful: false));
            batchBytes += bytes;
            if (batchBytes < BatchBytes)
                continue;
            Store(batch);
            batch = [];
            batchBytes = 0;
        }

        Store(batch);
    }

    private void Note(string collection, BsonDocument document)
    {
        if (collection == Documents.Spool)
            spoolParts.Add(document["_id"].AsInt64);
        if (collection == Documents.Raw)
            lastKnown = Math.Max(lastKnown, document["_id"].AsInt64);
        if (document["_id"] == Pruner.ShippedKey && document["value"].IsNumber)
            lastKnown = Math.Max(lastKnown, document["value"].AsInt64);
        if (collection == Documents.Journal)
            journal.NoteSaved(Documents.ToJournalEntry(document));
    }

    private Found TakeJob(BsonDocument document)
    {
        var filed = JobDocuments.ToJob(document);
        var job = filed with { Sequence = NumberOf(filed) };
        document["_id"] = job.Sequence;
        journal.NoteSaved(job);
        if (job.Sequence > lastSaved.Sequence)
            lastSaved = new(job.Sequence, job.Hash);
        return new(Documents.Jobs, document, IsDoubtful: RecordCheck.EntryFault(filed) is not null);
    }

    private void FinishJournal()
    {
        journal.NoteKnown(file.JournalKeys().DefaultIfEmpty().Max());
        lastKnown = Math.Max(lastKnown, journal.LastJobSeen);
        var now = target.Clock.GetUtcNow().UtcDateTime;
        target.Writer.Write(batch => journal.Finish(batch.Db, lastSaved, now, User)).GetAwaiter().GetResult();
    }

    private void Store(List<Found> documents) =>
        jobs += target
            .Writer.Write(batch => documents.Count(found => Put(batch.Db, found) && found.Collection == Documents.Jobs))
            .GetAwaiter()
            .GetResult();

    private void RecordLostEnd()
    {
        var hasLostOpenBytes = false;
        foreach (var key in file.Keys())
        {
            if (key >= FirstSpoolId)
                hasLostOpenBytes |= !spoolParts.Contains(key);
            else
                lastKnown = Math.Max(lastKnown, key);
        }

        // A job goes without trace only if both its own page and its index's are lost.
        var mayHideLoss = file.CountLostPages() > 1 || file.MayHaveLostCommit || !hasFormat;
        if (lastKnown <= lastSaved.Sequence && !hasLostOpenBytes && !mayHideLoss)
            return;

        // The numbers of jobs that are known to have existed are not given out again.
        var loss = new Loss(lastSaved.Sequence, Math.Max(lastKnown, lastSaved.Sequence));
        var draft = JobDraft.OwnRecord(
            JobKinds.Salvage,
            JsonSerializer.SerializeToUtf8Bytes(loss, ArchiveJson.Default.Loss),
            target.Clock.GetUtcNow().UtcDateTime,
            User
        );
        target
            .Writer.Write(batch =>
            {
                foreach (var blob in draft.Blobs)
                    batch.Keep(blob);
                batch.Db.InsertJob(draft.Link(lastSaved with { Sequence = loss.LastKnown }), draft.Read().Packed);
            })
            .GetAwaiter()
            .GetResult();
    }

    /// <param name="IsDoubtful">Whether its id may be another document's, which it must then not replace.</param>
    private sealed record Found(string Collection, BsonDocument Document, bool IsDoubtful);
}
