using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace VirtualPrinter.Tests;

/// <summary>The whole service in this process, on loopback ports of its own and a disk in memory.</summary>
internal sealed class Rig : IAsyncDisposable, ILogEventSink
{
    private readonly List<string> log = [];

    public MemoryDisk Disk { get; private init; } = null!;

    public PrintService Service { get; private set; } = null!;

    public HttpClient Http { get; private set; } = null!;

    public LocalArchive Archive => Service.Archive;

    public Printer Printer => Service.Printers[0].Printer;

    public IPEndPoint Tcp => Port("tcp");

    public string Log
    {
        get
        {
            lock (log)
                return string.Join('\n', log);
        }
    }

    public static async Task<Rig> Start(
        PrinterConfig? printer = null,
        ServiceConfig? config = null,
        TimeProvider? clock = null,
        MemoryDisk? disk = null
    )
    {
        printer ??= new();
        config ??= new() { Ocr = false };
        config = config with
        {
            Web = config.Web with { Listen = config.Web.Listen.Replace(":8100", ":0") },
            Printers = config.Printers.Count > 1 ? config.Printers : [printer with { Tcp = printer.Tcp ?? "127.0.0.1:0" }],
        };
        config.CheckForServing();
        var rig = new Rig { Disk = disk ?? new() };
        rig.Service = await PrintService.Start(config, rig.Disk.Open(clock), new LoggerConfiguration().WriteTo.Sink(rig).CreateLogger());
        rig.Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(rig.Service.Web.Url!) };
        return rig;
    }

    public IPEndPoint Port(string transport, int printer = 0) =>
        Service.Printers[printer].Ports.OfType<TcpPort>().Single(port => port.Transport == transport).EndPoint;

    public IPEndPoint Udp(string transport) =>
        Service.Printers[0].Ports.OfType<UdpPort>().Single(port => port.Transport == transport).EndPoint;

    public Task<Till> Connect() => Till.Connect(Tcp);

    /// <summary>Sends on a connection of its own, waits for the close that confirms it, and returns the replies.</summary>
    public Task<string> Print(string spelled) => Till.Print(Tcp, Bytes(spelled));

    public List<StoredJob> Jobs() => [.. Archive.Walk(null, 1)];

    public string[] Texts() => [.. Jobs().Select(job => job.Text.Trim())];

    public async Task<StoredJob> Job(int sequence)
    {
        await Eventually(() => Archive.Head.Sequence >= sequence);
        return Archive.Get($"{sequence}")!;
    }

    public async Task<JsonNode> Get(string path) => (await Http.GetFromJsonAsync<JsonNode>(path))!;

    /// <param name="request">A method and a path, such as "GET api/jobs".</param>
    /// <param name="headers">Sent as they are.</param>
    public async Task<int> Status(string request, params (string Name, string Value)[] headers)
    {
        using var message = new HttpRequestMessage(new(request.Split(' ')[0]), request.Split(' ')[1]);
        foreach (var (name, value) in headers)
            message.Headers.TryAddWithoutValidation(name, value);
        return (int)(await Http.SendAsync(message, HttpCompletionOption.ResponseHeadersRead)).StatusCode;
    }

    public async Task<JsonNode> Post(string path, byte[]? body = null) =>
        (
            await (await Http.PostAsync(path, new ByteArrayContent(body ?? [])))
                .EnsureSuccessStatusCode()
                .Content.ReadFromJsonAsync<JsonNode>()
        )!;

    /// <summary>Such as "paper=out cover=open".</summary>
    public async Task Set(string state) =>
        (
            await Http.PatchAsJsonAsync(
                "api/printers/default/state",
                state
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(pair => pair.Split('='))
                    .ToDictionary(pair => pair[0], pair => bool.TryParse(pair[1], out var flag) ? flag : (object)pair[1])
            )
        ).EnsureSuccessStatusCode();

    public void Emit(LogEvent logEvent)
    {
        lock (log)
            log.Add($"{logEvent.Level} {logEvent.RenderMessage()} {logEvent.Exception}");
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Disk.Resume();
        await Service.DisposeAsync();
        Assert.DoesNotContain("Exception", Log);
    }
}
