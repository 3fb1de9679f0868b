using System.Text;

namespace VirtualPrinter.Viewer;

/// <summary>The service's figures in Prometheus's text format. Label values are names that the config has checked.</summary>
internal static class Metrics
{
    public const string MediaType = "text/plain; version=0.0.4; charset=utf-8";

    public static byte[] Write(ViewerContext viewer)
    {
        var text = new StringBuilder();
        void Metric(string name, string help, params IEnumerable<(string Labels, long Value)> samples)
        {
            text.Append(
                $"# HELP vprinter_{name} {help}\n# TYPE vprinter_{name} {(name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge")}\n"
            );
            foreach (var (labels, value) in samples)
                text.Append($"vprinter_{name}{labels} {value}\n");
        }

        var printers = viewer.Printers.Select(printer => printer.View()).ToList();
        IEnumerable<(string, long)> Each(Func<PrinterView, long> value) =>
            printers.Select(printer => ($"{{printer=\"{printer.Name}\"}}", value(printer)));
        Metric(
            "healthy",
            "1 while every port listens, jobs can be stored and no real printer has stalled.",
            ("", ServiceRoutes.HealthOf(viewer).Problems.Count == 0 ? 1 : 0)
        );
        Metric("resident_memory_bytes", "The process's working set.", ("", Environment.WorkingSet));
        if (viewer.Local is { } archive)
            Metric("archive_jobs", "Jobs in the archive.", ("", archive.Head.Sequence - archive.First + 1));
        Metric("printer_online", "1 while the printer takes data.", Each(printer => printer.Online ? 1 : 0));
        Metric("connections", "Open connections.", Each(printer => printer.Connections.Count));
        Metric("held_bytes", "Bytes waiting for the printer to come online.", Each(printer => printer.HeldBytes));
        foreach (var counter in printers.SelectMany(printer => printer.Counters.Keys).Distinct())
            Metric(
                $"{counter}_total",
                $"The count of {counter.Replace('_', ' ')} since the service started.",
                Each(printer => printer.Counters[counter])
            );
        if (viewer.Central() is { } central)
        {
            Metric("central_backlog_jobs", "Jobs that the centre does not hold yet.", ("", central.Backlog));
            Metric("central_up", "1 while shipping works.", ("", central.Fault is null ? 1 : 0));
            Metric("central_forked", "1 if the centre refuses this site's chain.", ("", central.Forked ? 1 : 0));
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
