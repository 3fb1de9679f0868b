using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Viewer;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ForwardAddress(string? Forward = null);

/// <summary>Adding, changing and removing printers while the service runs.</summary>
internal static class SettingsRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/settings", Show).Needs(Role.Operator, "Each printer's settings and their sources, and what can be chosen");
        api.MapPatch("/api/printers/{name}/settings", Change)
            .TakesJson<JsonObject>()
            .Needs(Role.Operator, "Change a printer by its config keys; null puts a key back to the file's value or the default");
        api.MapPost("/api/printers", Add).TakesJson<JsonObject>().Needs(Role.Operator, "Add a printer, by its config keys and a name");
        api.MapDelete("/api/printers/{name}", Remove).Needs(Role.Operator, "Remove a printer; its jobs and logos are kept");
        api.MapPost("/api/printers/{name}/test-forward", TestForward)
            .TakesJson<ForwardAddress>()
            .Needs(Role.Operator, "Whether a real printer answers at an address; nothing is printed");
    }

    private static IPrinterSettings Settings(Call call) =>
        call.Viewer.Settings ?? throw new ApiException(StatusCodes.Status409Conflict, "This viewer runs no printers, and has no settings.");

    private static IPrinterSettings Editable(Call call)
    {
        var settings = Settings(call);
        return settings.WhyNot is { } why ? throw new ApiException(StatusCodes.Status403Forbidden, why) : settings;
    }

    private static Ok<SettingsView> Show(Call call) => TypedResults.Ok(Settings(call).View());

    private static async Task<Ok<PrinterSettingsView>> Change(Call call, string name) =>
        TypedResults.Ok(await Editable(call).Change(call.Viewer.Printer(name).Name, await call.JsonBody<JsonObject>(), call.User));

    private static async Task<Ok<PrinterSettingsView>> Add(Call call) =>
        TypedResults.Ok(await Editable(call).Add(await call.JsonBody<JsonObject>(), call.User));

    private static async Task<Ok<SettingsView>> Remove(Call call, string name)
    {
        await Editable(call).Remove(call.Viewer.Printer(name).Name, call.User);
        return Show(call);
    }

    private static async Task<Ok<ForwardTest>> TestForward(Call call, string name)
    {
        var settings = Editable(call);
        var printer = call.Viewer.Printer(name);
        var body = await call.JsonBody<ForwardAddress>();
        var forward = body.Forward ?? throw new InputException("forward: give the real printer's address, such as 192.168.0.50:9100.");
        return TypedResults.Ok(await settings.TestForward(printer.Name, forward));
    }
}
