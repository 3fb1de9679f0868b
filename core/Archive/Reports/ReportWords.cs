using System.Globalization;

namespace VirtualPrinter.Archive;

/// <summary>The wording that the page, the terminal and the files share.</summary>
internal static class ReportWords
{
    public static readonly IReadOnlyList<string> Rules =
    [
        "A day is a day of capture. Its total is sales less refunds, as printed; currencies are not told apart.",
        "An unread receipt may be a sale or a refund. It is counted as a receipt, and is in no amount.",
        "Voids are listed, and neither added nor subtracted. A sale that was voided after it was printed is still in the total.",
        "Copies, orders, X and Z reports, other slips, and the viewer's reprints and samples are not sales.",
        "A till's second receipt with the same number, type, total and date is a duplicate, and is counted once.",
        $"A no-sale is a drawer opening with no sale or refund on that printer within {DrawerWatch.Beside.TotalSeconds} seconds.",
        "Numbers are followed for each till, from four days before the range to its end. Those on voids and other slips are present.",
    ];

    /// <summary>With two decimals, or as many more as were printed.</summary>
    public static string Amount(decimal amount) => amount.ToString($"F{Math.Max(2, (int)amount.Scale)}", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}{(count == 1 ? "" : "s")}";

    public static string Day(DateOnly? day) => day?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? "";

    public static string Time(DateTime? utc, TimeZoneInfo zone) =>
        utc is { } time ? TimeZoneInfo.ConvertTimeFromUtc(time, zone).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) : "";

    /// <summary>Which jobs a report is of.</summary>
    public static string Scope(Report report, TimeZoneInfo zone)
    {
        var from = report.From is null ? "the first job" : Time(report.From, zone);
        var to = report.To is null ? "the last job" : Time(report.To - TimeSpan.FromTicks(1), zone);
        var site = report.Site is null ? "" : $", site {report.Site}";
        var printer = report.Printer is null ? "" : $", printer {report.Printer}";
        return $"From {from} to {to}{site}{printer}. Times are in {zone.Id}.";
    }

    /// <summary>What may explain missing numbers; empty if nothing does.</summary>
    public static string Doubts(MissingNumbers gap)
    {
        List<string> doubts = [];
        if (gap.Unread > 0)
            doubts.Add($"The gap holds {Count(gap.Unread, "receipt")} whose number could not be read.");
        if (gap.Absent > 0)
            doubts.Add($"The gap holds {Count(gap.Absent, "job")} that the report could not see.");
        if (gap.Outage)
            doubts.Add("An outage overlaps it.");
        return string.Join(' ', doubts);
    }

    public static string Verdict(RepeatedNumber repeat) => repeat.Duplicate ? "A duplicate, counted once." : "Both are counted.";

    public static string Cause(SiteOutage outage)
    {
        var doubt = outage.Uncertain ? ", uncertain" : "";
        return outage.To is null ? $"{outage.Cause}{doubt}, no end on record" : outage.Cause + doubt;
    }
}
