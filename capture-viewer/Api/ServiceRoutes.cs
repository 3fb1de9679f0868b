using System.Text.Json;

namespace VirtualPrinter.Viewer;

internal sealed record Health(string Status, IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings);

internal sealed record ChainView(string? Site, long First, string Head);

internal sealed record ServiceInfo(
    string Version,
    string User,
    Role Role,
    bool CanLogOut,
    string Source,
    bool ReadOnly,
    bool MasksCards,
    string TimeZone,
    string? IanaTimeZone,
    string TimeZoneNote,
    IReadOnlyList<ZoneOffset>? TimeZoneOffsets,
    IReadOnlyList<ChainView> Chains,
    CentralStatus? Central,
    Health Health,
    IReadOnlyList<string> Profiles,
    IReadOnlyList<string> CodePages,
    IReadOnlyList<string> Forms,
    RebuildProgress? Rebuild,
    IReadOnlyList<HandOnStatus> HandOn
);

internal sealed record Credentials(string? Name, string? Password);

/// <summary>The service itself: health, description, log-in and live events.</summary>
internal static class ServiceRoutes
{
    private const int MostListeners = 100;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/healthz", Healthz)
            .Produces<Health>()
            .Produces<Health>(StatusCodes.Status503ServiceUnavailable)
            .Needs(Role.None, "200 while every port listens, jobs can be stored and no real printer has stalled; 503 with reasons if not");
        api.MapGet("/metrics", Metrics).Gives(ServiceMetrics.MediaType).Needs(Role.Auditor, "Prometheus metrics");
        api.MapGet("/openapi/v1.json", Describe).Produces<object>().Needs(Role.None, "This description");
        api.MapGet("/api/info", Info).Needs(Role.Auditor, "The version, the caller's role, the chain's head and the backlogs");
        api.MapPost("/api/login", LogIn)
            .TakesJson<Credentials>()
            .Needs(Role.None, "Start a session by cookie; programs may use Basic authentication instead");
        api.MapPost("/api/logout", LogOut).Needs(Role.None, "Drop the session's cookie");
        api.MapGet("/api/events", Events)
            .Gives(MediaTypes.Events)
            .Needs(Role.Auditor, "Server-sent events: job, ocr, reread, state and traffic");
    }

    public static IReadOnlyList<HandOnStatus> HandOnOf(ViewerContext viewer) => viewer.Local?.HandOn.Statuses() ?? [];

    public static Health HealthOf(ViewerContext viewer)
    {
        var printers = viewer.Printers.Select(printer => printer.View()).ToList();
        string?[] problems =
        [
            viewer.Local is { IsReadOnly: false } archive ? archive.Writer.Fault : null,
            .. printers
                .SelectMany(printer => printer.Ports)
                .Select(port => port.Fault is null ? null : $"{port.Transport} {port.Address}: {port.Fault}"),
            .. printers.Select(printer =>
                printer.Forward is { Stalled: true } real ? $"Printer {printer.Name} is offline: {real.Fault}" : null
            ),
        ];
        string?[] warnings =
        [
            viewer.Central()?.Fault,
            .. viewer.Warnings(),
            .. HandOnOf(viewer).SelectMany(destination => destination.Warnings),
            .. printers.Select(printer =>
                printer.Forward is { Stalled: false, Fault: { } fault } real ? $"The real printer at {real.Address} is down: {fault}" : null
            ),
        ];
        return new(
            problems.Any(problem => problem is not null) ? "failing" : "ok",
            [.. problems.OfType<string>()],
            [.. warnings.OfType<string>()]
        );
    }

    private static JsonHttpResult<Health> Healthz(Call call)
    {
        var health = HealthOf(call.Viewer);
        var status = health.Problems.Count == 0 ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;

        // The reasons name paths and hosts.
        if (call.Role == Role.None)
            health = health with { Problems = [], Warnings = [] };
        return TypedResults.Json(health, statusCode: status);
    }

    private static async Task<FileContentHttpResult> Metrics(Call call) =>
        TypedResults.Bytes(await ServiceMetrics.Write(call.Viewer, call.Cancel), ServiceMetrics.MediaType);

    private static async Task<FileContentHttpResult> Describe() =>
        TypedResults.Bytes(await ApiDescription.Json, "application/json; charset=utf-8");

    private static Task<Ok<ServiceInfo>> Info(Call call) => OwnThread.Run(() => TypedResults.Ok(InfoOf(call)));

    private static string? IanaName(TimeZoneInfo zone)
    {
        if (zone.HasIanaId)
            return zone.Id;
        return TimeZoneInfo.TryConvertWindowsIdToIanaId(zone.Id, out var converted) ? converted : null;
    }

    private static ServiceInfo InfoOf(Call call)
    {
        var viewer = call.Viewer;
        return new(
            ViewerContext.Version,
            call.User,
            call.Role,
            viewer.Access.HasAccounts,
            viewer.Reader.Store switch
            {
                LocalArchive => "archive",
                Bundle => "bundle",
                _ => "centre",
            },
            viewer.Local is not { IsReadOnly: false },
            viewer.Reader.MasksCards,
            viewer.Zone.Id,
            IanaName(viewer.Zone),
            viewer.ZoneNote,
            IanaName(viewer.Zone) is null ? ZoneOffset.Of(viewer.Zone, DateTime.UnixEpoch.Year, viewer.UtcNow.Year + 1) : null,
            [.. viewer.Reader.Store.Chains().Select(chain => new ChainView(chain.Site, chain.First, chain.Head.ToString()))],
            viewer.Central(),
            HealthOf(viewer),
            [.. BuiltIn.Profiles.BuiltInNames.Union(viewer.Printers.Select(printer => printer.Profile.Name))],
            [.. CodePages.Names],
            StreamFile.Forms,
            viewer.Local?.Rebuild.Progress,
            HandOnOf(viewer)
        );
    }

    private static async Task<Ok<Role>> LogIn(Call call)
    {
        var given = await call.JsonBody<Credentials>();
        var account = await call.Viewer.Access.LogIn(given.Name ?? "", given.Password ?? "", call.Http);
        call.Http.Response.Cookies.Append(
            Access.Cookie,
            call.Viewer.Access.NewSession(account),
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Strict,
                Secure = call.Http.Request.IsHttps,
            }
        );
        return TypedResults.Ok(account.Role);
    }

    private static Ok<Role> LogOut(Call call)
    {
        call.Http.Response.Cookies.Delete(Access.Cookie);
        return TypedResults.Ok(Role.None);
    }

    private static async Task Events(Call call)
    {
        var viewer = call.Viewer;
        var response = call.Http.Response;
        if (viewer.Events.Listeners >= MostListeners)
            throw new ApiException(StatusCodes.Status429TooManyRequests, $"{MostListeners} clients are listening already.");
        using var events = viewer.Events.Listen();
        Task<StoredJob?> Newest() => OwnThread.Run(() => viewer.Local is null ? viewer.Reader.Store.Find(new()).FirstOrDefault() : null);
        var newest = await Newest();
        response.ContentType = MediaTypes.Events;
        await response.WriteAsync("retry: 1000\n\n", call.Cancel);
        while (true)
        {
            await response.Body.FlushAsync(call.Cancel);
            var batch = await events.Next(TimeSpan.FromSeconds(viewer.Local is null ? 3 : 15), call.Cancel);

            // Jobs reach the centre from other processes.
            if (batch.Count == 0 && await Newest() is { } job && job.Id != newest?.Id)
            {
                newest = job;
                batch.Add(new("job", job));
            }

            await response.WriteAsync(
                batch.Count == 0
                    ? ": still here\n\n"
                    : await OwnThread.Run(() => string.Concat(batch.Select(happened => Frame(call, happened)))),
                call.Cancel
            );
        }
    }

    private static string Frame(Call call, LiveEvent happened)
    {
        object data = happened.Subject switch
        {
            StoredJob job => call.Summary(job),
            TrafficEntry entry => call.Show(entry),
            IPrinter printer => printer.View(),
            var other => other,
        };
        return $"event: {happened.Name}\ndata: {JsonSerializer.Serialize(data, Call.JsonOptions)}\n\n";
    }
}
