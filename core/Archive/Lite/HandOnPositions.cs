using LiteDB;

namespace VirtualPrinter.Archive;

/// <summary>How far one destination has got.</summary>
/// <param name="Through">Every job up to this one is handed on, or was passed over.</param>
/// <param name="Tag">Random, so that the names of this archive's copies differ from another's.</param>
internal sealed record HandOnPosition(long Through, string Tag)
{
    /// <summary>The job that the settings last said to start from. It is obeyed once.</summary>
    public long? FromJob { get; init; }

    /// <summary>The folder that copies last went to.</summary>
    public string? Folder { get; init; }

    /// <summary>The type of that folder's file system, unless it was on the system's own disk.</summary>
    public string? Volume { get; init; }
}

/// <summary>A destination as the API gives it.</summary>
/// <param name="Kind">"copy" or "webhook".</param>
/// <param name="Destination">The folder, or the receiver's scheme, host and port.</param>
/// <param name="Backlog">The jobs that are still to be handed on.</param>
/// <param name="Fault">Why they wait; null while it works.</param>
/// <param name="PassedOver">How many lost or damaged jobs it has left out since the service started.</param>
internal sealed record HandOnStatus(string Kind, string Destination, long Backlog, string? Fault, long PassedOver)
{
    /// <summary>The latest fault since the service started, even if it has passed.</summary>
    public string? LastFault { get; init; }

    public DateTime? LastFaultTime { get; init; }

    /// <summary>What an operator should know, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The stored positions of the folder of copies and the webhook. They lie outside the chain, and pruning waits for them.</summary>
internal sealed class HandOnPositions(LocalArchive archive)
{
    public const string Copy = "copy";
    public const string Webhook = "webhook";

    /// <summary>The destinations that are following the archive now. The service sets this.</summary>
    public Func<IReadOnlyList<HandOnStatus>> Statuses { get; set; } = () => [];

    /// <summary>The last job that every destination has had, whether or not it is set in this run.</summary>
    public long AllThrough => Math.Min(Load(Copy)?.Through ?? long.MaxValue, Load(Webhook)?.Through ?? long.MaxValue);

    public HandOnPosition? Load(string kind)
    {
        if (archive.Database.Read(db => db.GetMeta(KeyOf(kind))) is not BsonDocument stored)
            return null;
        return new(stored["through"].AsInt64, stored["tag"].AsString)
        {
            FromJob = stored["fromJob"].IsNull ? null : stored["fromJob"].AsInt64,
            Folder = stored["folder"].AsString,
            Volume = stored["volume"].AsString,
        };
    }

    public Task Save(string kind, HandOnPosition position)
    {
        var stored = new BsonDocument
        {
            ["through"] = position.Through,
            ["tag"] = position.Tag,
            ["fromJob"] = position.FromJob is { } job ? new BsonValue(job) : BsonValue.Null,
            ["folder"] = position.Folder,
            ["volume"] = position.Volume,
        };
        return archive.Writer.Write(batch => batch.Db.SetMeta(KeyOf(kind), stored));
    }

    public Task Forget(string kind) => archive.Writer.Write(batch => batch.Db.SetMeta(KeyOf(kind), BsonValue.Null));

    private static string KeyOf(string kind) => "handOn/" + kind;
}
