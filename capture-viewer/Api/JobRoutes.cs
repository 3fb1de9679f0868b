using System.ComponentModel.DataAnnotations;
using System.Diagnostics;
using System.Text;

namespace VirtualPrinter.Viewer;

/// <param name="Warnings">Names the damaged jobs that the search came upon and left out.</param>
internal sealed record JobPage(IReadOnlyList<JobSummary> Jobs, string? Next, string TimeZone, IReadOnlyList<string> Warnings);

internal sealed record Printed(IReadOnlyList<JobSummary> Jobs, bool Forwarded = false, string? Note = null);

/// <summary>Finding jobs and fetching them.</summary>
internal static class JobRoutes
{
    public const int LargestPage = 1000;

    /// <summary>Carries the label that a picture or raw bytes have no room for.</summary>
    public const string UnprovedHeader = "X-Unproved";

    /// <summary>On a picture or text that follows a reread: "as cp866".</summary>
    public const string RereadHeader = "X-Reread";

    private const string DownloadMeaning = "true to have a browser save the file, false to have it shown";

    // The centre and OCR announce nothing, so whoever waits for a job looks again this often anyway.
    private static readonly TimeSpan LookAgain = TimeSpan.FromSeconds(1);

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/jobs", List).Needs(Role.Auditor, "List jobs, newest first");
        api.MapGet("/api/jobs/next", Next).Needs(Role.Auditor, "Wait for the next matching job; 404 if none comes in time");
        api.MapGet("/api/jobs/{id}", One).Needs(Role.Auditor, "One job; \"latest\" works as an id");
        api.MapGet("/api/jobs/{id}/raw", Raw).Gives(MediaTypes.Bytes).Needs(Role.Auditor, "The bytes as they were sent");
        api.MapGet("/api/jobs/{id}/png", Png).Gives(MediaTypes.Png).Needs(Role.Auditor, "The paper, a pixel a dot");
        api.MapGet("/api/jobs/{id}/pdf", Pdf).Gives(MediaTypes.Pdf).Needs(Role.Auditor, "A page a sheet, at true size");
        api.MapGet("/api/jobs/{id}/text", Text).Gives(MediaTypes.Text).Needs(Role.Auditor, "The text in its columns");
        api.MapPost("/api/jobs/{id}/reprint", Reprint)
            .Needs(Role.Operator, "Print a job again: on the real printer if there is one, or else as a new job");
    }

    public static async Task<StoredJob> Job(this Call call, string id, JobFilters filters)
    {
        if (id != JobFilters.Latest)
            return await OwnThread.Run(() => Numbered(call, id));

        // The job before a damaged one is not the latest.
        await call.Settle();
        var query = filters.ToQuery(call.Viewer) with { OnSkipped = job => throw new DamagedJobException(job.Id, job.Fault) };
        return await OwnThread.Run(() => call.Reader.Find(query, call.Cancel).FirstOrDefault())
            ?? throw new ApiException(StatusCodes.Status404NotFound, "There is no job yet.");
    }

    public static Task<Ok<Printed>> Printed(this Call call, IEnumerable<StoredJob> jobs, string? note = null) =>
        OwnThread.Run(() => TypedResults.Ok(new Printed([.. jobs.Select(call.Summary)], Note: note)));

    private static async Task<Ok<JobSummary>> One(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [AsParameters] WhichReading reading
    )
    {
        var job = await call.Job(id, filters);
        return await OwnThread.Run(() => TypedResults.Ok(reading.Summary(call, job)));
    }

    private static Task<Ok<JobSummary>> Summary(Call call, StoredJob job) => OwnThread.Run(() => TypedResults.Ok(call.Summary(job)));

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
        [Description(DownloadMeaning)] bool download = false
    )
    {
        var file = await File(call, id, filters, "pdf", download, job => Drawn(call, job, drawAs, reading).ToPdf());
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
            var job = latest ?? Numbered(call, id);
            if (job.IsUntied)
                call.Http.Response.Headers[UnprovedHeader] = $"The job {RecordCheck.Untied}.";
            call.NameFile($"job-{job.Id}.{extension}", download);
            return make(job);
        });
    }

    private static StoredJob Numbered(Call call, string id) =>
        call.Reader.Get(id) ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no job {id}.");

    private static Receipt Drawn(Call call, StoredJob stored, DrawAs drawAs, WhichReading reading)
    {
        var job = reading.ToDraw(stored);
        LabelReread(call, drawAs.RereadOf(job));
        return drawAs.Render(call, job);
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

    private static async Task<Ok<JobPage>> List(
        Call call,
        [AsParameters] JobFilters filters,
        [Description("Jobs a page; at most 1000 are given"), Range(1, int.MaxValue)] int limit = 50
    )
    {
        var query = filters.ToQuery(call.Viewer);
        limit = Math.Min(limit, LargestPage);
        if (query.Cursor is null)
            await call.Settle();
        return await OwnThread.Run(() =>
        {
            List<string> warnings = [];
            void Warn(Skipped job)
            {
                if (warnings.Count < Skipped.MostNamed)
                    warnings.Add(job.Warning);
            }

            var jobs = call.Reader.Find(query with { OnSkipped = Warn }, call.Cancel).Take(limit + 1).ToList();
            var next = jobs.Count > limit ? jobs[limit - 1].Id : null;
            var zone = call.Viewer.ZoneOr(filters.Tz);
            return TypedResults.Ok(new JobPage([.. jobs.Take(limit).Select(call.Summary)], next, zone.Id, warnings));
        });
    }

    private static async Task<Ok<JobSummary>> Next(
        Call call,
        [AsParameters] JobFilters filters,
        [Description("A job's id, or 0 for the start; the newest job if absent")] string? after,
        [Description("Seconds to wait"), Range(0, 300)] int timeout = 30
    )
    {
        var reader = call.Reader;
        using var events = call.Viewer.Events.Listen();
        after ??= await OwnThread.Run(() => reader.Store.Find(new()).FirstOrDefault()?.Id);
        var query = filters.ToQuery(call.Viewer) with { OldestFirst = true, Cursor = after == "0" ? null : after };
        var waited = Stopwatch.StartNew();
        while (true)
        {
            if (await OwnThread.Run(() => reader.Find(query, call.Cancel).FirstOrDefault()) is { } job)
                return await Summary(call, job);
            var left = TimeSpan.FromSeconds(timeout) - waited.Elapsed;
            if (left <= TimeSpan.Zero)
                throw new ApiException(StatusCodes.Status404NotFound, $"No matching job came within {timeout} seconds.");
            await AnyJob(events, left < LookAgain ? left : LookAgain, call.Cancel);
        }
    }

    /// <summary>Returns when a job is announced, or the time has passed.</summary>
    private static async Task AnyJob(EventHub.Subscription events, TimeSpan patience, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < patience)
        {
            var batch = await events.Next(patience, cancel);
            if (batch.Exists(happened => happened.Name == "job"))
                return;
        }
    }

    private static async Task<Ok<Printed>> Reprint(Call call, string id, [AsParameters] JobFilters filters)
    {
        var archive = call.Viewer.Writable;
        var job = await call.Job(id, filters);
        var printer = call.Viewer.Printers.FirstOrDefault(candidate => candidate.Name == job.Facts.Printer)
            ?? (call.Viewer.Printers is [var only] ? only : null)
            ?? throw new ApiException(StatusCodes.Status409Conflict, $"The printer \"{job.Facts.Printer}\" is not running here.");
        if (printer.View().Forward is not null)
        {
            // A reread does not change the real printer, so the drawer pulses are those that it saw the first time.
            job = job with { Reread = null };
        }
        else if (await OwnThread.Run(() => call.Reader.RereadObscuresCard(job)))
        {
            throw new ApiException(
                StatusCodes.Status409Conflict,
                $"As job {job.Id} is reread, its card number might not be recognised in a copy. Undo the reread first."
            );
        }

        var raw = await OwnThread.Run(() => call.Reader.Parts.Bytes(job));
        var start = await OwnThread.Run(() => call.Reader.Start(job));
        var bytes = await OwnThread.Run(() => Reprints.WithoutPulses(raw, start));
        if (printer.Forward(bytes) is not { } forwarding)
        {
            var jobs = await printer.Print(bytes, "reprint", call.User, start);
            await call.Record(JournalKinds.Reprint, new ReprintDetails(job.Id, printer.Name, Forwarded: false));
            return await call.Printed(jobs);
        }

        // Paper may come out even if the delivery is never confirmed.
        await call.Record(JournalKinds.Reprint, new ReprintDetails(job.Id, printer.Name, Forwarded: true));
        if (!await forwarding)
            throw new ApiException(
                StatusCodes.Status502BadGateway,
                $"The real printer is not known to have got the job. {printer.View().Forward?.Fault}".TrimEnd()
            );
        if (job.Unforwarded)
            await archive.MarkUnforwarded(job.Sequence, false);
        return TypedResults.Ok(new Printed([], Forwarded: true));
    }
}
