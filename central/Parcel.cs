namespace VirtualPrinter.Central;

/// <summary>A job with what the centre stores beside it.</summary>
internal sealed record Parcel(StoredJob Job, byte[] Raw)
{
    /// <returns>Null if the job is damaged, so that the centre would refuse it.</returns>
    public static Parcel? Of(LocalArchive archive, StoredJob job) =>
        HasSoundEntry(job)
        && StoredJob.ReadingHash(job.Text, job.Joined, job.Findings) == job.Facts.Reading
        && archive.Raw(job) is { } raw
        && Blob.HashOf(raw) == job.Facts.Sha256
            ? new(job, raw)
            : null;

    /// <summary>Whether the job's entry and hashes can be believed, whatever has become of its bytes and text.</summary>
    public static bool HasSoundEntry(StoredJob job) => RecordCheck.EntryFault(job) is null;
}
