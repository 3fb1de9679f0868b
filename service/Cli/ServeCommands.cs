using System.CommandLine;
using System.Net;

namespace VirtualPrinter.Service;

/// <summary>serve and view.</summary>
internal static class ServeCommands
{
    public static IEnumerable<Verb> All(Terminal terminal) => [Serve(terminal), View(terminal)];

    private static Option<string> WebOption() =>
        Flags.Text("--web", "ADDR:PORT", "Where the viewer and API listen, or off; 127.0.0.1:8100 if absent");

    private static Verb Serve(Terminal terminal)
    {
        var (flags, web, printer) = (new Flags(), WebOption(), new PrinterFlags());
        var (noOcr, retention) = (
            Flags.Switch("--no-ocr", "Do not read pictures with Tesseract"),
            Flags.Number<int>("--retention-days", "DAYS", "Prune jobs older than this; all are kept if absent")
        );
        var trustDate = Flags.Text("--trust-date", "YYYY-MM-DD", "Today's date, to end retention's wait after a long closure");
        var asService = Flags.Switch("--windows-service", "Run under Windows' service manager; the installer sets this");
        ServiceConfig Configure(ParseResult parsed)
        {
            var config = flags.Configure(parsed);
            var site = parsed.GetValue(flags.Site) ?? config.Site;
            return config with
            {
                Site = site,
                Central = parsed.GetValue(flags.Central)
                    ?? config.Central
                    ?? (site is null ? null : Environment.GetEnvironmentVariable("VPRINTER_CENTRAL")),
                Ocr = config.Ocr && !parsed.GetValue(noOcr),
                RetentionDays = parsed.GetValue(retention) ?? config.RetentionDays,
                TrustDate = parsed.GetValue(trustDate) is { } typed ? ParseTrustDate(typed) : config.TrustDate,
                Web = config.Web with { Listen = parsed.GetValue(web) ?? config.Web.Listen },
                Printers = printer.Apply(parsed, flags, config.Printers),
            };
        }

        return new(
            "serve",
            "Be the printer: take jobs, answer status queries, and host the viewer",
            [
                "serve",
                "serve --tcp 0.0.0.0:9100 --allow 192.168.0 --profile tp820",
                "serve --serial COM6 --forward tcp://192.168.0.50:9100",
                "serve --config vprinter.json",
            ],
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
                asService,
            ],
            parsed =>
            {
                if (!parsed.GetValue(asService))
                    return Serve(Configure(parsed), Supervisors.OfProcess, terminal, CancellationToken.None);
                if (!OperatingSystem.IsWindows())
                    throw new InputException("--windows-service is for Windows' service manager. Leave it out here.");
                var logFolder = parsed.GetValue(flags.Data) ?? ServiceConfig.SystemFolder;
                return ServeUnder(new ServiceManager(), () => Configure(parsed), logFolder, terminal);
            }
        );
    }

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

    private static DateOnly ParseTrustDate(string typed) =>
        DateOnly.TryParseExact(typed, "yyyy-MM-dd", out var date)
            ? date
            : throw new InputException($"--trust-date: \"{typed}\" is not a date. Write it as 2026-12-31.");

    private static async Task<int> Serve(ServiceConfig config, Supervisor supervisor, Terminal terminal, CancellationToken stopping)
    {
        config.CheckForServing();
        var folder = Path.GetFullPath(config.Data ?? ServiceConfig.UserFolder);
        var archive = ArchiveFolder.Open(folder);
        await using var log = Logging.Create(folder);
        await using var service = await PrintService.Start(config, archive, log, supervisor);
        WriteContact(service.Web, folder, log);
        await terminal.Out.WriteAsync(Banner(service, config, folder));
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, service.Web.Stopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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

    private static string Banner(PrintService service, ServiceConfig config, string folder)
    {
        List<string> lines = [$"VirtualPrinter {ViewerContext.Version}", $"Archive: {folder}"];
        foreach (var (printer, ports) in service.Printers)
        {
            lines.Add($"Printer {printer.Name} ({printer.Profile.Name}) listens on:");
            lines.AddRange(ports.Select(PortLine).DefaultIfEmpty("  no port"));
            if (printer.Forwarder is { } forwarder)
                lines.Add($"  and passes everything on to {forwarder.Address}");
        }

        lines.AddRange(WebLines(service.Web));
        if (config.Central is not null)
            lines.Add($"Shipping to the centre as site {config.Site}");
        if (
            service.Printers.SelectMany(entry => entry.Ports).OfType<TcpPort>().FirstOrDefault(port => port.Transport == "tcp") is { } first
        )
        {
            lines.Add($"Send a first job:  vprinter send --sample --to tcp://{first.EndPoint.FromHere()}");
            if (IPAddress.IsLoopback(first.EndPoint.Address))
                lines.Add($"For tills on other machines, start with --tcp 0.0.0.0:{first.EndPoint.Port}");
        }

        return string.Join(Environment.NewLine, [.. lines, "Ctrl+C stops it.", ""]);
    }

    private static string PortLine(IPort port)
    {
        var line = $"  {port.Transport} {port.Address}";
        if (port.Fault is not null)
            return $"{line} (waiting for the port)";
        return port is TcpPort tcp ? $"{line} ({tcp.EndPoint.Reach()})" : line;
    }

    private static IEnumerable<string> WebLines(WebHost web)
    {
        if (web.EndPoint is not { } address)
            yield break;
        yield return $"Viewer: {web.Url} ({address.Reach()})";
        if (!IPAddress.IsLoopback(address.Address) && web.Url!.StartsWith("http:", StringComparison.Ordinal))
            yield return "Warning: passwords and receipts cross the network unencrypted. Set web.certificate.";
    }

    private static Verb View(Terminal terminal)
    {
        var (flags, web, bundle) = (new Flags(), WebOption(), Flags.Optional("bundle", "An export bundle (.zip)"));
        return new(
            "view",
            "Open an archive, a bundle or the centre in the viewer, read-only",
            ["view --data backup", "view receipts.zip", "view --central env:VPRINTER_CENTRAL --config viewer.json"],
            [bundle, flags.Data, flags.Central, web, flags.Config, flags.MaskCards, flags.TimeZone],
            async parsed =>
            {
                var config = flags.Configure(parsed);
                config = config with { Web = config.Web with { Listen = parsed.GetValue(web) ?? config.Web.Listen } };
                config.Web.Check();
                var source = Source.Of(config, parsed.GetValue(flags.Central), parsed.GetValue(bundle));
                try
                {
                    using var store = source.OpenToRead(terminal);
                    return await Show(Source.Viewer(store, config), config, source, terminal);
                }
                catch (ArchiveInUseException) when (ServiceFile.Read(source.Folder!) is { } running)
                {
                    if (running.Viewer is not null)
                        await terminal.Out.WriteLineAsync($"The running service holds this archive, and shows it at {running.Viewer} too.");
                    await using var service = new ApiClient(running);
                    return await Show(Source.Viewer(null, config, service), config, source, terminal);
                }
            }
        );
    }

    private static async Task<int> Show(ViewerContext viewer, ServiceConfig config, Source source, Terminal terminal)
    {
        await using var log = Logging.Create(null);
        await using var host = new WebHost(viewer, config.Web, log, Supervisors.OfProcess);
        await host.Start();
        await terminal.Out.WriteLineAsync(
            string.Join(Environment.NewLine, [$"Showing {source}, read-only.", .. WebLines(host), "Ctrl+C stops it."])
        );
        await Task.Delay(Timeout.Infinite, host.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Ok;
    }
}
