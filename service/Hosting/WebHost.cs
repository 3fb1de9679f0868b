using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Serilog;

namespace VirtualPrinter.Service;

/// <summary>The generic host with the viewer on it. Besides the public address it has a loopback port for the command line.</summary>
internal sealed class WebHost : IAsyncDisposable
{
    private const string Flag = "--web";
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly ViewerContext viewer;
    private readonly ILogger log;
    private readonly IPEndPoint? address;
    private readonly X509Certificate2Collection? certificates;
    private readonly WebApplication app;
    private Task lateViewer = Task.CompletedTask;
    private ListenOptions? shared;
    private ListenOptions? own;

    public WebHost(ViewerContext viewer, WebConfig config, ILogger log, Supervisor supervisor)
    {
        this.viewer = viewer;
        this.log = log;
        address = config.EndPoint();
        certificates = Certificates.Load(config);
        if (address is not null && supervisor.WaitsForPorts())
            Fault = WhyUnusable();
        app = Build(supervisor, kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, 0, listening => own = listening);
            if (address is not null && Fault is null)
                ListenPublicly(kestrel);
        });
    }

    /// <summary>Why the viewer is not at its address yet.</summary>
    public string? Fault { get; private set; }

    public IPEndPoint? EndPoint => shared?.IPEndPoint;

    public string? Url => EndPoint is null ? null : $"http{(certificates is null ? "" : "s")}://{EndPoint.FromHere()}/";

    public ServiceFile Contact => new($"http://{own!.IPEndPoint}/", viewer.Access.OwnerToken, Url);

    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    public async Task Start()
    {
        try
        {
            await app.StartAsync();
            viewer.Access.OwnerPort = own!.IPEndPoint!.Port;
        }
        catch (Exception e) when (IsBindFailure(e))
        {
            throw Addresses.CannotListen(address ?? new(IPAddress.Loopback, 0), Flag, e);
        }

        if (Fault is null)
            return;
        log.Warning("{Fault}", Fault);
        lateViewer = ServeWhenUsable();
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await lateViewer;
        await app.DisposeAsync();
    }

    private static bool IsBindFailure(Exception e) => e is IOException or System.Net.Sockets.SocketException;

    private string? WhyUnusable() =>
        Addresses.WhyUnusable(address!, Flag) is { } reason ? $"The viewer is waiting for its address. {reason}" : null;

    /// <summary>Kestrel binds its addresses only as it starts, so one that comes late gets an application of its own.</summary>
    private async Task ServeWhenUsable()
    {
        var stopping = Stopping;
        while (!stopping.IsCancellationRequested)
        {
            await Task.Delay(RetryDelay, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested || WhyUnusable() is not null)
                continue;
            await using var late = Build(Supervisor.Caller, ListenPublicly);
            try
            {
                await late.StartAsync(CancellationToken.None);
            }
            catch (Exception e) when (IsBindFailure(e))
            {
                continue;
            }

            Fault = null;
            log.Information("The viewer is now at {Url}", Url);
            await late.WaitForShutdownAsync(stopping);
        }
    }

    private WebApplication Build(Supervisor supervisor, Action<KestrelServerOptions> listen)
    {
        // The empty builder reads no settings from the environment or the working folder.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.AddSerilog(log);
        ViewerSite.AddServices(builder.Services, viewer);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3));
        if (supervisor is Supervisor.Caller or Supervisor.Windows)
            builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        else if (supervisor == Supervisor.Systemd && !OperatingSystem.IsWindows())
            builder.Services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxConcurrentConnections = 1000;
                kestrel.Limits.MaxRequestLineSize = 32 << 10;
                listen(kestrel);
            });
        var built = builder.Build();
        ViewerSite.Map(built, viewer, fault => log.Error(fault, "A request failed"));
        return built;
    }

    private void ListenPublicly(KestrelServerOptions kestrel) =>
        kestrel.Listen(address!, listening =>
        {
            shared = listening;
            if (certificates is null)
                return;
            listening.UseHttps(
                new HttpsConnectionAdapterOptions { ServerCertificate = certificates[0], ServerCertificateChain = certificates }
            );
        });
}
