namespace VirtualPrinter.Viewer;

/// <summary>The query parameters that say which jobs a report is of.</summary>
internal sealed class ReportFilters
{
    [Description("The first date or time, such as 2026-12-01 or last month")]
    public string? From { get; init; }

    [Description("The last date or time, all of which is included")]
    public string? To { get; init; }

    [Description("The time zone of from, to and the days, if not the service's")]
    public string? Tz { get; init; }

    [Description("The shop's name at the centre")]
    public string? Site { get; init; }

    [Description("The printer's name")]
    public string? Printer { get; init; }

    /// <summary>What the journal says of a report that was exported.</summary>
    public ExportDetails AsExport(string format) =>
        ExportDetails.Of(format, [("report", "takings"), ("from", From), ("to", To), ("tz", Tz), ("site", Site), ("printer", Printer)]);
}

/// <summary>Takings, refunds, missing numbers and outages.</summary>
internal static class ReportRoutes
{
    public const string Csv = "csv";
    public const string Pdf = "pdf";

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/report", Show).Needs(Role.Auditor, "Takings by day and printer, refunds, no-sales, missing numbers and outages");
        api.MapGet("/api/report/export", Export).Gives(MediaTypes.Bytes).Needs(Role.Auditor, "The report as a file");
    }

    private static async Task<Ok<Report>> Show(Call call, [AsParameters] ReportFilters filters) =>
        TypedResults.Ok(await Make(call, filters));

    private static async Task Export(
        Call call,
        [Description("The kind of file, which must be given"), OneOf(Csv, Pdf)] string? format,
        [AsParameters] ReportFilters filters
    )
    {
        if (format is null)
            throw QueryValues.NotOneOf(nameof(format), [Csv, Pdf]);
        var report = await Make(call, filters);
        var zone = call.Viewer.ZoneOr(filters.Tz);
        await call.Record(JournalKinds.Export, filters.AsExport(format));
        await call.Download(Exporter.MediaTypes[format], $"report.{format}", output =>
        {
            if (format == Csv)
                ReportCsv.Write(report, zone, output);
            else
                ReportPdf.Write(report, zone, call.Viewer.UtcNow, output, call.Cancel);
        });
    }

    private static async Task<Report> Make(Call call, ReportFilters filters)
    {
        var range = new JobFilters { From = filters.From, To = filters.To, Tz = filters.Tz }.ToQuery(call.Viewer);
        var zone = call.Viewer.ZoneOr(filters.Tz);
        using var turn = await call.TakeTurn();
        return await OwnThread.Run(() =>
        {
            var query = range with { Site = ChooseSite(call, filters.Site), Printer = filters.Printer };
            return ReportBuilder.Of(call.Reader.Store, query, zone, call.Cancel);
        });
    }

    /// <summary>A mistyped site is refused, since its report would say that nothing was taken.</summary>
    private static string? ChooseSite(Call call, string? asked)
    {
        if (asked is null || call.Reader.Store.Chains().Any(chain => chain.Site == asked))
            return asked;
        if (call.Viewer.Local is not null && asked == call.Viewer.Site)
            return null;
        throw new ApiException(StatusCodes.Status404NotFound, $"There is no site named \"{asked}\" here.");
    }
}
