using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>export: writes the jobs that a search finds to one file.</summary>
internal sealed class ExportCommand(Terminal terminal)
{
    private static readonly TimeSpan BetweenReports = TimeSpan.FromSeconds(1);

    private readonly Flags flags = new();
    private readonly Option<string> format = Flags.Text("--format", "pdf|csv|jsonl|zip", "If the name does not say");
    private readonly Option<string> output = Flags.Required(
        Flags.Text("--output", "OUT", "A .pdf, .csv, .jsonl or .zip file, or - for standard output", "-o")
    );

    private SearchFlags Search => field ??= new(flags);

    public Verb Define() =>
        new("export", "Write a range or a search as one PDF, CSV, JSON Lines, or a bundle that can be verified")
        {
            Examples =
            [
                "export --from 2026-01 --to 2026-03 -o q1.zip",
                "export refund -o refunds.csv",
                "export --central env:VPRINTER_CENTRAL --site shop-12 -o shop-12.pdf",
            ],
            Parts = [.. Search.All, output, format],
            RunAsync = Run,
        };

    private async Task<int> Run(ParseResult parsed)
    {
        var path = parsed.GetValue(output)!;
        var kind = parsed.GetValue(format) ?? Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (!Exporter.MediaTypes.ContainsKey(kind))
            throw new InputException($"{path} must end in .pdf, .csv, .jsonl or .zip, or --format must name one of those.");

        var config = flags.Configure(parsed);
        var source = Source.Of(config, parsed.GetValue(flags.Central));
        string? unrecordedUser = null;
        try
        {
            await using var api = await ApiClient.Connect(source, config, terminal);

            // A running service puts the export on record itself.
            var host = source.Folder is null ? null : await api.Get<ServiceInfo>("api/info");
            await Export(api, parsed, kind, path, onBegun: () => unrecordedUser = host is { ReadOnly: true } ? host.User : null);
            return ExitCode.Ok;
        }
        finally
        {
            if (unrecordedUser is not null)
                await RecordedDownload.Record(source.Folder!, unrecordedUser, ExportDetails.Of(kind, Search.Parameters(parsed)), terminal);
        }
    }

    private async Task Export(ApiClient api, ParseResult parsed, string kind, string path, Action onBegun)
    {
        var ticket = Guid.NewGuid().ToString("N");
        var progressUrl = ApiClient.Url("api/export/progress", ("ticket", ticket));
        var exportUrl = ApiClient.Url("api/export", [.. Search.Parameters(parsed), ("format", kind), ("ticket", ticket)]);
        var download = Download(api, exportUrl, path, onBegun);
        while (await Task.WhenAny(download, Task.Delay(BetweenReports)) != download)
        {
            var progress = await api.Get<ExportProgress>(progressUrl);
            await terminal.Error.WriteLineAsync($"{Terminal.Count(progress.Jobs)} so far");
        }

        await download;
        var done = await api.Get<ExportProgress>(progressUrl);
        terminal.Warn(done.Warnings);
        await terminal.Error.WriteLineAsync($"Exported {Terminal.Count(done.Jobs)} to {(path == "-" ? "standard output" : path)}.");
    }

    /// <summary>The file gets its name only when it is whole.</summary>
    private async Task Download(ApiClient api, string url, string path, Action onBegun)
    {
        var part = path == "-" ? null : path + ".part";
        try
        {
            await using (var target = part is null ? terminal.Bytes() : PrivateFiles.Open(part, FileMode.Create))
            {
                using var response = await api.Open(HttpMethod.Get, url);
                onBegun();
                await response.Content.CopyToAsync(target);
            }

            if (part is not null)
                File.Move(part, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(part))
                File.Delete(part);
        }
    }
}
