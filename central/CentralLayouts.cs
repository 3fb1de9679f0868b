using System.Collections.Concurrent;

namespace VirtualPrinter.Central;

/// <summary>Remembers the sites' taught layouts, and looks through only the part of a journal that is new.</summary>
internal sealed class CentralLayouts(Centre centre)
{
    /// <summary>The number of a site's last journal entry, as a column beside a job "j".</summary>
    public const string JournalEnd = "(SELECT coalesce(max(e.sequence), 0) FROM vprinter.journal e WHERE e.site = j.site)";

    /// <summary>Every job is fetched with the end of its site's journal, so that asking for its layout costs no query.</summary>
    private readonly ConcurrentDictionary<string, long> ends = new();
    private readonly ConcurrentDictionary<string, Loaded> loaded = new();

    public void NoteEnd(string site, long entry) => ends.AddOrUpdate(site, entry, (_, known) => Math.Max(known, entry));

    public Layouts Of(string site, bool refresh)
    {
        if (refresh || !ends.ContainsKey(site))
            NoteEnd(site, centre.Query($"SELECT {JournalEnd} FROM (SELECT $1::text AS site) j", row => row.GetInt64(0), site)[0]);
        var end = ends[site];
        var known = loaded.GetValueOrDefault(site) ?? new(0, [], Layouts.None);
        if (known.Through >= end)
            return known.Layouts;

        var added = centre.Query(
            "SELECT sequence, entry, previous, hash FROM vprinter.journal"
                + " WHERE site = $1 AND sequence > $2 AND sequence <= $3 AND strpos(entry, $4) > 0",
            row => new JournalEntry(row.GetString(1), row.GetString(2), row.GetString(3)) { Site = site, Sequence = row.GetInt64(0) },
            site,
            known.Through,
            end,
            $"\"{JournalKinds.Layout}\""
        );
        List<JournalEntry> lessons = [.. known.Lessons, .. added];
        var layouts = added.Count == 0 ? known.Layouts : new(lessons);
        loaded[site] = new(end, lessons, layouts);
        return layouts;
    }

    private sealed record Loaded(long Through, List<JournalEntry> Lessons, Layouts Layouts);
}
