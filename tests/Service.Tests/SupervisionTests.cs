using System.Net;
using System.Net.Sockets;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>Running as a service, with a stand-in for Windows' service manager.</summary>
public sealed class SupervisionTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Terminal terminal = new(() => Stream.Null, () => Stream.Null, TextWriter.Null, TextWriter.Null);

    private string Data => scratch["data"];

    public void Dispose() => scratch.Dispose();

    private static TcpListener Occupy()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private ServiceConfig Config(string tcp = "127.0.0.1:0", string web = "off") =>
        new()
        {
            Data = Data,
            Ocr = false,
            Printers = [new() { Tcp = tcp }],
            Web = new() { Listen = web },
        };

    [Fact]
    public async Task The_manager_is_answered_before_the_archive_opens_and_told_of_the_stop_after_it_closes()
    {
        using var stop = new CancellationTokenSource();
        var manager = new Manager(Data, stop.Token);
        var serving = ServeCommands.ServeUnder(manager, () => Config(), Data, terminal);
        await Eventually(() => ServiceFile.Read(Data) is not null);
        await stop.CancelAsync();
        Assert.Equal(0, await serving);
        Assert.Equal(["running, archive absent", "stopped, archive closed"], manager.Reports);
    }

    [Fact]
    public async Task A_failed_start_is_logged_and_never_reported_as_a_clean_stop()
    {
        var manager = new Manager(Data, default);
        await Assert.ThrowsAsync<InputException>(() => ServeCommands.ServeUnder(manager, () => Config("nowhere"), Data, terminal));
        Assert.Equal(["running, archive absent"], manager.Reports);
        Assert.Contains("nowhere", await File.ReadAllTextAsync(Directory.GetFiles(Path.Combine(Data, "logs")).Single()));
    }

    [Fact]
    public async Task A_service_waits_for_its_addresses_and_says_so()
    {
        using var tcp = Occupy();
        using var web = Occupy();
        var tcpAddress = (IPEndPoint)tcp.LocalEndpoint;
        var webAddress = $"{web.LocalEndpoint}";
        var config = Config($"{tcpAddress}", webAddress);
        await using var service = await PrintService.Start(config, new MemoryDisk().Open(), Logger.None, Supervisor.Windows);
        await using var api = new ApiClient(service.Web.Contact);
        var health = (await api.Get<ServiceInfo>("api/info")).Health;
        Assert.Contains($"{tcpAddress} is already in use", health.Problems.Single());
        Assert.Contains($"{webAddress} is already in use", health.Warnings.Single());

        tcp.Stop();
        web.Stop();
        await Eventually(async () => (await api.Get<ServiceInfo>("api/info")).Health is { Problems: [], Warnings: [] });
        await Till.Print(tcpAddress, Bytes("'Late' 0A"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains("Late", await http.GetStringAsync($"http://{webAddress}/api/jobs/1/text"));
    }

    [Fact]
    public async Task It_can_be_stopped_while_it_waits()
    {
        using var taken = Occupy();
        var config = Config($"{taken.LocalEndpoint}", $"{taken.LocalEndpoint}");
        var service = await PrintService.Start(config, ArchiveFolder.Open(Data), Logger.None, Supervisor.Windows);
        Assert.Equal("open", Manager.StateOf(Data));
        await service.DisposeAsync();
        Assert.Equal("closed", Manager.StateOf(Data));
    }

    private sealed class Manager(string folder, CancellationToken stopping) : IServiceManager
    {
        public List<string> Reports { get; } = [];

        public CancellationToken Stopping => stopping;

        public static string StateOf(string folder) =>
            Record.Exception(() => ArchiveFolder.Open(folder, readOnly: true).Dispose()) switch
            {
                null => "closed",
                ArchiveInUseException => "open",
                _ => "absent",
            };

        public Task ReportRunning() => Report("running");

        public Task ReportStopped() => Report("stopped");

        private Task Report(string state)
        {
            Reports.Add($"{state}, archive {StateOf(folder)}");
            return Task.CompletedTask;
        }
    }
}
