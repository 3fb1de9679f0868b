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
    IReadOnlyList<ChainView> Chains,
    CentralStatus? Central,
    Health Health,
    IReadOnlyList<string> Profiles,
    IReadOnlyList<string> CodePages
);

internal sealed record Credentials(string? Name, string? Password);

/// <summary>The service itself: health, description, log-in and live events.</summary>
internal static class ServiceRoutes
{
    private const int MostListeners = 100;

    public static IEnumerable<Route> All =>
        [
            Route.Json(
                "GET",
                "/healthz",
                Role.None,
                "200 while every port listens, jobs can be stored and no real printer has stalled; 503 with the reasons if not",
                Healthz
            ),
            new("GET", "/metrics", Role.Auditor, "Prometheus metrics", call => call.File(Metrics.Write(call.Viewer), Metrics.MediaType))
            {
                Returns = Metrics.MediaType,
            },
            new("GET", "/openapi/v1.json", Role.None, "This description", call => call.Json(OpenApi.Describe(ViewerSite.Routes)))
            {
                Returns = "application/json",
            },
            Route.Json(
                "GET",
                "/api/info",
                Role.Auditor,
                "The version, the caller's role, the chain's head and the centre's backlog",
                call => OwnThread.Run(() => Info(call))
            ),
            Route.Json(
                "POST",
                "/api/login",
                Role.None,
                "Start a session by cookie; programs may use Basic authentication instead",
                LogIn
            ) with
            {
                Takes = typeof(Credentials),
            },
            Route.Json("POST", "/api/logout", Role.None, "Drop the session's cookie", LogOut),
            new("GET", "/api/events", Role.Auditor, "Server-sent events: job, ocr, state and traffic", Events)
            {
                Returns = "text/event-stream",
            },
        ];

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

    private static Task<Health> Healthz(Call call)
    {
        var health = HealthOf(call.Viewer);
        if (health.Problems.Count > 0)
            call.Http.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;

        // The reasons name paths and hosts.
        return Task.FromResult(call.Role == Role.None ? health with { Problems = [], Warnings = [] } : health);
    }

    private static ServiceInfo Info(Call call)
    {
        var v = call.Viewer;
        var iana =
            v.Zone.HasIanaId ? v.Zone.Id
            : TimeZoneInfo.TryConvertWindowsIdToIanaId(v.Zone.Id, out var converted) ? converted
            : null;
        return new(
            ViewerContext.Version,
            call.User,
            call.Role,
            v.Access.HasAccounts,
            v.Reader.Store switch
            {
                LocalArchive => "archive",
                Bundle => "bundle",
                _ => "centre",
            },
            v.Local is not { IsReadOnly: false },
            v.Reader.MasksCards,
            v.Zone.Id,
            iana,
            [.. v.Reader.Store.Chains().Select(chain => new ChainView(chain.Site, chain.First, chain.Head.ToString()))],
            v.Central(),
            HealthOf(v),
            [.. BuiltIn.Profiles.BuiltInNames.Union(v.Printers.Select(printer => printer.Profile.Name))],
            [.. CodePages.Names]
        );
    }

    private static async Task<Role> LogIn(Call call)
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
        return account.Role;
    }

    private static Task<Role> LogOut(Call call)
    {
        call.Http.Response.Cookies.Delete(Access.Cookie);
        return Task.FromResult(Role.None);
    }

    private static async Task Events(Call call)
    {
        var (viewer, response) = (call.Viewer, call.Http.Response);
        if (viewer.Events.Listeners >= MostListeners)
            throw new ApiException(StatusCodes.Status429TooManyRequests, $"{MostListeners} clients are listening already.");
        using var events = viewer.Events.Listen();
        Task<StoredJob?> Newest() => OwnThread.Run(() => viewer.Local is null ? viewer.Reader.Store.Find(new()).FirstOrDefault() : null);
        var newest = await Newest();
        response.ContentType = "text/event-stream";
        await response.WriteAsync("retry: 1000\n\n", call.Cancel);
        while (true)
        {
            await response.Body.FlushAsync(call.Cancel);
            var batch = await events.Next(TimeSpan.FromSeconds(viewer.Local is null ? 3 : 15), call.Cancel);

            // Jobs reach the centre from other processes.
            if (batch.Count == 0 && await Newest() is { } job && job.Id != newest?.Id)
                batch.Add(new("job", newest = job));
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
