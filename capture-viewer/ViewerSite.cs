using Microsoft.Extensions.DependencyInjection;

namespace VirtualPrinter.Viewer;

/// <summary>Puts the API and the page on a web application, behind the guards.</summary>
internal static class ViewerSite
{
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
        "/journal",
        "/reports",
        "/traffic",
        "/printers",
    ];

    private static readonly Dictionary<string, string> AssetTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    /// <summary>Only the cores: the full authentication services would make keys and keep them in the user's folder.</summary>
    public static void AddServices(IServiceCollection services, ViewerContext viewer)
    {
        services.AddApi();
        services.AddSingleton(viewer.Access);
        services.AddAuthenticationCore(options => options.AddScheme<Callers>(Callers.Scheme, displayName: null));
        services.AddAuthorizationCore().AddAuthorizationPolicyEvaluator();
    }

    /// <param name="app">The host's application.</param>
    /// <param name="viewer">What to serve.</param>
    /// <param name="onFault">Told of errors that are ours, not the caller's.</param>
    public static void Map(WebApplication app, ViewerContext viewer, Action<Exception> onFault)
    {
        app.Use((http, next) => Guard(http, next, viewer, onFault));
        app.UseRouting();
        app.Use((http, next) =>
        {
            UnknownParameters.Note(http);
            return next(http);
        });
        app.UseAuthentication();
        app.UseAuthorization();
        app.Use((http, next) => NeededRole.Of(http) is null ? next(http) : BeginCall(http, next, viewer, app.Lifetime.ApplicationStopping));
        app.MapApi();
        foreach (var page in Pages)
            app.MapGet(page, http => Asset(http, "index.html"));
        app.MapGet("/web/{file}", http => Asset(http, (string)http.Request.RouteValues["file"]!));
    }

    private static async Task Guard(HttpContext http, RequestDelegate next, ViewerContext viewer, Action<Exception> onFault)
    {
        var headers = http.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            viewer.Access.RequireOwnSite(http.Request);
            await next(http);
            if (http.Response is { HasStarted: false, StatusCode: 404 or 405 })
                throw new ApiException(http.Response.StatusCode, "There is no such route. /openapi/v1.json lists them.");
        }
        catch (Exception e)
        {
            await Refusals.Answer(http, e, onFault);
        }
    }

    private static async Task BeginCall(HttpContext http, RequestDelegate next, ViewerContext viewer, CancellationToken stopping)
    {
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        var call = new Call(http, viewer, cancel.Token);
        if (viewer.Relay is { } relay && NeededRole.Of(http) > Role.None)
        {
            await relay(call);
            return;
        }

        http.Features.Set(call);
        QueryValues.Prepare(http);
        await next(http);
    }

    private static async Task Asset(HttpContext http, string name)
    {
        await using var content = typeof(ViewerSite).Assembly.GetManifestResourceStream("web/" + name)
            ?? throw new ApiException(StatusCodes.Status404NotFound, "There is no such file.");
        http.Response.ContentType = AssetTypes[Path.GetExtension(name)];
        http.Response.ContentLength = content.Length;
        await content.CopyToAsync(http.Response.Body, http.RequestAborted);
    }
}
