using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Capture;

/// <summary>A datagram that is admitted, and where its sender reaches this machine.</summary>
internal sealed record Datagram(byte[] Bytes, IPAddress Sender, NetworkPlace Place);

/// <summary>A UDP port that answers questions about a printer, by unicast and from its own address. It takes no jobs.</summary>
internal sealed class UdpPort : IPort
{
    public const int BytesEach = 32 << 10;
    public const int BytesInAll = 128 << 10;

    private const int LongestDatagram = ushort.MaxValue;
    private const int RefusalsShownEach = 4;
    private const int RefusalsShownInAll = 16;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan NetworksKeptFor = TimeSpan.FromSeconds(10);

    private readonly Printer printer;
    private readonly AllowList allowed;
    private readonly Protocol protocol;
    private readonly ILogger log;
    private readonly PortAttempts attempts;
    private readonly Lock gate = new();
    private readonly RateLimit replies;

    /// <summary>Apart from the replies, so that senders who are refused use up neither those nor the traffic log.</summary>
    private readonly RateLimit refusals;

    /// <summary>The first is the port's own, and sends every reply. The others only hear broadcasts.</summary>
    private List<Socket> sockets = [];
    private OwnNetworks networks = new([]);
    private long networksRead;
    private bool hasLoggedFailure;
    private bool isDisposed;

    public UdpPort(Printer printer, string transport, IPEndPoint address, AllowList allowed, Protocol protocol, ILogger log, bool waits)
    {
        this.printer = printer;
        this.allowed = allowed;
        this.protocol = protocol;
        this.log = log;
        attempts = new(this, printer.Name, log);
        replies = new(printer.Clock, BytesEach, BytesInAll);
        refusals = new(printer.Clock, RefusalsShownEach * RateLimit.LeastCost, RefusalsShownInAll * RateLimit.LeastCost);
        Transport = transport;
        EndPoint = address;
        if (waits)
            attempts.Try(ListenUnlessDisposed);
        else
            Listen();
    }

    /// <summary>Notes the exchange in the traffic log, and returns the reply, or null for silence.</summary>
    public delegate byte[]? Protocol(Datagram datagram);

    public string Transport { get; }

    public IPEndPoint EndPoint { get; private set; }

    public string Address => EndPoint.ToString();

    public string? Fault => attempts.Fault;

    public async Task Run(CancellationToken stopping)
    {
        while (sockets.Count == 0 && !isDisposed && !stopping.IsCancellationRequested)
        {
            await Task.Delay(RetryDelay, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!stopping.IsCancellationRequested)
                attempts.Try(ListenUnlessDisposed);
        }

        await Task.WhenAll(sockets.Select(socket => Task.Run(() => Hear(socket, stopping), CancellationToken.None)));
        Dispose();
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            sockets.ForEach(socket => socket.Dispose());
        }
    }

    private static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    private void Listen()
    {
        List<Socket> opened = [];
        IPEndPoint Bind(IPEndPoint address, bool isShared)
        {
            var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            opened.Add(socket);
            if (address.Address.Equals(IPAddress.IPv6Any))
                socket.DualMode = true;
            if (isShared)
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            else if (OperatingSystem.IsWindows())
                socket.ExclusiveAddressUse = true;

            // Asked for before binding, or the first datagrams come without their destination.
            if (address.AddressFamily == AddressFamily.InterNetwork || socket.DualMode)
                socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.PacketInformation, true);
            socket.Bind(address);
            return (IPEndPoint)socket.LocalEndPoint!;
        }

        try
        {
            ReadNetworks();
            EndPoint = Bind(EndPoint, isShared: false);

            // Windows gives a card's broadcasts to a socket on its address. Linux gives them only to sockets on 0.0.0.0 or on the
            // broadcast address itself, which this machine's printers share.
            foreach (var broadcast in OperatingSystem.IsWindows() ? [] : networks.BroadcastsFor(EndPoint.Address))
                Bind(new(broadcast, EndPoint.Port), isShared: true);
        }
        catch (SocketException e)
        {
            opened.ForEach(socket => socket.Dispose());
            throw new Listener(Transport, EndPoint).CannotOpen(e);
        }

        sockets = opened;
    }

    private void ListenUnlessDisposed()
    {
        lock (gate)
        {
            if (!isDisposed)
                Listen();
        }
    }

    private void ReadNetworks()
    {
        networks = OwnNetworks.Read();
        networksRead = printer.Clock.GetTimestamp();
    }

    private async Task Hear(Socket socket, CancellationToken stopping)
    {
        var buffer = new byte[LongestDatagram];
        while (!isDisposed && !stopping.IsCancellationRequested)
        {
            try
            {
                var heard = await socket.ReceiveMessageFromAsync(buffer, EndPoint, stopping);
                var sender = Plain(((IPEndPoint)heard.RemoteEndPoint).Address);
                if (Answer(buffer.AsSpan(0, heard.ReceivedBytes), sender, heard.PacketInformation) is { } reply)
                    await sockets[0].SendToAsync(reply, heard.RemoteEndPoint, stopping);
            }
            catch (Exception e) when (e is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                // A sender that cannot be answered concerns no other. Windows reports one that has gone at the next read.
            }
            catch (Exception e)
            {
                if (!hasLoggedFailure)
                    log.Error(e, "Printer {Printer}: a datagram for {Address} failed", printer.Name, Address);
                hasLoggedFailure = true;
            }
        }
    }

    private byte[]? Answer(ReadOnlySpan<byte> bytes, IPAddress sender, IPPacketInformation arrival)
    {
        lock (gate)
        {
            if (printer.Clock.GetElapsedTime(networksRead) > NetworksKeptFor)
                ReadNetworks();
            if (networks.PlaceFor(EndPoint.Address, Plain(arrival.Address ?? EndPoint.Address), arrival.Interface, sender) is not { } place)
                return null;
            if (!allowed.Admits(sender))
                return Refuse(sender, "the address is not on the allow list");
            if (!replies.HasRoomFor(sender))
                return Refuse(sender, "too many queries");
            var reply = protocol(new(bytes.ToArray(), sender, place));
            replies.Charge(sender, reply?.Length ?? 0);
            return reply;
        }
    }

    private byte[]? Refuse(IPAddress sender, string why)
    {
        if (!refusals.HasRoomFor(sender))
            return null;
        refusals.Charge(sender);
        printer.Refuse(Transport, sender.ToString(), why);
        return null;
    }
}
