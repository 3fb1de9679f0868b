using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>report: what the tills took and what is amiss, for an archive, a bundle or the centre.</summary>
internal sealed class ReportCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Argument<string?> bundle = Flags.Optional("bundle", "An export bundle (.zip)");
    private readonly Option<string> from = Flags.Text("--from", "FROM", "The first date or time, such as 2026-12-01 or last month");
    private readonly Option<string> to = Flags.Text("--to", "TO", "The last date or time, all of which is included");
    private readonly Option<string> output = Flags.Text("--output", "OUT", "A .csv or .pdf file", "-o");

    public Verb Define() =>
        new("report", "Sum the takings by day and printer, and list refunds, no-sales, missing numbers and outages")
        {
            Examples = ["report --from yesterday", "report --from 2026-01 --to 2026-03 -o q1.pdf", "report q1.zip --json"],
            Parts =
            [
                bundle,
                from,
                to,
                flags.Printer,
                flags.Site,
                flags.Json,
                output,
                flags.Data,
                flags.Central,
                flags.Config,
                flags.TimeZone,
            ],
            RunAsync = Run,
        };

    private static IEnumerable<(string Name, string? Value)> Parameters(ReportFilters filters) =>
        [("from", filters.From), ("to", filters.To), ("tz", filters.Tz), ("site", filters.Site), ("printer", filters.Printer)];

    private async Task<int> Run(ParseResult parsed)
    {
        var path = parsed.GetValue(output);
        var format = Path.GetExtension(path)?.TrimStart('.').ToLowerInvariant();
        if (path is not null && parsed.GetValue(flags.Json))
            throw new InputException("Give --json or -o, not both.");
        if (format is not (null or ReportRoutes.Csv or ReportRoutes.Pdf))
            throw new InputException($"{path} must end in .csv or .pdf.");
        var filters = new ReportFilters
        {
            From = parsed.GetValue(from),
            To = parsed.GetValue(to),
            Tz = parsed.GetValue(flags.TimeZone),
            Site = parsed.GetValue(flags.Site),
            Printer = parsed.GetValue(flags.Printer),
        };
        var config = flags.Configure(parsed);
        var source = Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle));
        if (path is not null)
        {
            var url = ApiClient.Url("api/report/export", [.. Parameters(filters), ("format", format)]);
            await new RecordedDownload(source, config, terminal).Save(url, path, filters.AsExport(format!));
            await terminal.Error.WriteLineAsync($"Wrote the report to {path}.");
            return ExitCode.Ok;
        }

        await using var api = await ApiClient.Connect(source, config, terminal);
        var report = await api.Get<Report>(ApiClient.Url("api/report", Parameters(filters)));
        terminal.Warn(report.Warnings);
        if (parsed.GetValue(flags.Json))
            await terminal.Out.WriteLineAsync(JsonSerializer.Serialize(report, Call.JsonOptions));
        else
            Print(report);
        return ExitCode.Ok;
    }

    private void Print(Report report)
    {
        var zone = Dates.Zone(report.TimeZone);
        List<string> lines = [ReportWords.Scope(report, zone)];
        foreach (var table in ReportTable.AllOf(report, zone))
        {
            lines.AddRange("", table.Title);
            if (table.Rows.Count > 0)
                lines.AddRange([table.Header, .. table.Rows]);
        }

        lines.AddRange(["", .. report.Rules]);
        foreach (var line in lines)
            terminal.Out.WriteLine(Terminal.Safe(line));
    }
}
