using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.WebUtilities;

namespace VirtualPrinter.Viewer;

/// <summary>An error as RFC 9457 has it.</summary>
internal sealed record ProblemReport(string Type, string Title, int Status, string Detail)
{
    public const string MediaType = "application/problem+json";
}

/// <summary>Puts the API and the page on a web application, behind the guards.</summary>
internal static class ViewerSite
{
    public static readonly IReadOnlyList<Route> Routes =
    [
        .. ServiceRoutes.All,
        .. JobRoutes.All,
        .. InspectRoutes.All,
        .. PrinterRoutes.All,
        .. ArchiveRoutes.All,
    ];

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static readonly string[] Pages =
    [
        "/",
        "/jobs/{id}",
        "/jobs/{id}/inspect",
        "/jobs/{id}/compare/{other}",
        "/inspect",
        "/traffic",
        "/printers",
    ];

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    /// <param name="app">The host's application.</param>
    /// <param name="viewer">What to serve.</param>
    /// <param name="onFault">Told of errors that are ours, not the caller's.</param>
    public static void Map(WebApplication app, ViewerContext viewer, Action<Exception> onFault)
    {
        app.Use((http, next) => Guard(http, next, viewer, onFault));
        app.UseRouting();
        foreach (var route in Routes)
            app.MapMethods(route.Path, [route.Method], http => Dispatch(http, route, viewer, app.Lifetime.ApplicationStopping));
        foreach (var page in Pages)
            app.MapGet(page, http => Asset(http, "index.html"));
        app.MapGet("/web/{file}", http => Asset(http, (string)http.Request.RouteValues["file"]!));
    }

    private static async Task Guard(HttpContext http, RequestDelegate next, ViewerContext viewer, Action<Exception> onFault)
    {
        var headers = http.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        try
        {
            viewer.Access.RequireOwnSite(http.Request);
            await next(http);
            if (http.Response is { HasStarted: false, StatusCode: 404 or 405 })
                throw new ApiException(http.Response.StatusCode, "There is no such route. /openapi/v1.json lists them.");
        }
        catch (Exception e)
        {
            var status = e switch
            {
                ApiException refusal => refusal.Status,
                BadHttpRequestException bad => bad.StatusCode,
                PrinterStateException => StatusCodes.Status409Conflict,
                InputException => StatusCodes.Status400BadRequest,
                WithheldException => StatusCodes.Status403Forbidden,
                ArchiveException or OperationCanceledException or HttpRequestException => StatusCodes.Status503ServiceUnavailable,
                _ => StatusCodes.Status500InternalServerError,
            };
            if (status == StatusCodes.Status500InternalServerError && !http.RequestAborted.IsCancellationRequested)
                onFault(e);
            if (!http.Response.HasStarted)
                await Refuse(
                    http,
                    status,
                    status == StatusCodes.Status500InternalServerError
                        ? "Something went wrong. The service's log has the details."
                        : e.Message
                );
            else if (http.Response.ContentType != "text/event-stream")
                http.Abort();
        }
    }

    private static Task Refuse(HttpContext http, int status, string detail)
    {
        (http.Response.StatusCode, http.Response.ContentLength) = (status, null);
        http.Response.Headers.Remove("Content-Disposition");

        // The page has its own form; a challenge would make the browser show its dialog too.
        if (status == StatusCodes.Status401Unauthorized && !http.Request.Headers.ContainsKey("X-Viewer"))
            http.Response.Headers.WWWAuthenticate = "Basic realm=\"VirtualPrinter\", charset=\"UTF-8\"";
        return http.Response.WriteAsJsonAsync(
            new ProblemReport("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail),
            Call.JsonOptions,
            ProblemReport.MediaType
        );
    }

    private static async Task Dispatch(HttpContext http, Route route, ViewerContext viewer, CancellationToken stopping)
    {
        var (user, role) = await viewer.Access.Identify(http);
        if (role < route.Needs)
        {
            throw role == Role.None
                ? new ApiException(StatusCodes.Status401Unauthorized, "Log in first.")
                : new ApiException(
                    StatusCodes.Status403Forbidden,
                    route.Needs == Role.Owner ? "Only the command line may do this." : "Only an operator may do this."
                );
        }

        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        var call = new Call(http, viewer, user, role, cancel.Token);
        await (route.Needs > Role.None && viewer.Relay is { } relay ? relay(route, call) : route.Handle(call));
    }

    private static async Task Asset(HttpContext http, string name)
    {
        await using var content = typeof(ViewerSite).Assembly.GetManifestResourceStream("web/" + name)
            ?? throw new ApiException(StatusCodes.Status404NotFound, "There is no such file.");
        (http.Response.ContentType, http.Response.ContentLength) = (MediaTypes[Path.GetExtension(name)], content.Length);
        await content.CopyToAsync(http.Response.Body, http.RequestAborted);
    }
}
