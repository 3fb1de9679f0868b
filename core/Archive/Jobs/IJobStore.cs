namespace VirtualPrinter.Archive;

/// <summary>Reading jobs: from a shop's archive, from the centre, or from an export bundle.</summary>
internal interface IJobStore : IDisposable
{
    /// <summary>One chain for a shop, and one for each site at the centre.</summary>
    IReadOnlyList<ChainSpan> Chains();

    /// <summary>The jobs that match by today's reading, fetched as they are enumerated.</summary>
    IEnumerable<StoredJob> Find(JobQuery query, CancellationToken cancel = default);

    /// <summary>A chain's jobs from a sequence number on, in the order stored.</summary>
    IEnumerable<StoredJob> Walk(string? site, long from, CancellationToken cancel = default);

    StoredJob? Get(string id);

    byte[]? Raw(StoredJob job);

    byte[]? Blob(string? site, string hash);

    /// <summary>A chain's journal, unchecked and fetched as it is enumerated.</summary>
    IEnumerable<JournalEntry> Journal(string? site, bool newestFirst = false);

    /// <summary>The rereads in that journal. It is asked for every job, so it must be quick.</summary>
    Rereads Rereads(string? site);

    /// <summary>The layouts taught in that journal. It is asked for every job, so it must be quick.</summary>
    /// <param name="site">The chain.</param>
    /// <param name="refresh">Whether to look for lessons that have reached the centre since it last gave out a job.</param>
    Layouts Layouts(string? site, bool refresh = false);

    /// <summary>A job's reprints in that journal, oldest first. It is asked for every job, so it must be quick.</summary>
    IReadOnlyList<ReprintNote> ReprintsOf(StoredJob job);

    /// <summary>Whether the store's search index admits a job that has today's reading.</summary>
    bool IsFindable(StoredJob job);

    /// <summary>Why a job that matches its own hashes is still not the chain's, as far as a quick look can tell; null if it is.</summary>
    string? PlaceFault(StoredJob job);

    /// <summary>Some of the jobs that a search would find and a walk along the chains would not.</summary>
    IEnumerable<(string? Site, long Sequence)> Strays(string? site);
}

/// <summary>The jobs that a chain holds: those before <paramref name="First"/> are pruned.</summary>
internal sealed record ChainSpan(string? Site, long First, Head Head);

internal static class JobPlaces
{
    /// <summary>Whether a job whose record is sound may be shown as the chain's.</summary>
    public static bool IsInPlace(this IJobStore store, StoredJob job, Action<Skipped>? onSkipped) => store.IsInPlace(job, onSkipped, out _);

    public static bool IsInPlace(this IJobStore store, StoredJob job, Action<Skipped>? onSkipped, out string? fault)
    {
        fault = store.PlaceFault(job);
        if (fault is null or RecordCheck.Untied)
            return true;
        onSkipped?.Invoke(new(job.Id, fault));
        return false;
    }
}
