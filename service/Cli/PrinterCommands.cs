using System.CommandLine;
using System.Net.Http.Json;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>printer and profiles: a running printer's panel, and the models that it can be.</summary>
internal static class PrinterCommands
{
    public static IEnumerable<Verb> All(Terminal terminal) => [Panel(terminal), Profiles(terminal)];

    private static Verb Panel(Terminal terminal)
    {
        var (flags, name) = (new Flags(), Flags.Optional("name", "The printer; needed to change one of several"));
        var (paper, cover, drawer) = (
            Flags.Text("--paper", "ok|near-end|out", "Set the paper sensors"),
            Flags.Text("--cover", "open|closed", "Set the cover"),
            Flags.Text("--drawer", "open|closed", "Set the drawer")
        );
        var (error, hexDump) = (
            Flags.Text("--error", "KIND", "none, cutter, overheat or unrecoverable"),
            Flags.Text("--hex-dump", "on|off", "Print all that arrives in hexadecimal").AcceptOnlyFromAmong("on", "off")
        );
        var reprint = Flags.Text("--reprint", "ID", "Print a job again, on the real printer if there is one");
        Option<bool>[] buttons =
        [
            Flags.Switch("--feed", "Press FEED"),
            Flags.Switch("--self-test", "Print the self-test page"),
            Flags.Switch("--factory-reset", "Clear settings, faults and stored logos; jobs are kept"),
        ];
        return new(
            "printer",
            "Show a running printer, set its faults, or press its buttons",
            ["printer", "printer --paper out", "printer kitchen --cover closed --self-test", "printer --reprint 1042"],
            [name, paper, cover, drawer, error, hexDump, .. buttons, reprint, flags.Data, flags.Config, flags.Json],
            async parsed =>
            {
                await using var api = ApiClient.Running(Source.Of(flags.Configure(parsed)).ToString());
                var patch = new StatePatch(
                    parsed.GetValue(paper),
                    parsed.GetValue(cover),
                    parsed.GetValue(drawer),
                    parsed.GetValue(error),
                    HexDump: parsed.GetValue(hexDump) is { } word ? word == "on" : null
                );
                var all = (await api.Get<PrinterList>("api/printers")).Printers;
                string Path() =>
                    "api/printers/"
                    + Uri.EscapeDataString(
                        parsed.GetValue(name)
                            ?? (
                                all is [var only]
                                    ? only.Name
                                    : throw new InputException($"Name one of the printers: {string.Join(", ", all.Select(p => p.Name))}.")
                            )
                    );
                if (patch != new StatePatch())
                    await api.Send<PrinterView>(HttpMethod.Patch, Path() + "/state", JsonContent.Create(patch, options: Call.JsonOptions));
                foreach (var button in buttons.Where(parsed.GetValue))
                    await api.Send<PrinterView>(HttpMethod.Post, $"{Path()}/{button.Name[2..]}");
                if (
                    parsed.GetValue(reprint) is { } id
                    && await api.Send<Printed>(HttpMethod.Post, $"api/jobs/{Uri.EscapeDataString(id)}/reprint") is var printed
                )
                    terminal.Error.WriteLine(
                        printed.Forwarded
                            ? "Sent to the real printer."
                            : $"Printed again as job {string.Join(", ", printed.Jobs.Select(job => job.Id))}."
                    );

                var shown = parsed.GetValue(name) is null
                    ? await api.Get<PrinterList>("api/printers")
                    : new([await api.Get<PrinterView>(Path())]);
                terminal.Out.WriteLine(
                    parsed.GetValue(flags.Json)
                        ? JsonSerializer.Serialize(shown, Call.JsonOptions)
                        : string.Join(Environment.NewLine, shown.Printers.SelectMany(Describe))
                );
                return ExitCode.Ok;
            }
        );
    }

    private static IEnumerable<string> Describe(PrinterView p) =>
        [
            $"{p.Name} ({p.Profile}): {p.Status}{(p.State.HexDump ? ", in hex-dump mode" : "")}{(p.HeldBytes > 0 ? $"; {p.HeldBytes:N0} bytes held" : "")}",
            $"  lights: {string.Join(", ", p.Lights.Select(light => $"{light.Key} {light.Value}"))}",
            .. p.Ports.Select(port => $"  {port.Transport} {port.Address} {port.Fault}".TrimEnd()),
            $"  {p.Connections.Count} connections; logos: {string.Join(", ", p.Logos.DefaultIfEmpty("none"))}",
        ];

    private static Verb Profiles(Terminal terminal)
    {
        var (flags, name, pages) = (
            new Flags(),
            Flags.Optional("profile", "A name or a file: check it and print it in full"),
            Flags.Switch("--code-pages", "List the names that --code-page takes")
        );
        return new(
            "profiles",
            "List the printer models, or show one",
            ["profiles", "profiles tp820 > my-printer.json", "profiles my-printer.json"],
            [name, pages, flags.Json],
            parsed =>
            {
                var indented = new JsonSerializerOptions(JobSummary.Json) { WriteIndented = true };
                if (parsed.GetValue(pages))
                    terminal.Out.WriteLine(string.Join(Environment.NewLine, CodePages.Names));
                else if (parsed.GetValue(name) is { } one)
                    terminal.Out.WriteLine(JsonSerializer.Serialize(BuiltIn.Profiles.Load(one), indented));
                else if (parsed.GetValue(flags.Json))
                    terminal.Out.WriteLine(JsonSerializer.Serialize(BuiltIn.Profiles.All, indented));
                else
                    foreach (var p in BuiltIn.Profiles.All)
                        terminal.Out.WriteLine(
                            $"{p.Name,-11} {p.WidthDots} dots  {p.Dpi} dpi  {p.WidthDots / p.Fonts[0].Width} columns  {p.Description}"
                        );
                return Task.FromResult(ExitCode.Ok);
            }
        );
    }
}
