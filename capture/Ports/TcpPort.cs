using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using Nerdbank.Streams;

namespace VirtualPrinter.Capture;

/// <summary>A TCP listener: raw on 9100, or with a protocol such as LPD on top.</summary>
internal sealed class TcpPort : IPort
{
    private static readonly StreamPipeReaderOptions Reading = new(MemoryPool<byte>.Shared, bufferSize: 16 << 10, leaveOpen: true);
    private static readonly StreamPipeWriterOptions Writing = new(leaveOpen: true);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly Printer printer;
    private readonly Protocol protocol;
    private readonly ILogger log;
    private readonly PortAttempts attempts;
    private readonly TaskCompletionSource allClosed = new();
    private Socket? listener;
    private int users = 1;
    private volatile bool isClosed;

    /// <param name="waits">Whether an address that cannot be used now is something to wait for, and not an error.</param>
    public TcpPort(
        Printer printer,
        string transport,
        IPEndPoint address,
        AllowList allowed,
        Protocol protocol,
        ILogger log,
        bool waits = false
    )
    {
        this.printer = printer;
        Allowed = allowed;
        this.protocol = protocol;
        this.log = log;
        attempts = new(this, printer.Name, log);
        Transport = transport;
        EndPoint = address;
        if (waits)
            attempts.Try(Listen);
        else
            Listen();
    }

    /// <returns>Whether closing the connection cleanly would tell the truth: all that the till sent is on disk.</returns>
    public delegate Task<bool> Protocol(Printer printer, IDuplexPipe pipe, string transport, string sender, CancellationToken stopping);

    public string Transport { get; }

    public IPEndPoint EndPoint { get; private set; }

    /// <summary>It is asked when a till connects.</summary>
    public AllowList Allowed { get; set; }

    public string Address => EndPoint.ToString();

    public string? Fault => attempts.Fault;

    public async Task Run(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested && !isClosed)
        {
            if (listener is null)
            {
                await Task.Delay(RetryDelay, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (!stopping.IsCancellationRequested && !isClosed)
                    attempts.Try(Listen);
                continue;
            }

            try
            {
                var socket = await listener.AcceptAsync(stopping);
                Interlocked.Increment(ref users);
                _ = Task.Run(() => Serve(socket, stopping), CancellationToken.None);
            }
            catch (Exception e) when (e is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                // Out of descriptors, most likely; give connections time to end.
                if (e is SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.ConnectionAborted) })
                    await Task.Delay(100, CancellationToken.None);
            }
        }

        Dispose();
        Leave();
        await allClosed.Task;
    }

    /// <summary>Frees the address. The connections that are open go on until they end or <see cref="Run"/> is told to stop.</summary>
    public void Dispose()
    {
        isClosed = true;
        listener?.Dispose();
    }

    // A clean close confirms the job. Until it is meant, any close is a reset, the one after a crash included.
    private static void Configure(Socket socket)
    {
        socket.NoDelay = true;
        socket.LingerState = new(enable: true, seconds: 0);
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
    }

    private void Listen()
    {
        var socket = new Listener(Transport, EndPoint).Listen(Configure);
        EndPoint = (IPEndPoint)socket.LocalEndPoint!;
        listener = socket;
    }

    private async Task Serve(Socket socket, CancellationToken stopping)
    {
        try
        {
            var address = ((IPEndPoint)socket.RemoteEndPoint!).Address;
            address = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
            if (!Allowed.Admits(address) || users > 2 * Capacity.Connections)
            {
                printer.Refuse(
                    Transport,
                    address.ToString(),
                    Allowed.Admits(address) ? "too many connections are open" : "the address is not on the allow list"
                );
                return;
            }

            // Linux passes the listener's options on to its connections.
            if (!OperatingSystem.IsLinux())
                Configure(socket);
            await using var stream = new NetworkStream(socket, ownsSocket: false);
            var pipe = new DuplexPipe(PipeReader.Create(stream, Reading), PipeWriter.Create(stream, Writing));
            if (await protocol(printer, pipe, Transport, address.ToString(), stopping))
                socket.LingerState = new(enable: false, seconds: 0);
            await pipe.Input.CompleteAsync();
        }
        catch (Exception e)
        {
            if (e is not (SocketException or IOException))
                log.Error(e, "Printer {Printer}: a connection failed", printer.Name);
        }
        finally
        {
            socket.Dispose();
            Leave();
        }
    }

    private void Leave()
    {
        if (Interlocked.Decrement(ref users) == 0)
            allClosed.SetResult();
    }
}
