namespace VirtualPrinter.Archive;

/// <summary>A search among jobs named by their ids. They are fetched one by one, however far apart they lie.</summary>
internal static class JobIds
{
    /// <summary>So many of a shop's ids fit into an address.</summary>
    public const int Most = 500;

    /// <exception cref="InputException">There are too many, or one is no id.</exception>
    public static IReadOnlySet<string> Parse(string commaSeparated)
    {
        var typed = commaSeparated.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (typed.Length > Most)
            throw new InputException($"\"ids\" takes at most {Most} ids.");
        return typed.Select(Plain).ToHashSet();
    }

    /// <summary>The same as <see cref="IJobStore.Find"/>, for a query that has <see cref="JobQuery.Ids"/>.</summary>
    public static IEnumerable<StoredJob> Find(Readings readings, JobQuery query)
    {
        var store = readings.Store;
        var jobs = query
            .Ids!.Select(id => Fetch(store, id, query))
            .OfType<StoredJob>()
            .Where(job => query.MatchesSite(job.Site))
            .Matching(query, readings);
        var direction = query.OldestFirst ? 1 : -1;
        if (query.Cursor is { } cursor)
        {
            var after = PositionOf(store, cursor);
            jobs = jobs.Where(job => direction * Compare(PositionOf(job), after) > 0);
        }

        return jobs.OrderBy(PositionOf, Comparer<Position>.Create((one, other) => direction * Compare(one, other)));
    }

    private static string Plain(string id) =>
        StoredJob.ParseId(id) is (var site, > 0 and var sequence)
            ? StoredJob.IdOf(site, sequence)
            : throw new InputException($"\"{id}\" is not a job's id. Write \"ids\" as 12,15,40.");

    private static StoredJob? Fetch(IJobStore store, string id, JobQuery query)
    {
        try
        {
            return store.Get(id);
        }
        catch (DamagedJobException e)
        {
            query.OnSkipped?.Invoke(e.Job);
            return null;
        }
    }

    private static Position PositionOf(StoredJob job) => new(job.Site is null ? default : job.Facts.Time, job.Site, job.Sequence);

    private static Position PositionOf(IJobStore store, string cursor) =>
        StoredJob.ParseId(cursor) is (null, var sequence)
            ? new(default, null, sequence)
            : PositionOf(store.Get(cursor) ?? throw JobQuery.BadCursor(cursor));

    private static int Compare(Position one, Position other)
    {
        if (one.Time != other.Time)
            return one.Time.CompareTo(other.Time);
        return one.Site == other.Site ? one.Sequence.CompareTo(other.Sequence) : string.CompareOrdinal(one.Site, other.Site);
    }

    /// <summary>Where a job stands in a list. A shop lists its jobs as they were stored, and the centre by their times.</summary>
    private readonly record struct Position(DateTime Time, string? Site, long Sequence);
}
