using System.Diagnostics.CodeAnalysis;
using Npgsql;

namespace VirtualPrinter.Central;

/// <summary>All sites' jobs, ordered by time. The indexes narrow a search down; <see cref="JobMatching.Matching"/> decides.</summary>
internal sealed class CentralStore : ILedgerStore
{
    private const int PageRows = 500;

    private const string JobColumns =
        "j.site, j.sequence, j.entry, j.text, j.joined, j.findings, j.previous, j.hash, j.unforwarded,"
        + " (SELECT o.text FROM vprinter.ocr o WHERE o.site = j.site AND o.sequence = j.sequence),"
        + " CASE WHEN octet_length(j.raw) <= 4096 THEN j.raw END";

    /// <summary>The newest reread of the site of the row j.</summary>
    public const string LatestReread =
        "(SELECT coalesce(max(e.sequence), 0) FROM vprinter.journal e WHERE e.site = j.site AND e.is_reread)";

    private readonly Centre centre;
    private readonly CentralJournal journal;
    private readonly CentralLayouts layouts;
    private readonly CentralLedger ledger;
    private readonly Readings readings;

    /// <summary>Until it is upgraded, a centre has no journal and none of its jobs is indexed under today's rules.</summary>
    private volatile bool isUpgraded;

    public CentralStore(Centre centre)
    {
        this.centre = centre;
        journal = new(centre);
        layouts = new(centre);
        ledger = new(centre, this, journal);
        readings = new(this);
        CheckUpgraded();
    }

    private string Columns =>
        CheckUpgraded() ? $"{JobColumns}, {LatestReread}, {CentralLayouts.JournalEnd}" : $"{JobColumns}, 0::bigint, 0::bigint";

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
        var search = new CentralSearch(centre, query, CheckUpgraded() ? query.Keys() : []);
        var candidates = search.Candidates(after, cancel);
        if (query.Text is { HasFigures: true })
        {
            var sieve = new LedgerSieve(this, query);
            candidates = candidates.Select(places => Array.FindAll(places, place => sieve.MayMatch(place.Site, place.Sequence)));
        }

        return candidates.Where(places => places.Length > 0).SelectMany(places => Fetch(places, search.Order)).Matching(query, readings);
    }

    public IEnumerable<LedgerRow> ReadLedger(JobQuery query, CancellationToken cancel) =>
        Chains().Where(chain => query.Site is null || chain.Site == query.Site).SelectMany(chain => ledger.Read(chain, query, cancel));

    public LedgerBlock? StoredLedger(string? site, long block) =>
        IsSiteName(site) ? ledger.Stored(site, block, block, CancellationToken.None).FirstOrDefault() : null;

    public IEnumerable<StoredJob> Walk(string? site, long from, CancellationToken cancel = default) =>
        Read(site ?? "", new(from, long.MaxValue), Period.Always, cancel);

    /// <summary>Those of a run of a site's jobs that are of a period, in the order stored.</summary>
    public IEnumerable<StoredJob> Read(string site, JobRun run, Period period, CancellationToken cancel)
    {
        // A condition on time that holds for all could still draw the planner to the wrong index.
        var isBounded = period != Period.Always;
        var inPeriod = isBounded ? "AND j.time >= $4 AND j.time < $5" : "";
        object[] bounds = isBounded ? [period.From, period.To] : [];
        var next = run.First;
        while (next <= run.Last)
        {
            cancel.ThrowIfCancellationRequested();
            var page = centre.Query(
                $"SELECT {Columns} FROM vprinter.jobs j WHERE j.site = $1 AND j.sequence BETWEEN $2 AND $3 {inPeriod}"
                    + $" ORDER BY j.sequence LIMIT {PageRows}",
                ReadJob,
                [site, next, run.Last, .. bounds]
            );
            if (page is not [.., var last])
                yield break;
            foreach (var job in page)
                yield return job;
            next = last.Sequence + 1;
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

    public IEnumerable<JournalEntry> Journal(string? site, bool newestFirst = false) =>
        IsSiteName(site) && CheckUpgraded() ? journal.Read(site, newestFirst) : [];

    public Rereads Rereads(string? site) => IsSiteName(site) && isUpgraded ? journal.Rereads(site) : Archive.Rereads.None;

    public Layouts Layouts(string? site, bool refresh = false) =>
        IsSiteName(site) && isUpgraded ? layouts.Of(site, refresh) : Archive.Layouts.None;

    public IReadOnlyList<ReprintNote> ReprintsOf(StoredJob job) => journal.ReprintsOf(job.Site!, job.Sequence);

    /// <summary>The keys that a job was shipped with may be of any version's rules, but no version gives a job none.</summary>
    public bool IsFindable(StoredJob job)
    {
        const string Row = "FROM vprinter.jobs j WHERE j.site = $1 AND j.sequence = $2 AND j.time = $3 AND cardinality(j.keys) > 0";
        object[] place = [job.Site!, job.Sequence, job.Facts.Time];
        var rows = isUpgraded
            ? centre.Query(
                $"SELECT {CentralSearch.Admits("$4", "$5")}, {LatestReread} {Row}",
                row => (IsAdmitted: row.GetBoolean(0), LatestReread: row.GetInt64(1)),
                [.. place, SearchKeys.Of(job), SearchKeys.Rules]
            )
            : centre.Query($"SELECT {Row}", _ => (IsAdmitted: true, LatestReread: 0L), place);
        if (rows is not [var found])
            return false;
        if (found.IsAdmitted)
            return true;

        // The index may follow a reread that has arrived since the job was read.
        journal.NoteReread(job.Site!, found.LatestReread);
        var again = readings.Derived(job);
        return again.Reading != job.Reading && IsFindable(again);
    }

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
                + " GROUP BY j.site, j.sequence HAVING count(*) > 1 "
                + "OR bool_or(s.name IS NULL OR j.sequence NOT BETWEEN s.first AND s.sequence)"
                + $" ORDER BY 1, 2 LIMIT {PageRows}",
            row => ((string?)row.GetString(0), row.GetInt64(1)),
            site ?? ""
        );

    /// <summary>The owner may upgrade the centre while a viewer runs.</summary>
    public bool CheckUpgraded()
    {
        if (!isUpgraded && centre.RequireSchema() >= Schema.TakesJournal)
            isUpgraded = true;
        return isUpgraded;
    }

    public void Dispose() => centre.Dispose();

    private static bool IsSiteName([NotNullWhen(true)] string? site) => site is not null && !site.Contains('\0');

    private StoredJob ReadJob(NpgsqlDataReader row)
    {
        journal.NoteReread(row.GetString(0), row.GetInt64(11));
        journal.NoteEnd(row.GetString(0), row.GetInt64(12));
        layouts.NoteEnd(row.GetString(0), row.GetInt64(12));
        return new(row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5), row.GetString(6), row.GetString(7))
        {
            Site = row.GetString(0),
            Sequence = row.GetInt64(1),
            Unforwarded = row.GetBoolean(8),
            Ocr = row.IsDBNull(9) ? null : row.GetString(9),
            InlineRaw = row.IsDBNull(10) ? null : row.GetFieldValue<byte[]>(10),
        };
    }

    // The bounds on time let the planner leave out other months' partitions.
    private List<StoredJob> Fetch(Place[] places, string order) =>
        centre.Query(
            $"SELECT {Columns} FROM unnest($1, $2, $3) AS p(time, site, sequence), "
                + "LATERAL (SELECT * FROM vprinter.jobs j WHERE (j.site, j.sequence, j.time) = (p.site, p.sequence, p.time)"
                + $" AND j.time BETWEEN $4 AND $5 LIMIT 1) j {order}",
            ReadJob,
            Array.ConvertAll(places, p => p.Time),
            Array.ConvertAll(places, p => p.Site),
            Array.ConvertAll(places, p => p.Sequence),
            places.Min(p => p.Time),
            places.Max(p => p.Time)
        );
}
