namespace VirtualPrinter.Capture;

/// <summary>
/// Each till's latest receipt, if that was stored and missed the real printer. The till was told that it failed, so the same
/// bytes again are another try at that receipt, and no second sale.
/// </summary>
internal sealed class FailedTries(TimeProvider clock)
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    private readonly OrderedDictionary<string, Try> latest = [];

    /// <returns>The number of the first try at these bytes; null if they are a new receipt.</returns>
    public long? FirstOf(string sender, byte[] body)
    {
        Try? failed;
        lock (latest)
            failed = latest.GetValueOrDefault(sender);
        var isRetry = failed is not null && clock.GetElapsedTime(failed.At) < KeptFor && failed.Sha256 == Blob.HashOf(body);
        return isRetry ? failed!.First : null;
    }

    /// <summary>A drawer pulse between two tries changes nothing.</summary>
    public void Note(StoredJob job, bool wasForwarded)
    {
        if (job.Facts.Kind != JobKinds.Receipt)
            return;
        lock (latest)
        {
            latest.Remove(job.Facts.Sender);
            if (wasForwarded)
                return;
            if (latest.Count == Capacity.RememberedHosts)
                latest.RemoveAt(0);
            latest.Add(job.Facts.Sender, new(job.Facts.Sha256, job.Facts.CopyOf ?? job.Sequence, clock.GetTimestamp()));
        }
    }

    private sealed record Try(string Sha256, long First, long At);
}
