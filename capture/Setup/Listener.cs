using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Capture;

/// <summary>A network port that a printer's settings call for, as a firewall and <c>doctor</c> need to know it.</summary>
internal sealed record Listener(string Transport, IPEndPoint Address)
{
    private const int Backlog = 1024;

    public ProtocolType Protocol => Transport is SnmpAgent.Transport or DiscoveryAgent.Transport ? ProtocolType.Udp : ProtocolType.Tcp;

    /// <summary>Whether it takes its address from the raw port, and has a number that cannot be chosen.</summary>
    public bool FollowsRawPort => Transport is DiscoveryAgent.Transport or DiscoveryAgent.StreamTransport;

    public static List<Listener> Of(PrinterConfig printer)
    {
        List<Listener> listeners = [];
        void Add(string transport, IPEndPoint? address)
        {
            if (address is not null)
                listeners.Add(new(transport, address));
        }

        Add("tcp", printer.TcpEndPoint());
        Add(StatusPort.Transport, printer.StatusEndPoint());
        Add("lpd", printer.LpdEndPoint());
        Add(EposService.Transport, printer.EposEndPoint());
        Add(SnmpAgent.Transport, printer.SnmpEndPoint());
        Add(DiscoveryAgent.Transport, printer.DiscoveryEndPoint());
        if (printer.LoadProfile().Language.Discovery is { StreamQueryBytes: > 0 })
            Add(DiscoveryAgent.StreamTransport, printer.DiscoveryEndPoint());
        return listeners;
    }

    /// <summary>Opens it as a TCP port.</summary>
    /// <param name="configure">Sets the options that accepted connections inherit.</param>
    /// <exception cref="PortException">It is busy, forbidden or not this machine's.</exception>
    public Socket Listen(Action<Socket>? configure = null)
    {
        Socket? socket = null;
        try
        {
            socket = new(Address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (Address.Address.Equals(IPAddress.IPv6Any))
                socket.DualMode = true;
            if (OperatingSystem.IsWindows())
                socket.ExclusiveAddressUse = true;
            configure?.Invoke(socket);
            socket.Bind(Address);
            socket.Listen(Backlog);
            return socket;
        }
        catch (SocketException e)
        {
            socket?.Dispose();
            throw CannotOpen(e);
        }
    }

    /// <summary>Why it could not be opened just now, or null.</summary>
    public string? WhyUnusable()
    {
        try
        {
            var type = Protocol == ProtocolType.Udp ? SocketType.Dgram : SocketType.Stream;
            using var socket = new Socket(Address.AddressFamily, type, Protocol);
            socket.Bind(Address);
            return null;
        }
        catch (SocketException e)
        {
            return CannotOpen(e).Message;
        }
    }

    public PortException CannotOpen(SocketException cause)
    {
        if (!FollowsRawPort)
            return Addresses.CannotListen(Address, $"--{Transport}", cause);
        if (cause.SocketErrorCode != SocketError.AddressAlreadyInUse)
            return Addresses.CannotListen(Address, "--tcp", cause);
        var remedy = "Tills know no other port for it, so give each printer an IP address of its own with --tcp.";
        return new($"{Address} ({Transport}) is already in use by another printer or program. {remedy}", cause);
    }
}
