using System.Collections.Concurrent;
using Npgsql;

namespace VirtualPrinter.Central;

/// <summary>Reads the sites' journals, and remembers their rereads until a newer one is seen.</summary>
internal sealed class CentralJournal(Centre centre)
{
    private const int PageRows = 200;
    private const string Columns = "site, sequence, entry, previous, hash";

    /// <summary>Each site's newest reread. Every job is fetched with it, so that asking for the rereads costs no query.</summary>
    private readonly ConcurrentDictionary<string, long> latest = new();
    private readonly ConcurrentDictionary<string, (long Latest, Rereads Rereads)> loaded = new();

    /// <summary>Each site's newest entry, which comes with every job likewise.</summary>
    private readonly ConcurrentDictionary<string, long> ends = new();
    private readonly ConcurrentDictionary<string, ReprintIndex> reprints = new();

    public void NoteEnd(string site, long entry) => ends.AddOrUpdate(site, entry, (_, known) => Math.Max(known, entry));

    public IReadOnlyList<ReprintNote> ReprintsOf(string site, long job) =>
        reprints.GetOrAdd(site, name => new(() => Read(name, newestFirst: true))).Of(job, ends.GetValueOrDefault(site));

    public void NoteReread(string site, long entry) => latest.AddOrUpdate(site, entry, (_, known) => Math.Max(known, entry));

    public IEnumerable<JournalEntry> Read(string site, bool newestFirst)
    {
        var onward = newestFirst ? "sequence < $2 ORDER BY sequence DESC" : "sequence > $2 ORDER BY sequence";
        var sql = $"SELECT {Columns}, is_reread FROM vprinter.journal WHERE site = $1 AND {onward} LIMIT {PageRows}";
        var after = newestFirst ? long.MaxValue : long.MinValue;
        while (centre.Query(sql, ReadAndNote, site, after) is [.., var last] page)
        {
            foreach (var entry in page)
                yield return entry;
            after = last.Sequence;
        }
    }

    public Rereads Rereads(string site)
    {
        var wanted = latest.GetValueOrDefault(site);
        if (loaded.TryGetValue(site, out var known) && known.Latest >= wanted)
            return known.Rereads;
        var rereads = new Rereads(centre.Query($"SELECT {Columns} FROM vprinter.journal WHERE site = $1 AND is_reread", ReadEntry, site));
        loaded[site] = (wanted, rereads);
        return rereads;
    }

    private static JournalEntry ReadEntry(NpgsqlDataReader row) =>
        new(row.GetString(2), row.GetString(3), row.GetString(4)) { Site = row.GetString(0), Sequence = row.GetInt64(1) };

    private JournalEntry ReadAndNote(NpgsqlDataReader row)
    {
        var entry = ReadEntry(row);
        if (row.GetBoolean(5))
            NoteReread(entry.Site!, entry.Sequence);
        return entry;
    }
}
