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
    public static readonly (string, string)[] Reread =
    [
        ("profile", "Read the job as this built-in profile would"),
        ("codePage", "Read the job as if the printer started in this page"),
    ];

    // A job lingers a moment after its cut. Whoever asks just then expects to see it.
    private static readonly TimeSpan SettleTime = TimeSpan.FromSeconds(2);

    public static IEnumerable<Route> All =>
        [
            Route.Json("GET", "/api/jobs", Role.Auditor, "List jobs, newest first", List) with
            {
                Parameters =
                [
                    .. JobFilters.Parameters,
                    ("limit", $"Jobs a page, up to {LargestPage}; 50 if absent"),
                    ("cursor", "The \"next\" value of the page before"),
                ],
            },
            Route.Json("GET", "/api/jobs/next", Role.Auditor, "Wait for the next matching job; 404 if none comes in time", Next) with
            {
                Parameters =
                [
                    .. JobFilters.Parameters,
                    ("after", "A job's id, or 0 for the start; the newest job if absent"),
                    ("timeout", "Seconds to wait, up to 300; 30 if absent"),
                ],
            },
            Route.Json("GET", "/api/jobs/{id}", Role.Auditor, "One job; \"latest\" works as an id", async call =>
                await Summary(call, await call.Job())
            ),
            File("raw", "application/octet-stream", "The bytes as they were sent", (call, job) => call.Reader.Raw(job)),
            File("png", "image/png", "The paper, a pixel a dot", (call, job) => call.Receipt(job).ToPng()) with
            {
                Parameters = Reread,
            },
            File("pdf", "application/pdf", "A page a sheet, at true size", (call, job) => call.Receipt(job).ToPdf()) with
            {
                Parameters = Reread,
            },
            File("text", "text/plain; charset=utf-8", "The text in its columns", Text) with
            {
                Parameters = Reread,
            },
            Route.Json(
                "POST",
                "/api/jobs/{id}/reprint",
                Role.Operator,
                "Print a job again: on the real printer if there is one, or else as a new job",
                Reprint
            ),
        ];

    public static async Task<StoredJob> Job(this Call call, string segment = "id")
    {
        var id = call.Segment(segment);
        if (id != "latest")
            return await OwnThread.Run(() => call.Reader.Get(id))
                ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no job {id}.");

        // The job before a damaged one is not the latest.
        await call.Settle();
        var query = call.Query() with { OnSkipped = job => throw new DamagedJobException(job.Id, job.Fault) };
        return await OwnThread.Run(() => call.Reader.Find(query, call.Cancel).FirstOrDefault())
            ?? throw new ApiException(StatusCodes.Status404NotFound, "There is no job yet.");
    }

    public static Receipt Receipt(this Call call, StoredJob job, CommandListing? listing = null) =>
        call.Reader.Render(
            job,
            call["profile"] is null && call["codePage"] is null ? null : call.Profile(call.Reader.Start(job).Profile),
            listing
        );

    /// <summary>The profile that the request asks for. A path is never taken from a request.</summary>
    public static Profile Profile(this Call call, Profile usual)
    {
        var known = call.Viewer.Printers.Select(printer => printer.Profile).Prepend(usual).Concat(BuiltIn.Profiles.All);
        var profile = call["profile"] is not { } name
            ? usual
            : known.FirstOrDefault(candidate => candidate.Name == name)
                ?? throw new InputException($"\"profile\" must be one of {string.Join(", ", known.Select(p => p.Name).Distinct())}.");
        return call["codePage"] is { } page ? BuiltIn.Profiles.WithCodePage(profile, page) : profile;
    }

    public static async Task Settle(this Call call) =>
        await Task.WhenAll(call.Viewer.Printers.Select(printer => printer.Settled()))
            .WaitAsync(SettleTime)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public static Task<Printed> Printed(this Call call, IEnumerable<StoredJob> jobs, string? note = null) =>
        OwnThread.Run(() => new Printed([.. jobs.Select(call.Summary)], Note: note));

    private static Task<JobSummary> Summary(Call call, StoredJob job) => OwnThread.Run(() => call.Summary(job));

    private static Route File(string form, string mediaType, string summary, Func<Call, StoredJob, byte[]> make) =>
        new("GET", $"/api/jobs/{{id}}/{form}", Role.Auditor, summary, async call =>
        {
            var job = await call.Job();
            if (job.IsUntied)
                call.Http.Response.Headers[UnprovedHeader] = $"The job {RecordCheck.Untied}.";
            await call.File(
                await call.Render(() => make(call, job)),
                mediaType,
                $"job-{job.Id}.{form switch { "raw" => "bin", "text" => "txt", _ => form }}"
            );
        })
        { Returns = mediaType };

    private static byte[] Text(Call call, StoredJob job)
    {
        if (call["profile"] is not null || call["codePage"] is not null)
            return Encoding.UTF8.GetBytes(call.Receipt(job).Text);
        var summary = call.Summary(job);
        call.Http.Response.Headers["X-Text-Source"] = summary.TextSource;
        string?[] labels =
        [
            summary.TextSource == "ocr" ? "OCR text, read from the picture" : null,
            RecordCheck.HasUnprovedText(job) ? summary.TextNote : null,
            summary.Fault,
        ];
        return Encoding.UTF8.GetBytes(string.Concat(labels.OfType<string>().Select(label => $"[{label}]\n")) + summary.Text);
    }

    private static async Task<JobPage> List(Call call)
    {
        var (query, limit) = (call.Query(), Math.Min(call.Number("limit", 50, 1, int.MaxValue), LargestPage));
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
            return new JobPage([.. jobs.Take(limit).Select(call.Summary)], next, call.Zone.Id, warnings);
        });
    }

    private static async Task<JobSummary> Next(Call call)
    {
        var (reader, seconds, clock) = (call.Reader, call.Number("timeout", 30, 0, 300), TimeProvider.System);
        using var events = call.Viewer.Events.Listen();
        var after = call["after"] ?? await OwnThread.Run(() => reader.Store.Find(new()).FirstOrDefault()?.Id);
        var (query, started) = (call.Query() with { OldestFirst = true, Cursor = after == "0" ? null : after }, clock.GetTimestamp());
        while (true)
        {
            if (await OwnThread.Run(() => reader.Find(query, call.Cancel).FirstOrDefault()) is { } job)
                return await Summary(call, job);
            var left = TimeSpan.FromSeconds(seconds) - clock.GetElapsedTime(started);
            if (left <= TimeSpan.Zero)
                throw new ApiException(StatusCodes.Status404NotFound, $"No matching job came within {seconds} seconds.");

            // The centre and OCR announce nothing, so look again each second anyway.
            var waitStarted = clock.GetTimestamp();
            while (
                clock.GetElapsedTime(waitStarted).TotalSeconds < Math.Min(1, left.TotalSeconds)
                && !(await events.Next(TimeSpan.FromSeconds(Math.Min(1, left.TotalSeconds)), call.Cancel)).Exists(happened =>
                    happened.Name == "job"
                )
            ) { }
        }
    }

    private static async Task<Printed> Reprint(Call call)
    {
        var (archive, job) = (call.Viewer.Writable, await call.Job());
        var printer = call.Viewer.Printers.FirstOrDefault(candidate => candidate.Name == job.Facts.Printer)
            ?? (call.Viewer.Printers is [var only] ? only : null)
            ?? throw new ApiException(StatusCodes.Status409Conflict, $"The printer \"{job.Facts.Printer}\" is not running here.");
        var (raw, start) = await OwnThread.Run(() => (call.Reader.Parts.Bytes(job), call.Reader.Start(job)));
        var bytes = await OwnThread.Run(() => Reprints.WithoutPulses(raw, start));
        if (printer.Forward(bytes) is not { } forwarding)
            return await call.Printed(await printer.Print(bytes, "reprint", call.User, start));
        if (!await forwarding)
            throw new ApiException(
                StatusCodes.Status502BadGateway,
                $"The real printer is not known to have got the job. {printer.View().Forward?.Fault}".TrimEnd()
            );
        if (job.Unforwarded)
            await archive.MarkUnforwarded(job.Sequence, false);
        return new([], Forwarded: true);
    }
}
