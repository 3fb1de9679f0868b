using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>A job as every store holds it, without its bytes.</summary>
/// <param name="Entry">Its <see cref="JobFacts"/> as the very JSON that was hashed.</param>
/// <param name="Text">The paper as text, as it was read at capture. <see cref="Reading"/> has the text to show.</param>
/// <param name="Joined">The wrapped lines of that reading.</param>
/// <param name="Findings">The diagnostics of that reading.</param>
/// <param name="Previous">The hash of the job before.</param>
/// <param name="Hash">Its own link in the chain.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record StoredJob(string Entry, string Text, string Joined, string Findings, string Previous, string Hash)
{
    public const char SiteSeparator = '~';

    /// <summary>The number that it is stored under, which verification holds against the entry.</summary>
    public required long Sequence { get; init; }

    public string? Site { get; init; }

    /// <summary>Text read from the picture, or null if that has not been tried. Outside the chain.</summary>
    public string? Ocr { get; init; }

    /// <summary>Whether the real printer is not known to have got it. Outside the chain.</summary>
    public bool Unforwarded { get; init; }

    /// <summary>The bytes, if the store happened to read them with the record.</summary>
    [JsonIgnore]
    public byte[]? InlineRaw { get; init; }

    /// <summary>Whether a shop's archive holds it compressed, as format 2 does.</summary>
    [JsonIgnore]
    public bool IsPacked { get; init; }

    /// <summary>Whether it comes from a bundle that has its text masked and its bytes left out.</summary>
    [JsonIgnore]
    public bool IsWithheld { get; init; }

    /// <summary>A later reading, where that differs from the one made at capture. Outside the chain.</summary>
    [JsonIgnore]
    public Reading? Revision { get; init; }

    /// <summary>The rules that it was last read by; null if that was at capture.</summary>
    [JsonIgnore]
    public Edition? ReadAs { get; init; }

    /// <summary>Whether its reading has just been made from its bytes.</summary>
    [JsonIgnore]
    public bool IsDerived { get; init; }

    /// <summary>The reread that such a reading followed.</summary>
    [JsonIgnore]
    public Reread? Reread { get; init; }

    /// <summary>Whether it is laid out under its profile as stored, without the corrections made to that model since.</summary>
    [JsonIgnore]
    public bool KeepsStoredProfile { get; init; }

    /// <summary>The job to lay out with no reread and no corrected profile.</summary>
    public StoredJob AsCaptured() => this with { Reread = null, KeepsStoredProfile = true };

    /// <summary>Whether the chain is broken after it, so that it could have been replaced unseen.</summary>
    [JsonIgnore]
    public bool IsUntied { get; init; }

    /// <summary>Why the OCR text that was stored with it is not shown.</summary>
    [JsonIgnore]
    public string? OcrFault { get; init; }

    [JsonIgnore]
    public string Id => IdOf(Site, Sequence);

    [JsonIgnore]
    public JobFacts Facts
    {
        get => field ??= Parse(Entry, ArchiveJson.Default.JobFacts);
        internal set;
    }

    /// <summary>The reading made at capture, which the chain proves.</summary>
    [JsonIgnore]
    public Reading Captured =>
        new(Text, Joined, Findings, Facts.Kind)
        {
            Format = Facts.Format,
            Cuts = Facts.Cuts,
            Pulses = Facts.Pulses,
            Beeps = Facts.Beeps,
            ImageOnly = Facts.ImageOnly,
            Card = Facts.Card,
        };

    /// <summary>Its latest reading. That is today's once it has come through <see cref="Readings"/>.</summary>
    [JsonIgnore]
    public Reading Reading => Revision ?? Captured;

    [JsonIgnore]
    public bool HasCard => Facts.Card || Revision is { Card: true } || (Ocr is not null && CardNumbers.Any(Ocr));

    public static string IdOf(string? site, long sequence) => site is null ? $"{sequence}" : $"{site}{SiteSeparator}{sequence}";

    public static (string? Site, long Sequence)? ParseId(string id) =>
        id.LastIndexOf(SiteSeparator) is var at && long.TryParse(id.AsSpan(at + 1), out var sequence)
            ? (at < 0 ? null : id[..at], sequence)
            : null;

    public static string ReadingHash(string text, string joined, string findings) =>
        Blob.HashOf(Encoding.UTF8.GetBytes($"{text}\0{joined}\0{findings}"));

    private T Parse<T>(string json, System.Text.Json.Serialization.Metadata.JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new DamagedJobException(Id, RecordCheck.Unreadable, e);
        }
    }
}
