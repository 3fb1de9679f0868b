using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace VirtualPrinter.Service;

/// <summary>One printer's ePOS-Print listener: a web server of its own, which has none of the viewer's routes.</summary>
internal sealed class EposPort : IPort
{
    /// <summary>What a connection may have read ahead, outside the memory budget.</summary>
    private const int ReadAheadBytes = 64 << 10;
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LastAnswers = TimeSpan.FromSeconds(3);

    private readonly Printer printer;
    private readonly AllowList allowed;
    private readonly OriginList origins;
    private readonly X509Certificate2Collection? certificates;
    private readonly ILogger log;
    private readonly PortAttempts attempts;
    private readonly TaskCompletionSource disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Socket? listener;
    private int connections;

    /// <summary>Takes its address at once. With <paramref name="waits"/>, one that cannot be used yet is no error.</summary>
    public EposPort(Printer printer, IPEndPoint address, PrinterConfig config, ILogger log, bool waits)
    {
        this.printer = printer;
        this.log = log;
        attempts = new(this, printer.Name, log);
        allowed = new(config.Allow);
        origins = new(config.EposOrigins);
        certificates = Certificates.Load(config);
        EndPoint = address;
        if (waits)
            attempts.Try(Listen);
        else
            Listen();
    }

    public string Transport => EposService.Transport;

    public IPEndPoint EndPoint { get; private set; }

    public string Address => EndPoint.ToString();

    public string? Fault => attempts.Fault;

    public string Note => $"{(certificates is null ? "HTTP" : "HTTPS")}. {origins.InWords}";

    public async Task Run(CancellationToken stopping)
    {
        var ended = disposed.Task.WaitAsync(stopping);
        while (listener is null)
        {
            await Task.WhenAny(ended, Task.Delay(RetryDelay, stopping));
            if (ended.IsCompleted || stopping.IsCancellationRequested)
                return;
            attempts.Try(Listen);
        }

        // The other ports need not wait for a web server to be built.
        await Task.Yield();
        using var service = new EposService(printer);
        await using var app = Build(listener);
        app.Run(new EposSite(printer, service, origins, log, app.Lifetime.ApplicationStopping).Serve);
        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (ObjectDisposedException) when (disposed.Task.IsCompleted)
        {
            return;
        }

        await ended.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.StopAsync(CancellationToken.None);
    }

    public void Dispose()
    {
        disposed.TrySetResult();
        listener?.Dispose();
    }

    /// <summary>The socket is ours and not Kestrel's, so that its port is known, and tills can connect, before the server runs.</summary>
    private void Listen()
    {
        var socket = new Listener(Transport, EndPoint).Listen();
        EndPoint = (IPEndPoint)socket.LocalEndPoint!;
        listener = socket;
    }

    private WebApplication Build(Socket socket)
    {
        // The empty builder reads no settings from the environment or the working folder.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = LastAnswers);
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .UseSockets(sockets =>
            {
                sockets.CreateBoundListenSocket = _ => socket;
                sockets.MaxReadBufferSize = ReadAheadBytes;
            })
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.RequestHeadersTimeout = EposLimits.HeaderTime;
                kestrel.Limits.KeepAliveTimeout = EposLimits.IdleTime;

                // The site has its own limit, which it answers as a printer does.
                kestrel.Limits.MaxRequestBodySize = null;
                kestrel.Listen(EndPoint, Configure);
            });
        return builder.Build();
    }

    private void Configure(ListenOptions listening)
    {
        // With one request at a time, the limit on connections is one on requests too.
        listening.Protocols = HttpProtocols.Http1;
        listening.Use(next => connection => Admit(connection, next));
        if (certificates is null)
            return;
        listening.UseHttps(
            new HttpsConnectionAdapterOptions
            {
                ServerCertificate = certificates[0],
                ServerCertificateChain = certificates,
                HandshakeTimeout = EposLimits.HeaderTime,
            }
        );
    }

    private async Task Admit(ConnectionContext connection, ConnectionDelegate serve)
    {
        var address = EposSite.Plain(((IPEndPoint)connection.RemoteEndPoint!).Address);
        if (!allowed.Admits(address))
        {
            Refuse(connection, address, "the address is not on the allow list");
            return;
        }

        try
        {
            if (Interlocked.Increment(ref connections) > EposLimits.Connections)
            {
                Refuse(connection, address, $"{EposLimits.Connections} connections are open already");
                return;
            }

            lock (printer.Gate)
                printer.Counts.Accepted++;
            await serve(connection);
        }
        finally
        {
            Interlocked.Decrement(ref connections);
        }
    }

    private void Refuse(ConnectionContext connection, IPAddress address, string why)
    {
        printer.Refuse(Transport, address.ToString(), why);
        connection.Abort();
    }
}
