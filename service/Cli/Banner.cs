using System.Net;

namespace VirtualPrinter.Service;

/// <summary>What serve and view say once they are listening.</summary>
internal static class Banner
{
    public static string OfViewer(WebHost web, Source source, ViewerContext viewer)
    {
        // A relay shows the running service's zone.
        string[] zone = viewer.Relay is null ? [Terminal.Safe($"Times are in {viewer.Zone.Id} ({viewer.ZoneNote}).")] : [];
        return string.Join(Environment.NewLine, [$"Showing {source}, read-only.", .. zone, .. WebLines(web), "Ctrl+C stops it."]);
    }

    public static string OfService(PrintService service, ServiceConfig config, string folder)
    {
        List<string> lines = [$"VirtualPrinter {ViewerContext.Version}", $"Archive: {folder}"];
        foreach (var (printer, ports) in service.Printers)
        {
            lines.Add($"Printer {printer.Name} ({printer.Profile.Name}) listens on:");
            lines.AddRange(ports.Select(PortLine).DefaultIfEmpty("  no port"));
            lines.AddRange(ports.Where(port => port.Note is not null).Select(port => $"  On {port.Transport}: {port.Note}"));
            if (printer.Forwarder is { } forwarder)
                lines.Add($"  and passes everything on to {forwarder.Address}");
        }

        lines.AddRange(WebLines(service.Web));
        if (config.Central is not null)
            lines.Add($"Shipping to the centre as site {config.Site}");
        var tcpPorts = service.Printers.SelectMany(entry => entry.Ports).OfType<TcpPort>();
        if (tcpPorts.FirstOrDefault(port => port.Transport == "tcp") is { } first)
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
        return IPEndPoint.TryParse(port.Address, out var address) ? $"{line} ({address.Reach()})" : line;
    }

    private static IEnumerable<string> WebLines(WebHost web)
    {
        if (web.EndPoint is not { } address)
            yield break;
        yield return $"Viewer: {web.Url} ({address.Reach()})";
        if (!IPAddress.IsLoopback(address.Address) && web.Url!.StartsWith("http:", StringComparison.Ordinal))
            yield return "Warning: passwords and receipts cross the network unencrypted. Set web.certificate.";
    }
}
