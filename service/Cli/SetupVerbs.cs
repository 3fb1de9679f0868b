using System.CommandLine;
using System.Text;
using VirtualPrinter.Central;

namespace VirtualPrinter.Service;

/// <summary>doctor, com, queue, central and password: what a technician runs once.</summary>
internal static class SetupVerbs
{
    public static IEnumerable<Verb> All(Terminal terminal) =>
        [DoctorVerb(terminal), Com(terminal), Queue(terminal), CentralVerb(terminal), Password(terminal), WindowsSetup.Verb(terminal)];

    public static Task<int> Say(Terminal terminal, string line)
    {
        terminal.Out.WriteLine(line);
        return Task.FromResult(ExitCode.Ok);
    }

    private static Verb DoctorVerb(Terminal terminal)
    {
        var (flags, printer) = (new Flags(), new PrinterFlags());
        return new(
            "doctor",
            "Look for reasons why a till cannot print",
            ["doctor", "doctor --config vprinter.json", "doctor --serial COM6"],
            [flags.Config, flags.Data, .. printer.Ports],
            async parsed =>
            {
                var config = flags.Configure(parsed);
                config = config with { Printers = printer.Apply(parsed, flags, config.Printers) };
                config.CheckForServing();
                var doctor = new Doctor(
                    OperatingSystem.IsWindows() ? new(Programs.Run) : null,
                    Com0com.Find() is { } setupc ? new(setupc, Programs.Run) : null
                );
                List<Finding> findings = [.. await ExamineService(doctor, config), .. doctor.ExamineMachine()];
                foreach (var finding in findings)
                    terminal.Out.WriteLine(
                        $"{(finding.Severity == Severity.Problem ? "PROBLEM" : EnumWords.Word(finding.Severity)),-8}{finding.Text}"
                    );
                return findings.Exists(finding => finding.Severity == Severity.Problem) ? ExitCode.Found : ExitCode.Ok;
            }
        );
    }

    private static async Task<IEnumerable<Finding>> ExamineService(Doctor doctor, ServiceConfig config)
    {
        var folder = Source.Of(config).ToString();
        try
        {
            ArchiveFolder.Open(folder, readOnly: true).Dispose();
            return [new(Severity.Ok, $"The archive in {folder} opens."), .. doctor.Examine(config)];
        }
        catch (ArchiveInUseException) when (ServiceFile.Read(folder) is { } contact)
        {
            await using var api = new ApiClient(contact);
            return doctor.Examine(await api.Get<ServiceInfo>("api/info"), (await api.Get<PrinterList>("api/printers")).Printers);
        }
        catch (Exception e) when (e is InputException or ArchiveException)
        {
            return [new(e is InputException ? Severity.Note : Severity.Problem, e.Message), .. doctor.Examine(config)];
        }
    }

    private static Verb Com(Terminal terminal)
    {
        var (setupc, port) = (
            Flags.Text("--setupc", "FILE", "com0com's setupc.exe, if it is not in Program Files"),
            new Argument<string>("port") { Description = "The COM port that the till prints to" }
        );
        setupc.Recursive = true;
        Com0com Driver(ParseResult parsed) =>
            new(
                parsed.GetValue(setupc) is { } given
                    ? Path.GetFullPath(given)
                    : Com0com.Find()
                        ?? throw new PortException(
                            OperatingSystem.IsWindows()
                                ? Com0com.Missing
                                : "com0com is a Windows driver. On Linux, `vprinter serve --pty LINK` makes a virtual serial port."
                        ),
                Programs.Run
            );
        string[] examples = ["com install COM5", "com list", "com remove COM5"];
        return new(
            "com",
            "Make, list and remove virtual COM port pairs with com0com (Windows, as administrator)",
            examples,
            [setupc, new Verb("install", "Make a pair: the till gets this port, the service the other", examples[..1], [port], parsed =>
                {
                    var name = parsed.GetValue(port)!.ToUpperInvariant();
                    var ours = Driver(parsed).Install(name).Opposite(name);
                    return Say(
                        terminal,
                        $"{name} is linked to {ours}. Let the till print to {name}, and run `vprinter serve --serial {ours}`, or `vprinter setup --serial {ours}` for the installed service."
                    );
                }), new Verb("list", "List the pairs", examples[1..2], [], parsed => Say(terminal, string.Join(Environment.NewLine, Driver(parsed).List().Select(pair => $"{pair.Number}: {pair}").DefaultIfEmpty("There are no pairs.")))), new Verb("remove", "Remove the pair that has this port", examples[2..], [port], parsed => Say(terminal, $"Removed {Driver(parsed).Remove(parsed.GetValue(port)!)}."))],
            null
        );
    }

    private static Verb Queue(Terminal terminal)
    {
        var name = new Argument<string>("name") { Description = "The queue's name", DefaultValueFactory = _ => "VirtualPrinter" };
        var (to, driver) = (
            Flags.Text("--to", "URL", $"Where the service listens; tcp://{PrinterConfig.DefaultTcp} if absent"),
            Flags.Text("--driver", "NAME", "An installed printer driver; Generic / Text Only if absent")
        );
        static PowerShell Shell() =>
            OperatingSystem.IsWindows()
                ? new(Programs.Run)
                : throw new PortException(
                    "This makes a Windows print queue. With CUPS, run: lpadmin -p vprinter -E -v socket://127.0.0.1:9100"
                );
        string[] examples = ["queue add", "queue add Receipts --driver \"POS-80C\"", "queue remove"];
        return new(
            "queue",
            "Add or remove a Windows print queue that prints to this service (as administrator)",
            examples,
            [new Verb("add", "Add the queue", examples[..2], [name, to, driver], parsed =>
                {
                    var url = PrinterUrl.Parse(parsed.GetValue(to) ?? PrinterConfig.DefaultTcp, "--to");
                    Shell()
                        .AddQueue(
                            parsed.GetValue(name)!,
                            url.Line is null ? url : throw new InputException("--to must be a tcp:// address."),
                            parsed.GetValue(driver)
                        );
                    return Say(terminal, $"Added the queue {parsed.GetValue(name)}. Choose it as the till's printer.");
                }), new Verb("remove", "Remove the queue", examples[2..], [name], parsed =>
                {
                    Shell().RemoveQueue(parsed.GetValue(name)!);
                    return Say(terminal, $"Removed the queue {parsed.GetValue(name)}.");
                })],
            null
        );
    }

    private static Verb CentralVerb(Terminal terminal)
    {
        var central = new Flags().Central;
        var (site, role) = (
            new Argument<string>("site") { Description = "The shop's name" },
            new Argument<string>("role") { Description = "A PostgreSQL role that exists" }
        );
        (central.Required, central.Recursive) = (true, true);
        Task<int> Run(ParseResult parsed, string done, string sql, params object[] values)
        {
            using var centre = new Centre(ServiceConfig.Secret(parsed.GetValue(central), "--central")!);
            centre.Migrate();
            centre.Execute(sql, values);
            return Say(terminal, done);
        }

        string[] examples =
        [
            "central init --central env:OWNER",
            "central add-site shop-12 shop_12 --central env:OWNER",
            "central add-reader auditors --central env:OWNER",
        ];
        return new(
            "central",
            "Set the centre's database up, as its owner",
            examples,
            [
                central,
                new Verb("init", "Create the schema, or bring it up to date", examples[..1], [], parsed =>
                    Run(parsed, $"The schema is at version {Centre.SchemaVersion}.", "SELECT")
                ),
                new Verb("add-site", "Let a role ship one shop's jobs, and nothing else", examples[1..2], [site, role], parsed =>
                {
                    PrinterConfig.RequireName(parsed.GetValue(site)!, "site");
                    return Run(
                        parsed,
                        $"{parsed.GetValue(role)} may ship as site {parsed.GetValue(site)}.",
                        "SELECT vprinter.add_site($1, $2::name)",
                        parsed.GetValue(site)!,
                        parsed.GetValue(role)!
                    );
                }),
                new Verb("add-reader", "Let a role read every shop's jobs", examples[2..], [role], parsed =>
                    Run(
                        parsed,
                        $"{parsed.GetValue(role)} may read all sites.",
                        "SELECT vprinter.add_reader($1::name)",
                        parsed.GetValue(role)!
                    )
                ),
            ],
            null
        );
    }

    private static Verb Password(Terminal terminal)
    {
        var (name, role) = (
            new Argument<string>("name") { Description = "The user's name" },
            Flags.Text("--role", "auditor|operator", "auditor, who can only read, if absent").AcceptOnlyFromAmong("auditor", "operator")
        );
        return new(
            "password",
            "Make a web.users entry for the config file; the password is asked for, or read from standard input",
            ["password audit", "password manager --role operator"],
            [name, role],
            parsed =>
            {
                PrinterConfig.RequireName(parsed.GetValue(name)!, "name");
                var password = Console.IsInputRedirected
                    ? Encoding.UTF8.GetString(terminal.ReadAll("-")).TrimEnd('\r', '\n')
                    : Ask(terminal);
                if (password.Length < Passwords.ShortestLength)
                    throw new InputException($"A password has at least {Passwords.ShortestLength} characters.");
                return Say(
                    terminal,
                    $$"""{ "name": "{{parsed.GetValue(name)}}", "role": "{{parsed.GetValue(role) ?? "auditor"}}", "passwordHash": "{{Passwords.Hash(password)}}" }"""
                );
            }
        );
    }

    private static string Ask(Terminal terminal)
    {
        terminal.Error.Write("Password: ");
        var typed = "";
        while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
            typed = key.Key == ConsoleKey.Backspace ? typed[..Math.Max(0, typed.Length - 1)] : typed + key.KeyChar;
        terminal.Error.WriteLine();
        return typed;
    }
}
