using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>
/// Stores documents so that they fill their pages. LiteDB puts a new document only where it fits whole, and never on a page that
/// is 70% full. But one that grows may fill the page that it is on, and go on in the next.
/// </summary>
internal static class PageFilling
{
    /// <summary>A smaller document leaves under 300 bytes unused, which is not worth three more writes.</summary>
    public const int LeastWorthwhileBytes = 1000;

    /// <summary>Stores a document by growing it from its id alone.</summary>
    public static void Grow(LiteDatabase db, string name, BsonDocument document)
    {
        var collection = db.GetCollection(name);
        collection.Upsert(Bare(document));
        collection.Update(document);
    }

    /// <summary>Inserts a document with the next number. The one before shrinks for a moment, so that its page takes one more.</summary>
    public static void Append(LiteDatabase db, string name, BsonDocument document)
    {
        var collection = db.GetCollection(name);
        if (db.ById(name, document["_id"].AsInt64 - 1) is not { } before || !IsSmall(before))
        {
            collection.Insert(document);
            return;
        }

        collection.Update(Bare(before));
        collection.Insert(Bare(document));
        collection.Update(before);
        collection.Update(document);
    }

    private static BsonDocument Bare(BsonDocument document) => new() { ["_id"] = document["_id"] };

    private static bool IsSmall(BsonDocument document) => BsonSerializer.Serialize(document).Length < PageStream.PageBytes;
}
