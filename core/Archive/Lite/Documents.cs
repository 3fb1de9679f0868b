using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>The collections and their documents, as docs/archive-format.md lists them.</summary>
internal static class Documents
{
    public const string Jobs = "jobs";
    public const string Raw = "raw";
    public const string Blobs = "blobs";
    public const string Spool = "spool";
    public const string Meta = "meta";
    public const string Spans = "spans";
    public const string Filters = "filters";
    public const string Ledgers = "ledgers";
    public const string Journal = "journal";

    public static readonly string[] AllButMeta = [Jobs, Raw, Blobs, Spool, Spans, Filters, Ledgers, Journal];

    public static BsonDocument? ById(this LiteDatabase db, string collection, BsonValue id) =>
        db.GetCollection(collection).FindById(id) is { } document ? FiledUnder(id, document) : null;

    /// <summary>Bounds are parameters because LiteDB caches every distinct expression for good.</summary>
    public static List<BsonDocument> Range(this LiteDatabase db, string collection, long low, long high, int limit, bool descending = false)
    {
        // Only a one-sided test lets LiteDB start a descending walk at the bound.
        var (start, step) = descending ? (high, Query.Descending) : (low, Query.Ascending);
        ILiteQueryable<BsonDocument> Walk() =>
            db.GetCollection(collection).Query().Where(descending ? "_id <= @0" : "_id >= @0", start).OrderBy("_id", step);
        List<BsonDocument> InRange(ILiteQueryableResult<BsonDocument> walk) =>
            [.. walk.Limit(limit).ToEnumerable().TakeWhile(document => document["_id"].AsInt64 is var id && id >= low && id <= high)];

        var documents = InRange(Walk());
        if (documents.Count == limit && documents.Index().All(found => found.Item["_id"] == start + ((long)found.Index * step)))
            return documents;

        // That is the end, a gap, or a damaged id. The index alone answers a query for ids, and tells which.
        var keys = InRange(Walk().Select("{ _id }"));
        if (keys.Count == 0 || keys.Count < documents.Count)
            return documents;
        return [.. Walk().Limit(keys.Count).ToList().Zip(keys, (document, key) => FiledUnder(key["_id"], document))];
    }

    public static BsonValue? GetMeta(this LiteDatabase db, string key) => db.ById(Meta, key)?["value"];

    public static void SetMeta(this LiteDatabase db, string key, BsonValue value) =>
        db.GetCollection(Meta).Upsert(new BsonDocument { ["_id"] = key, ["value"] = value });

    /// <summary>Its id has 32 bits, by which salvage tells a lost entry's number from a lost job's.</summary>
    public static void InsertJournalEntry(this LiteDatabase db, JournalEntry entry) =>
        db.GetCollection(Journal)
            .Insert(
                new BsonDocument
                {
                    ["_id"] = checked((int)entry.Sequence),
                    ["journal"] = entry.Entry,
                    ["previous"] = entry.Previous,
                    ["hash"] = entry.Hash,
                }
            );

    public static JournalEntry ToJournalEntry(BsonDocument document) =>
        new(document.Text("journal"), document.Text("previous"), document.Text("hash")) { Sequence = document["_id"].AsInt64 };

    /// <returns>Empty if the field is damaged.</returns>
    public static string Text(this BsonDocument document, string field) =>
        document[field] is { IsString: true } value ? value.AsString : "";

    public static byte[]? Binary(this BsonDocument? document, string field) =>
        document?[field] is { IsBinary: true } value ? value.AsBinary : null;

    /// <summary>A document repeats its id. If that copy is damaged, it would end a range early, or turn an update on another.</summary>
    private static BsonDocument FiledUnder(BsonValue key, BsonDocument document)
    {
        if (document["_id"] != key)
            document["_id"] = key;
        return document;
    }
}
