namespace VirtualPrinter.Service;

/// <summary>import, backup, prune and salvage: looking after an archive.</summary>
internal static class CareCommands
{
    public static IEnumerable<Verb> All(Terminal terminal) => [Import(terminal), Backup(terminal), Prune(terminal), SalvageVerb(terminal)];

    private static Verb Import(Terminal terminal)
    {
        var (flags, paths) = (new Flags(), Flags.Many("paths", "Files or folders; - for standard input"));
        var logo = Flags.Text("--logo", "NUMBER|KEY", "Store a PNG or BMP as the logo that FS p NUMBER, or GS ( L with that key, prints");
        return new(
            "import",
            "Store captured streams as jobs, or load a logo that a till refers to",
            ["import captures/", "import job.hex --code-page gbk", "import logo.png --logo 1"],
            [paths, logo, flags.Data, flags.Config, flags.Printer, flags.Profile, flags.CodePage, flags.Hex, flags.Binary],
            async parsed =>
            {
                var (config, profile, printer) = (flags.Configure(parsed), parsed.GetValue(flags.Profile), parsed.GetValue(flags.Printer));
                var files = (parsed.GetValue(paths) ?? [])
                    .SelectMany<string, string>(path =>
                        Directory.Exists(path)
                            ? Directory
                                .EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true })
                                .Order(StringComparer.Ordinal)
                        : path == "-" || File.Exists(path) ? [path]
                        : throw new InputException($"{path} does not exist.")
                    )
                    .ToList();
                if (files.Count == 0 || (parsed.GetValue(logo) is not null && files.Count > 1))
                    throw new InputException("Name the files or folders to import; with --logo, one picture.");
                if (parsed.GetValue(flags.Config) is null)
                    config = config with { Printers = [new() { Name = printer ?? PrinterConfig.DefaultName, Profile = profile }] };
                await using var api = await ApiClient.Connect(Source.Of(config), config, terminal, writes: true);
                printer ??= (await api.Get<PrinterList>("api/printers")).Printers[0].Name;
                if (parsed.GetValue(logo) is { } name)
                {
                    var key = Logos.NamesIn(Store.Empty.With(Logos.SlotOf(name), new([]))).Single();
                    await api.Send<PrinterView>(
                        HttpMethod.Put,
                        $"api/printers/{Uri.EscapeDataString(printer)}/logos/{key}",
                        new ByteArrayContent(terminal.ReadAll(files[0]))
                    );
                    terminal.Out.WriteLine($"Stored as logo {name} of printer {printer}. Jobs from now on can print it.");
                    return ExitCode.Ok;
                }

                (string, string?)[] shared =
                [
                    ("printer", printer),
                    ("profile", profile is null ? null : BuiltIn.Profiles.Load(profile).Name),
                    ("codePage", parsed.GetValue(flags.CodePage)),
                    ("format", "binary"),
                ];
                var (jobs, failed) = (0, 0);
                foreach (var file in files)
                {
                    try
                    {
                        var body = new ByteArrayContent(terminal.ReadStream(file, flags.Format(parsed)));
                        var stored = (
                            await api.Send<Printed>(
                                HttpMethod.Post,
                                ApiClient.Url("api/import", [("name", Path.GetFileName(file)), .. shared]),
                                body
                            )
                        ).Jobs;
                        terminal.Out.WriteLine(
                            $"{Terminal.Safe(file)}: {stored switch { [] => "no job; it holds only queries or settings", [var only] => $"job {only.Id}", _ => $"jobs {stored[0].Id} to {stored[^1].Id}" }}"
                        );
                        jobs += stored.Count;
                    }
                    catch (Exception e) when (e is InputException or UnauthorizedAccessException)
                    {
                        terminal.Error.WriteLine(Terminal.Safe($"vprinter: {file} is not imported: {e.Message}"));
                        failed++;
                    }
                }

                terminal.Out.WriteLine($"Imported {Terminal.Count(jobs)} from {Terminal.Count(files.Count - failed, "file")}.");
                return failed == 0 ? ExitCode.Ok : ExitCode.BadInput;
            }
        );
    }

    private static (System.CommandLine.Symbol[] Parts, Func<System.CommandLine.ParseResult, string> Value) NewFolder(string description)
    {
        var (argument, option) = (Flags.Optional("folder", description), Flags.Text("--output", "DIR", "The same as folder", "-o"));
        return ([argument, option], parsed =>
            Path.GetFullPath(
                parsed.GetValue(argument) ?? parsed.GetValue(option) ?? throw new InputException("Name the new folder to write.")
            )
        );
    }

    private static int Check(string folder, Terminal terminal)
    {
        using var copy = ArchiveFolder.Open(folder, readOnly: true);
        var chains = Verifier.Check(copy, null, null);
        ArchiveCommands.Print(chains, terminal);
        return chains[0].Intact ? ExitCode.Ok : ExitCode.Found;
    }

    private static Verb Backup(Terminal terminal)
    {
        var (flags, target) = (new Flags(), NewFolder("A new folder for the copy"));
        return new(
            "backup",
            "Copy the archive, even while the service runs, and verify the copy",
            ["backup /mnt/usb/2026-12-31"],
            [.. target.Parts, flags.Data, flags.Config],
            async parsed =>
            {
                var (config, folder) = (flags.Configure(parsed), target.Value(parsed));
                ArchiveFolder.RequireUnused(folder);
                await using (var api = await ApiClient.Connect(Source.Of(config), config, terminal))
                {
                    using var response = await api.Open(HttpMethod.Get, "api/backup");
                    ArchiveFolder.Unpack(await response.Content.ReadAsStreamAsync(), folder);
                }

                terminal.Out.WriteLine($"Copied to {folder}. To restore, start the service with --data on a copy of that folder.");
                return Check(folder, terminal);
            }
        );
    }

    private static Verb Prune(Terminal terminal)
    {
        var (flags, before) = (new Flags(), Flags.Text("--before", "DATE", "The first date to keep"));
        var (dryRun, unshipped) = (
            Flags.Switch("--dry-run", "Only say what would go"),
            Flags.Switch("--unshipped", "Remove even jobs that the centre does not hold")
        );
        var yes = Flags.Switch("--yes", "Do not ask before removing everything");
        before.Required = true;
        return new(
            "prune",
            "Remove the oldest jobs, and record that in the chain",
            ["prune --before 2017-01-01 --dry-run", "prune --before 2017-01-01"],
            [before, dryRun, unshipped, yes, flags.Data, flags.Config, flags.TimeZone],
            async parsed =>
            {
                var config = flags.Configure(parsed);
                var source = Source.Of(config);
                if (source.Folder is null || !ArchiveFolder.Exists(source.Folder))
                    throw new InputException($"There is no archive in {source}. Name the service's data folder with --data.");
                await using var api = await ApiClient.Connect(source, config, terminal, writes: true);
                Task<PruneResult> Send(bool isDryRun) =>
                    api.Send<PruneResult>(
                        HttpMethod.Post,
                        ApiClient.Url(
                            "api/prune",
                            ("before", parsed.GetValue(before)),
                            ("tz", parsed.GetValue(flags.TimeZone)),
                            ("dryRun", $"{isDryRun}"),
                            ("unshipped", $"{parsed.GetValue(unshipped)}")
                        )
                    );
                if (terminal.IsInteractive && !parsed.GetValue(yes) && !parsed.GetValue(dryRun))
                {
                    var plan = await Send(isDryRun: true);
                    var question = $"This removes every receipt in {source}: {Terminal.Count(plan.Jobs)}, for good. Go on?";
                    if (await TakesEverything(plan, api) && !terminal.Confirms(question))
                    {
                        terminal.Out.WriteLine("Nothing was pruned.");
                        return ExitCode.Found;
                    }
                }

                var result = await Send(parsed.GetValue(dryRun));
                terminal.Out.WriteLine(
                    result.Jobs == 0
                        ? "Nothing to prune."
                        : $"{(result.Done ? "Pruned" : "Would prune")} {Terminal.Count(result.Jobs)}, up to job {result.Through}."
                );
                if (result.KeptForCentre > 0)
                    terminal.Out.WriteLine($"Kept {Terminal.Count(result.KeptForCentre, "older job")} that the centre does not hold yet.");
                return ExitCode.Ok;
            }
        );
    }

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

    private static Verb SalvageVerb(Terminal terminal)
    {
        var (flags, target) = (new Flags(), NewFolder("A new folder for what is readable"));
        return new(
            "salvage",
            "Copy what is readable in a damaged archive into a new one; the damaged one is not touched",
            ["salvage rescued --data /var/lib/vprinter"],
            [.. target.Parts, flags.Data, flags.Config],
            parsed =>
            {
                var folder = target.Value(parsed);
                var copied = Salvage.Run(Source.Of(flags.Configure(parsed)).ToString(), folder);
                terminal.Out.WriteLine($"Copied {Terminal.Count(copied)} to {folder}.");
                return Task.FromResult(Check(folder, terminal));
            }
        );
    }
}
