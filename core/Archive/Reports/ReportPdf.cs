using System.Globalization;

namespace VirtualPrinter.Archive;

/// <summary>A report on A4, with a chart and selectable text.</summary>
internal static class ReportPdf
{
    private const string Title = "Takings report";
    private const int ChartHeightDots = 320;
    private const int WidestSlotDots = 120;
    private const int AxisDots = 2;

    public static void Write(Report report, TimeZoneInfo zone, DateTime utcNow, Stream output, CancellationToken cancel = default)
    {
        var pdf = new PdfWriter(output);
        var pages = new ReportPages(pdf);
        pages.Title(Title);
        pages.Text(ReportWords.Scope(report, zone));
        pages.Text($"Made at {Dates.Show(utcNow, zone)}.");
        foreach (var warning in report.Warnings)
            pages.Text($"Warning: {warning}");
        AddChart(pages, report.Days);
        foreach (var table in ReportTable.AllOf(report, zone))
        {
            pages.Heading(table.Title);
            if (table.Rows.Count > 0)
                pages.Header(table.Header);
            foreach (var row in table.Rows)
            {
                cancel.ThrowIfCancellationRequested();
                pages.Text(row);
            }
        }

        pages.Heading("How it counts");
        foreach (var rule in report.Rules)
            pages.Text(rule);
        pages.EndPage();
        pdf.Finish(Title);
    }

    private static void AddChart(ReportPages pages, IReadOnlyList<Sum> days)
    {
        var totals = days.Select(day => decimal.Parse(day.Total, CultureInfo.InvariantCulture)).ToList();
        if (days.Count < 2 || totals.TrueForAll(total => total == 0))
            return;
        var top = Math.Max(0, totals.Max());
        var bottom = Math.Min(0, totals.Min());
        int RowOf(decimal amount) => (int)((top - amount) / (top - bottom) * (ChartHeightDots - AxisDots));

        var firstDay = days[0].Date!.Value.DayNumber;
        var dayCount = days[^1].Date!.Value.DayNumber - firstDay + 1;
        var slotDots = Math.Min(WidestSlotDots, (double)ReportPages.WidthDots / dayCount);
        var barDots = Math.Max(1, (int)(slotDots * 0.8));
        var chart = new Bitmap(ReportPages.WidthDots, ChartHeightDots);
        var axis = RowOf(0);
        foreach (var (day, total) in days.Zip(totals))
        {
            var left = (int)((day.Date!.Value.DayNumber - firstDay) * slotDots);
            Fill(chart, new(left, Math.Min(axis, RowOf(total)), barDots, Math.Abs(RowOf(total) - axis)), isStriped: day.Unread > 0);
        }

        Fill(chart, new(0, axis, (int)(dayCount * slotDots), AxisDots), isStriped: false);
        pages.Heading($"Each day's total, {ReportWords.Day(days[0].Date)} to {ReportWords.Day(days[^1].Date)}");
        pages.Text($"The scale runs from {ReportWords.Amount(bottom)} to {ReportWords.Amount(top)}. A striped day has unread receipts.");
        pages.Picture(chart);
    }

    private static void Fill(Bitmap chart, Box box, bool isStriped)
    {
        const int StripeDots = 5;
        for (var y = box.Y; y < box.Bottom(); y++)
        {
            for (var x = box.X; x < Math.Min(box.Right(), chart.Width); x++)
            {
                if (!isStriped || (x + y) / StripeDots % 2 == 0)
                    chart.Set(x, y);
            }
        }
    }
}
