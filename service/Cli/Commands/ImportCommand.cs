using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>import: stores captured streams as jobs, or a picture as a logo.</summary>
internal sealed class ImportCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly Argument<string[]> paths = Flags.Many("paths", "Files or folders; - for standard input");
    private readonly Option<string> logo = Flags.Text(
        "--logo",
        "NUMBER|KEY",
        "Store a PNG or BMP as the logo that FS p NUMBER, or GS ( L with that key, prints"
    );

    public Verb Define() =>
        new("import", "Store captured streams as jobs, or load a logo that a till refers to")
        {
            Examples = ["import captures/", "import job.hex --code-page gbk", "import logo.png --logo 1"],
            Parts = [paths, logo, flags.Data, flags.Config, flags.Printer, flags.Profile, flags.CodePage, flags.Hex, flags.Binary],
            RunAsync = Run,
        };

    private static IEnumerable<string> FilesAt(string path)
    {
        var deep = new EnumerationOptions { RecurseSubdirectories = true };
        if (Directory.Exists(path))
            return Directory.EnumerateFiles(path, "*", deep).Order(StringComparer.Ordinal);
        if (path != "-" && !File.Exists(path))
            throw new InputException($"{path} does not exist.");
        return [path];
    }

    private static string Describe(Printed stored) =>
        stored.Jobs switch
        {
            [] => "no job; it holds only queries or settings",
            [var only] => $"job {only.Id}",
            var jobs => $"jobs {jobs[0].Id} to {jobs[^1].Id}",
        };

    private async Task<int> Run(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        var logoName = parsed.GetValue(logo);
        var files = (parsed.GetValue(paths) ?? []).SelectMany(FilesAt).ToList();
        if (files.Count == 0 || (logoName is not null && files.Count > 1))
            throw new InputException("Name the files or folders to import; with --logo, one picture.");

        var printer = parsed.GetValue(flags.Printer);
        var profile = parsed.GetValue(flags.Profile);
        if (parsed.GetValue(flags.Config) is null)
            config = config with { Printers = [new() { Name = printer ?? PrinterConfig.DefaultName, Profile = profile }] };
        await using var api = await ApiClient.Connect(Source.Of(config), config, terminal, writes: true);
        printer ??= (await api.Get<PrinterList>("api/printers")).Printers[0].Name;
        return logoName is null ? await StoreJobs(api, printer, files, parsed) : await StoreLogo(api, printer, files[0], logoName);
    }

    private async Task<int> StoreLogo(ApiClient api, string printer, string file, string name)
    {
        var key = Logos.NamesIn(Store.Empty.With(Logos.SlotOf(name), new([]))).Single();
        var picture = new ByteArrayContent(terminal.ReadAll(file));
        await api.Send<PrinterView>(HttpMethod.Put, $"api/printers/{Uri.EscapeDataString(printer)}/logos/{key}", picture);
        terminal.Out.WriteLine($"Stored as logo {name} of printer {printer}. Jobs from now on can print it.");
        return ExitCode.Ok;
    }

    private async Task<int> StoreJobs(ApiClient api, string printer, List<string> files, ParseResult parsed)
    {
        (string, string?)[] parameters =
        [
            ("printer", printer),
            ("profile", parsed.GetValue(flags.Profile) is { } profile ? BuiltIn.Profiles.Load(profile).Name : null),
            ("codePage", parsed.GetValue(flags.CodePage)),
            ("format", "binary"),
        ];
        var jobs = 0;
        var failed = 0;
        foreach (var file in files)
        {
            try
            {
                var body = new ByteArrayContent(terminal.ReadStream(file, flags.Format(parsed)));
                var url = ApiClient.Url("api/import", [("name", Path.GetFileName(file)), .. parameters]);
                var stored = await api.Send<Printed>(HttpMethod.Post, url, body);
                terminal.Out.WriteLine($"{Terminal.Safe(file)}: {Describe(stored)}");
                jobs += stored.Jobs.Count;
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
}
