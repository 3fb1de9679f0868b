using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>docs/archive-format.md gives each kind's details.</summary>
internal static class JournalKinds
{
    public const string Start = "start";
    public const string Stop = "stop";
    public const string Crash = "crash";
    public const string Offline = "offline";
    public const string Online = "online";
    public const string Clock = "clock";
    public const string Settings = "settings";
    public const string Reprint = "reprint";
    public const string LeftOut = "left-out";
    public const string Reread = "reread";
    public const string Layout = "layout";
    public const string Export = "export";
    public const string Timestamp = "timestamp";
    public const string Salvage = "salvage";
}

/// <summary>What every entry of the journal says. The details of its kind stand beside these in the same JSON object.</summary>
/// <param name="Sequence">From 1, without gaps, apart from the jobs' numbers.</param>
/// <param name="Time">UTC.</param>
/// <param name="Kind">One of <see cref="JournalKinds"/>, or a later version's.</param>
/// <param name="Jobs">The head of the jobs' chain when it was written.</param>
/// <param name="User">Who did it; null for the service itself.</param>
internal sealed record JournalFacts(long Sequence, DateTime Time, string Kind, string Jobs, string? User = null);

/// <summary>One entry of the journal as every store holds it. It is chained as a job is.</summary>
/// <param name="Entry">The very JSON that was hashed.</param>
/// <param name="Previous">The hash of the entry before.</param>
/// <param name="Hash">Its own link in the chain.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record JournalEntry(string Entry, string Previous, string Hash)
{
    private static readonly JsonSerializerOptions DetailsJson = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>The number that it is stored under.</summary>
    public required long Sequence { get; init; }

    public string? Site { get; init; }

    /// <summary>For an entry that has no <see cref="Fault"/>.</summary>
    [JsonIgnore]
    public JournalFacts Facts => field ??= JsonSerializer.Deserialize(Entry, ArchiveJson.Default.JournalFacts) ?? throw new JsonException();

    [JsonIgnore]
    public Head Head => new(Sequence, Hash);

    /// <summary>What is wrong with it by itself, as the end of a sentence that begins with the entry; null if nothing is.</summary>
    [JsonIgnore]
    public string? Fault
    {
        get
        {
            if (Chain.Link(Previous, Chain.Digest(Entry)) != Hash)
                return "was edited: it does not match its hash";
            try
            {
                if (Facts is not { Kind: not null, Jobs: not null })
                    return RecordCheck.Unreadable;
                return Facts.Sequence == Sequence && Sequence > 0 ? null : "is out of order";
            }
            catch (JsonException)
            {
                return RecordCheck.Unreadable;
            }
        }
    }

    /// <param name="previous">The journal's head.</param>
    /// <param name="facts">Its sequence is set here.</param>
    /// <param name="details">An object whose properties are written after the facts, and do not have their names.</param>
    public static JournalEntry Link(Head previous, JournalFacts facts, object? details)
    {
        facts = facts with { Sequence = previous.Sequence + 1 };
        var json = JsonSerializer.SerializeToNode(facts, ArchiveJson.Default.JournalFacts)!.AsObject();
        foreach (var (name, value) in JsonSerializer.SerializeToNode(details, DetailsJson) as JsonObject ?? [])
            json.Add(name, value?.DeepClone());
        var entry = json.ToJsonString();
        return new(entry, previous.Hash, Chain.Link(previous.Hash, Chain.Digest(entry))) { Sequence = facts.Sequence };
    }

    /// <exception cref="JsonException">They do not have that shape.</exception>
    public T Details<T>() => JsonSerializer.Deserialize<T>(Entry, DetailsJson) ?? throw new JsonException();
}
