using System.CommandLine;
using VirtualPrinter.Central;

namespace VirtualPrinter.Service;

/// <summary>central init, add-site and add-reader: what the owner of the centre's database runs.</summary>
internal sealed class CentralCommands(Terminal terminal)
{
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
        return Verb.Family("central", "Set the centre's database up, as its owner", [init, addSite, addReader], sharedOption: central);
    }

    private int Init(ParseResult parsed)
    {
        MigrateAndExecute(parsed, "SELECT");
        terminal.Out.WriteLine($"The schema is at version {Centre.SchemaVersion}.");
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
        using var centre = new Centre(ServiceConfig.Secret(parsed.GetValue(central), "--central")!);
        centre.Migrate();
        centre.Execute(sql, values);
    }
}
