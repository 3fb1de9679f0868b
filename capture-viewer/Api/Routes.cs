using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace VirtualPrinter.Viewer;

/// <summary>On an endpoint: it is a route of the API, for callers with this role or a higher one.</summary>
internal sealed record NeededRole(Role Role)
{
    /// <summary>Null for the page, its files and unknown paths.</summary>
    public static Role? Of(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<NeededRole>()?.Role;
}

/// <summary>
/// The API. A route is one statement in a Map method, which names its handler and ends in <see cref="Needs"/>. The handler's
/// signature says what is bound, checked and described. Have it return one of <see cref="TypedResults"/>: for a bare record
/// the serializer is prepared at start-up, which every command would wait for. An [AsParameters] type is a class with init
/// properties, since the binding generator makes code that does not compile for a constructor with nullable strings.
/// </summary>
internal static class Routes
{
    // With this among a route's types, a body is taken whatever its Content-Type says.
    private const string AnyMediaType = "*/*";

    public static void MapApi(this IEndpointRouteBuilder api)
    {
        ServiceRoutes.Map(api);
        JobRoutes.Map(api);
        JobFileRoutes.Map(api);
        ReprintRoute.Map(api);
        MissedRoutes.Map(api);
        ConversationRoutes.Map(api);
        InspectRoutes.Map(api);
        UploadRoutes.Map(api);
        RereadRoutes.Map(api);
        FigureRoutes.Map(api);
        TeachingRoutes.Map(api);
        PrinterRoutes.Map(api);
        SettingsRoutes.Map(api);
        DoctorRoutes.Map(api);
        ArchiveRoutes.Map(api);
        JournalRoutes.Map(api);
        ReportRoutes.Map(api);
    }

    public static IServiceCollection AddApi(this IServiceCollection services) =>
        services.AddRoutingCore().ConfigureHttpJsonOptions(json => Copy(Call.JsonOptions, json.SerializerOptions));

    public static RouteHandlerBuilder Needs(this RouteHandlerBuilder route, Role role, string summary)
    {
        route.WithMetadata(new NeededRole(role)).WithSummary(summary).AddEndpointFilter(UnknownParameters.AddToResult);
        return role == Role.None ? route : route.RequireAuthorization(policy => policy.RequireRole(role.ToString()));
    }

    /// <summary>For a handler that reads <see cref="Call.JsonBody"/>.</summary>
    public static RouteHandlerBuilder TakesJson<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", AnyMediaType);

    /// <summary>For a handler that reads <see cref="Call.Body"/>.</summary>
    public static RouteHandlerBuilder TakesBytes(this RouteHandlerBuilder route) => route.Accepts<Stream>(MediaTypes.Bytes, AnyMediaType);

    /// <summary>For a handler whose answer is not JSON.</summary>
    public static RouteHandlerBuilder Gives(this RouteHandlerBuilder route, string mediaType) =>
        route.Produces<Stream>(StatusCodes.Status200OK, mediaType);

    private static void Copy(JsonSerializerOptions from, JsonSerializerOptions to)
    {
        to.Encoder = from.Encoder;
        to.NumberHandling = from.NumberHandling;
        to.TypeInfoResolver = from.TypeInfoResolver;
        foreach (var converter in from.Converters)
            to.Converters.Add(converter);
    }
}

internal static class MediaTypes
{
    public const string Bytes = "application/octet-stream";
    public const string Png = "image/png";
    public const string Pdf = "application/pdf";
    public const string Text = "text/plain; charset=utf-8";
    public const string Tar = "application/x-tar";
    public const string Events = "text/event-stream";
}
