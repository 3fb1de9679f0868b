using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>One PDF with a bookmark a job. A job without paper gets a page that says why.</summary>
internal sealed class PdfExport(JobReader reader, TimeZoneInfo zone, Stream output) : IExport
{
    private readonly PdfWriter pdf = new(output);

    public void Add(StoredJob job)
    {
        if (job.IsWithheld)
            throw new DamagedJobException(job.Id, "cannot be drawn from this bundle, which withholds its bytes");
        var receipt = reader.Render(job);
        var title = $"Job {job.Id}, {Dates.Show(job.Facts.Time, zone)}{(job.Reread is null ? "" : $", reread {job.Reread.Note}")}";

        // A drawer pulse has no paper, and an auditor still has to see that it happened.
        if (receipt.List.Items.Count == 0)
            receipt = Note(title, "Nothing was printed.", $"Drawer pulses: {job.Reading.Pulses}");
        var margin = EvidencePdf.Margin(job, zone);
        if (job.IsUntied)
        {
            margin.Add(EvidencePdf.Untied);
            var warning = Note(new Skipped(job.Id, RecordCheck.Untied).Message, "It is on the next page.");
            pdf.Add(warning.List, $"Job {job.Id}, unproved", margin);
        }

        pdf.Add(receipt.List, title, margin);
    }

    // Its time and hash are not to be trusted.
    public void Skip(Skipped job)
    {
        var title = $"Job {job.Id}, left out";
        pdf.Add(Note(job.Message, "It is left out.").List, title, [title]);
    }

    public void Finish(CancellationToken cancel)
    {
        if (pdf.PageCount == 0)
            pdf.Add(Note("No job matches.").List);
        pdf.Finish("Receipts");
    }

    public void Dispose() { }

    // The words are printed, so a control character among them would be a command.
    private static Receipt Note(params string[] lines) =>
        Receipt.Render(Encoding.ASCII.GetBytes(string.Concat(lines.SelectMany(line => line.Where(c => !char.IsControl(c)).Append('\n')))));
}
