using System.Globalization;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>One table of a report, in columns of characters, for the terminal and the PDF.</summary>
/// <param name="Title">With how many rows there are.</param>
/// <param name="Header">Empty if there are no rows.</param>
/// <param name="Rows">A line each.</param>
internal sealed record ReportTable(string Title, string Header, IReadOnlyList<string> Rows)
{
    private const string Gutter = "  ";

    public static IEnumerable<ReportTable> AllOf(Report report, TimeZoneInfo zone)
    {
        yield return Sums("Takings by day", [.. report.Days, report.Overall], sum => sum.Date is null ? "All" : ReportWords.Day(sum.Date));
        yield return Sums("Takings by printer", report.Printers, sum => Place(sum.Site, sum.Printer));
        if (report.Printers.Count > 1)
            yield return Sums("Takings by day and printer", report.Takings, DayAndPlace);
        yield return Of<MissingNumbers>(
            $"Missing numbers: {report.Found.MissingNumbers}",
            report.Missing,
            [
                new("Till", gap => Till(gap.After)),
                new("First", gap => gap.First),
                new("Last", gap => gap.Last),
                new("Count", gap => Number(gap.Count), IsNumber: true),
                new("Between jobs", gap => $"{gap.Before.Id} and {gap.After.Id}"),
                new("Seen", gap => ReportWords.Time(gap.After.Time, zone)),
                new("Note", gap => gap.Note),
            ]
        );
        yield return Of<RepeatedNumber>(
            $"Repeated numbers: {report.Found.Repeated}",
            report.Repeated,
            [
                new("Till", repeat => Till(repeat.Again)),
                new("Number", repeat => repeat.Number),
                new("Jobs", repeat => $"{repeat.First.Id} and {repeat.Again.Id}"),
                new("Totals", repeat => $"{Amount(repeat.First)} and {Amount(repeat.Again)}"),
                new("Seen", repeat => ReportWords.Time(repeat.Again.Time, zone)),
                new("Note", ReportWords.Verdict),
            ]
        );
        yield return Of<SiteOutage>(
            $"Outages: {report.Found.Outages}",
            report.Outages,
            [
                new("From", outage => ReportWords.Time(outage.From, zone)),
                new("To", outage => ReportWords.Time(outage.To, zone)),
                new("Of", outage => Place(outage.Site, outage.Printer ?? "the service")),
                new("Cause", ReportWords.Cause),
            ]
        );
        yield return Jobs($"Refunds: {report.Found.Refunds}", report.Refunds, zone);
        yield return Jobs($"Voids: {report.Found.Voids}", report.Voids, zone);
        yield return Of<ListedJob>(
            $"No-sale drawer openings: {report.Found.NoSales}",
            report.NoSales,
            [new("Time", job => ReportWords.Time(job.Time, zone)), new("Till", Till), new("Job", job => job.Id)]
        );
        yield return Of<CounterRestart>(
            $"Counter restarts: {report.Found.Restarts}",
            report.Restarts,
            [
                new("Time", restart => ReportWords.Time(restart.After.Time, zone)),
                new("Till", restart => Till(restart.After)),
                new("Numbers", restart => $"{restart.Before.Number}, then {restart.After.Number}"),
                new("Job", restart => restart.After.Id),
            ]
        );
        if (report.Damaged.Count > 0)
            yield return Of<Skipped>($"Damaged jobs: {report.Found.Damaged}", report.Damaged, [new("Fault", job => job.Warning)]);
    }

    /// <summary>How many columns a text takes.</summary>
    public static int WidthOf(string text) => text.EnumerateRunes().Sum(rune => TextReading.IsWide(rune.Value) ? 2 : 1);

    private static ReportTable Sums(string title, IReadOnlyList<Sum> sums, Func<Sum, string> name) =>
        Of<Sum>(
            title,
            sums,
            [
                new("", name),
                new("Receipts", sum => Number(sum.Receipts), IsNumber: true),
                new("Total", sum => sum.Total, IsNumber: true),
                new("Unread", sum => Number(sum.Unread), IsNumber: true),
                new("OCR", sum => Number(sum.Ocr), IsNumber: true),
                new("Sales", sum => sum.Sales.Total, IsNumber: true),
                new("Refunds", sum => sum.Refunds.Total, IsNumber: true),
                new("Voids", sum => Number(sum.Voids.Count), IsNumber: true),
                new("No-sales", sum => Number(sum.NoSales), IsNumber: true),
            ]
        );

    private static ReportTable Jobs(string title, IReadOnlyList<ListedJob> jobs, TimeZoneInfo zone) =>
        Of<ListedJob>(
            title,
            jobs,
            [
                new("Time", job => ReportWords.Time(job.Time, zone)),
                new("Till", Till),
                new("Job", job => job.Id),
                new("Number", job => job.Number ?? "unread"),
                new("Total", Amount, IsNumber: true),
            ]
        );

    private static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Amount(ListedJob job) => (job.Total ?? "unread") + (job.Ocr ? " (OCR)" : "");

    private static string Place(string? site, string? printer) => $"{site} {printer}".Trim();

    private static string DayAndPlace(Sum sum) => $"{ReportWords.Day(sum.Date)} {Place(sum.Site, sum.Printer)}";

    private static string Till(ListedJob job) => $"{Place(job.Site, job.Printer)} {job.Sender}";

    private static ReportTable Of<T>(string title, IReadOnlyList<T> items, Column<T>[] columns)
    {
        if (items.Count == 0)
            return new(title, "", []);
        var titles = Array.ConvertAll(columns, column => column.Title);
        var rows = items.Select(item => Array.ConvertAll(columns, column => column.Cell(item))).ToList();
        var widths = columns.Select((_, at) => rows.Append(titles).Max(row => WidthOf(row[at]))).ToList();
        string Line(string[] cells)
        {
            var line = new StringBuilder();
            foreach (var (at, cell) in cells.Index())
            {
                var padding = new string(' ', widths[at] - WidthOf(cell));
                line.Append(columns[at].IsNumber ? padding + cell : cell + padding).Append(Gutter);
            }

            return line.ToString().TrimEnd();
        }

        return new(title, Line(titles), rows.ConvertAll(Line));
    }

    private sealed record Column<T>(string Title, Func<T, string> Cell, bool IsNumber = false);
}
