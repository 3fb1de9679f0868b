using System.Globalization;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>A report as one table for a spreadsheet. The first column says what a row is; cells that do not apply are empty.</summary>
internal sealed class ReportCsv(TextWriter output, TimeZoneInfo zone)
{
    private static readonly string[] Columns = (
        "section,date,site,printer,receipts,total,unread,ocr,sales,sales_total,refunds,refunds_total,voids,voids_total,no_sales,duplicates,"
        + "sender,job,other_job,number,first,last,count,from,to,note"
    ).Split(',');

    public static void Write(Report report, TimeZoneInfo zone, Stream stream)
    {
        using var output = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), leaveOpen: true);
        output.Write(string.Join(',', Columns) + "\r\n");
        var csv = new ReportCsv(output, zone);
        csv.AddSums("day", report.Days);
        csv.AddSums("printer", report.Printers);
        csv.AddSums("day and printer", report.Takings);
        csv.AddSums("all", [report.Overall]);
        csv.AddJobs("refund", report.Refunds);
        csv.AddJobs("void", report.Voids);
        csv.AddJobs("no-sale", report.NoSales);
        csv.AddNumbers(report);
        csv.AddNotes(report);
    }

    private static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    private static Dictionary<string, string> At(string? site, string? printer) =>
        new() { ["site"] = CsvCell.Text(site), ["printer"] = CsvCell.Text(printer) };

    private void AddSums(string section, IEnumerable<Sum> sums)
    {
        foreach (var sum in sums)
        {
            Add(section, new(At(sum.Site, sum.Printer))
            {
                ["date"] = ReportWords.Day(sum.Date),
                ["receipts"] = Number(sum.Receipts),
                ["total"] = sum.Total,
                ["unread"] = Number(sum.Unread),
                ["ocr"] = Number(sum.Ocr),
                ["sales"] = Number(sum.Sales.Count),
                ["sales_total"] = sum.Sales.Total,
                ["refunds"] = Number(sum.Refunds.Count),
                ["refunds_total"] = sum.Refunds.Total,
                ["voids"] = Number(sum.Voids.Count),
                ["voids_total"] = sum.Voids.Total,
                ["no_sales"] = Number(sum.NoSales),
                ["duplicates"] = Number(sum.Duplicates),
            });
        }
    }

    private void AddJobs(string section, IEnumerable<ListedJob> jobs)
    {
        foreach (var job in jobs)
            Add(section, Cells(job));
    }

    private Dictionary<string, string> Cells(ListedJob job) =>
        new(At(job.Site, job.Printer))
        {
            ["date"] = ReportWords.Day(DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(job.Time, zone))),
            ["total"] = job.Total ?? "",
            ["ocr"] = job.Ocr ? "1" : "0",
            ["sender"] = CsvCell.Text(job.Sender),
            ["job"] = CsvCell.Text(job.Id),
            ["number"] = CsvCell.Text(job.Number),
            ["from"] = ReportWords.Time(job.Time, zone),
        };

    private void AddNumbers(Report report)
    {
        foreach (var gap in report.Missing)
        {
            Add("missing", new(At(gap.Site, gap.Printer))
            {
                ["sender"] = CsvCell.Text(gap.Sender),
                ["job"] = CsvCell.Text(gap.After.Id),
                ["other_job"] = CsvCell.Text(gap.Before.Id),
                ["first"] = CsvCell.Text(gap.First),
                ["last"] = CsvCell.Text(gap.Last),
                ["count"] = Number(gap.Count),
                ["from"] = ReportWords.Time(gap.Before.Time, zone),
                ["to"] = ReportWords.Time(gap.After.Time, zone),
                ["note"] = CsvCell.Text(gap.Note),
            });
        }

        foreach (var repeat in report.Repeated)
            AddPair("repeated", repeat.Again, repeat.First, ReportWords.Verdict(repeat));
        foreach (var restart in report.Restarts)
            AddPair("restart", restart.After, restart.Before, $"After {restart.Before.Number}");
    }

    private void AddPair(string section, ListedJob job, ListedJob other, string note) =>
        Add(section, new(Cells(job)) { ["other_job"] = CsvCell.Text(other.Id), ["note"] = CsvCell.Text(note) });

    private void AddNotes(Report report)
    {
        foreach (var outage in report.Outages)
        {
            Add("outage", new(At(outage.Site, outage.Printer))
            {
                ["from"] = ReportWords.Time(outage.From, zone),
                ["to"] = ReportWords.Time(outage.To, zone),
                ["note"] = CsvCell.Text(ReportWords.Cause(outage)),
            });
        }

        foreach (var job in report.Damaged)
            Add("damaged", new() { ["job"] = CsvCell.Text(job.Id), ["note"] = CsvCell.Text(job.Warning) });
        foreach (var warning in report.Warnings)
            Add("warning", new() { ["note"] = CsvCell.Text(warning) });
        foreach (var sentence in report.Rules.Prepend(ReportWords.Scope(report, zone)))
            Add("about", new() { ["note"] = CsvCell.Text(sentence) });
    }

    /// <summary>The cells are ready to write: text has been through <see cref="CsvCell"/>.</summary>
    private void Add(string section, Dictionary<string, string> cells)
    {
        cells["section"] = section;
        output.Write(string.Join(',', Columns.Select(column => cells.GetValueOrDefault(column, ""))) + "\r\n");
    }
}
