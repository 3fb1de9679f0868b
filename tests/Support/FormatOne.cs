using LiteDB;

namespace VirtualPrinter.Tests;

/// <summary>Writes text receipts as format 1 does, for archives larger than a fixture can be.</summary>
internal static class FormatOne
{
    public static Head Write(IDiskFile data, IDiskFile log, IEnumerable<JobDraft> drafts)
    {
        using var database = new Database(data, log, readOnly: false);
        var head = Head.Genesis;
        database.Commit(db => db.SetMeta("format", 1));
        foreach (var some in drafts.Chunk(1000))
        {
            database.Commit(db => head = some.Aggregate(head, (previous, draft) => Insert(db, previous, draft)));
            database.Checkpoint();
        }

        database.Checkpoint(force: true);
        return head;
    }

    private static Head Insert(LiteDatabase db, Head previous, JobDraft draft)
    {
        var reading = draft.Read().Reading;
        var facts = draft.Read().Facts with { Sequence = previous.Sequence + 1, Reader = 1 };
        var entry = System.Text.Json.JsonSerializer.Serialize(facts, ArchiveJson.Default.JobFacts);
        var head = new Head(facts.Sequence, Chain.Link(previous.Hash, Chain.Digest(entry)));
        foreach (var blob in draft.Blobs.Where(blob => db.ById(Documents.Blobs, blob.Hash) is null))
            db.GetCollection(Documents.Blobs).Insert(new BsonDocument { ["_id"] = blob.Hash, ["blob"] = blob.Bytes });
        var document = new BsonDocument
        {
            ["_id"] = head.Sequence,
            ["entry"] = entry,
            ["text"] = reading.Text,
            ["joined"] = reading.Joined,
            ["findings"] = reading.Findings,
            ["previous"] = previous.Hash,
            ["hash"] = head.Hash,
            ["raw"] = draft.Bytes,
        };
        db.GetCollection(Documents.Jobs).Insert(document);
        return head;
    }
}
