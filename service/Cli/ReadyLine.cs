using System.Net;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>What <c>serve --temporary</c> says in place of the banner: where it is, as one line of JSON.</summary>
internal static class ReadyLine
{
    public static string Of(PrintService service, string folder)
    {
        var printers = service.Printers.ConvertAll(entry => AddressesOf(entry.Printer, entry.Ports));
        var line = new Dictionary<string, object?> { ["web"] = service.Web.Url?.TrimEnd('/') };

        // Most suites have one printer, so the first one's ports are at the top too.
        foreach (var (transport, address) in printers[0].Where(pair => pair.Key != "name"))
            line[transport] = address;
        line["printers"] = printers;
        line["data"] = folder;
        line["pid"] = Environment.ProcessId;
        return JsonSerializer.Serialize(line);
    }

    private static Dictionary<string, string> AddressesOf(Printer printer, List<IPort> ports)
    {
        var addresses = new Dictionary<string, string> { ["name"] = printer.Name };
        foreach (var port in ports)
            addresses[port.Transport] = IPEndPoint.TryParse(port.Address, out var address) ? $"{address.FromHere()}" : port.Address;
        return addresses;
    }
}
