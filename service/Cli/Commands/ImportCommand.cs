using System.CommandLine;
using System.Net;

namespace VirtualPrinter.Service;

/// <summary>import: stores captured streams as jobs, or a picture as a logo.</summary>
internal sealed class ImportCommand(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly InputFlags input = new();
    private readonly Option<bool> allStreams = Flags.Switch("--all-streams", "Take every conversation of a packet capture that prints");
    private readonly Argument<string[]> paths = Flags.Many("paths", "Files or folders; - for standard input");
    private readonly Option<string> logo = Flags.Text(
        "--logo",
        "NUMBER|KEY",
        "Store a PNG or BMP as the logo that FS p NUMBER, or GS ( L with that key, prints"
    );

    public Verb Define() =>
        new("import", "Store captured streams as jobs, or load a logo that a till refers to")
        {
            Examples =
            [
                "import captures/",
                "import job.hex --code-page gbk",
                "import till.pcapng --all-streams",
                "import logo.png --logo 1",
            ],
            Parts = [paths, logo, flags.Data, flags.Config, flags.Printer, flags.Profile, flags.CodePage, .. input.All, allStreams],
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

    /// <summary>What the service is sent, and the form to read it as, so that it gets the times and replies with the bytes.</summary>
    private static (byte[] Body, string? Form) Upload(InputFile file, InputReader reader)
    {
        const int TillPort = 49152;
        const int PrinterPort = 9100;
        var stream = reader.Read(file);
        if (stream.Conversation is not { } conversation)
            return (stream.Bytes, "binary");
        if (!reader.IsCapture(file))
            return (file.Content(), stream.Form);

        // The capture may be of any size, so the one conversation goes in a capture of its own. Its addresses are not stored.
        var alone = new MemoryStream();
        PcapngWriter.Write(conversation, new(IPAddress.Loopback, TillPort), new(IPAddress.Loopback, PrinterPort), alone);
        return (alone.ToArray(), null);
    }

    /// <summary>A reader for each conversation that prints.</summary>
    private static List<InputReader> EveryPrinting(InputFile file, InputReader reader)
    {
        var printing = reader.List(file).Where(stream => stream.Likeness == StreamLikeness.Printing).ToList();
        if (printing.Count == 0)
            throw new InputException("No conversation in it looks like printing. List them with `vprinter decode --streams`.");
        return printing.ConvertAll(stream => reader with { Stream = stream.Number });
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var reader = input.Reader(parsed, terminal);
        if (parsed.GetValue(allStreams) && reader.Stream is not null)
            throw new InputException("Use --stream or --all-streams, not both.");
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
        if (logoName is not null)
            return await StoreLogo(api, printer, files[0], logoName);
        return await StoreJobs(api, printer, files, reader with { NamesFiles = files.Count > 1 }, parsed);
    }

    private async Task<int> StoreLogo(ApiClient api, string printer, string file, string name)
    {
        var key = Logos.NamesIn(Store.Empty.With(Logos.SlotOf(name), new([]))).Single();
        var picture = new ByteArrayContent(terminal.ReadAll(file));
        await api.Send<PrinterView>(HttpMethod.Put, $"api/printers/{Uri.EscapeDataString(printer)}/logos/{key}", picture);
        terminal.Out.WriteLine($"Stored as logo {name} of printer {printer}. Jobs from now on can print it.");
        return ExitCode.Ok;
    }

    private async Task<int> StoreJobs(ApiClient api, string printer, List<string> files, InputReader reader, ParseResult parsed)
    {
        (string, string?)[] parameters =
        [
            ("printer", printer),
            ("profile", parsed.GetValue(flags.Profile) is { } profile ? BuiltIn.Profiles.Load(profile).Name : null),
            ("codePage", parsed.GetValue(flags.CodePage) is { } page ? CodePages.Resolve(page) : null),
        ];
        var jobs = 0;
        var filesImported = 0;
        var hasFailed = false;

        async Task Attempt(string what, Func<Task> import)
        {
            try
            {
                await import();
            }
            catch (Exception e) when (e is InputException or UnauthorizedAccessException)
            {
                terminal.Error.WriteLine(Terminal.Safe($"vprinter: {what} is not imported: {e.Message}"));
                hasFailed = true;
            }
        }

        async Task StoreFile(string path)
        {
            using var file = reader.Open(path);
            var streams = parsed.GetValue(allStreams) && reader.IsCapture(file) ? EveryPrinting(file, reader) : [reader];
            var isImported = false;
            foreach (var one in streams)
            {
                var which = one.Stream is { } number ? $", stream {number}" : "";
                await Attempt(path + which, async () =>
                {
                    var (body, form) = Upload(file, one);
                    var url = ApiClient.Url("api/import", [("name", Path.GetFileName(path) + which), ("as", form), .. parameters]);
                    var stored = await api.Send<Printed>(HttpMethod.Post, url, new ByteArrayContent(body));
                    terminal.Out.WriteLine($"{Terminal.Safe(path + which)}: {Describe(stored)}");
                    jobs += stored.Jobs.Count;
                    isImported = true;
                });
            }

            filesImported += isImported ? 1 : 0;
        }

        foreach (var path in files)
            await Attempt(path, () => StoreFile(path));
        terminal.Out.WriteLine($"Imported {Terminal.Count(jobs)} from {Terminal.Count(filesImported, "file")}.");
        return hasFailed ? ExitCode.BadInput : ExitCode.Ok;
    }
}
