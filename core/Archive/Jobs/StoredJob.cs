using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>A job as every store holds it, without its bytes.</summary>
/// <param name="Entry">Its <see cref="JobFacts"/> as the very JSON that was hashed.</param>
/// <param name="Text">The paper as text.</param>
/// <param name="Joined">The lines that the printer wrapped, whole.</param>
/// <param name="Findings">Its diagnostics, as a JSON list of offset, code and message.</param>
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

    /// <summary>Whether it comes from a bundle that has its text masked and its bytes left out.</summary>
    [JsonIgnore]
    public bool IsWithheld { get; init; }

    /// <summary>Whether today's rules find a card number that those at capture did not.</summary>
    [JsonIgnore]
    public bool HasUnrecordedCard { get; init; }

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

    [JsonIgnore]
    public IReadOnlyList<Diagnostic> Diagnostics =>
        Findings == "[]" ? [] : [.. Parse(Findings, ArchiveJson.Default.StringArrayArray).Select(ToDiagnostic)];

    [JsonIgnore]
    public bool HasCard => Facts.Card || HasUnrecordedCard || (Ocr is not null && CardNumbers.Any(Ocr));

    public static string IdOf(string? site, long sequence) => site is null ? $"{sequence}" : $"{site}{SiteSeparator}{sequence}";

    public static (string? Site, long Sequence)? ParseId(string id) =>
        id.LastIndexOf(SiteSeparator) is var at && long.TryParse(id.AsSpan(at + 1), out var sequence)
            ? (at < 0 ? null : id[..at], sequence)
            : null;

    public static string ReadingHash(string text, string joined, string findings) =>
        Blob.HashOf(Encoding.UTF8.GetBytes($"{text}\0{joined}\0{findings}"));

    private Diagnostic ToDiagnostic(string[]? row) =>
        row is [var offset, { } code, { } message] && int.TryParse(offset, out var at)
            ? new(at, code, message)
            : throw new DamagedJobException(Id, RecordCheck.Unreadable);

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
