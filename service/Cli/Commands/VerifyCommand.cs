using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>verify: checks the chain of an archive, a bundle or the centre.</summary>
internal sealed class VerifyCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Argument<string?> bundle = Flags.Optional("bundle", "An export bundle (.zip)");
    private readonly Option<string> head = Flags.Text(
        "--head",
        "HEAD",
        "A head that verify printed before, to catch a chain that was cut short or rewritten"
    );

    public static void Print(IEnumerable<Verdict> chains, Terminal terminal)
    {
        foreach (var chain in chains)
        {
            var site = chain.Site is null ? "" : $"Site {Terminal.Safe(chain.Site)}: ";
            var state = chain.Intact ? "Intact" : "BROKEN";
            var start = chain.First > 1 ? $", from job {chain.First}" : "";
            terminal.Out.WriteLine($"{site}{state}: {Terminal.Count(chain.Jobs)} checked{start}.");
            foreach (var fault in chain.Faults)
                terminal.Out.WriteLine($"  {Terminal.Safe(fault)}");
            foreach (var unproved in chain.Unproved)
                terminal.Out.WriteLine($"  Not proved: {Terminal.Safe(unproved)}");
            terminal.Out.WriteLine($"Head: {Terminal.Safe(chain.Head)}");
        }
    }

    public Verb Define() =>
        new("verify", "Check that no job was edited, removed or reordered; exit 0 only if none was")
        {
            Examples = ["verify", "verify --head 1042:9f86d0...", "verify q1.zip", "verify --central env:VPRINTER_CENTRAL"],
            Parts = [bundle, flags.Data, flags.Central, flags.Site, head, flags.Config, flags.Json],
            RunAsync = Run,
        };

    private async Task<int> Run(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        var source = Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle));
        await using var api = await ApiClient.Connect(source, config, terminal);
        var url = ApiClient.Url("api/verify", ("head", parsed.GetValue(head)), ("site", parsed.GetValue(flags.Site)));
        var result = await api.Get<Verification>(url);
        if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(result, Call.JsonOptions));
        else
            Print(result.Chains, terminal);
        return result.Intact ? ExitCode.Ok : ExitCode.Found;
    }
}
