using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace VirtualPrinter.Service;

/// <summary>What may be set in the viewer. Nothing that names a file, a program or a web address may.</summary>
internal static class SettingRules
{
    private static readonly TimeSpan LookUpTime = TimeSpan.FromSeconds(3);

    /// <summary>A key that is not listed stays in the config file.</summary>
    private static readonly HashSet<string> Editable =
    [
        "profile", "codePage", "idle", "tcp", "lpd", "epos", "eposOrigins", "status", "serial", "baud", "parity", "dataBits", "stopBits",
        "flow", "busyWhenOffline", "forward", "allow", "pace", "drawerSeconds", "snmp", "snmpCommunity", "discovery",
    ];

    public static List<string> SerialPorts() => [.. System.IO.Ports.SerialPort.GetPortNames().Distinct().Order(StringComparer.Ordinal)];

    public static List<IPAddress> OwnAddresses()
    {
        try
        {
            var cards = NetworkInterface.GetAllNetworkInterfaces().Where(card => card.OperationalStatus != OperationalStatus.Down);
            return [.. cards.SelectMany(card => card.GetIPProperties().UnicastAddresses).Select(unicast => unicast.Address)];
        }
        catch (NetworkInformationException)
        {
            return [];
        }
    }

    /// <returns>Null if the key may be changed, unless a flag fixes it.</returns>
    public static string? WhyNotEditable(string key)
    {
        if (key == PrinterKeys.Name)
            return "name: jobs and logos are filed under it, so it cannot change. Add a printer with the new name, and remove this one.";
        return Editable.Contains(key) ? null : $"{key}: paths, and the passwords of their files, can be set only in the config file.";
    }

    /// <summary>Refuses a value that would have the service open a file. Call it before anything is loaded by that value.</summary>
    public static void CheckValue(string key, PrinterConfig printer)
    {
        if (key == "profile" && !BuiltIn.Profiles.BuiltInNames.Contains(printer.Profile, StringComparer.OrdinalIgnoreCase))
            throw new InputException(
                $"profile: use one of {string.Join(", ", BuiltIn.Profiles.BuiltInNames)}. "
                    + "A profile file can be set only in the config file."
            );
        if (key == "snmpCommunity" && printer.SnmpCommunity is ['e', 'n', 'v', ':', ..] or ['f', 'i', 'l', 'e', ':', ..])
            throw new InputException("snmpCommunity: env: and file: can be used only in the config file. Give the word itself.");
        if (key == "serial")
            RequireListed(key, printer.Serial!);
        if (key == "forward")
            _ = ParseForward(printer.Forward!);
    }

    public static PrinterUrl ParseForward(string text)
    {
        var url = PrinterUrl.Parse(text, "forward");
        if (url.Line is not null)
            RequireListed("forward", url.Name);
        else if (text.AsSpan().ContainsAny("@?#") || text.Any(char.IsControl))
            throw new InputException("forward: give only the printer's address and port, such as 192.168.0.50:9100.");
        return url;
    }

    /// <summary>Refuses settings that are wrong in themselves, or that take another printer's name or port.</summary>
    public static void CheckAmong(PrinterConfig printer, IReadOnlyList<PrinterConfig> others)
    {
        printer.Check();
        printer.CheckStatusPortAmong([printer, .. others]);
        foreach (var other in others)
        {
            if (PrinterName.Same(other.Name, printer.Name))
                throw new PrinterStateException($"name: there is a printer named \"{other.Name}\" already.");
            if (Listener.Of(printer).Find(own => Listener.Of(other).Exists(theirs => Overlap(own, theirs))) is { } taken)
                throw new PrinterStateException($"{taken.Transport}: {taken.Address} is already in use by the printer \"{other.Name}\".");
            if (LinesOf(printer).Intersect(LinesOf(other), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } line)
                throw new PrinterStateException($"The serial port {line} is already in use by the printer \"{other.Name}\".");
        }
    }

    /// <summary>Passing jobs on to ourselves would print them for ever, or hand a till's bytes to the API.</summary>
    public static async Task RefuseOwnPort(PrinterUrl url, IEnumerable<IPEndPoint> listening)
    {
        var ports = listening.Where(own => own.Port == url.Port).Select(own => own.Address).ToList();
        if (url.Line is not null || ports.Count == 0)
            return;
        var here = OwnAddresses();
        bool IsOurs(IPAddress target)
        {
            if (target.IsAny() || ports.Contains(target))
                return true;
            return ports.Exists(own => own.IsAny()) && (IPAddress.IsLoopback(target) || here.Contains(target));
        }

        if ((await Resolve(url.Name)).Select(target => target.IsIPv4MappedToIPv6 ? target.MapToIPv4() : target).Any(IsOurs))
            throw new InputException($"forward: {url.Text} would be one of this service's own ports. Name a real printer.");
    }

    private static async Task<IPAddress[]> Resolve(string host)
    {
        if (IPAddress.TryParse(host, out var address))
            return [address];
        try
        {
            return await Dns.GetHostAddressesAsync(host).WaitAsync(LookUpTime);
        }
        catch (Exception e) when (e is SocketException or TimeoutException or ArgumentException)
        {
            // A printer that is switched off may have no address.
            return [];
        }
    }

    private static void RequireListed(string key, string port)
    {
        var listed = SerialPorts();
        if (!listed.Contains(port, OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal))
            throw new InputException(
                $"{key}: \"{port}\" is not one of this machine's serial ports ({string.Join(", ", listed.DefaultIfEmpty("it has none"))}). "
                    + "Any other device can be set only in the config file."
            );
    }

    private static bool Overlap(Listener first, Listener second)
    {
        if (first.Protocol != second.Protocol || first.Address.Port != second.Address.Port || first.Address.Port == 0)
            return false;
        return first.Address.Equals(second.Address) || first.Address.Address.IsAny() || second.Address.Address.IsAny();
    }

    private static IEnumerable<string> LinesOf(PrinterConfig printer)
    {
        var real = printer.Forward is null ? null : PrinterUrl.Parse(printer.Forward, "forward");
        return new[] { printer.Serial, real?.Line is null ? null : real.Name }.OfType<string>();
    }
}
