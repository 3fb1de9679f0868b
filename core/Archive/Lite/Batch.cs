using System.Collections.Concurrent;
using System.Text;
using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>One transaction's view: the chain's end so far, and what to announce once it is on disk.</summary>
internal sealed class Batch(LiteDatabase db, Head head, Head journal, ConcurrentDictionary<string, bool> knownBlobs)
{
    /// <summary>The most that LiteDB takes in one document.</summary>
    private const int DocumentBytes = 2047 * 8150;

    /// <summary>Kept free in a job's document for its hashes, its bytes if they are few, and later notes.</summary>
    private const int SpareBytes = 8 << 10;

    private const int MostOcrBytes = 3 * Limits.Characters;

    public LiteDatabase Db => db;

    public Head Head { get; private set; } = head;

    public Head JournalHead { get; private set; } = journal;

    /// <summary>Whether jobs are stored with nothing derived from their bytes, because with it they could not be.</summary>
    public bool DropsReadings { get; init; }

    public List<StoredJob> Added { get; } = [];

    public HashSet<string> NewBlobs { get; } = [];

    public StoredJob Add(JobDraft draft)
    {
        var job = DropsReadings ? null : draft.Link(Head, JournalHead);
        if (job is null || !FitsInDocument(job))
        {
            draft = draft.WithoutReading();
            job = draft.Link(Head, JournalHead);
        }

        foreach (var blob in draft.Blobs)
            Keep(blob);
        db.InsertJob(job, draft.Read().Packed);
        Head = new(job.Sequence, job.Hash);
        Added.Add(job);
        return job;
    }

    /// <summary>Adds an entry to the journal.</summary>
    public JournalEntry Record(DateTime time, string kind, string? user, object? details)
    {
        var entry = JournalEntry.Link(JournalHead, new(0, JobDraft.ToMilliseconds(time), kind, $"{Head}", user), details);
        db.InsertJournalEntry(entry);
        JournalHead = entry.Head;
        return entry;
    }

    public void Keep(Blob blob)
    {
        if (knownBlobs.ContainsKey(blob.Hash) || !NewBlobs.Add(blob.Hash) || db.ById(Documents.Blobs, blob.Hash) is not null)
            return;
        db.GetCollection(Documents.Blobs).Insert(new BsonDocument { ["_id"] = blob.Hash, ["blob"] = blob.Bytes });
    }

    private static bool FitsInDocument(StoredJob job)
    {
        string[] fields = [job.Entry, job.Text, job.Joined, job.Findings];
        var laterBytes = job.Facts.ImageOnly ? MostOcrBytes : 0;
        return fields.Sum(Encoding.UTF8.GetByteCount) + laterBytes + SpareBytes <= DocumentBytes;
    }
}
