namespace VirtualPrinter.Archive;

/// <summary>One form of export. It is given the jobs in order, and names in the file those that were left out.</summary>
internal interface IExport : IDisposable
{
    /// <exception cref="DamagedJobException">The job cannot be had in this form. Nothing of it was written.</exception>
    void Add(StoredJob job);

    void Skip(Skipped job);

    void Finish(CancellationToken cancel);
}

/// <summary>How far an export has come. It names the first hundred jobs that it left out; the file names them all.</summary>
internal sealed record ExportProgress(long Jobs, IReadOnlyList<string> Warnings)
{
    public static readonly ExportProgress None = new(0, []);
}

/// <summary>Writes a search's jobs, oldest first, to a stream that need not seek. It holds one job at a time.</summary>
internal static class Exporter
{
    public static readonly IReadOnlyDictionary<string, string> MediaTypes = new Dictionary<string, string>
    {
        ["pdf"] = "application/pdf",
        ["csv"] = "text/csv; charset=utf-8",
        ["jsonl"] = "application/x-ndjson",
        ["zip"] = "application/zip",
    };

    /// <remarks>The progress is reported after each job. A bundle keeps the filters that were typed.</remarks>
    public static void Write(
        JobReader reader,
        JobQuery query,
        string format,
        TimeZoneInfo zone,
        Stream output,
        Action<ExportProgress>? report = null,
        IEnumerable<(string Name, string? Value)>? typed = null,
        CancellationToken cancel = default
    )
    {
        using IExport export = format switch
        {
            "pdf" => new PdfExport(reader, zone, output),
            "csv" => new CsvExport(reader, zone, output),
            "jsonl" => new JsonLinesExport(reader, output),
            _ => new BundleWriter(reader, zone, output) { Query = typed is null ? null : BundleQuery.Of(typed, query, zone) },
        };
        var progress = ExportProgress.None;
        void Skip(Skipped job)
        {
            export.Skip(job);
            if (progress.Warnings.Count < Skipped.MostNamed)
                report?.Invoke(progress = progress with { Warnings = [.. progress.Warnings, job.Warning] });
        }

        foreach (var job in reader.Find(query with { OldestFirst = true, OnSkipped = Skip }, cancel))
        {
            try
            {
                export.Add(job);
                progress = progress with { Jobs = progress.Jobs + 1 };
                report?.Invoke(progress);
            }
            catch (DamagedJobException e)
            {
                Skip(e.Job);
            }
        }

        export.Finish(cancel);
    }
}
