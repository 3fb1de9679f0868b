using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>A job as the API and JSON Lines give it. Programs are written against these names.</summary>
internal sealed record JobSummary(
    string Id,
    string? Site,
    long Sequence,
    DateTime Time,
    string Printer,
    string Transport,
    string Sender,
    string Kind,
    string End,
    bool Truncated,
    bool Interrupted,
    bool Unforwarded,
    int Length,
    string Sha256,
    string Hash,
    string Profile,
    string? Format,
    int Cuts,
    int Pulses,
    int Beeps,
    bool Card,
    bool Withheld,
    string Text,
    string TextSource,
    string? TextNote,
    IReadOnlyList<Diagnostic> Diagnostics
)
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>For a job imported from a capture, the capture's own time for it. <see cref="Time"/> is that of the import.</summary>
    public DateTime? CapturedAt { get; init; }

    /// <summary>For a reprint, the id of the job that was printed again. The hash chain covers it.</summary>
    public string? CopyOf { get; init; }

    /// <summary>Each time that this job was printed again, from the journal.</summary>
    public IReadOnlyList<ReprintNote> Reprints { get; init; } = [];

    /// <summary>Read from <see cref="Text"/> as it is shown, so they are masked as it is, and no surer than it.</summary>
    public FigureSummary Figures { get; init; } = FigureSummary.Unknown;

    /// <summary>The text and symbols that were sent but not printed, a line each. None of it is put into the text.</summary>
    public string Unprinted { get; init; } = "";

    /// <summary>What is wrong with the job's place in the chain, or with its bytes or other parts, which are then not given out.</summary>
    public string? Fault { get; init; }

    /// <summary>The names of the fields that the hash chain does not vouch for.</summary>
    public IReadOnlyList<string> Unproved { get; init; } = [];

    /// <summary>Set if the job is read in another code page or as another model than it was captured in.</summary>
    public RereadNote? Reread { get; init; }

    /// <summary>A reread that only the job's PDF in a bundle follows. With the bytes withheld, the text is that from capture.</summary>
    [JsonIgnore]
    public RereadNote? RereadOfPdf { get; init; }

    /// <summary>Whether today's reading differs from the one made at capture.</summary>
    public bool Revised { get; init; }

    /// <summary>Whether this gives the reading made at capture, because that was asked for, in place of today's.</summary>
    public bool AsCaptured { get; init; }

    public static JobSummary Of(JobReader reader, StoredJob stored, string noOcrReason = "OCR has not read it.") =>
        Describe(reader, stored, reader.Shown(stored), noOcrReason);

    /// <summary>With the reading that the chain proves. A card number that only a later reading found is masked in it too.</summary>
    public static JobSummary Captured(JobReader reader, StoredJob stored)
    {
        var job = reader.Shown(stored).AsCaptured() with { Revision = null, Ocr = null };
        return Describe(reader, stored, job, "OCR text is no part of what was read at capture.") with { AsCaptured = true };
    }

    private static JobSummary Describe(JobReader reader, StoredJob stored, StoredJob job, string noOcrReason)
    {
        var facts = stored.Facts;
        var reading = job.Reading;
        var isOcr = !string.IsNullOrWhiteSpace(job.Ocr);
        var isTextUnproved = RecordCheck.HasUnprovedText(job);
        var rereadOfPdf = job.IsWithheld ? reader.Store.Rereads(job.Site).For(job.Sequence)?.Note : null;
        (bool Is, string Field)[] unproved =
        [
            (job.Site is not null, "site"),
            (job.Unforwarded || facts.PassesThrough, "unforwarded"),
            (isOcr || isTextUnproved || job.IsUntied, "text"),
            (isTextUnproved || job.IsUntied, "diagnostics"),
            ((isTextUnproved || job.IsUntied) && reading.Unprinted.Length > 0, "unprinted"),
            (job.IsUntied, "hash"),
        ];
        return new(
            job.Id,
            job.Site,
            job.Sequence,
            facts.Time,
            facts.Printer,
            facts.Transport,
            facts.Sender,
            reading.Kind,
            facts.End,
            facts.Truncated,
            facts.End == JobEnd.Interrupted.Name(),
            job.Unforwarded,
            facts.Length,
            facts.Sha256,
            job.Hash,
            job.Reread?.Note.Profile ?? facts.Profile,
            reading.Format,
            reading.Cuts,
            reading.Pulses,
            reading.Beeps,
            stored.HasCard || stored.IsWithheld,
            reader.Withholds(stored),
            isOcr ? job.Ocr! : reading.Text,
            SourceOf(job),
            Note(job, noOcrReason) ?? NoteOnPdf(rereadOfPdf),
            reading.Diagnostics
        )
        {
            CapturedAt = facts.CapturedAt,
            CopyOf = facts.CopyOf is { } original ? StoredJob.IdOf(job.Site, original) : null,
            Reprints = reader.Store.ReprintsOf(job),
            Figures = FigureSummary.Of(reader.Store.FiguresOf(job)),
            Unprinted = reading.Unprinted,
            Reread = job.Reread?.Note,
            RereadOfPdf = rereadOfPdf,
            Revised = stored.Revision is not null,
            Fault = reader.Fault(stored),
            Unproved = [.. unproved.Where(field => field.Is).Select(field => field.Field)],
        };
    }

    private static string SourceOf(StoredJob job)
    {
        if (!string.IsNullOrWhiteSpace(job.Ocr))
            return "ocr";
        return job.Reading.ImageOnly ? "none" : "bytes";
    }

    private static string? NoteOnPdf(RereadNote? reread) =>
        reread is null
            ? null
            : $"The job is reread {reread}, as its PDF in the bundle shows. Its bytes are withheld, so this text is as captured.";

    private static string? Note(StoredJob job, string noOcrReason)
    {
        if (RecordCheck.HasUnprovedText(job))
            return "This masked text is unproved: the version that stored the job put no hash of it in the chain.";
        if (!job.Reading.ImageOnly)
            return null;
        if (!job.Facts.ImageOnly)
            return "The job is only a picture, so it has no text of its own. OCR reads only what was a picture at capture.";
        if (!string.IsNullOrWhiteSpace(job.Ocr))
            return "This text was read from the picture by OCR. It may hold mistakes, and the hash chain does not cover it.";
        return $"The job is only a picture, so it has no text of its own. {(job.Ocr is null ? noOcrReason : "OCR found none in it.")}";
    }
}

/// <summary>Who said, when and in which journal entry, that a job was really of this model or in this code page.</summary>
internal sealed record RereadNote(long Entry, DateTime Time, string? User, string? Profile, string? CodePage)
{
    /// <summary>As the end of "Reread …": as cp866, as tp820 in gbk.</summary>
    public static string InWords(string? profile, string? codePage) =>
        $"as {string.Join(" in ", new[] { profile, codePage }.OfType<string>())}";

    public override string ToString() => InWords(Profile, CodePage);
}
