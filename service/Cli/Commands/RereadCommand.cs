using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>reread: says that stored jobs were really in another code page or from another model, or takes that back.</summary>
internal sealed class RereadCommand
{
    private readonly Flags flags = new();
    private readonly Option<string> codePage = Flags.Text("--code-page", "NAME", "The page that the printer really started in");
    private readonly Option<string> profile = Flags.Text("--profile", "NAME", "The model that it really was: built in, or a printer's");
    private readonly Option<bool> undo = Flags.Switch("--undo", "Read the jobs as they were captured again");
    private readonly Option<int?> first = Flags.Number<int>("--first", "NUMBER", "The first job to take");
    private readonly Option<int?> last = Flags.Number<int>("--last", "NUMBER", "The last job to take");
    private readonly Option<bool> dryRun = Flags.Switch("--dry-run", "Only say how many jobs it would take");
    private readonly Option<bool> yes = Flags.Switch("--yes", "Do not ask before taking every job");
    private readonly SearchFlags search;
    private readonly Terminal terminal;

    public RereadCommand(Terminal terminal)
    {
        this.terminal = terminal;
        search = new(flags);
    }

    public Verb Define() =>
        new("reread", "Read stored jobs in another code page or as another model; with no filter, all of them")
        {
            Examples =
            [
                "reread --printer bar --from 2026-11 --to 2026-11 --code-page cp866 --dry-run",
                "reread --first 120 --last 180 --profile tp820",
                "reread --first 120 --last 180 --undo",
            ],
            Parts = [codePage, profile, undo, first, last, dryRun, yes, .. search.All, flags.Json],
            RunAsync = Run,
        };

    private static string Range(RereadResult result) =>
        result.Jobs == 1 ? $"job {result.First}" : $"from job {result.First} to job {result.Last}";

    private async Task<int> Run(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        if (parsed.GetValue(flags.Central) is not null)
            throw new InputException($"The centre cannot be changed. {RereadRoutes.OnlyInShop}");
        var source = Source.Of(config);
        if (source.Folder is null)
            throw new InputException($"A bundle cannot be changed. {RereadRoutes.OnlyInShop}");
        if (!ArchiveFolder.Exists(source.Folder))
            throw new InputException($"There is no archive in {source}. Name the service's data folder with --data.");

        await using var api = await ApiClient.Connect(source, config, terminal, writes: true);
        if (!await MayGoOn(api, parsed, source))
        {
            terminal.Out.WriteLine("Nothing was changed.");
            return ExitCode.Found;
        }

        var result = await Send(api, parsed, parsed.GetValue(dryRun));
        if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(result, Call.JsonOptions));
        else
            Report(result, parsed);
        terminal.Warn(result.Warnings);
        return ExitCode.Ok;
    }

    /// <summary>A shop's archive has one site, so naming it narrows nothing.</summary>
    private bool TakesAll(ParseResult parsed) =>
        parsed.GetValue(first) is null
        && parsed.GetValue(last) is null
        && search.Parameters(parsed).All(filter => filter.Name is "tz" or "mask" or "site" || string.IsNullOrEmpty(filter.Value));

    private async Task<bool> MayGoOn(ApiClient api, ParseResult parsed, Source source)
    {
        if (!TakesAll(parsed) || !terminal.IsInteractive || parsed.GetValue(yes) || parsed.GetValue(dryRun))
            return true;
        var plan = await Send(api, parsed, isDryRun: true);
        var which = parsed.GetValue(undo) ? "every reread job" : "every job";
        return plan.Jobs == 0 || terminal.Confirms($"With no filter this takes {which} in {source}: {Terminal.Count(plan.Jobs)}. Go on?");
    }

    private Task<RereadResult> Send(ApiClient api, ParseResult parsed, bool isDryRun)
    {
        (string, string?)[] own =
        [
            ("codePage", parsed.GetValue(codePage)),
            ("profile", parsed.GetValue(profile)),
            ("undo", $"{parsed.GetValue(undo)}"),
            ("first", $"{parsed.GetValue(first)}"),
            ("last", $"{parsed.GetValue(last)}"),
            ("all", $"{TakesAll(parsed)}"),
            ("dryRun", $"{isDryRun}"),
        ];
        return api.Send<RereadResult>(HttpMethod.Post, ApiClient.Url("api/reread", [.. search.Parameters(parsed), .. own]));
    }

    private void Report(RereadResult result, ParseResult parsed)
    {
        var isUndo = parsed.GetValue(undo);
        if (result.Jobs == 0)
        {
            terminal.Out.WriteLine(isUndo ? "No matching job is reread. Nothing was changed." : "No job matches. Nothing was changed.");
            return;
        }

        var jobs = $"{Terminal.Count(result.Jobs)} ({Range(result)})";
        if (isUndo)
        {
            terminal.Out.WriteLine($"{(result.Done ? "Undid" : "Would undo")} the reread of {jobs}.");
            return;
        }

        var how = Terminal.Safe(RereadNote.InWords(result.Profile, result.CodePage));
        terminal.Out.WriteLine($"{(result.Done ? "Reread" : "Would reread")} {jobs} {how}.");
        if (TakesAll(parsed))
            terminal.Out.WriteLine("No filter was given, so that is every job.");
        if (result.Replaced > 0)
            terminal.Out.WriteLine($"That replaces an earlier reread of {Terminal.Count(result.Replaced)}.");
        if (result.Done)
            terminal.Out.WriteLine("Bytes and hashes are unchanged. `vprinter reread --undo` takes it back.");
    }
}
