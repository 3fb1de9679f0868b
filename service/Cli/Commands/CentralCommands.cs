using System.CommandLine;
using System.Diagnostics;
using VirtualPrinter.Central;

namespace VirtualPrinter.Service;

/// <summary>central init, add-site, add-reader and reindex: what the owner of the centre's database runs.</summary>
internal sealed class CentralCommands(Terminal terminal)
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(10);

    private readonly Option<string> central = Flags.Required(new Flags().Central);
    private readonly Argument<string> site = new("site") { Description = "The shop's name" };
    private readonly Argument<string> role = new("role") { Description = "A PostgreSQL role that exists" };

    public Verb Define()
    {
        var init = new Verb("init", "Create the schema, or bring it up to date")
        {
            Examples = ["central init --central env:OWNER"],
            Run = Init,
        };
        var addSite = new Verb("add-site", "Let a role ship one shop's jobs, and nothing else")
        {
            Examples = ["central add-site shop-12 shop_12 --central env:OWNER"],
            Parts = [site, role],
            Run = AddSite,
        };
        var addReader = new Verb("add-reader", "Let a role read every shop's jobs")
        {
            Examples = ["central add-reader auditors --central env:OWNER"],
            Parts = [role],
            Run = AddReader,
        };
        var reindex = new Verb("reindex", "Make search and reports quick again for jobs that other versions shipped")
        {
            Examples = ["central reindex --central env:OWNER"],
            Run = Reindex,
        };
        Verb[] members = [init, addSite, addReader, reindex];
        return Verb.Family("central", "Set the centre's database up, as its owner", members, sharedOption: central);
    }

    private int Init(ParseResult parsed)
    {
        using var centre = Migrated(parsed);
        terminal.Out.WriteLine($"The schema is at version {Centre.SchemaVersion}.");
        if (Indexer.Due(centre).Sum(due => due.Jobs) is > 0 and var jobs)
            terminal.Out.WriteLine(
                $"Search is slow until this version has indexed {Terminal.Count(jobs, "job")}. Run `vprinter central reindex`."
            );
        return ExitCode.Ok;
    }

    private int Reindex(ParseResult parsed)
    {
        using var centre = Migrated(parsed);
        using var store = new CentralStore(centre);
        var done = 0L;
        var sinceReport = Stopwatch.StartNew();
        var dueJobs = Indexer.Due(centre).ToDictionary();

        // A site that has all its keys may still lack ledgers.
        foreach (var siteName in store.Chains().Select(chain => chain.Site!))
        {
            var jobs = dueJobs.GetValueOrDefault(siteName);
            var indexer = new Indexer(store, siteName, new(centre, siteName));
            while (indexer.IndexOnce())
            {
                if (sinceReport.Elapsed < BetweenReports)
                    continue;
                var progress = indexer.Done < jobs ? $"{indexer.Done:N0} of {Terminal.Count(jobs, "job")}" : "making its ledger";
                terminal.Out.WriteLine($"{siteName}: {progress}");
                sinceReport.Restart();
            }

            done += indexer.Done;
        }

        terminal.Out.WriteLine($"Indexed {Terminal.Count(done, "job")}.");
        if (Indexer.Due(centre).Sum(due => due.Jobs) is > 0 and var left)
            terminal.Out.WriteLine($"Not indexed, being missing, damaged or new since the start: {Terminal.Count(left, "job")}.");
        return ExitCode.Ok;
    }

    private int AddSite(ParseResult parsed)
    {
        var siteName = parsed.GetValue(site)!;
        var roleName = parsed.GetValue(role)!;
        PrinterConfig.RequireName(siteName, "site");
        MigrateAndExecute(parsed, "SELECT vprinter.add_site($1, $2::name)", siteName, roleName);
        terminal.Out.WriteLine($"{roleName} may ship as site {siteName}.");
        return ExitCode.Ok;
    }

    private int AddReader(ParseResult parsed)
    {
        var roleName = parsed.GetValue(role)!;
        MigrateAndExecute(parsed, "SELECT vprinter.add_reader($1::name)", roleName);
        terminal.Out.WriteLine($"{roleName} may read all sites.");
        return ExitCode.Ok;
    }

    private void MigrateAndExecute(ParseResult parsed, string sql, params object[] values)
    {
        using var centre = Migrated(parsed);
        centre.Execute(sql, values);
    }

    private Centre Migrated(ParseResult parsed)
    {
        var centre = new Centre(ServiceConfig.Secret(parsed.GetValue(central), "--central")!);
        try
        {
            centre.Migrate();
            return centre;
        }
        catch
        {
            centre.Dispose();
            throw;
        }
    }
}
