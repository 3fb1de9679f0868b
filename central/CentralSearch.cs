using Npgsql;

namespace VirtualPrinter.Central;

/// <summary>Where a job stands in the order of all sites' jobs.</summary>
internal sealed record Place(DateTime Time, string Site, long Sequence);

/// <summary>Finds the jobs that may match a query: those that have its keys, and all that are not indexed under today's rules.</summary>
/// <param name="centre">The database.</param>
/// <param name="query">What is wanted.</param>
/// <param name="keys">Its keys; none if the index is not to be used.</param>
internal sealed class CentralSearch(Centre centre, JobQuery query, int[] keys)
{
    private const int FirstPageRows = 64;
    private const int PageRows = 500;

    /// <summary>A search first looks at this many rows in time order. If few of them match, the word index is quicker.</summary>
    private const int WindowRows = 1000;
    private const int DenseHits = 20;

    public string Order => query.OldestFirst ? "ORDER BY j.time, j.site, j.sequence" : "ORDER BY j.time DESC, j.site DESC, j.sequence DESC";

    /// <summary>A condition on the job j: whether a search for the keys comes upon it. The arguments are SQL.</summary>
    public static string Admits(string keys, string rules) =>
        $"""
            (j.keys @> {keys}
            OR (SELECT i.jobs @> j.sequence FROM vprinter.indexed i WHERE i.site = j.site AND i.rules = {rules}) IS NOT TRUE
            OR (SELECT o.keys @> {keys} AND o.time = j.time FROM vprinter.ocr o WHERE o.site = j.site AND o.sequence = j.sequence) IS TRUE
            OR (SELECT r.keys @> {keys} AND r.time = j.time FROM vprinter.readings r
                WHERE r.site = j.site AND r.sequence = j.sequence AND r.rules = {rules}) IS TRUE)
            """;

    /// <summary>The candidates in order, a few at a time.</summary>
    public IEnumerable<Place[]> Candidates(Place? after, CancellationToken cancel)
    {
        var page = keys.Length == 0 ? List(after, FirstPageRows) : Window(after);
        while (true)
        {
            foreach (var places in page.Hits.Chunk(FirstPageRows))
                yield return places;
            if (page.GoesOnAfter is not { } last)
                yield break;
            cancel.ThrowIfCancellationRequested();
            if (keys.Length == 0)
                page = List(last, PageRows);
            else
                page = page.Hits.Count < DenseHits ? LookUp(last) : Window(last);
        }
    }

    private static Place ReadPlace(NpgsqlDataReader row) => new(row.GetDateTime(0), row.GetString(1), row.GetInt64(2));

    private Page List(Place? after, int rows)
    {
        List<object> values = [];
        var where = Conditions(after, values);
        var sql = $"SELECT j.time, j.site, j.sequence FROM vprinter.jobs j WHERE {where} {Order} LIMIT {rows}";
        var places = centre.Query(sql, ReadPlace, [.. values]);
        return new(places, places.Count == rows ? places[^1] : null);
    }

    private Page Window(Place? after)
    {
        List<object> values = [keys, SearchKeys.Rules];
        var where = Conditions(after, values);
        var window = centre.Query(
            $"SELECT j.time, j.site, j.sequence, {Admits("$1", "$2")} FROM vprinter.jobs j WHERE {where} {Order} LIMIT {WindowRows}",
            row => (Place: ReadPlace(row), IsHit: row.GetBoolean(3)),
            [.. values]
        );
        return new([.. window.Where(row => row.IsHit).Select(row => row.Place)], window.Count == WindowRows ? window[^1].Place : null);
    }

    // Materialised, so that the planner cannot trade the word index for a walk through all time.
    private Page LookUp(Place after)
    {
        List<object> values = [keys, SearchKeys.Rules];
        var where = Conditions(after, values);
        var places = centre.Query(
            $"""
            WITH j AS MATERIALIZED (
              SELECT time, site, sequence FROM vprinter.jobs j WHERE {where} AND keys @> $1
              UNION SELECT time, site, sequence FROM vprinter.ocr j WHERE {where} AND keys @> $1
              UNION SELECT time, site, sequence FROM vprinter.readings j WHERE {where} AND keys @> $1 AND rules = $2
              UNION SELECT j.* FROM vprinter.unindexed($2) u, LATERAL (
                SELECT time, site, sequence FROM vprinter.jobs j
                WHERE {where} AND j.site = u.site COLLATE "C" AND j.sequence BETWEEN u.first AND u.last OFFSET 0) j)
            SELECT * FROM j {Order} LIMIT {PageRows}
            """,
            ReadPlace,
            [.. values]
        );
        return new(places, places.Count == PageRows ? places[^1] : null);
    }

    /// <summary>The query's conditions on the row j. Their values are added to the list.</summary>
    private string Conditions(Place? after, List<object> values)
    {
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

        return string.Join(" AND ", conditions);
    }

    private sealed record Page(List<Place> Hits, Place? GoesOnAfter);
}
