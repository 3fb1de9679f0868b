using System.Collections.Concurrent;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>Fetches what a job's entry names by hash, and hands over nothing that does not match.</summary>
internal sealed class JobParts(IJobStore store)
{
    private const int MostRemembered = 64;
    private readonly ConcurrentDictionary<(string? Site, string Hash), JobStart> soundStarts = new();

    /// <exception cref="DamagedJobException">They are lost or were changed.</exception>
    public byte[] Bytes(StoredJob job)
    {
        var bytes = Reading(job, () => store.Raw(job)) ?? throw new DamagedJobException(job.Id, "has lost its bytes");
        return Blob.HashOf(bytes) == job.Facts.Sha256
            ? bytes
            : throw new DamagedJobException(job.Id, "was edited: its bytes do not match their SHA-256");
    }

    /// <exception cref="DamagedJobException">A part is lost or was changed.</exception>
    public JobStart Start(StoredJob job)
    {
        var key = (job.Site, job.Facts.Start);
        if (soundStarts.TryGetValue(key, out var known))
            return known;

        // Profiles are cached by hash, so unpacking alone might not read this store's copy.
        var blobs = Blobs(job);
        if (soundStarts.Count >= MostRemembered)
            soundStarts.Clear();
        return soundStarts[key] = Reading(job, () => JobStart.Unpack(job.Facts.Start, hash => blobs[hash], BuiltIn.Profiles));
    }

    /// <summary>The manifest of the job's start and all that it names, by hash.</summary>
    public Dictionary<string, byte[]> Blobs(StoredJob job)
    {
        var manifest = Fetch(job, job.Facts.Start);
        var blobs = new Dictionary<string, byte[]> { [job.Facts.Start] = manifest };
        foreach (var hash in Reading(job, () => Manifest.Parse(manifest).References().ToList()))
            blobs[hash] = Fetch(job, hash);
        return blobs;
    }

    private byte[] Fetch(StoredJob job, string hash)
    {
        if (!Chain.IsHash(hash))
            throw new DamagedJobException(job.Id, RecordCheck.Unreadable);
        var bytes = Reading(job, () => store.Blob(job.Site, hash))
            ?? throw new DamagedJobException(job.Id, $"has lost a logo, profile or setting that it uses ({hash[..12]})");
        return Blob.HashOf(bytes) == hash
            ? bytes
            : throw new DamagedJobException(
                job.Id,
                $"was edited: a logo, profile or setting that it uses does not match its hash ({hash[..12]})"
            );
    }

    private T Reading<T>(StoredJob job, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e)
            when (e is JsonException or InputException or FormatException
                || (e is ArchiveException { MayPass: false } && store is LocalArchive))
        {
            // A centre that cannot be reached says nothing about the job, and so is not caught.
            throw new DamagedJobException(job.Id, RecordCheck.Unreadable, e);
        }
    }
}
