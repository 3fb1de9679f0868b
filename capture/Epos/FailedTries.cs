namespace VirtualPrinter.Capture;

/// <summary>
/// Receipts that were lately stored and missed the real printer. Their tills were told that they failed, so the same bytes again
/// are another try, and no second sale, until one of them has printed.
/// </summary>
internal sealed class FailedTries(LocalArchive archive)
{
    private const int MostKept = 1000;

    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    private readonly OrderedDictionary<(string Sender, string Sha256), (long Sequence, long At)> firstTries = [];

    /// <returns>The number of the first try at these bytes; null if they are a new receipt.</returns>
    public long? FirstOf(string sender, byte[] body)
    {
        var key = (sender, Blob.HashOf(body));
        (long Sequence, long At) first;
        lock (firstTries)
            if (!firstTries.TryGetValue(key, out first))
                return null;
        return archive.Clock.GetElapsedTime(first.At) < KeptFor && IsStillMissed(first.Sequence) ? first.Sequence : null;
    }

    /// <summary>Each try renews the time, so a till may go on trying through a long outage.</summary>
    public void Add(StoredJob missed)
    {
        if (missed.Facts.Kind != JobKinds.Receipt)
            return;
        var key = (missed.Facts.Sender, missed.Facts.Sha256);
        lock (firstTries)
        {
            firstTries.Remove(key);
            if (firstTries.Count == MostKept)
                firstTries.RemoveAt(0);
            firstTries.Add(key, (missed.Facts.CopyOf ?? missed.Sequence, archive.Clock.GetTimestamp()));
        }
    }

    private bool IsStillMissed(long sequence)
    {
        try
        {
            return archive.Get($"{sequence}") is { Unforwarded: true };
        }
        catch (ArchiveException)
        {
            // A try that cannot be read is in no sum, so this one must be.
            return false;
        }
    }
}
