namespace VirtualPrinter.Viewer;

internal enum Severity
{
    Ok,
    Note,
    Problem,
}

internal sealed record Finding(Severity Severity, string Text);

/// <summary>"ConfigFile" is the one that the service was started with, and "Settings" what it then had, without secrets.</summary>
internal sealed record DoctorReport(IReadOnlyList<Finding> Findings, string? ConfigFile, IReadOnlyDictionary<string, string> Settings);

/// <summary>The checks of <c>vprinter doctor</c>, run by the service itself.</summary>
internal static class DoctorRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/api/doctor", Examine).Needs(Role.Operator, "Reasons why a till may not print, and config edits that await a restart");

    private static Task<Ok<DoctorReport>> Examine(Call call)
    {
        var doctor = call.Viewer.Doctor ?? throw new ApiException(StatusCodes.Status409Conflict, "This viewer has no printers to check.");
        return OwnThread.Run(() => TypedResults.Ok(doctor(call.Viewer)));
    }
}
