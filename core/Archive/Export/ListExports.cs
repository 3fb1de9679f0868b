using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>A row a job.</summary>
internal sealed class CsvExport(JobReader reader, TimeZoneInfo zone, Stream output) : IExport
{
    private readonly CsvIndex csv = new(output, zone);

    public void Add(StoredJob job) => csv.Add(JobSummary.Of(reader, job));

    public void Skip(Skipped job) => csv.Add(job);

    public void Finish(CancellationToken cancel) => csv.Dispose();

    // Flushing after a failure would begin a download that looks whole.
    public void Dispose() { }
}

/// <summary>A line a job, as the API gives it.</summary>
internal sealed class JsonLinesExport(JobReader reader, Stream output) : IExport
{
    public void Add(StoredJob job) => WriteLine(JobSummary.Of(reader, job));

    public void Skip(Skipped job) => WriteLine(new { job.Id, Text = "", Fault = job.Warning });

    public void Finish(CancellationToken cancel) { }

    public void Dispose() { }

    private void WriteLine<T>(T value) => output.Write([.. JsonSerializer.SerializeToUtf8Bytes(value, JobSummary.Json), (byte)'\n']);
}
