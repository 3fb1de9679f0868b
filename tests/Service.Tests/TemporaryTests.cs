using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>serve --temporary, as a test suite would run it.</summary>
public sealed class TemporaryTests : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "vprinter.dll");
    private readonly Scratch scratch = new();
    private readonly List<Process> started = [];

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        scratch.Dispose();
    }

    private Process Serve(params string[] flags)
    {
        Directory.CreateDirectory(scratch["tmp"]);
        (string, string)[] environment = [("TMPDIR", scratch["tmp"]), ("VPRINTER_DATA", scratch["own"]), ("VPRINTER_CENTRAL", "nonsense")];
        started.Add(Tools.Start("dotnet", [Program, "serve", "--no-ocr", .. flags], environment));
        return started[^1];
    }

    private static async Task<JsonNode> Ready(Process process) =>
        JsonNode.Parse(await process.StandardOutput.ReadLineAsync() ?? await process.StandardError.ReadToEndAsync())!;

    private static async Task Stop(Process process, string signal)
    {
        Tools.Run("sh", "-c", $"kill -{signal} {process.Id}");
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
    }

    private string[] Folders() => Directory.GetDirectories(scratch["tmp"], "vprinter-*");

    [FactWith(Tools.Linux)]
    public async Task Two_run_at_once_say_one_line_each_and_leave_nothing()
    {
        await File.WriteAllTextAsync(scratch["two.json"], """{ "temporary": true, "printers": [{ "name": "a" }, { "name": "b" }] }""");
        var byFlag = Serve("--temporary", "--site", "shop");
        var byKey = Serve("--config", scratch["two.json"]);
        var first = await Ready(byFlag);
        var second = await Ready(byKey);
        await Till.Print(IPEndPoint.Parse($"{first["tcp"]}"), Bytes("'Tea' 0A"));
        await Till.Print(IPEndPoint.Parse($"{second["printers"]![1]!["tcp"]}"), Bytes("'Soup' 0A"));

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal("Tea", (await http.GetStringAsync($"{first["web"]}/api/jobs/1/text")).Trim());
        Assert.Equal("Soup", (await http.GetStringAsync($"{second["web"]}/api/jobs/latest/text?printer=b")).Trim());
        Assert.Equal(new[] { $"{first["data"]}", $"{second["data"]}" }.Order(), Folders().Order());

        await Stop(byFlag, "TERM");
        await Stop(byKey, "INT");
        Assert.Equal("", await byFlag.StandardOutput.ReadToEndAsync() + await byKey.StandardOutput.ReadToEndAsync());
        Assert.Empty(Folders());
        Assert.False(Directory.Exists(scratch["own"]));
    }

    [FactWith(Tools.Linux)]
    public async Task A_signal_while_it_starts_leaves_nothing()
    {
        var process = Serve("--temporary");
        await Eventually(() => Folders().Length > 0);
        await Stop(process, "TERM");
        Assert.Empty(Folders());
    }

    [FactWith(Tools.Linux)]
    public async Task A_given_port_is_used_and_failing_to_get_it_leaves_nothing()
    {
        await using var rig = await Rig.Start();
        var process = Serve("--temporary", "--tcp", $"{rig.Tcp}");
        await process.WaitForExitAsync();
        Assert.Equal(ExitCode.Port, process.ExitCode);
        Assert.Empty(Folders());
    }

    [Fact]
    public void A_named_archive_is_never_taken_for_a_throw_away_one()
    {
        var config = new ServiceConfig { Temporary = true, Data = "kept" };
        Assert.Contains("Leave out data or temporary", Assert.Throws<InputException>(config.CheckForServing).Message);
    }

    [Fact]
    public void A_given_viewer_address_stays_even_if_it_is_the_usual_one()
    {
        var config = new ServiceConfig { Web = new() { Listen = "127.0.0.1:8100" } };
        Assert.Equal("127.0.0.1:8100", config.OnFreePorts().Web.Listen);
    }
}
