using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Tests;

/// <summary>The service or a baseline, in a process of its own.</summary>
internal sealed partial class Server : IDisposable
{
    private readonly Process process;

    private Server(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        process = Tools.Start("dotnet", [Path.Combine(AppContext.BaseDirectory, program), .. arguments], environment);
        var banner = "";
        while (!banner.Contains("Ctrl+C"))
            banner += (process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(process.StandardError.ReadToEnd())) + "\n";
        var addresses = Address().Matches(banner).Select(match => IPEndPoint.Parse(match.Value)).ToList();
        (Tcp, Http) = (
            addresses[0],
            new(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new($"http://{addresses.ElementAtOrDefault(1) ?? addresses[0]}/"),
                Timeout = Timeout.InfiniteTimeSpan,
            }
        );
        Measure.OnThread(() =>
        {
            process.StandardOutput.BaseStream.CopyTo(Stream.Null);
            return 0;
        });
    }

    public IPEndPoint Tcp { get; }

    public HttpClient Http { get; }

    /// <summary>The most that has been resident at once.</summary>
    public double PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    public static Server Printer(string data, params (string Name, string Value)[] environment) =>
        new("vprinter.dll", ["serve", "--data", data, "--tcp", "127.0.0.1:0", "--web", "127.0.0.1:0"], environment);

    public static Server PrinterWithoutOcr(string data) =>
        new("vprinter.dll", ["serve", "--data", data, "--tcp", "127.0.0.1:0", "--web", "127.0.0.1:0", "--no-ocr"]);

    public static Server Baseline(params string[] arguments) => new("Benchmarks.dll", arguments);

    public Socket Connect()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Connect(Tcp);
        return socket;
    }

    public double Get(string path) =>
        Measure.Milliseconds(() =>
        {
            using var response = Http.Send(new(HttpMethod.Get, path), HttpCompletionOption.ResponseHeadersRead);
            response.EnsureSuccessStatusCode().Content.ReadAsStream().CopyTo(Stream.Null);
        });

    public void Dispose()
    {
        Http.Dispose();
        if (OperatingSystem.IsWindows())
            process.Kill();
        else
            Tools.Run("sh", "-c", $"kill {process.Id}");
        process.WaitForExit();
        process.Dispose();
    }

    [GeneratedRegex(@"127\.0\.0\.1:\d+")]
    private static partial Regex Address();
}
