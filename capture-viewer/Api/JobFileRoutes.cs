using System.Text;

namespace VirtualPrinter.Viewer;

/// <summary>A job as a file: its bytes, picture, PDF or text.</summary>
internal static class JobFileRoutes
{
    /// <summary>Carries the label that a picture or raw bytes have no room for.</summary>
    public const string UnprovedHeader = "X-Unproved";

    /// <summary>On a picture or text that follows a reread: "as cp866".</summary>
    public const string RereadHeader = "X-Reread";

    private const string DownloadMeaning = "true to have a browser save the file, false to have it shown";

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/jobs/{id}/raw", Raw).Gives(MediaTypes.Bytes).Needs(Role.Auditor, "The bytes as they were sent");
        api.MapGet("/api/jobs/{id}/png", Png).Gives(MediaTypes.Png).Needs(Role.Auditor, "The paper, a pixel a dot");
        api.MapGet("/api/jobs/{id}/pdf", Pdf).Gives(MediaTypes.Pdf).Needs(Role.Auditor, "A page a sheet, at true size");
        api.MapGet("/api/jobs/{id}/text", Text).Gives(MediaTypes.Text).Needs(Role.Auditor, "The text in its columns");
    }

    private static async Task<FileContentHttpResult> Raw(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [Description(DownloadMeaning)] bool download = true
    ) => TypedResults.Bytes(await File(call, id, filters, "bin", download, job => call.Reader.Raw(job)), MediaTypes.Bytes);

    private static async Task<FileContentHttpResult> Png(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] DrawAs drawAs,
        [AsParameters] WhichReading reading,
        [Description(DownloadMeaning)] bool download = false
    )
    {
        var file = await File(call, id, filters, "png", download, job => Drawn(call, job, drawAs, reading).ToPng());
        return TypedResults.Bytes(file, MediaTypes.Png);
    }

    private static async Task<FileContentHttpResult> Pdf(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] DrawAs drawAs,
        [AsParameters] WhichReading reading,
        [Description(DownloadMeaning)] bool download = false,
        [Description("true for a margin with the job's number, time and hashes, as in an export")] bool margin = false
    )
    {
        byte[] Make(StoredJob job)
        {
            var receipt = Drawn(call, job, drawAs, reading);
            return margin ? EvidencePdf.Of(receipt, Margin(reading.ToDraw(job), drawAs, call.Viewer.ZoneOr(filters.Tz))) : receipt.ToPdf();
        }

        var file = await File(call, id, filters, "pdf", download, Make);
        return TypedResults.Bytes(file, MediaTypes.Pdf);
    }

    private static async Task<FileContentHttpResult> Text(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] DrawAs drawAs,
        [AsParameters] WhichReading reading,
        [Description(DownloadMeaning)] bool download = false
    )
    {
        var file = await File(call, id, filters, "txt", download, job => LabelledText(call, job, drawAs, reading));
        return TypedResults.Bytes(file, MediaTypes.Text);
    }

    /// <summary>Makes one of a job's files, and gives the answer that file's headers.</summary>
    private static async Task<byte[]> File(
        Call call,
        string id,
        JobFilters filters,
        string extension,
        bool download,
        Func<StoredJob, byte[]> make
    )
    {
        // A numbered job is fetched by the thread that draws it, since waking a second one costs as much as drawing.
        var latest = id == JobFilters.Latest ? await call.Job(id, filters) : null;
        return await call.Render(() =>
        {
            var job = latest ?? call.Numbered(id);
            if (job.IsUntied)
                call.Http.Response.Headers[UnprovedHeader] = $"The job {RecordCheck.Untied}.";
            call.NameFile($"job-{job.Id}.{extension}", download);
            return make(job);
        });
    }

    private static Receipt Drawn(Call call, StoredJob stored, DrawAs drawAs, WhichReading reading)
    {
        var job = reading.ToDraw(stored);
        LabelReread(call, drawAs.RereadOf(job));
        return drawAs.Render(call, job);
    }

    private static List<string> Margin(StoredJob job, DrawAs drawAs, TimeZoneInfo zone)
    {
        var lines = EvidencePdf.Margin(job, zone);
        if (drawAs.IsAsked)
            lines.Add("Drawn with a profile or code page that was chosen for this page");
        if (job.IsUntied)
            lines.Add(EvidencePdf.Untied);
        return lines;
    }

    private static void LabelReread(Call call, RereadNote? reread)
    {
        if (reread is null)
            return;

        // A shop's own profile may have any name, and a header is ASCII.
        var profile = reread.Profile is null ? null : Uri.EscapeDataString(reread.Profile);
        call.Http.Response.Headers[RereadHeader] = RereadNote.InWords(profile, reread.CodePage);
    }

    private static byte[] LabelledText(Call call, StoredJob job, DrawAs drawAs, WhichReading reading)
    {
        if (drawAs.IsAsked)
            return Encoding.UTF8.GetBytes(drawAs.Render(call, reading.ToDraw(job)).Text);
        var summary = reading.Summary(call, job);
        LabelReread(call, summary.Reread);
        call.Http.Response.Headers["X-Text-Source"] = summary.TextSource;
        string?[] labels =
        [
            summary.Reread is null ? null : $"Reread {summary.Reread}",
            summary is { AsCaptured: true, Revised: true } ? "As read at capture; today's reading differs" : null,
            summary.TextSource == "ocr" ? "OCR text, read from the picture" : null,
            RecordCheck.HasUnprovedText(job) ? summary.TextNote : null,
            summary.Fault,
        ];
        return Encoding.UTF8.GetBytes(string.Concat(labels.OfType<string>().Select(label => $"[{label}]\n")) + summary.Text);
    }
}
