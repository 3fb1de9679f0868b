using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>prune: removes the oldest jobs, and asks first if that would be all of them.</summary>
internal sealed class PruneCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Option<string> before = Flags.Required(Flags.Text("--before", "DATE", "The first date to keep"));
    private readonly Option<bool> dryRun = Flags.Switch("--dry-run", "Only say what would go");
    private readonly Option<bool> unshipped = Flags.Switch("--unshipped", "Remove even jobs that the centre, folder or webhook lacks");
    private readonly Option<bool> yes = Flags.Switch("--yes", "Do not ask before removing everything");

    public Verb Define() =>
        new("prune", "Remove the oldest jobs, and record that in the chain")
        {
            Examples = ["prune --before 2017-01-01 --dry-run", "prune --before 2017-01-01"],
            Parts = [before, dryRun, unshipped, yes, flags.Data, flags.Config, flags.TimeZone],
            RunAsync = Run,
        };

    /// <summary>An archive left with only drawer pulses and records of pruning has lost everything too.</summary>
    private static async Task<bool> TakesEverything(PruneResult plan, ApiClient api)
    {
        if (plan.Through is not { } through)
            return false;
        var newestReceipt = (await api.Get<JobPage>($"api/jobs?kind={JobKinds.Receipt}&limit=1")).Jobs;
        if (newestReceipt is [var receipt])
            return through >= receipt.Sequence;
        return through >= Head.Parse((await api.Get<ServiceInfo>("api/info")).Chains[0].Head).Sequence;
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        var source = Source.Of(config);
        if (source.Folder is null || !ArchiveFolder.Exists(source.Folder))
            throw new InputException($"There is no archive in {source}. Name the service's data folder with --data.");

        await using var api = await ApiClient.Connect(source, config, terminal, writes: true);
        if (!await MayGoOn(api, parsed, source))
        {
            terminal.Out.WriteLine("Nothing was pruned.");
            return ExitCode.Found;
        }

        Report(await Prune(api, parsed, parsed.GetValue(dryRun)));
        return ExitCode.Ok;
    }

    private async Task<bool> MayGoOn(ApiClient api, ParseResult parsed, Source source)
    {
        if (!terminal.IsInteractive || parsed.GetValue(yes) || parsed.GetValue(dryRun))
            return true;
        var plan = await Prune(api, parsed, isDryRun: true);
        if (!await TakesEverything(plan, api))
            return true;
        return terminal.Confirms($"This removes every receipt in {source}: {Terminal.Count(plan.Jobs)}, for good. Go on?");
    }

    private Task<PruneResult> Prune(ApiClient api, ParseResult parsed, bool isDryRun)
    {
        var url = ApiClient.Url(
            "api/prune",
            ("before", parsed.GetValue(before)),
            ("tz", parsed.GetValue(flags.TimeZone)),
            ("dryRun", $"{isDryRun}"),
            ("unshipped", $"{parsed.GetValue(unshipped)}")
        );
        return api.Send<PruneResult>(HttpMethod.Post, url);
    }

    private void Report(PruneResult result)
    {
        var outcome = result.Done ? "Pruned" : "Would prune";
        if (result.Jobs == 0)
            terminal.Out.WriteLine("Nothing to prune.");
        else
            terminal.Out.WriteLine($"{outcome} {Terminal.Count(result.Jobs)}, up to job {result.Through}.");
        if (result.KeptForCentre > 0)
            terminal.Out.WriteLine($"Kept {Terminal.Count(result.KeptForCentre, "older job")} that the centre, folder or webhook lacks.");
    }
}
