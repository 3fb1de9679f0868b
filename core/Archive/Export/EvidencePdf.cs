namespace VirtualPrinter.Archive;

/// <summary>Pages that say, outside the paper, which job they show.</summary>
internal static class EvidencePdf
{
    public const string Untied = "Not proved: nothing ties this job to the head of the chain";

    public static List<string> Margin(StoredJob job, TimeZoneInfo zone)
    {
        List<string> lines =
        [
            $"Job {job.Id}, captured {Dates.Show(job.Facts.Time, zone)}",
            $"Hash    {job.Hash}",
            $"SHA-256 {job.Facts.Sha256}",
        ];
        if (job.Facts.CapturedAt is { } recorded)
            lines.Add($"Imported then, from a recording dated {Dates.Show(recorded, zone)}");
        if (job.Reread is { } reread)
            lines.Add($"Reread {reread.Note}");
        return lines;
    }

    public static byte[] Of(Receipt receipt, IReadOnlyList<string> margin)
    {
        var output = new MemoryStream();
        var pdf = new PdfWriter(output);
        pdf.Add(receipt.List, margin: margin);
        pdf.Finish("Receipt");
        return output.ToArray();
    }
}
