namespace VirtualPrinter.Archive;

/// <summary>Makes a report in one pass over the ledger. It keeps sums and short lists, and nothing for each job.</summary>
internal sealed class ReportBuilder
{
    /// <summary>Numbers are followed from this long before the range, which spans a closed weekend.</summary>
    private static readonly TimeSpan LeadIn = TimeSpan.FromDays(4);

    private readonly JobQuery asked;
    private readonly TimeZoneInfo zone;
    private readonly Takings takings = new();
    private readonly NumberFindings numbers;
    private readonly Dictionary<string, SiteWalk> sites = [];
    private readonly List<SiteOutage> outages = [];
    private readonly CappedList<Skipped> damaged = new();
    private readonly List<string> warnings = [];
    private long latestQuarterHour = -1;
    private DateOnly latestDay;

    /// <param name="asked">Its range, site and printer are used.</param>
    /// <param name="zone">Whose days are meant.</param>
    public ReportBuilder(JobQuery asked, TimeZoneInfo zone)
    {
        this.asked = asked;
        this.zone = zone;
        numbers = new(takings);
    }

    public static Report Of(IJobStore store, JobQuery asked, TimeZoneInfo zone, CancellationToken cancel = default)
    {
        var builder = new ReportBuilder(asked, zone);

        // A shop's own chain has no name.
        foreach (var chain in store.Chains().Where(chain => asked.Site is null || chain.Site is null || chain.Site == asked.Site))
            builder.ReadJournal(store, chain, cancel);

        // Another printer may share a counter, and an opening's sale may lie just outside the range.
        var wider = new JobQuery
        {
            Site = asked.Site,
            From = asked.From - DrawerWatch.Beside,
            To = asked.To + DrawerWatch.Beside,
            OnSkipped = builder.damaged.Add,
        };
        foreach (var row in RowsBefore(store, wider, cancel).Concat(store.Ledger(wider, cancel)))
        {
            cancel.ThrowIfCancellationRequested();
            builder.Add(row);
        }

        if (store is Bundle)
            builder.warnings.Add("A bundle holds only the jobs that were exported. Others are in no sum, and their numbers seem missing.");
        return builder.Finish();
    }

    /// <summary>Each site's rows must come in the order stored.</summary>
    public void Add(LedgerRow row)
    {
        if (!sites.TryGetValue(row.Site ?? "", out var site))
            sites[row.Site ?? ""] = site = new(takings, numbers);
        site.Add(row, DayOf(row.Time), isWanted: asked.Overlaps(row.Time, row.Time) && IsAskedPrinter(row.Printer));
    }

    public Report Finish()
    {
        foreach (var site in sites.Values)
            site.Finish();
        if (damaged.Found > 0)
            warnings.Add($"Left out as damaged: {ReportWords.Count(damaged.Found, "job")}. Run `vprinter verify`.");
        if (takings.HasTooManyCells)
            warnings.Add($"Only {Report.MostTakings} sums by day and printer are given. Choose a site or a shorter range for the rest.");
        if (asked.Printer is not null && !takings.ByPrinter.Any())
            warnings.Add("No job in this range is from the printer that was asked for. Check its name.");
        WarnOfLongLists();
        return new()
        {
            From = asked.From,
            To = asked.To,
            TimeZone = zone.Id,
            Site = asked.Site,
            Printer = asked.Printer,
            Overall = takings.Overall,
            Days = [.. takings.ByDay],
            Printers = [.. takings.ByPrinter],
            Takings = [.. takings.ByDayAndPrinter],
            Refunds = Listed(takings.Refunds),
            Voids = Listed(takings.Voids),
            NoSales = Listed(takings.NoSales),
            Missing = [.. numbers.Missing.Items.Select(Describe).OrderBy(gap => gap.After.Time)],
            Repeated = [.. numbers.Repeated.Items.OrderBy(repeat => repeat.Again.Time)],
            Restarts = [.. numbers.Restarts.Items.OrderBy(restart => restart.After.Time)],
            Outages = [.. outages.OrderByDescending(outage => outage.From).Take(Report.MostListed)],
            Damaged = damaged.Items,
            Found = new()
            {
                Refunds = takings.Refunds.Found,
                Voids = takings.Voids.Found,
                NoSales = takings.NoSales.Found,
                Missing = numbers.Missing.Found,
                MissingNumbers = numbers.MissingNumbers,
                Repeated = numbers.Repeated.Found,
                Restarts = numbers.Restarts.Found,
                Outages = outages.Count,
                Damaged = damaged.Found,
            },
            Warnings = warnings,
        };
    }

    /// <summary>They show a gap or a second print at the start of the range. A damaged one is in no sum, and so is not named.</summary>
    private static IEnumerable<LedgerRow> RowsBefore(IJobStore store, JobQuery range, CancellationToken cancel) =>
        range.From is { } start ? store.Ledger(range with { From = start - LeadIn, To = start, OnSkipped = null }, cancel) : [];

    private static List<ListedJob> Listed(CappedList<LedgerRow> rows) => [.. rows.Items.Select(ListedJob.Of).OrderBy(job => job.Time)];

    private static DateTime? OldestJobTime(IJobStore store, ChainSpan chain)
    {
        try
        {
            return store.Get(StoredJob.IdOf(chain.Site, chain.First))?.Facts.Time;
        }
        catch (ArchiveException)
        {
            // The ledger names it as damaged.
            return null;
        }
    }

    /// <summary>Converting a time is slow, and in every zone the day changes on a quarter of an hour.</summary>
    private DateOnly DayOf(DateTime utc)
    {
        var quarterHour = utc.Ticks / (TimeSpan.TicksPerHour / 4);
        if (quarterHour != latestQuarterHour)
            latestDay = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(utc, zone));
        latestQuarterHour = quarterHour;
        return latestDay;
    }

    private void WarnOfLongLists()
    {
        (string Name, long Found)[] lists =
        [
            ("refunds", takings.Refunds.Found),
            ("voids", takings.Voids.Found),
            ("no-sales", takings.NoSales.Found),
            ("runs of missing numbers", numbers.Missing.Found),
            ("repeated numbers", numbers.Repeated.Found),
            ("counter restarts", numbers.Restarts.Found),
            ("outages", outages.Count),
            ("damaged jobs", damaged.Found),
        ];
        foreach (var (name, found) in lists.Where(list => list.Found > Report.MostListed))
            warnings.Add($"There are {found} {name}, and at most {Report.MostListed} are listed. Choose a shorter range for the rest.");
    }

    private bool IsAskedPrinter(string printer) =>
        asked.Printer is null || asked.Printer.Equals(printer, StringComparison.OrdinalIgnoreCase);

    private void ReadJournal(IJobStore store, ChainSpan chain, CancellationToken cancel)
    {
        void Warn(string warning)
        {
            if (warnings.Count < Skipped.MostNamed)
                warnings.Add(chain.Site is null ? warning : $"{chain.Site}: {warning}");
        }

        var all = new Outages();
        DateTime? begins = null;
        foreach (var entry in SoundEntries.Of(store.Journal(chain.Site), Warn))
        {
            cancel.ThrowIfCancellationRequested();
            begins ??= entry.Facts.Time;
            all.Add(entry);
        }

        if (begins is null)
            Warn("There is no journal, so nothing is known of outages.");
        var oldest = OldestJobTime(store, chain);
        if (oldest < begins && !(asked.From >= begins))
            Warn($"The journal begins at {Dates.Show(begins.Value, zone)}, and knows nothing of earlier outages.");
        if (chain.First > 1 && oldest is not null && !(asked.From >= oldest))
            Warn($"Jobs from before {Dates.Show(oldest.Value, zone)} are not here, and are in no sum.");
        outages.AddRange(
            from outage in all.All
            where outage.Overlaps(asked.From, asked.To) && (outage.Printer is null || IsAskedPrinter(outage.Printer))
            select new SiteOutage(outage.From, outage.To, outage.Cause, chain.Site, outage.Printer, outage.Uncertain)
        );
    }

    private MissingNumbers Describe(Hole hole)
    {
        var row = hole.After.Row;

        // The lower number has the width of the missing ones, where a till prints no leading zeros.
        var number = hole.Before.Number!.Value;
        DateTime[] times = [hole.Before.Row.Time, row.Time];
        bool Overlaps(SiteOutage outage) =>
            outage.Site == row.Site
            && (outage.Printer is null || outage.Printer == row.Printer)
            && outage.From < times.Max()
            && !(outage.To <= times.Min());
        var count = hole.Last - hole.First + 1;
        return new(row.Site, row.Printer, hole.After.Till.Sender, number.Spell(hole.First), number.Spell(hole.Last), count)
        {
            Before = ListedJob.Of(hole.Before.Row),
            After = ListedJob.Of(row),
            Unread = Math.Abs(hole.After.UnnumberedSoFar - hole.Before.UnnumberedSoFar),
            Absent = Math.Abs(hole.After.AbsentSoFar - hole.Before.AbsentSoFar),
            Outage = outages.Exists(Overlaps),
        };
    }
}
