using System.Text;
using System.Text.Json;
using LiteDB;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace VirtualPrinter.Archive;

/// <summary>
/// A job's documents. Format 1 has its text and bytes as plain fields, and format 2 has them packed. An archive may hold
/// both for as long as it likes, which is why an upgrade can be cut short anywhere.
/// </summary>
internal static class JobDocuments
{
    private static readonly string[] PlainFields = ["text", "joined", "findings", "raw"];
    private static readonly string[] ChainFields = ["entry", "previous", "hash"];

    /// <summary>Rules that no version has, so that the reading is derived and stored again.</summary>
    private static readonly Edition NoEdition = new(0);

    public static void InsertJob(this LiteDatabase db, StoredJob job, PackedJob packed)
    {
        var document = new BsonDocument
        {
            ["_id"] = job.Sequence,
            ["entry"] = Shorthand.Write(job.Entry),
            ["previous"] = Shorthand.Write(job.Previous),
            ["hash"] = Shorthand.Write(job.Hash),
        };
        if (job.Unforwarded)
            document["unforwarded"] = true;
        SetBody(db, document, packed);
        if (packed.Body.Length >= PageFilling.LeastWorthwhileBytes)
            PageFilling.Append(db, Documents.Jobs, document);
        else
            db.GetCollection(Documents.Jobs).Insert(document);
    }

    /// <summary>Stores a later reading. The entry and the hashes stay, and a job that has been pruned meanwhile stays so.</summary>
    public static void UpdateJob(this LiteDatabase db, JobUpdate update)
    {
        if (db.ById(Documents.Jobs, update.Sequence) is not { } document)
            return;
        if (update.Packed is { } packed)
        {
            foreach (var field in PlainFields)
                document.Remove(field);
            foreach (var field in ChainFields)
                document[field] = Shorthand.Write(Shorthand.Read(document[field]));
            SetBody(db, document, packed);
        }

        document["reader"] = update.ReadAs.Reader;
        document["reread"] = update.ReadAs.Reread;
        if (update.Revision is { } revision)
            document["revision"] = revision;
        else
            document.Remove("revision");
        db.GetCollection(Documents.Jobs).Update(document);
    }

    public static StoredJob ToJob(BsonDocument document)
    {
        var isPacked = document.ContainsKey("body");
        var parts = isPacked ? Packing.Unpack(document.Binary("body")) : [];
        string Text(int part, string field)
        {
            if (!isPacked)
                return document.Text(field);
            if (part == 0 && parts is [var spelled, _, _, var bytes, var letters])
                return Alphabet.Read(spelled, letters, bytes);
            return part < parts.Length ? Encoding.UTF8.GetString(parts[part]) : "";
        }

        var revision = UnpackRevision(document.Binary("revision"));
        var hasLostRevision = revision is null && document.ContainsKey("revision");
        Edition? readAs = null;
        if (document["reader"].IsInt32 && document["reread"].IsInt64)
            readAs = new(document["reader"].AsInt32, document["reread"].AsInt64);
        string Chained(string field) => Shorthand.Read(document[field]);
        return new(Chained("entry"), Text(0, "text"), Text(1, "joined"), Text(2, "findings"), Chained("previous"), Chained("hash"))
        {
            Sequence = document["_id"].AsInt64,
            Ocr = document["ocr"].IsString ? document["ocr"].AsString : null,
            Unforwarded = document["unforwarded"] == true,
            InlineRaw = parts is [_, _, _, var raw, ..] ? [.. raw] : document.Binary("raw"),
            IsPacked = isPacked,
            Revision = revision,
            ReadAs = hasLostRevision ? NoEdition : readAs,
        };
    }

    /// <summary>The bytes in a document of the "raw" collection.</summary>
    public static byte[]? ToBytes(BsonDocument? document) =>
        Packing.Unpack(document.Binary("packed")) is [var whole] ? whole.Array : document.Binary("raw");

    public static byte[] PackRevision(Reading reading) =>
        Packing.Pack([JsonSerializer.SerializeToUtf8Bytes(reading, ArchiveJson.Default.Reading)]);

    private static void SetBody(LiteDatabase db, BsonDocument document, PackedJob packed)
    {
        document["body"] = packed.Body;
        if (packed.Bytes is { } apart)
            PageFilling.Grow(db, Documents.Raw, new() { ["_id"] = document["_id"], ["packed"] = apart });
    }

    /// <returns>Null if there is none or it is damaged. It can always be derived again.</returns>
    private static Reading? UnpackRevision(byte[]? packed)
    {
        try
        {
            return Packing.Unpack(packed) is [var json]
                && JsonSerializer.Deserialize(json, ArchiveJson.Default.Reading)
                    is { Text: not null, Joined: not null, Findings: not null, Kind: not null, Diagnostics: not null } reading
                ? reading
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

/// <summary>A job's later reading, ready to be stored.</summary>
/// <param name="Sequence">The job.</param>
/// <param name="ReadAs">The rules that it was read by.</param>
/// <param name="Revision">That reading, packed; null if it is the one from capture.</param>
/// <param name="Packed">Set for a job that is still in format 1.</param>
internal sealed record JobUpdate(long Sequence, Edition ReadAs, byte[]? Revision, PackedJob? Packed)
{
    public int Bytes => (Revision?.Length ?? 0) + (Packed?.Body.Length ?? 0) + (Packed?.Bytes?.Length ?? 0);
}
