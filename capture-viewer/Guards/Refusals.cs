using Microsoft.AspNetCore.WebUtilities;

namespace VirtualPrinter.Viewer;

/// <summary>An error as RFC 9457 has it.</summary>
internal sealed record ProblemReport(string Type, string Title, int Status, string Detail)
{
    public const string MediaType = "application/problem+json";
}

/// <summary>Turns whatever stopped a request into its answer.</summary>
internal static class Refusals
{
    public static async Task Answer(HttpContext http, Exception cause, Action<Exception> onFault)
    {
        var status = StatusOf(cause);
        var isOurFault = status == StatusCodes.Status500InternalServerError;

        // A download that has begun can only be broken off, so the log is the one place for the reason.
        var breaksDownload = cause is ArchiveException && http.Response.HasStarted;
        if ((isOurFault || breaksDownload) && !http.RequestAborted.IsCancellationRequested)
            onFault(cause);
        if (!http.Response.HasStarted)
            await Send(http, status, isOurFault ? "Something went wrong. The service's log has the details." : cause.Message);
        else if (http.Response.ContentType != MediaTypes.Events)
            http.Abort();
    }

    public static Task Send(HttpContext http, int status, string detail)
    {
        http.Response.StatusCode = status;
        http.Response.ContentLength = null;
        http.Response.Headers.Remove("Content-Disposition");

        // The page has its own form; a challenge would make the browser show its dialog too.
        if (status == StatusCodes.Status401Unauthorized && !http.Request.Headers.ContainsKey("X-Viewer"))
            http.Response.Headers.WWWAuthenticate = "Basic realm=\"VirtualPrinter\", charset=\"UTF-8\"";
        var report = new ProblemReport("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail);
        return http.Response.WriteAsJsonAsync(UnknownParameters.AddTo(report, http), Call.JsonOptions, ProblemReport.MediaType);
    }

    private static int StatusOf(Exception cause) =>
        cause switch
        {
            ApiException refusal => refusal.Status,
            BadHttpRequestException bad => bad.StatusCode,
            PrinterStateException => StatusCodes.Status409Conflict,
            InputException => StatusCodes.Status400BadRequest,
            WithheldException => StatusCodes.Status403Forbidden,
            ArchiveException or OperationCanceledException or HttpRequestException => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };
}
