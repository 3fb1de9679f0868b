using Npgsql;

namespace VirtualPrinter.Central;

/// <summary>All sites' jobs, ordered by time. The indexes narrow a search down; <see cref="JobMatching.Matching"/> decides.</summary>
internal sealed class CentralStore : IJobStore
{
    private const int FirstPageRows = 64;
    private const int PageRows = 500;

    /// <summary>A search first looks at this many rows in time order. If few of them match, the word index is quicker.</summary>
    private const int WindowRows = 1000;
    private const int DenseHits = 20;

    private const string Columns =
        "j.site, j.sequence, j.entry, j.text, j.joined, j.findings, j.previous, j.hash, j.unforwarded,"
        + " (SELECT o.text FROM vprinter.ocr o WHERE o.site = j.site AND o.sequence = j.sequence), CASE WHEN octet_length(j.raw) <= 4096 THEN j.raw END";

    private readonly Centre centre;
    private readonly Readings readings;

    public CentralStore(Centre centre)
    {
        this.centre = centre;
        readings = new(this);
        centre.RequireSchema();
    }

    public IReadOnlyList<ChainSpan> Chains() =>
        centre.Query("SELECT name, first, sequence, hash FROM vprinter.sites ORDER BY name", row => new ChainSpan(
            row.GetString(0),
            row.GetInt64(1),
            new(row.GetInt64(2), row.GetString(3))
        ));

    public IEnumerable<StoredJob> Find(JobQuery query, CancellationToken cancel = default)
    {
        Place? after = null;
        if (query.Cursor is { } cursor)
            after = Get(cursor) is { } job ? new(job.Facts.Time, job.Site!, job.Sequence) : throw JobQuery.BadCursor(cursor);
        return Candidates(query, after, cancel).Matching(query, readings);
    }

    public IEnumerable<StoredJob> Walk(string? site, long from, CancellationToken cancel = default)
    {
        while (
            centre.Query(
                $"SELECT {Columns} FROM vprinter.jobs j WHERE j.site = $1 AND j.sequence >= $2 ORDER BY j.sequence LIMIT {PageRows}",
                ReadJob,
                site ?? "",
                from
            )
                is [.., var last] page
        )
        {
            cancel.ThrowIfCancellationRequested();
            foreach (var job in page)
                yield return job;
            from = last.Sequence + 1;
        }
    }

    public StoredJob? Get(string id) =>
        StoredJob.ParseId(id) is ({ } site, var sequence) && !site.Contains('\0')
            ? centre
                .Query($"SELECT {Columns} FROM vprinter.jobs j WHERE j.site = $1 AND j.sequence = $2", ReadJob, site, sequence)
                .FirstOrDefault()
            : null;

    public byte[]? Raw(StoredJob job) =>
        job.InlineRaw
        ?? centre
            .Query(
                "SELECT raw FROM vprinter.jobs WHERE site = $1 AND sequence = $2",
                row => row.GetFieldValue<byte[]>(0),
                job.Site!,
                job.Sequence
            )
            .FirstOrDefault();

    public byte[]? Blob(string? site, string hash) =>
        centre
            .Query("SELECT bytes FROM vprinter.blobs WHERE site = $1 AND hash = $2", row => row.GetFieldValue<byte[]>(0), site ?? "", hash)
            .FirstOrDefault();

    public IEnumerable<JournalEntry> Journal(string? site, bool newestFirst = false) => [];

    public Rereads Rereads(string? site) => Archive.Rereads.None;

    public Findability Findability(StoredJob job)
    {
        if (HasKeys(job))
            return Archive.Findability.Findable;
        var isOld = job.Facts.Reader != Reading.CurrentReader && !JobKinds.IsOwnRecord(job.Facts.Kind);
        return !isOld ? Archive.Findability.Hidden : Archive.Findability.ByOldReading;
    }

    private bool HasKeys(StoredJob job) =>
        centre
            .Query(
                "SELECT FROM vprinter.jobs WHERE site = $1 AND sequence = $2 AND time = $3 AND keys @> $4",
                _ => 0,
                job.Site!,
                job.Sequence,
                job.Facts.Time,
                SearchKeys.Of(job with { Ocr = null })
            )
            .Count == 1;

    public string? PlaceFault(StoredJob job)
    {
        StoredJob ReadNext(NpgsqlDataReader row) =>
            new(row.GetString(2), "", "", "[]", row.GetString(3), row.GetString(4)) { Sequence = job.Sequence + 1 };
        var places = centre.Query(
            "SELECT s.sequence, s.hash, n.entry, n.previous, n.hash FROM vprinter.sites s LEFT JOIN LATERAL"
                + " (SELECT entry, previous, hash FROM vprinter.jobs WHERE site = $1 AND sequence = $2 + 1 LIMIT 1) n ON true"
                + " WHERE s.name = $1 AND $2 BETWEEN s.first AND s.sequence",
            row => (Head: new Head(row.GetInt64(0), row.GetString(1)), Next: row.IsDBNull(2) ? null : ReadNext(row)),
            job.Site!,
            job.Sequence
        );
        if (places is not [var (head, next)])
            return RecordCheck.Stray;
        if (job.Sequence == head.Sequence)
            return job.Hash == head.Hash ? null : "is not the job that the chain ended with";
        if (next is null || RecordCheck.EntryFault(next) is not null)
            return RecordCheck.Untied;
        if (next.Previous == job.Hash)
            return null;

        // A record of salvage follows the last job that the shop saved, and the centre may hold later ones.
        return next.Facts.Kind == JobKinds.Salvage ? RecordCheck.Untied : RecordCheck.NotFollowed;
    }

    // The key has the time in it, so the same number can be there twice.
    public IEnumerable<(string? Site, long Sequence)> Strays(string? site) =>
        centre.Query(
            "SELECT j.site, j.sequence FROM vprinter.jobs j LEFT JOIN vprinter.sites s ON s.name = j.site WHERE $1 IN ('', j.site)"
                + " GROUP BY j.site, j.sequence HAVING count(*) > 1 OR bool_or(s.name IS NULL OR j.sequence NOT BETWEEN s.first AND s.sequence)"
                + $" ORDER BY 1, 2 LIMIT {PageRows}",
            row => ((string?)row.GetString(0), row.GetInt64(1)),
            site ?? ""
        );

    public void Dispose() => centre.Dispose();

    private static StoredJob ReadJob(NpgsqlDataReader row) =>
        new(row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5), row.GetString(6), row.GetString(7))
        {
            Site = row.GetString(0),
            Sequence = row.GetInt64(1),
            Unforwarded = row.GetBoolean(8),
            Ocr = row.IsDBNull(9) ? null : row.GetString(9),
            InlineRaw = row.IsDBNull(10) ? null : row.GetFieldValue<byte[]>(10),
        };

    private static Place ReadPlace(NpgsqlDataReader row) => new(row.GetDateTime(0), row.GetString(1), row.GetInt64(2));

    private IEnumerable<StoredJob> Candidates(JobQuery query, Place? after, CancellationToken cancel)
    {
        var keys = query.Keys();
        var order = query.OldestFirst ? "ORDER BY j.time, j.site, j.sequence" : "ORDER BY j.time DESC, j.site DESC, j.sequence DESC";
        for (var (rows, isSparse) = (FirstPageRows, false); ; rows = PageRows)
        {
            cancel.ThrowIfCancellationRequested();
            var (where, values) = Conditions(query, after);
            var wanted = $"${values.Count + 1}";
            List<Place> seen,
                hits;
            if (keys.Length == 0)
                seen = hits = centre.Query(
                    $"SELECT j.time, j.site, j.sequence FROM vprinter.jobs j WHERE {where} {order} LIMIT {rows}",
                    ReadPlace,
                    [.. values]
                );
            else if (isSparse)
            {
                // Materialised, so that the planner cannot trade the word index for a walk through all time.
                seen = hits = centre.Query(
                    $"WITH j AS MATERIALIZED (SELECT time, site, sequence FROM vprinter.jobs j WHERE {where} AND keys @> {wanted}"
                        + $" UNION SELECT time, site, sequence FROM vprinter.ocr j WHERE {where} AND keys @> {wanted}) SELECT * FROM j {order} LIMIT {rows = PageRows}",
                    ReadPlace,
                    [.. values, keys]
                );
            }
            else
            {
                var window = centre.Query(
                    $"SELECT j.time, j.site, j.sequence, j.keys @> {wanted} OR coalesce((SELECT o.keys @> {wanted} FROM vprinter.ocr o"
                        + $" WHERE o.site = j.site AND o.sequence = j.sequence), false) FROM vprinter.jobs j WHERE {where} {order} LIMIT {rows = WindowRows}",
                    row => (Place: ReadPlace(row), IsHit: row.GetBoolean(3)),
                    [.. values, keys]
                );
                seen = window.ConvertAll(row => row.Place);
                hits = [.. window.Where(row => row.IsHit).Select(row => row.Place)];
                isSparse = hits.Count < DenseHits;
            }

            foreach (var job in hits.Chunk(FirstPageRows).SelectMany(places => Fetch(places, order)))
                yield return job;
            if (seen.Count < rows)
                yield break;
            after = seen[^1];
        }
    }

    // The bounds on time let the planner leave out other months' partitions.
    private List<StoredJob> Fetch(Place[] places, string order) =>
        centre.Query(
            $"SELECT {Columns} FROM unnest($1, $2, $3) AS p(time, site, sequence), LATERAL (SELECT * FROM vprinter.jobs j WHERE (j.site, j.sequence, j.time) = (p.site, p.sequence, p.time)"
                + $" AND j.time BETWEEN $4 AND $5 LIMIT 1) j {order}",
            ReadJob,
            Array.ConvertAll(places, p => p.Time),
            Array.ConvertAll(places, p => p.Site),
            Array.ConvertAll(places, p => p.Sequence),
            places.Min(p => p.Time),
            places.Max(p => p.Time)
        );

    private static (string Where, List<object> Values) Conditions(JobQuery query, Place? after)
    {
        List<object> values = [];
        List<string> conditions = ["true"];
        string Value(object value)
        {
            values.Add(value);
            return $"${values.Count}";
        }

        if (query.Site is { } site)
            conditions.Add($"j.site = {Value(site.Replace('\0', ' '))}");
        if (query.From is { } from)
            conditions.Add($"j.time >= {Value(from)}");
        if (query.To is { } to)
            conditions.Add($"j.time < {Value(to)}");
        if (after is not null)
        {
            var beyond = query.OldestFirst ? ">" : "<";
            var time = Value(after.Time);
            conditions.Add(
                $"j.time {beyond}= {time} AND (j.time, j.site, j.sequence) {beyond} ({time}, {Value(after.Site)}, {Value(after.Sequence)})"
            );
        }

        return (string.Join(" AND ", conditions), values);
    }

    private sealed record Place(DateTime Time, string Site, long Sequence);
}
