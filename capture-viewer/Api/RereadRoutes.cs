using System.ComponentModel.DataAnnotations;

namespace VirtualPrinter.Viewer;

/// <param name="Jobs">How many were chosen. Undoing chooses only those that are reread.</param>
/// <param name="First">The number of the first of them.</param>
/// <param name="Last">The number of the last.</param>
/// <param name="Replaced">How many of them had an earlier reread, which no longer counts.</param>
/// <param name="Done">False after a dry run.</param>
/// <param name="Warnings">Names the damaged jobs that were left out.</param>
internal sealed record RereadResult(
    long Jobs,
    long? First,
    long? Last,
    long Replaced,
    string? Profile,
    string? CodePage,
    bool Done,
    IReadOnlyList<string> Warnings
);

/// <summary>The query parameters of a reread, beside the filters of a search.</summary>
internal sealed class RereadRequest
{
    [Description("The page that the printer really started in")]
    public string? CodePage { get; init; }

    [Description("The model that it really was: a built-in profile, or a running printer's")]
    public string? Profile { get; init; }

    [Description("true to read the jobs as they were captured again")]
    public bool? Undo { get; init; }

    [Description("The number of the first job to take"), Range(1, int.MaxValue)]
    public int? First { get; init; }

    [Description("The number of the last job to take"), Range(1, int.MaxValue)]
    public int? Last { get; init; }

    [Description("true to take every job, which is refused otherwise")]
    public bool? All { get; init; }

    [Description("true to only count")]
    public bool? DryRun { get; init; }

    public void Check(JobQuery query)
    {
        var namesReading = CodePage is not null || Profile is not null;
        if (Undo == true && namesReading)
            throw new InputException("Undoing takes no code page or profile: the jobs are read as they were captured.");
        if (Undo != true && !namesReading)
            throw new InputException("Name the code page or the profile that the jobs were really in, or ask to undo.");
        if (First > Last)
            throw new InputException($"The first job, {First}, is after the last, {Last}.");
        if (query.Cursor is not null)
            throw new InputException("A reread takes no \"cursor\". Use \"first\" and \"last\".");
        if (query with { Site = null } == new JobQuery() && First is null && Last is null && All != true)
            throw new InputException("No filter is given. Add one, or \"all=true\" to take every job.");
    }
}

/// <summary>Saying that stored jobs were really in another code page or from another model.</summary>
internal static class RereadRoutes
{
    public const string OnlyInShop = "Jobs are reread in the shop's own archive. Its centre and the bundles that it exports then follow.";

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/api/reread", Reread)
            .Needs(Role.Operator, "Read the matching jobs in another code page or as another model from now on, or undo that");

    private static async Task<Ok<RereadResult>> Reread(Call call, [AsParameters] JobFilters filters, [AsParameters] RereadRequest request)
    {
        if (call.Viewer.Local is null)
            throw new ApiException(StatusCodes.Status409Conflict, OnlyInShop);
        var archive = call.Viewer.Writable;
        var query = filters.ToQuery(call.Viewer);
        request.Check(query);
        var codePage = request.CodePage is null ? null : CodePages.Resolve(request.CodePage);
        var profile = request.Profile is null ? null : DrawAs.ProfileNamed(request.Profile, call.Viewer, BuiltIn.Profiles.Default);

        using var turn = await call.TakeTurn();
        List<string> warnings = [];
        var jobs = await OwnThread.Run(() => Choose(call, query, request, warnings));
        var earlier = archive.Journal.Rereads;
        var result = new RereadResult(
            jobs.Count,
            jobs.Count > 0 ? jobs[0] : null,
            jobs.Count > 0 ? jobs[^1] : null,
            jobs.Count(job => earlier.For(job) is not null),
            profile?.Name,
            codePage,
            Done: request.DryRun != true,
            warnings
        );
        if (!result.Done || jobs.Count == 0)
            return TypedResults.Ok(result);

        // The journal would wait for the disk, and the caller with it.
        if (archive.Writer.Fault is { } fault)
            throw new ArchiveException(fault);
        await archive.Journal.Reread(RereadOrder.For(jobs, codePage, profile), call.User);
        call.Viewer.Events.Publish("reread", result);
        return TypedResults.Ok(result);
    }

    /// <returns>The jobs' numbers, in rising order.</returns>
    private static List<long> Choose(Call call, JobQuery query, RereadRequest request, List<string> warnings)
    {
        var last = request.Last ?? long.MaxValue;
        void Warn(Skipped job)
        {
            if (warnings.Count < Skipped.MostNamed && StoredJob.ParseId(job.Id)?.Sequence <= last)
                warnings.Add(job.Warning);
        }

        query = query with { OldestFirst = true, Cursor = $"{(request.First ?? 1) - 1}", OnSkipped = Warn };
        var reader = call.Reader;
        var rereads = reader.Store.Rereads(null);

        // Words must match what may be shown. Without any, the jobs need not be laid out.
        var found = query.Text is null ? reader.Store.Find(query, call.Cancel) : reader.Find(query, call.Cancel);
        return
        [
            .. found
                .TakeWhile(job => job.Sequence <= last)
                .Where(job => !JobKinds.IsOwnRecord(job.Facts.Kind))
                .Select(job => job.Sequence)
                .Where(job => request.Undo != true || rereads.For(job) is not null),
        ];
    }
}
