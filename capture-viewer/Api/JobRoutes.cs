using System.ComponentModel.DataAnnotations;
using System.Diagnostics;

namespace VirtualPrinter.Viewer;

/// <param name="Warnings">Names the damaged jobs that the search came upon and left out.</param>
internal sealed record JobPage(IReadOnlyList<JobSummary> Jobs, string? Next, string TimeZone, IReadOnlyList<string> Warnings)
{
    /// <summary>Whether the search may have left receipts out for their unknown total. The "unread" filter finds them.</summary>
    public bool ComparesTotal { get; init; }
}

internal sealed record Printed(IReadOnlyList<JobSummary> Jobs, bool Forwarded = false, string? Note = null);

/// <summary>Finding jobs and fetching them.</summary>
internal static class JobRoutes
{
    public const int LargestPage = 1000;

    // The centre and OCR announce nothing, so whoever waits for a job looks again this often anyway.
    private static readonly TimeSpan LookAgain = TimeSpan.FromSeconds(1);

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/jobs", List).Needs(Role.Auditor, "List jobs, newest first");
        api.MapGet("/api/jobs/count", Count).Needs(Role.Auditor, "Count matching jobs; add the parts up until next is null");
        api.MapGet("/api/jobs/next", Next).Needs(Role.Auditor, "Wait for the next matching job; 404 if none comes in time");
        api.MapGet("/api/jobs/{id}", One).Needs(Role.Auditor, "One job; \"latest\" works as an id");
    }

    public static async Task<StoredJob> Job(this Call call, string id, JobFilters filters)
    {
        if (id != JobFilters.Latest)
            return await OwnThread.Run(() => call.Numbered(id));

        // The job before a damaged one is not the latest.
        await call.Settle();
        var query = filters.ToQuery(call.Viewer) with { OnSkipped = job => throw new DamagedJobException(job.Id, job.Fault) };
        return await OwnThread.Run(() => call.Reader.Find(query, call.Cancel).FirstOrDefault())
            ?? throw new ApiException(StatusCodes.Status404NotFound, "There is no job yet.");
    }

    public static StoredJob Numbered(this Call call, string id) =>
        call.Reader.Get(id) ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no job {id}.");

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
            var page = new JobPage([.. jobs.Take(limit).Select(call.Summary)], next, zone.Id, warnings);
            return TypedResults.Ok(page with { ComparesTotal = query.Text is { ComparesTotal: true } && filters.Unread != true });
        });
    }

    private static async Task<Ok<JobCount>> Count(Call call, [AsParameters] JobFilters filters)
    {
        var query = filters.ToQuery(call.Viewer);
        if (query.Cursor is null)
            await call.Settle();
        return await OwnThread.Run(() => TypedResults.Ok(JobCount.Of(call.Reader, query, call.Cancel)));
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
}
