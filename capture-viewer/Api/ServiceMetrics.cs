using Prometheus;

namespace VirtualPrinter.Viewer;

/// <summary>The service's figures for Prometheus. The printers do the counting, so each scrape fills a registry of its own.</summary>
internal static class ServiceMetrics
{
    public const string MediaType = "text/plain; version=0.0.4; charset=utf-8";

    public static async Task<byte[]> Write(ViewerContext viewer, CancellationToken cancel)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        AddService(metrics, viewer);
        foreach (var printer in viewer.Printers)
            AddPrinter(metrics, printer.View());
        foreach (var destination in ServiceRoutes.HandOnOf(viewer))
            AddDestination(metrics, destination);
        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text, cancel);
        return text.ToArray();
    }

    private static void AddService(MetricFactory metrics, ViewerContext viewer)
    {
        void Gauge(string name, string help, long value) => metrics.CreateGauge($"vprinter_{name}", help).Set(value);

        var isHealthy = ServiceRoutes.HealthOf(viewer).Problems.Count == 0;
        Gauge("healthy", "1 while every port listens, jobs can be stored and no real printer has stalled.", isHealthy ? 1 : 0);
        Gauge("resident_memory_bytes", "The process's working set.", Environment.WorkingSet);
        if (viewer.Local is { } archive)
            Gauge("archive_jobs", "Jobs in the archive.", archive.Head.Sequence - archive.First + 1);
        if (viewer.Central() is not { } central)
            return;
        Gauge("central_backlog_jobs", "Jobs that the centre does not hold yet.", central.Backlog);
        Gauge("central_up", "1 while shipping works.", central.Fault is null ? 1 : 0);
        Gauge("central_forked", "1 if the centre refuses this site's chain.", central.Forked ? 1 : 0);
    }

    private static void AddDestination(MetricFactory metrics, HandOnStatus destination)
    {
        var prefix = $"vprinter_{destination.Kind}";
        metrics.CreateGauge($"{prefix}_backlog_jobs", "Jobs that are still to be handed on.").Set(destination.Backlog);
        metrics.CreateGauge($"{prefix}_up", "1 while handing on works.").Set(destination.Fault is null ? 1 : 0);
        metrics.CreateCounter($"{prefix}_passed_over_total", "Lost or damaged jobs that were left out.").IncTo(destination.PassedOver);
    }

    private static void AddPrinter(MetricFactory metrics, PrinterView printer)
    {
        void Gauge(string name, string help, long value) =>
            metrics.CreateGauge($"vprinter_{name}", help, "printer").WithLabels(printer.Name).Set(value);

        Gauge("printer_online", "1 while the printer takes data.", printer.Online ? 1 : 0);
        Gauge("connections", "Open connections.", printer.Connections.Count);
        Gauge("held_bytes", "Bytes waiting for the printer to come online.", printer.HeldBytes);
        foreach (var (name, count) in printer.Counters)
        {
            var help = $"The count of {name.Replace('_', ' ')} since the service started.";
            metrics.CreateCounter($"vprinter_{name}_total", help, "printer").WithLabels(printer.Name).IncTo(count);
        }
    }
}
