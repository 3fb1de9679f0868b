using System.Net;
using Microsoft.AspNetCore.Http;

namespace VirtualPrinter.Service;

/// <summary>What the ePOS-Print port says over HTTP: who may ask, the print service, and one page.</summary>
internal sealed class EposSite(Printer printer, EposService service, OriginList origins, ILogger log, CancellationToken stopping)
{
    private const string ServicePath = "/cgi-bin/epos/service.cgi";
    private const int LongestShownOrigin = 100;

    /// <summary>A till's user opens this once, to accept the certificate.</summary>
    private const string Page = """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <title>VirtualPrinter</title>
        <h1>VirtualPrinter</h1>
        <p>This browser can reach the printer. Close this page and go back to the till.</p>
        </html>
        """;

    public static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    public async Task Serve(HttpContext http)
    {
        try
        {
            await Route(http, Plain(http.Connection.RemoteIpAddress!).ToString());
        }
        catch (Exception e) when (e is not (IOException or OperationCanceledException) && !stopping.IsCancellationRequested)
        {
            log.Error(e, "Printer {Printer}: an ePOS request failed", printer.Name);
            throw;
        }
    }

    private static Task Say(HttpResponse response, int status, string text)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(text + "\n");
    }

    private static Task ShowPage(HttpResponse response)
    {
        response.ContentType = "text/html; charset=utf-8";
        return response.WriteAsync(Page);
    }

    private static Task AnswerPreflight(HttpContext http)
    {
        var headers = http.Response.Headers;
        headers.AccessControlAllowMethods = "POST, OPTIONS";
        headers.AccessControlAllowHeaders = "Content-Type, SOAPAction, If-Modified-Since, Cache-Control";
        headers.AccessControlMaxAge = "600";
        if (http.Request.Headers.ContainsKey("Access-Control-Request-Private-Network"))
            headers["Access-Control-Allow-Private-Network"] = "true";
        return Task.CompletedTask;
    }

    private Task Route(HttpContext http, string sender)
    {
        var request = http.Request;
        var response = http.Response;
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.ContentSecurityPolicy = "default-src 'none'";

        // CORS alone would only hide the reply: a text/plain POST has no preflight, and would have printed by then.
        // A browser names the origin with every POST. A request without one is a program's, which could name any.
        string? origin = request.Headers.Origin;
        if (origin is not null && !origins.Admits(origin))
        {
            var shown = origin[..Math.Min(origin.Length, LongestShownOrigin)];
            printer.Refuse(EposService.Transport, sender, $"the page's origin, {shown}, is not among eposOrigins");
            return Say(response, StatusCodes.Status403Forbidden, "Pages from this origin may not use this printer.");
        }

        response.Headers.AccessControlAllowOrigin = origins.AdmitsAll ? "*" : origin;
        return (request.Method, request.Path.Value) switch
        {
            ("OPTIONS", _) => AnswerPreflight(http),
            ("POST", ServicePath) => Print(http, sender),
            ("GET" or "HEAD", "/") => ShowPage(response),
            (_, ServicePath) => RefuseMethod(response),
            _ => Say(response, StatusCodes.Status404NotFound, $"This is a printer. It takes ePOS-Print XML at {ServicePath}."),
        };
    }

    private static Task RefuseMethod(HttpResponse response)
    {
        response.Headers.Allow = "POST, OPTIONS";
        return Say(response, StatusCodes.Status405MethodNotAllowed, "Send ePOS-Print XML here with POST.");
    }

    private async Task Print(HttpContext http, string sender)
    {
        var request = http.Request;
        var call = new EposCall(sender, request.Query["devid"], request.Query["timeout"]);
        var answer = await service.Answer(call, request.BodyReader, request.ContentLength, stopping);
        var xml = answer.ToXml();
        http.Response.ContentType = "text/xml; charset=utf-8";
        http.Response.ContentLength = xml.Length;
        await http.Response.Body.WriteAsync(xml, http.RequestAborted);
    }
}
