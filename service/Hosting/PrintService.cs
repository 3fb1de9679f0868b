using System.Net;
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
    private readonly PrinterFleet fleet;
    private readonly EventHub events = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> running = [];
    private Centre? centre;
    private WebHost? web;
    private RunJournal? journal;
    private SettingsDesk? desk;

    private PrintService(ServiceConfig config, LocalArchive archive, ILogger log)
    {
        this.config = config;
        this.log = log;
        Archive = archive;
        fleet = new(archive, events, log);
    }

    public LocalArchive Archive { get; }

    /// <summary>As they are just now.</summary>
    public List<(Printer Printer, List<IPort> Ports)> Printers => [.. fleet.All.Select(running => (running.Printer, running.Ports))];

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
        if (desk is not null)
            await desk.DisposeAsync();
        if (Printers.Exists(entry => entry.Printer.Counts.Accepted > 0))
            await Task.Delay(LastReads);
        await stopping.CancelAsync();
        await Task.WhenAll([fleet.Stop(), .. running]);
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
        var settings = isForCommand ? LayeredSettings.ForCommand(config, Archive) : LayeredSettings.Load(config, Archive);
        foreach (var warning in settings.Warnings)
            log.Warning("{Warning}", warning);
        foreach (var printer in settings.Printers)
            await fleet.Open(printer, transport => supervisor.WaitsForPorts() || settings.IsPortOfViewer(printer.Name, transport));
        var shipper = centre is null ? null : new Shipper(Archive, centre, config.Site!);
        shipper?.Warned += warning => log.Warning("{Warning}", warning);
        var viewer = new ViewerContext(new(Archive, config.MaskCards))
        {
            Events = events,
            Access = config.Web.Access(Archive.Clock),
            Zone = Dates.Zone(config.TimeZone),
            TimestampRoots = TimestampRoots.Load(config.TimestampCa),
            Clock = Archive.Clock,
            Site = config.Site,
            Central = () =>
                shipper is null ? null : new(shipper.Site, shipper.Backlog, shipper.Fault?.Message, shipper.Fault is ForkException),
            Doctor = own => Doctor.OfThisMachine().Report(own, config),
            NoOcrReason = () => ocr.Reason,
            Warnings = () =>
                new[] { retention?.Warning, ocr.Warning, shipper?.Warning, timestamper?.Warning, web?.Fault }
                    .OfType<string>()
                    .Concat(desk?.Warnings ?? []),
        };
        fleet.ShowIn(viewer);
        web = new(viewer, config.Web, log, supervisor);
        await web.Start();

        void Repeat(string name, Func<CancellationToken, Task<TimeSpan>> step) =>
            running.Add(Background.Repeat(name, step, Archive.Clock, log, stopping.Token));
        if (!isForCommand)
            running.Add(HandOn.Start(config, Archive, ocr, log, stopping.Token));
        var startOnRecord = isForCommand ? Task.CompletedTask : StartJournal(settings);
        fleet.Start(journal);
        if (!isForCommand)
            viewer.Settings = desk = new(settings, fleet, new(Archive, centre?.Description), WebAddresses);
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

    private Task StartJournal(LayeredSettings settings)
    {
        var run = new RunJournal(Archive, log);
        var stored = run.Start(new(settings.Config, centre?.Description), settings.Stored);
        journal = run;
        return stored;
    }

    private IEnumerable<IPEndPoint> WebAddresses() =>
        new[] { Web.EndPoint ?? config.Web.EndPoint(), new(IPAddress.Loopback, new Uri(Web.Contact.Url).Port) }.OfType<IPEndPoint>();

    private Tesseract? FindTesseract() => Tesseract.Find() is { } program ? new(program, config.OcrLanguage) : null;
}
