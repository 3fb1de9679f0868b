using VirtualPrinter.Central;

namespace VirtualPrinter.Service;

/// <summary>The running service: the archive, its printers and their ports, the viewer, and the background work.</summary>
internal sealed class PrintService : IAsyncDisposable
{
    /// <summary>Bytes that have reached this machine when the service is told to stop are still read.</summary>
    private static readonly TimeSpan LastReads = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan WaitForStartEntry = TimeSpan.FromSeconds(2);

    private readonly ServiceConfig config;
    private readonly ILogger log;
    private readonly MemoryBudget budget;
    private readonly EventHub events = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> running = [];
    private Centre? centre;
    private WebHost? web;
    private RunJournal? journal;

    private PrintService(ServiceConfig config, LocalArchive archive, ILogger log)
    {
        this.config = config;
        this.log = log;
        Archive = archive;
        budget = new(() => archive.Writer.PendingBytes, archive.Clock);
    }

    public LocalArchive Archive { get; }

    public List<(Printer Printer, List<IPort> Ports)> Printers { get; } = [];

    public WebHost Web => web!;

    /// <summary>Takes the archive over, and closes it if it cannot start. A command's own host is no run for the journal.</summary>
    public static async Task<PrintService> Start(
        ServiceConfig config,
        LocalArchive archive,
        ILogger log,
        Supervisor supervisor = Supervisor.Caller,
        bool isForCommand = false
    )
    {
        var service = new PrintService(config, archive, log);
        try
        {
            await service.Open(supervisor, isForCommand);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Printers.Exists(entry => entry.Printer.Counts.Accepted > 0))
            await Task.Delay(LastReads);
        journal?.EndWatches();
        await stopping.CancelAsync();
        Printers.ForEach(entry => entry.Printer.Stop());
        await Task.WhenAll(running);
        foreach (var (printer, ports) in Printers)
        {
            ports.ForEach(port => port.Dispose());
            printer.Forwarder?.Dispose();
            await printer.Settled().WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        journal?.Stop();
        Archive.Dispose();
        if (Archive.Writer.Fault is not null)
            log.Error("Stopped while the archive could not be written; what was not confirmed is lost");
        if (web is not null)
            await web.DisposeAsync();
        centre?.Dispose();
        stopping.Dispose();
    }

    private async Task Open(Supervisor supervisor, bool isForCommand)
    {
        Archive.Writer.FaultChanged += () =>
        {
            if (Archive.Writer.Fault is { } fault)
                log.Error("{Fault} The printers are offline.", fault);
            else
                log.Information("The archive can be written again");
        };
        var ocr = new OcrWorker(Archive, config.Ocr, FindTesseract, events, log);
        var retention = config.RetentionDays is { } days ? new Retention(Archive, days, config.TrustDate, log) : null;
        var timestamper = config.TimestampUrl is { } url ? new Timestamper(Archive, TimestampAuthority.ParseUrl(url), log) : null;
        var jobLog = new JobLog(log, Archive.Clock);
        Archive.Writer.Stored += job =>
        {
            ocr.Note(job);
            jobLog.Note(job);
            events.Publish("job", job);
        };

        if (Archive.Database.DroppedCommit)
            log.Warning("The archive's last write was not whole and is dropped. If the power did not fail, check the disk");

        // On a full disk recovery has to wait, and the printers must start meanwhile to say that they are offline.
        var recovery = Spool.Recover(Archive);
        while (!recovery.IsCompleted && Archive.Writer.Fault is null)
            await Task.WhenAny(recovery, Task.Delay(20));
        if (recovery.IsCompleted && await recovery is > 0 and var recovered)
            log.Warning("Recovered {Count} jobs that were open when the service last ended", recovered);

        centre = ServiceConfig.Secret(config.Central, "central") is { } connection ? new(connection) : null;
        foreach (var printer in config.Printers)
            AddPrinter(printer, supervisor.WaitsForPorts());
        var shipper = centre is null ? null : new Shipper(Archive, centre, config.Site!);
        shipper?.Warned += warning => log.Warning("{Warning}", warning);
        web = new(
            new(new(Archive, config.MaskCards))
            {
                Printers = [.. Printers.Select(entry => events.Follow(new Panel(entry.Printer, entry.Ports)))],
                Events = events,
                Access = config.Web.Access(Archive.Clock),
                Zone = Dates.Zone(config.TimeZone),
                TimestampRoots = TimestampRoots.Load(config.TimestampCa),
                Clock = Archive.Clock,
                Site = config.Site,
                Central = () =>
                    shipper is null ? null : new(shipper.Site, shipper.Backlog, shipper.Fault?.Message, shipper.Fault is ForkException),
                NoOcrReason = () => ocr.Reason,
                Warnings = () =>
                    new[] { retention?.Warning, ocr.Warning, shipper?.Warning, timestamper?.Warning, web?.Fault }.OfType<string>(),
            },
            config.Web,
            log,
            supervisor
        );
        await web.Start();

        void Repeat(string name, Func<CancellationToken, Task<TimeSpan>> step) =>
            running.Add(Background.Repeat(name, step, Archive.Clock, log, stopping.Token));
        if (!isForCommand)
            running.Add(HandOn.Start(config, Archive, ocr, log, stopping.Token));
        var startOnRecord = isForCommand ? Task.CompletedTask : StartJournal();
        running.AddRange(Printers.SelectMany(entry => entry.Ports).Select(port => port.Run(stopping.Token)));
        Repeat("OCR", ocr.Step);
        var rebuildLog = new RebuildLog(() => Archive.Rebuild.Progress, Archive.Clock, log) { Failure = () => Archive.Rebuild.Failure };
        Repeat("Reporting the rebuild", rebuildLog.Step);
        if (shipper is not null)
            Repeat("Shipping", cancel => Background.Ship(shipper, log, cancel));
        if (retention is not null)
            Repeat("Retention", retention.Step);
        if (timestamper is not null && !isForCommand)
            Repeat("Timestamping", timestamper.Step);
        if (journal is not null)
            Repeat("The journal", journal.Step);

        // The tills are being served already. This is so that a crash just after the banner is known as one.
        if (Archive.Writer.Fault is null)
            await startOnRecord.WaitAsync(WaitForStartEntry).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task StartJournal()
    {
        var run = new RunJournal(Archive, log);
        var stored = run.Start(new(config, centre?.Description));
        journal = run;
        foreach (var (printer, ports) in Printers)
            run.Watch(printer, ports);
        return stored;
    }

    private Tesseract? FindTesseract() => Tesseract.Find() is { } program ? new(program, config.OcrLanguage) : null;

    private void AddPrinter(PrinterConfig own, bool waitsForPorts)
    {
        var printer = new Printer(
            own,
            Archive,
            budget,
            log,
            own.Forward is null ? null : new(PrinterUrl.Parse(own.Forward, "forward"), own.LoadProfile().Language, log)
        );
        List<IPort> ports = [];
        Printers.Add((printer, ports));
        var allowed = new AllowList(own.Allow);
        if (own.TcpEndPoint() is { } tcp)
            ports.Add(new TcpPort(printer, "tcp", tcp, allowed, Connection.Serve, log, waitsForPorts));
        if (own.StatusEndPoint() is { } status)
            ports.Add(new TcpPort(printer, StatusPort.Transport, status, allowed, StatusPort.Serve, log, waitsForPorts));
        if (own.LpdEndPoint() is { } lpd)
            ports.Add(new TcpPort(printer, "lpd", lpd, allowed, Lpd.Serve, log, waitsForPorts));
        if (own.EposEndPoint() is { } epos)
            ports.Add(new EposPort(printer, epos, own, log, waitsForPorts));
        var withCommunity = own with { SnmpCommunity = ServiceConfig.Secret(own.SnmpCommunity, "snmpCommunity") };
        FindingPorts.AddTo(ports, printer, withCommunity, log, waitsForPorts);
        if (own.Serial is { } serial)
            ports.Add(new ComPort(printer, serial, own.Line(), own.SerialMustExist && !waitsForPorts, log));
        if (own.Pty is { } link && OperatingSystem.IsLinux())
            ports.Add(new PtyPort(printer, link, own.Line()));
    }
}
