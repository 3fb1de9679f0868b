using System.Globalization;

namespace VirtualPrinter.Service;

/// <summary>Jobs as a table for the terminal, a line each.</summary>
internal static class JobTable
{
    private const int NarrowestSender = 6;
    private const int WidestSender = 24;
    private const int MostWords = 30;
    private const int MostCharacters = 48;

    public static string Of(JobPage page)
    {
        var zone = Dates.Zone(page.TimeZone);
        if (page.Jobs.Count == 0)
            return $"No job matches. Dates are read in {zone.Id}.{Environment.NewLine}";

        var idWidth = Math.Max("ID".Length, page.Jobs.Max(job => job.Id.Length));
        var senderWidth = Math.Clamp(page.Jobs.Max(job => job.Sender.Length), NarrowestSender, WidestSender);
        var printerWidth = Math.Max("Printer".Length, page.Jobs.Max(job => Columns(job.Printer)));
        var totalWidth = Math.Max("Total".Length, page.Jobs.Max(job => Total(job).Length));
        string Row(string id, string time, string kind, string printer, string sender, string bytes, string total, string text) =>
            $"{id.PadLeft(idWidth)}  {time,-26}  {kind,-7}  {Padded(printer, printerWidth)}  {sender.PadRight(senderWidth)}  "
            + $"{bytes,7}  {total.PadLeft(totalWidth)}  {text}";

        var table = new StringWriter();
        table.WriteLine(Row("ID", $"Time ({zone.Id})", "Kind", "Printer", "Sender", "Bytes", "Total", "Text"));
        foreach (var job in page.Jobs)
        {
            var time = Dates.Show(job.Time, zone);
            var row = Row(job.Id, time, job.Kind, job.Printer, job.Sender, $"{job.Length}", Total(job), Labels(job) + Excerpt(job));
            table.WriteLine(Terminal.Safe(row));
        }

        return table.ToString();
    }

    /// <summary>A terminal gives a CJK character two columns, and a combining mark none.</summary>
    private static int Columns(string text) =>
        ReportTable.WidthOf(text) - text.Count(c => char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark);

    private static string Padded(string text, int columns) => text + new string(' ', columns - Columns(text));

    private static string Total(JobSummary job) => job.Figures.Total ?? (job.Kind == JobKinds.Receipt ? "?" : "");

    private static string Labels(JobSummary job)
    {
        (bool Applies, string Word)[] labels =
        [
            (job.Fault is not null, "DAMAGED"),
            (job.TextSource == "bytes" && job.Unproved.Contains("text"), "unproved"),
            (job.Reread is not null, $"reread {job.Reread}"),
            (job.CopyOf is not null, $"copy of {job.CopyOf}"),
            (job.Pulses > 0, "drawer"),
            (job.Truncated, "truncated"),
            (job.Interrupted, "interrupted"),
            (job.Unforwarded, "unforwarded"),
            (job.Card, "card"),
            (job.TextSource == "ocr", "OCR"),
            (job.TextSource == "none", "picture"),
        ];
        return string.Concat(labels.Where(label => label.Applies).Select(label => $"[{label.Word}] "));
    }

    private static string Excerpt(JobSummary job) =>
        job.Unprinted.Length == 0
            ? FirstWords(job.Text)
            : $"{FirstWords(job.Text)} [sent but not printed: {FirstWords(job.Unprinted)}]".TrimStart();

    private static string FirstWords(string text)
    {
        var words = text.Split((char[]?)null, MostWords, StringSplitOptions.RemoveEmptyEntries);
        var readable = words.Where(word => word.Any(char.IsLetterOrDigit));
        return string.Concat(string.Join(' ', readable).EnumerateRunes().Take(MostCharacters));
    }
}
