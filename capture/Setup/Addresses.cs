using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace VirtualPrinter.Capture;

/// <summary>Addresses to listen on, as people type them.</summary>
internal static class Addresses
{
    public const string Off = "off";

    /// <summary>Takes ADDRESS:PORT, an address alone, or a port alone, which stays on loopback.</summary>
    public static IPEndPoint Parse(string text, int usualPort, string what)
    {
        var isPortAlone = text.All(char.IsAsciiDigit) || (text.StartsWith(':') && !text.StartsWith("::", StringComparison.Ordinal));
        var full = isPortAlone
            ? "127.0.0.1:" + text.TrimStart(':')
            : text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase).Replace("*", "0.0.0.0");
        var hasPort = full.StartsWith('[') ? full.Contains("]:", StringComparison.Ordinal) : full.Count(':'.Equals) == 1;
        var hasFourNumbers = full.Count('.'.Equals) == 3;
        if (IPEndPoint.TryParse(full, out var address) && (address.AddressFamily != AddressFamily.InterNetwork || hasFourNumbers))
            return new(address.Address, hasPort ? address.Port : usualPort);
        var advice = $"Write 127.0.0.1:{usualPort} for this machine, or 0.0.0.0:{usualPort} for the network.";
        throw new InputException($"{what}: \"{text}\" is not an address to listen on. {advice}");
    }

    /// <summary>Why the address could not be listened on just now, or null.</summary>
    public static string? WhyUnusable(IPEndPoint address, string flag) => new Listener(flag.TrimStart('-'), address).WhyUnusable();

    public static PortException CannotListen(IPEndPoint address, string flag, Exception cause) =>
        new(
            (cause.GetBaseException() as SocketException)?.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse =>
                    $"{address} is already in use by another program. Stop it, or choose another port with {flag}.",
                SocketError.AccessDenied =>
                    $"This user may not listen on {address}. Choose a port above 1023 with {flag}, or run as the installed service.",
                SocketError.AddressNotAvailable =>
                    $"{address.Address} is not an address of this machine. Give {flag} one that is, or 0.0.0.0 for all.",
                _ => $"Cannot listen on {address} ({cause.GetBaseException().Message}). Choose another address with {flag}.",
            },
            cause
        );

    public static bool IsAny(this IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    /// <summary>The address that a program on this machine connects to.</summary>
    public static IPEndPoint FromHere(this IPEndPoint address) => address.Address.IsAny() ? new(IPAddress.Loopback, address.Port) : address;

    public static string Reach(this IPEndPoint address)
    {
        const int MostShown = 3;
        if (IPAddress.IsLoopback(address.Address))
            return "this machine only; other machines cannot reach it";
        var shown = address.Address.IsAny() ? string.Join(" or ", Own().Take(MostShown).Select(own => $"{own}:{address.Port}")) : "";
        return shown == "" ? "other machines can reach it" : $"other machines can reach it at {shown}";
    }

    private static IEnumerable<IPAddress> Own()
    {
        try
        {
            return
            [
                .. NetworkInterface
                    .GetAllNetworkInterfaces()
                    .Where(card => card.OperationalStatus == OperationalStatus.Up)
                    .SelectMany(card => card.GetIPProperties().UnicastAddresses)
                    .Select(unicast => unicast.Address)
                    .Where(own => own.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(own)),
            ];
        }
        catch (NetworkInformationException)
        {
            return [];
        }
    }
}

/// <summary>The tills that may connect. Empty admits all.</summary>
internal sealed class AllowList(IEnumerable<string> entries)
{
    private readonly IPNetwork[] networks =
    [
        .. entries.SelectMany(entry => entry.Split(',', StringSplitOptions.TrimEntries)).Select(Parse),
    ];

    public bool Admits(IPAddress address) => networks.Length == 0 || networks.Any(network => network.Contains(address));

    // The TP820 takes the leading numbers of an address: 192.168.0 is 192.168.0.0/24.
    private static string ToCidr(string entry)
    {
        if (entry.Contains('/'))
            return entry;
        if (entry.Contains(':'))
            return entry + "/128";
        var numbers = entry.TrimEnd('.', '*').Split('.');
        var zeros = Enumerable.Repeat("0", Math.Max(0, 4 - numbers.Length));
        return $"{string.Join('.', numbers.Concat(zeros))}/{8 * numbers.Length}";
    }

    private static IPNetwork Parse(string entry)
    {
        var cidr = ToCidr(entry);
        return IPNetwork.TryParse(cidr, out var network) && (cidr.Contains(':') || cidr.Count('.'.Equals) == 3)
            ? network
            : throw new InputException($"allow: \"{entry}\" is not a network. Write 192.168.0.0/24, 192.168.0 or one address.");
    }
}
