namespace VirtualPrinter.Archive;

/// <summary>
/// Holds a job's record against its own hashes. It reads nothing else, so a search can afford it for every job that it
/// passes. Each fault is the end of a sentence that begins with the job, and null means none.
/// </summary>
internal static class RecordCheck
{
    public const string Unreadable = "cannot be read";
    public const string NotFollowed = "is not the job that the next one follows: one of the two was replaced";
    public const string Stray = "was added: it is outside the chain";

    /// <summary>The one answer of <see cref="IJobStore.PlaceFault"/> that leaves a job shown, since an honest loss causes it too.</summary>
    public const string Untied = "is unproved: a later job is missing or damaged, so nothing ties this one to the head";

    public static string? Fault(StoredJob job) => EntryFault(job) ?? TextFault(job);

    public static bool MatchesHash(StoredJob job) => Chain.Link(job.Previous, Chain.Digest(job.Entry)) == job.Hash;

    public static string? EntryFault(StoredJob job)
    {
        if (!MatchesHash(job))
            return "was edited: its record does not match its hash";
        if (job.Sequence < 1)
            return "has a number that no job can have";
        try
        {
            return job.Facts.Sequence == job.Sequence
                ? null
                : $"is out of order: the record in its place is that of job {job.Facts.Sequence}";
        }
        catch (ArchiveException)
        {
            return Unreadable;
        }
    }

    /// <summary>For a job whose entry is sound.</summary>
    public static string? TextFault(StoredJob job)
    {
        var expected = job.IsWithheld && job.Facts.Card ? job.Facts.Masked : job.Facts.Reading;
        if (!HasUnprovedText(job) && StoredJob.ReadingHash(job.Text, job.Joined, job.Findings) != expected)
            return "was edited: its text or diagnostics do not match their hash";
        try
        {
            _ = job.Captured.Diagnostics;
            return null;
        }
        catch (System.Text.Json.JsonException)
        {
            return Unreadable;
        }
    }

    /// <summary>Only a picture is ever given to OCR, so on any other job such text was put there to be shown in place of its own.</summary>
    public static string? OcrFault(StoredJob job) =>
        job.Ocr is null || job.Facts.ImageOnly ? null : "was edited: it has OCR text, though it is not a picture";

    /// <summary>Version 1.0 put no hash of the masked text in the chain.</summary>
    public static bool HasUnprovedText(StoredJob job) => job is { IsWithheld: true, Facts: { Card: true, Masked: null } };
}
