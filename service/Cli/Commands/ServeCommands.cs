using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>serve and view: the verbs that run until they are stopped.</summary>
internal sealed class ServeCommands(Terminal terminal)
{
    private readonly Flags flags = new();
    private readonly PrinterFlags printer = new();
    private readonly HandOnFlags handOn = new();
    private readonly Argument<string?> bundle = Flags.Optional("bundle", "An export bundle (.zip)");
    private readonly Option<string> web = Flags.Text(
        "--web",
        "ADDR:PORT",
        "Where the viewer and API listen, or off; 127.0.0.1:8100 if absent"
    );
    private readonly Option<bool> noOcr = Flags.Switch("--no-ocr", "Do not read pictures with Tesseract");
    private readonly Option<int?> retention = Flags.Number<int>(
        "--retention-days",
        "DAYS",
        "Prune jobs older than this; all are kept if absent"
    );
    private readonly Option<string> trustDate = Flags.Text(
        "--trust-date",
        "YYYY-MM-DD",
        "Today's date, to end retention's wait after a long closure"
    );
    private readonly Option<string> timestampUrl = Flags.Text(
        "--timestamp-url",
        "URL",
        "An RFC 3161 authority that timestamps the chain's head daily"
    );
    private readonly Option<bool> temporary = Flags.Switch(
        "--temporary",
        "For test suites: free ports, an archive that is deleted at the end, and the addresses as one JSON line"
    );
    private readonly Option<bool> asService = Flags.Switch(
        "--windows-service",
        "Run under Windows' service manager; the installer sets this"
    );

    /// <summary>
    /// Answers the manager before anything that can be slow or fail, and reports the stop after everything is closed.
    /// A failure is not reported as a stop: the process exits with its code, which is what makes the manager restart it.
    /// </summary>
    public static async Task<int> ServeUnder(IServiceManager manager, Func<ServiceConfig> configure, string logFolder, Terminal terminal)
    {
        await manager.ReportRunning();
        try
        {
            await Serve(configure(), Supervisor.Windows, terminal, manager.Stopping);
        }
        catch (Exception e)
        {
            // A Windows service has no terminal to say it on.
            await using var log = Logging.Create(logFolder);
            log.Fatal("The service cannot run: {Fault}", e.Message);
            throw;
        }

        await manager.ReportStopped();
        return ExitCode.Ok;
    }

    public Verb DefineServe() =>
        new("serve", "Be the printer: take jobs, answer status queries, and host the viewer")
        {
            Examples =
            [
                "serve",
                "serve --tcp 0.0.0.0:9100 --allow 192.168.0 --profile tp820",
                "serve --serial COM6 --forward tcp://192.168.0.50:9100",
                "serve --config vprinter.json",
                "serve --temporary",
            ],
            Parts =
            [
                flags.Config,
                flags.Data,
                flags.Profile,
                flags.CodePage,
                .. printer.All,
                web,
                flags.Site,
                flags.Central,
                flags.MaskCards,
                flags.TimeZone,
                noOcr,
                retention,
                trustDate,
                timestampUrl,
                flags.TimestampCa,
                .. handOn.All,
                temporary,
                asService,
            ],
            RunAsync = RunServe,
        };

    public Verb DefineView() =>
        new("view", "Open an archive, a bundle or the centre in the viewer, read-only")
        {
            Examples = ["view --data backup", "view receipts.zip", "view --central env:VPRINTER_CENTRAL --config viewer.json"],
            Parts = [bundle, flags.Data, flags.Central, web, flags.Config, flags.MaskCards, flags.TimeZone, flags.TimestampCa],
            RunAsync = RunView,
        };

    private static DateOnly ParseTrustDate(string typed) =>
        DateOnly.TryParseExact(typed, "yyyy-MM-dd", out var date)
            ? date
            : throw new InputException($"--trust-date: \"{typed}\" is not a date. Write it as 2026-12-31.");

    private static async Task<int> Serve(ServiceConfig config, Supervisor supervisor, Terminal terminal, CancellationToken stopping)
    {
        config.CheckForServing();
        using var throwAway = config.Temporary ? new TemporaryRun() : null;
        var folder = throwAway?.Folder ?? Path.GetFullPath(config.Data ?? ServiceConfig.UserFolder);
        var archive = ArchiveFolder.Open(folder);
        await using var log = Logging.Create(folder, toStandardError: config.Temporary);
        await using var service = await PrintService.Start(config, archive, log, supervisor);
        WriteContact(service.Web, folder, log);
        if (config.Temporary)
            await terminal.Out.WriteLineAsync(ReadyLine.Of(service, folder));
        else
            await terminal.Out.WriteAsync(Banner.OfService(service, config, folder));
        using var any = CancellationTokenSource.CreateLinkedTokenSource(stopping, service.Web.Stopping, throwAway?.Stopping ?? default);
        await Task.Delay(Timeout.Infinite, any.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ServiceFile.Delete(folder);
        return ExitCode.Ok;
    }

    private static void WriteContact(WebHost web, string folder, ILogger log)
    {
        try
        {
            web.Contact.Write(folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            log.Warning("Commands cannot reach this process while it runs: {Reason}", e.Message);
        }
    }

    private Task<int> RunServe(ParseResult parsed)
    {
        if (!parsed.GetValue(asService))
        {
            // A temporary run takes the signals itself, and is not the unit whose environment it may have inherited.
            var config = ConfigureService(parsed);
            return Serve(config, config.Temporary ? Supervisor.Caller : Supervisors.OfProcess, terminal, CancellationToken.None);
        }

        if (!OperatingSystem.IsWindows())
            throw new InputException("--windows-service is for Windows' service manager. Leave it out here.");
        var logFolder = parsed.GetValue(flags.Data) ?? ServiceConfig.SystemFolder;
        return ServeUnder(new ServiceManager(), () => ConfigureService(parsed), logFolder, terminal);
    }

    private ServiceConfig ConfigureViewer(ParseResult parsed)
    {
        var config = flags.Configure(parsed);
        return parsed.GetValue(web) is { } address ? config with { Web = config.Web with { Listen = address } } : config;
    }

    private ServiceConfig ConfigureService(ParseResult parsed)
    {
        var config = handOn.Apply(parsed, ConfigureViewer(parsed));
        if (config.Temporary || parsed.GetValue(temporary))
            config = config.OnFreePorts() with { Temporary = true };
        var site = parsed.GetValue(flags.Site) ?? config.Site;
        var centralOfEnvironment = site is null || config.Temporary ? null : Environment.GetEnvironmentVariable("VPRINTER_CENTRAL");
        return printer.Apply(parsed, flags, config) with
        {
            Site = site,
            Central = parsed.GetValue(flags.Central) ?? config.Central ?? centralOfEnvironment,
            Ocr = config.Ocr && !parsed.GetValue(noOcr),
            RetentionDays = parsed.GetValue(retention) ?? config.RetentionDays,
            TrustDate = parsed.GetValue(trustDate) is { } typed ? ParseTrustDate(typed) : config.TrustDate,
            TimestampUrl = parsed.GetValue(timestampUrl) ?? config.TimestampUrl,
        };
    }

    private async Task<int> RunView(ParseResult parsed)
    {
        var config = ConfigureViewer(parsed);
        config.Web.Check();
        var source = Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle));
        try
        {
            using var store = source.OpenToRead(terminal);
            return await Show(Source.Viewer(store, config), config, source);
        }
        catch (ArchiveInUseException) when (ServiceFile.Read(source.Folder!) is { } running)
        {
            if (running.Viewer is not null)
                await terminal.Out.WriteLineAsync($"The running service holds this archive, and shows it at {running.Viewer} too.");
            await using var service = new ApiClient(running);
            return await Show(Source.Viewer(null, config, service), config, source);
        }
    }

    private async Task<int> Show(ViewerContext viewer, ServiceConfig config, Source source)
    {
        await using var log = Logging.Create(null);
        await using var host = new WebHost(viewer, config.Web, log, Supervisors.OfProcess);
        await host.Start();
        await terminal.Out.WriteLineAsync(Banner.OfViewer(host, source, viewer));
        await Task.Delay(Timeout.Infinite, host.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Ok;
    }
}
