using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>journal: lists what happened to the service of an archive, a bundle or a site at the centre.</summary>
internal sealed class JournalCommand(Terminal terminal)
{
    private const int UsualLimit = 50;

    private readonly Flags flags = new();
    private readonly Argument<string?> bundle = Flags.Optional("bundle", "An export bundle (.zip)");
    private readonly Option<string> from = Flags.Text("--from", "FROM", "The first date or time, such as 2026-12-01 or yesterday");
    private readonly Option<string> to = Flags.Text("--to", "TO", "The last date or time, all of which is included");
    private readonly Option<int?> limit = Flags.Number<int>("--limit", "N", $"The most entries to list; {UsualLimit} if absent");
    private readonly Option<bool> outages = Flags.Switch("--outages", "List the outages in place of the entries");

    public Verb Define() =>
        new("journal", "List starts, stops, crashes, outages, reprints and exports, newest first")
        {
            Examples = ["journal --from yesterday", "journal --outages --from 2026-12", "journal q1.zip --json"],
            Parts = [bundle, from, to, limit, outages, flags.Data, flags.Central, flags.Site, flags.Config, flags.TimeZone, flags.Json],
            RunAsync = Run,
        };

    private static string Line(JsonObject entry, TimeZoneInfo zone) =>
        $"{Dates.Show(entry["time"]!.GetValue<DateTime>(), zone)}  {entry["kind"],-9}  {entry["sentence"]}";

    private static string Line(Outage outage, TimeZoneInfo zone)
    {
        var end = outage.To is { } time ? Dates.Show(time, zone) : "no end on record";
        var what = outage.Printer is null ? "the service" : $"printer {outage.Printer}";
        return $"{Dates.Show(outage.From, zone)} to {end}  {what}: {outage.Cause}{(outage.Uncertain ? " (uncertain)" : "")}";
    }

    private static string Beginning(JournalPage page, TimeZoneInfo zone) =>
        page.Begins is { } time
            ? $"The journal begins at {Dates.Show(time, zone)}, and knows nothing of earlier outages."
            : "There is no journal here, so nothing is known of outages.";

    private async Task<int> Run(ParseResult parsed)
    {
        var page = await Fetch(parsed);
        terminal.Warn(page.Warnings);
        if (parsed.GetValue(flags.Json))
        {
            terminal.Out.WriteLine(JsonSerializer.Serialize(page, Call.JsonOptions));
            return ExitCode.Ok;
        }

        var zone = Dates.Zone(page.TimeZone);
        var listsOutages = parsed.GetValue(outages);
        var lines = listsOutages ? page.Outages.Select(outage => Line(outage, zone)) : page.Entries.Select(entry => Line(entry, zone));
        foreach (var line in lines)
            terminal.Out.WriteLine(Terminal.Safe(line));
        if (!lines.Any())
            terminal.Error.WriteLine(listsOutages ? "No outage is on record." : "No entries.");
        if (listsOutages)
            terminal.Error.WriteLine(Beginning(page, zone));
        if (!listsOutages && page.Next is not null)
            terminal.Error.WriteLine("There are older entries. Raise --limit, or give --to.");
        return ExitCode.Ok;
    }

    private async Task<JournalPage> Fetch(ParseResult parsed)
    {
        var wanted = parsed.GetValue(limit) ?? UsualLimit;
        if (wanted < 1)
            throw new InputException("--limit must be 1 or more.");
        var config = flags.Configure(parsed);
        var source = Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle));
        await using var api = await ApiClient.Connect(source, config, terminal);
        List<JsonObject> entries = [];
        JournalPage? page = null;
        do
        {
            var url = ApiClient.Url(
                "api/journal",
                ("from", parsed.GetValue(from)),
                ("to", parsed.GetValue(to)),
                ("tz", parsed.GetValue(flags.TimeZone)),
                ("site", parsed.GetValue(flags.Site)),
                ("limit", $"{wanted - entries.Count}"),
                ("cursor", page?.Next)
            );
            page = await api.Get<JournalPage>(url);
            entries.AddRange(page.Entries);
        } while (page.Next is not null && entries.Count < wanted);
        return page with { Entries = entries };
    }
}
