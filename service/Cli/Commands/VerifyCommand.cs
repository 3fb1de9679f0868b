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

    /// <param name="rootsFile">Where the trusted roots came from, if not from this machine.</param>
    public static void Print(IEnumerable<Verdict> chains, Terminal terminal, string? rootsFile = null)
    {
        foreach (var chain in chains)
        {
            var site = chain.Site is null ? "" : $"Site {Terminal.Safe(chain.Site)}: ";
            var state = chain.Intact ? "Intact" : "BROKEN";
            var start = chain.First > 1 ? $", from job {chain.First}" : "";
            terminal.Out.WriteLine($"{site}{state}: {Terminal.Count(chain.Jobs)} checked{start}.");
            foreach (var fault in chain.Faults)
                terminal.Out.WriteLine($"  {Terminal.Safe(fault)}");
            terminal.Out.WriteLine($"  Journal: {chain.JournalEntries:N0} {(chain.JournalEntries == 1 ? "entry" : "entries")} checked.");
            foreach (var witness in chain.Witnesses)
                Print(witness, terminal, rootsFile);
            if (rootsFile is not null && chain.Witnesses.Count == 0)
                terminal.Out.WriteLine("  Not proved: No timestamp witnesses this chain.");
            foreach (var unproved in chain.Unproved)
                terminal.Out.WriteLine($"  Not proved: {Terminal.Safe(unproved)}");
            terminal.Out.WriteLine($"Head: {Terminal.Safe(chain.Head)}");
        }
    }

    public Verb Define() =>
        new("verify", "Check that no job was edited, removed or reordered; exit 0 only if none was")
        {
            Examples = ["verify", "verify --head 1042:9f86d0...", "verify q1.zip", "verify --central env:VPRINTER_CENTRAL"],
            Parts = [bundle, flags.Data, flags.Central, flags.Site, head, flags.TimestampCa, flags.Config, flags.Json],
            RunAsync = Run,
        };

    private static void Print(Witness witness, Terminal terminal, string? rootsFile)
    {
        var reach = $"up to job {Head.Parse(witness.Head).Sequence} at {witness.Time:yyyy-MM-dd HH:mm:ss} UTC";
        terminal.Out.WriteLine($"  Witnessed {reach} by {Terminal.Safe(witness.Signer)} ({Terminal.Count(witness.Tokens, "timestamp")}).");
        terminal.Out.WriteLine($"    Its certificate's SHA-256 is {witness.Fingerprint}.");
        var truster = rootsFile is null ? "this machine" : Terminal.Safe(rootsFile);
        var advice = rootsFile is null ? " Give the authority's root with --timestamp-ca." : "";
        terminal.Out.WriteLine(
            witness.Trusted
                ? $"    Its root is trusted by {truster}. Revocation was not checked."
                : $"    Not proved: Its root is not trusted by {truster}, and anyone can make an authority of any name.{advice}"
        );
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        var roots = TimestampRoots.Load(config.TimestampCa);
        var source = Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle));
        await using var api = await ApiClient.Connect(source, config, terminal);
        var url = ApiClient.Url("api/verify", ("head", parsed.GetValue(head)), ("site", parsed.GetValue(flags.Site)));

        // A running service may trust other roots than this command names.
        var result = (await api.Get<Verification>(url)).Under(roots);
        if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(result, Call.JsonOptions));
        else
            Print(result.Chains, terminal, config.TimestampCa);
        return result.Intact ? ExitCode.Ok : ExitCode.Found;
    }
}
