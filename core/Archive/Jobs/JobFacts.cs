using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>Where and when a job came in. <paramref name="Time"/> is UTC.</summary>
internal sealed record Origin(DateTime Time, string Printer, string Transport, string Sender)
{
    /// <summary>Whether the bytes are meant for a real printer too.</summary>
    public bool PassesThrough { get; init; }

    /// <summary>For a job imported from a capture, when its first byte was sent by the capture's own clock. UTC.</summary>
    public DateTime? CapturedAt { get; init; }

    /// <inheritdoc cref="JobFacts.CopyOf"/>
    public long? CopyOf { get; init; }

    /// <summary>How the bytes came and what was answered. The spool does not keep it.</summary>
    [JsonIgnore]
    public JobConversation? Conversation { get; init; }
}

internal static class JobKinds
{
    public const string Receipt = "receipt";
    public const string Event = "event";
    public const string Foreign = "foreign";
    public const string Prune = "prune";
    public const string Salvage = "salvage";

    public static readonly string[] All = [Receipt, Event, Foreign, Prune, Salvage];

    /// <summary>Whether the archive wrote such a job about itself.</summary>
    public static bool IsOwnRecord(string kind) => kind is Prune or Salvage;
}

/// <summary>What the hash chain says about a job. docs/archive-format.md describes each field; none is ever renamed.</summary>
internal sealed record JobFacts
{
    public const string ReprintTransport = "reprint";

    public long Sequence { get; init; }
    public DateTime Time { get; init; }
    public required string Printer { get; init; }
    public required string Transport { get; init; }
    public required string Sender { get; init; }
    public required string Kind { get; init; }
    public required string End { get; init; }
    public bool Truncated { get; init; }
    public int Length { get; init; }
    public required string Sha256 { get; init; }
    public required string Start { get; init; }
    public required string Profile { get; init; }
    public required string Reading { get; init; }
    public int Reader { get; init; }
    public string? Format { get; init; }
    public int Cuts { get; init; }
    public int Pulses { get; init; }
    public int Beeps { get; init; }
    public bool ImageOnly { get; init; }
    public bool Card { get; init; }

    /// <summary>For a job with a card number, what <see cref="Reading"/> is with that number masked.</summary>
    public string? Masked { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool PassesThrough { get; init; }

    /// <inheritdoc cref="Origin.CapturedAt"/>
    public DateTime? CapturedAt { get; init; }

    /// <summary>For a reprint, or a till's later try at a receipt, the first job. Version 1.0 did not write it.</summary>
    public long? CopyOf { get; init; }

    /// <summary>A <see cref="JobConversation"/> as text; null if none was recorded.</summary>
    public string? Conversation { get; init; }

    /// <summary>The journal's head when the job was stored, if the journal had begun.</summary>
    public string? Journal { get; init; }

    /// <summary>Whether a bundle may hold the job without its bytes. OCR can find a number in any picture.</summary>
    [JsonIgnore]
    public bool MayBeWithheld => Card || ImageOnly;
}

/// <summary>The bytes of a job of kind "prune", as JSON: which jobs went, and the hash that the next one follows.</summary>
internal sealed record Pruning(long From, long Through, string Hash, DateTime Before);

/// <summary>The bytes of a job of kind "salvage", as JSON: the last job that was saved, and the last known to have existed.</summary>
internal sealed record Loss(long LastSaved, long LastKnown);
