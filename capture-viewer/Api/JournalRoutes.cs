using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Viewer;

/// <param name="Entries">Each has sequence, time, kind, sentence, perhaps user, and its kind's details.</param>
/// <param name="Outages">All that touch the range, whichever page this is.</param>
/// <param name="Next">The cursor of the next page.</param>
/// <param name="TimeZone">Of the times in sentences.</param>
/// <param name="Warnings">Names the entries that are damaged or missing. Their times are unknown, so no range leaves them out.</param>
/// <param name="Begins">The time of the first entry, before which no outage can be on record; null if there is none.</param>
internal sealed record JournalPage(
    IReadOnlyList<JsonObject> Entries,
    IReadOnlyList<Outage> Outages,
    string? Next,
    string TimeZone,
    IReadOnlyList<string> Warnings,
    DateTime? Begins
);

/// <summary>Reading the journal, and putting a request on record in it.</summary>
internal static class JournalRoutes
{
    private static readonly TimeSpan WaitForDisk = TimeSpan.FromSeconds(2);
    private static readonly string[] BulkyDetails = ["token", "profileJson"];

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/api/journal", List).Needs(Role.Auditor, "What happened to the service, newest first, and its outages");

    /// <summary>
    /// Puts what the caller does on record, if this viewer can write. Receipts must be within reach while the disk is at fault,
    /// so then the entry waits and the request does not.
    /// </summary>
    public static async Task Record(this Call call, string kind, object details)
    {
        if (call.Viewer.Local is { IsReadOnly: false } archive)
            await Briefly(archive, archive.Journal.Add(kind, call.User, details));
    }

    private static async Task Briefly(LocalArchive archive, Task write)
    {
        if (archive.Writer.Fault is null)
            await write.WaitAsync(WaitForDisk).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task<Ok<JournalPage>> List(
        Call call,
        [Description("The first date or time, such as 2026-12-01 or yesterday")] string? from,
        [Description("The last date or time, all of which is included")] string? to,
        [Description("The time zone of from and to, if not the service's")] string? tz,
        [Description("The shop's name at the centre")] string? site,
        [Description("The \"next\" value of the page before")] string? cursor,
        [Description("Entries a page; at most 1000 are given"), Range(1, int.MaxValue)] int limit = 200
    )
    {
        var range = new JobFilters { From = from, To = to, Tz = tz }.ToQuery(call.Viewer);
        var before = long.MaxValue;
        if (cursor is not null && (!long.TryParse(cursor, out before) || before < 1))
            throw JobQuery.BadCursor(cursor);
        var zone = call.Viewer.ZoneOr(tz);

        // Whoever has just opened the cover expects to see that. The writer keeps its order, so this follows what is queued.
        if (call.Viewer.Local is { IsReadOnly: false, Writer: { PendingBytes: > 0, Fault: null } } archive)
            await Briefly(archive, archive.Writer.Write(_ => { }));
        using var turn = await call.TakeTurn();
        return TypedResults.Ok(await OwnThread.Run(() => Page(call, site, range, before, Math.Min(limit, JobRoutes.LargestPage), zone)));
    }

    /// <summary>It reads the whole journal, since the clock may have gone back and an outage may have begun at any time.</summary>
    private static JournalPage Page(Call call, string? site, JobQuery range, long before, int limit, TimeZoneInfo zone)
    {
        List<string> warnings = [];
        void Warn(string warning)
        {
            if (warnings.Count < Skipped.MostNamed)
                warnings.Add(warning);
        }

        var outages = new Outages();
        var newest = new Queue<JournalEntry>();
        string? next = null;
        site = ChooseSite(call, site);
        var lastSeenByJobs = LastSeenByJobs(call.Reader.Store, site);
        long last = 0;
        DateTime? begins = null;
        foreach (var entry in SoundEntries.Of(call.Reader.Store.Journal(site), Warn))
        {
            call.Cancel.ThrowIfCancellationRequested();
            begins ??= entry.Facts.Time;
            last = entry.Sequence;
            outages.Add(entry);
            if (entry.Sequence < before && range.Overlaps(entry.Facts.Time, entry.Facts.Time))
                newest.Enqueue(entry);
            if (newest.Count > limit)
            {
                newest.Dequeue();
                next = $"{newest.Peek().Sequence}";
            }
        }

        if (last < lastSeenByJobs)
            Warn($"Jobs name journal entry {lastSeenByJobs}, but the entries after {last} are not here. Outages may be missing.");
        var entries = newest.Reverse().Select(entry => Show(entry, zone));
        var inRange = outages.All.Where(outage => outage.Overlaps(range.From, range.To));
        return new([.. entries], [.. inRange], next, zone.Id, warnings, begins);
    }

    /// <summary>The entry that the newest job names. A journal that ends before it is cut short, or not all shipped.</summary>
    private static long LastSeenByJobs(IJobStore store, string? site)
    {
        if (store.Chains().FirstOrDefault(chain => chain.Site == site) is not { } chain)
            return 0;
        try
        {
            var job = store.Get(StoredJob.IdOf(site, chain.Head.Sequence));
            return Head.TryParse(job?.Facts.Journal ?? "")?.Sequence ?? 0;
        }
        catch (ArchiveException)
        {
            // A damaged job must not hide the journal.
            return 0;
        }
    }

    private static string? ChooseSite(Call call, string? asked)
    {
        var store = call.Reader.Store;
        var sites = store.Chains().Select(chain => chain.Site).ToList();
        if (asked is null && sites.Count > 1)
            throw new InputException($"Each site has a journal of its own. Name one with \"site\", such as {sites[0]}.");
        if (asked is null || (sites is [null] && asked == call.Viewer.Site))
            return sites.FirstOrDefault();

        // A site may have shipped its journal before any job.
        if (sites.Contains(asked) || (call.Viewer.Local is null && store.Journal(asked).Any()))
            return asked;
        throw new ApiException(StatusCodes.Status404NotFound, $"There is no site named \"{asked}\" here.");
    }

    private static JsonObject Show(JournalEntry entry, TimeZoneInfo zone)
    {
        var shown = JsonNode.Parse(entry.Entry)!.AsObject();
        foreach (var name in BulkyDetails)
            shown.Remove(name);
        shown["sentence"] = JournalWords.Sentence(entry, zone);
        return shown;
    }
}
