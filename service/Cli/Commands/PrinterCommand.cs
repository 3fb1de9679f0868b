using System.CommandLine;
using System.Net.Http.Json;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>printer: a running printer's panel.</summary>
internal sealed class PrinterCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Argument<string?> name = Flags.Optional("name", "The printer; needed to change one of several");
    private readonly Option<string> paper = Flags.Text("--paper", "ok|near-end|out", "Set the paper sensors");
    private readonly Option<string> cover = Flags.Text("--cover", "open|closed", "Set the cover");
    private readonly Option<string> drawer = Flags.Text("--drawer", "open|closed", "Set the drawer");
    private readonly Option<string> error = Flags.Text("--error", "KIND", "none, cutter, overheat or unrecoverable");
    private readonly Option<string> reprint = Flags.Text("--reprint", "ID", "Print a job again, on the real printer if there is one");
    private readonly Option<string> hexDump = Flags
        .Text("--hex-dump", "on|off", "Print all that arrives in hexadecimal")
        .AcceptOnlyFromAmong("on", "off");

    /// <summary>Each is named after its route in the API.</summary>
    private readonly Option<bool>[] buttons =
    [
        Flags.Switch("--feed", "Press FEED"),
        Flags.Switch("--self-test", "Print the self-test page"),
        Flags.Switch("--factory-reset", "Clear settings, faults and, on most models, stored logos; jobs are kept"),
    ];

    public Verb Define() =>
        new("printer", "Show a running printer, set its faults, or press its buttons")
        {
            Examples = ["printer", "printer --paper out", "printer kitchen --cover closed --self-test", "printer --reprint 1042"],
            Parts = [name, paper, cover, drawer, error, hexDump, .. buttons, reprint, flags.Data, flags.Config, flags.Json],
            RunAsync = Run,
        };

    private static string OnlyName(PrinterList all) =>
        all.Printers is [var only]
            ? only.Name
            : throw new InputException($"Name one of the printers: {string.Join(", ", all.Printers.Select(printer => printer.Name))}.");

    private static IEnumerable<string> Describe(PrinterView printer)
    {
        var mode = printer.State.HexDump ? ", in hex-dump mode" : "";
        var held = printer.HeldBytes > 0 ? $"; {printer.HeldBytes:N0} bytes held" : "";
        return
        [
            $"{printer.Name} ({printer.Profile}): {printer.Status}{mode}{held}",
            $"  lights: {string.Join(", ", printer.Lights.Select(light => $"{light.Key} {light.Value}"))}",
            .. printer.Ports.Select(port => $"  {port.Transport} {port.Address} {port.Fault}".TrimEnd()),
            $"  {printer.Connections.Count} connections; logos: {string.Join(", ", printer.Logos.DefaultIfEmpty("none"))}",
        ];
    }

    private async Task<int> Run(ParseResult parsed)
    {
        await using var api = ApiClient.Running(Source.Of(flags.Configure(parsed)).ToString());
        var all = await api.Get<PrinterList>("api/printers");
        var named = parsed.GetValue(name);
        string PrinterRoute() => $"api/printers/{Uri.EscapeDataString(named ?? OnlyName(all))}";

        var patch = Patch(parsed);
        if (patch != new StatePatch())
            await api.Send<PrinterView>(HttpMethod.Patch, $"{PrinterRoute()}/state", JsonContent.Create(patch, options: Call.JsonOptions));
        foreach (var button in buttons.Where(parsed.GetValue))
            await api.Send<PrinterView>(HttpMethod.Post, $"{PrinterRoute()}/{button.Name.TrimStart('-')}");
        if (parsed.GetValue(reprint) is { } id)
            await Reprint(api, id);

        var shown = named is null ? await api.Get<PrinterList>("api/printers") : new([await api.Get<PrinterView>(PrinterRoute())]);
        if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(shown, Call.JsonOptions));
        else
            terminal.Out.WriteLine(string.Join(Environment.NewLine, shown.Printers.SelectMany(Describe)));
        return ExitCode.Ok;
    }

    private StatePatch Patch(ParseResult parsed) =>
        new(
            parsed.GetValue(paper),
            parsed.GetValue(cover),
            parsed.GetValue(drawer),
            parsed.GetValue(error),
            HexDump: parsed.GetValue(hexDump) is { } word ? word == "on" : null
        );

    private async Task Reprint(ApiClient api, string id)
    {
        var printed = await api.Send<Printed>(HttpMethod.Post, $"api/jobs/{Uri.EscapeDataString(id)}/reprint");
        if (printed.Forwarded)
            terminal.Error.WriteLine("Sent to the real printer.");
        else
            terminal.Error.WriteLine($"Printed again as job {string.Join(", ", printed.Jobs.Select(job => job.Id))}.");
    }
}
