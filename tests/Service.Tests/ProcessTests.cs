using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using VirtualPrinter.Central;

namespace VirtualPrinter.Tests;

/// <summary>The built program, as a process that can be signalled and killed.</summary>
public sealed class ProcessTests(Postgres server) : IClassFixture<Postgres>, IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "vprinter.dll");
    private readonly Scratch scratch = new();
    private readonly List<Process> started = [];

    private string Data => scratch["data"];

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

    private async Task<(Process Process, string Banner, Task<string> Log)> Start(string[] arguments, params (string, string)[] environment)
    {
        var (process, banner) = (Tools.Start("dotnet", [Program, .. arguments, "--web", "127.0.0.1:0"], environment), "");
        started.Add(process);
        while (!banner.Contains("Ctrl+C"))
            banner +=
                (
                    await process.StandardOutput.ReadLineAsync()
                    ?? throw new InvalidOperationException(await process.StandardError.ReadToEndAsync())
                ) + "\n";
        return (process, banner, Tools.Read(process.StandardOutput));
    }

    private async Task<(Process Process, IPEndPoint Tcp, string Banner, Task<string> Log)> Serve(params string[] more)
    {
        var (process, banner, log) = await Start(["serve", "--data", Data, "--tcp", "127.0.0.1:0", .. more]);
        return (process, IPEndPoint.Parse(After("  tcp ", banner)), banner, log);
    }

    private static string After(string label, string banner) => Regex.Match(banner, label + @"(\S+)").Groups[1].Value;

    [TheoryWith(Tools.Linux)]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task A_signal_stores_what_is_open(string signal)
    {
        var (process, tcp, banner, log) = await Serve("--idle", "60");
        Assert.Contains("other machines cannot reach it", banner);
        Assert.Contains($"vprinter send --sample --to tcp://{tcp}", banner);
        using var till = await Till.Connect(tcp);
        await till.Ask("'Unfinished' 0A 10 04 01");
        Tools.Run("sh", "-c", $"kill -{signal} {process.Id}");
        await process.WaitForExitAsync();

        Assert.Equal(0, process.ExitCode);
        Assert.Contains("\"end\":\"shutdown\"", await CliTests.Ok("jobs", "unfinished", "--json", "--data", Data));
        var logged = await File.ReadAllTextAsync(Directory.GetFiles(Path.Combine(Data, "logs")).Single());
        Assert.Contains("Job 1", logged);
        Assert.DoesNotContain("Unfinished", logged + await log);
    }

    [FactWith(Tools.Linux)]
    public async Task The_archive_is_in_the_users_data_folder_by_default()
    {
        await Start(["serve", "--tcp", "127.0.0.1:0"], ("XDG_DATA_HOME", scratch["share"]), ("VPRINTER_DATA", ""));
        Assert.True(File.Exists(scratch["share/vprinter/archive.db"]));
    }

    [FactWith(Tools.Linux)]
    public async Task It_tells_systemd_when_it_is_ready_though_a_port_is_not()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(scratch["notify"]));
        string[] serve = ["serve", "--data", Data, "--tcp", $"{taken.LocalEndpoint}"];
        var (_, banner, _) = await Start(serve, ("NOTIFY_SOCKET", scratch["notify"]));
        Assert.Contains("waiting for the port", banner);
        var message = new byte[7];
        await systemd.ReceiveAsync(message).WaitAsync(TimeSpan.FromSeconds(45));
        Assert.Equal("READY=1"u8, message);
    }

    [Fact]
    public async Task What_stops_it_from_starting_is_one_line_with_cause_and_remedy()
    {
        var (_, tcp, banner, _) = await Serve();
        (string[] Arguments, int Code, string Message)[] cases =
        [
            (["--data", Data, "--tcp", "0", "--web", "0"], 3, "held by another process. Stop"),
            (
                ["--data", scratch["b"], "--tcp", $"{tcp}", "--web", "0"],
                4,
                "already in use by another program. Stop it, or choose another port with --tcp"
            ),
            (
                ["--data", scratch["b"], "--tcp", "0", "--web", new Uri(After("Viewer: ", banner)).Authority],
                4,
                "choose another port with --web"
            ),
            (["--data", scratch.Write("file", "") + "/data", "--tcp", "0", "--web", "0"], 3, "choose another folder with --data"),
            (["--data", scratch["b"], "--tcp", "0", "--web", "0", "--serial", scratch["COM9"]], 4, "does not exist"),
        ];
        Assert.All(cases, c =>
        {
            var (code, output, errors) = Tools.Try("dotnet", [Program, "serve", .. c.Arguments]);
            Assert.Equal((c.Code, 1), (code, (output + errors).Count('\n'.Equals)));
            Assert.Contains(c.Message, errors);
        });
    }

    [Fact]
    public async Task While_it_runs_commands_work_through_it()
    {
        var (_, tcp, _, _) = await Serve();
        Task<string> Do(params string[] arguments) => CliTests.Ok([.. arguments, "--data", Data]);
        await CliTests.Ok("send", "--sample", "--to", $"tcp://{tcp}");
        await Do("import", scratch.Write("a.bin", "Imported 4111111111111111\n"));
        Assert.Contains("SAMPLE CAFE", await Do("jobs", "12.50"));
        Assert.Contains("************1111", await Do("jobs", "--card", "--mask-cards"));
        Assert.Contains("Intact: 2 jobs", await Do("backup", scratch["copy"]));
        Assert.Contains("offline, paper out", await Do("printer", "--paper", "out"));
        Assert.Equal("7E", await Till.Print(tcp, Bytes("10 04 04")));
        Assert.Equal(
            (1, true),
            await CliTests.Run([], "doctor", "--data", Data) is var (code, output, _)
                ? (code, output.Contains("PROBLEM Printer default is offline"))
                : default
        );

        await Do("export", "-o", scratch["all.zip"]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        foreach (
            var source in (string[][])
                [
                    ["--data", scratch["copy"]],
                    ["--data", Data],
                    [scratch["all.zip"]],
                ]
        )
        {
            var viewer = After("Viewer: ", (await Start(["view", .. source])).Banner);
            Assert.Contains("SAMPLE CAFE", await http.GetStringAsync(viewer + "api/jobs/1/text"));
            Assert.Equal(HttpStatusCode.Conflict, (await http.PostAsync(viewer + "api/jobs/1/reprint", null)).StatusCode);
            Assert.Equal(HttpStatusCode.Conflict, (await http.PostAsync(viewer + "api/layouts", null)).StatusCode);
        }
    }

    [Fact]
    public async Task View_of_a_running_service_passes_on_the_label_of_a_reread()
    {
        await CliTests.Ok("import", scratch.Write("a.bin", Bytes("88 92 8E 83 8E 0A")), "--data", Data);
        await CliTests.Ok("reread", "--code-page", "cp866", "--data", Data);
        await Start(["serve", "--data", Data, "--tcp", "127.0.0.1:0", "--no-ocr"]);
        var viewer = After("Viewer: ", (await Start(["view", "--data", Data])).Banner);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var png = await http.GetAsync(viewer + "api/jobs/1/png");
        Assert.Equal(["as cp866"], png.Headers.GetValues("X-Reread"));
    }

    [Fact]
    public async Task Killed_under_load_it_loses_and_doubles_nothing_that_it_confirmed()
    {
        var (confirmed, number) = (new System.Collections.Concurrent.ConcurrentBag<string>(), 0);
        async Task Sell(IPEndPoint tcp, int style)
        {
            // One till half-closes; one cuts and asks; one never cuts.
            using var kept = style == 0 ? null : await Till.Connect(tcp);
            while (true)
            {
                var sale = $"Sale {Interlocked.Increment(ref number)}";
                await (
                    kept is null
                        ? Till.Print(tcp, Bytes($"'{sale}' 0A 1D 56 00"))
                        : kept.Ask($"'{sale}' 0A {(style == 1 ? "1D 56 00" : "")} 1D 72 01")
                );
                confirmed.Add(sale);
            }
        }

        for (var round = 1; round <= 4; round++)
        {
            var (process, tcp, _, _) = await Serve();
            var (tills, goal) = (Enumerable.Range(0, 9).Select(i => Sell(tcp, i % 3)).ToList(), confirmed.Count + (round * 150));
            await Eventually(() => confirmed.Count >= goal);
            process.Kill();
            await process.WaitForExitAsync();
            foreach (var till in tills)
                Assert.True(await Record.ExceptionAsync(() => till) is SocketException or IOException);
        }

        using var archive = ArchiveFolder.Open(Data);
        await Spool.Recover(archive);
        var jobs = archive.Walk(null, 1).ToList();
        var stored = jobs.SelectMany(job => job.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)).ToList();
        Assert.Empty(confirmed.Except(stored));
        Assert.Distinct(stored);
        Assert.Contains(jobs, job => job.Facts.End == "interrupted");
        Assert.True(archive.Verify().Intact);
    }

    [FactWith(Postgres.Tool)]
    public async Task A_shipper_killed_mid_batch_resumes_and_head_office_sees_each_job_once()
    {
        var connection = server.NewDatabase();
        var secret = "file:" + scratch.Write("secret", connection);
        using (var archive = ArchiveFolder.Open(Data))
            await archive.Fill(6000);
        await CliTests.Ok("central", "init", "--central", secret);
        using var centre = new Centre(connection);
        long Held() => new CentralStore(centre).Chains().Sum(chain => chain.Head.Sequence);
        var output = "";
        for (var round = 0; round < 3; round++)
        {
            var before = Held();
            var (process, _, banner, log) = await Serve("--site", "shop-1", "--central", secret);
            await Eventually(() => Held() > before || before == 6000);
            process.Kill();
            output += banner + await log;
            await process.WaitForExitAsync();
        }

        var (_, tcp, lastBanner, _) = await Serve("--site", "shop-1", "--central", secret);
        await Till.Print(tcp, Bytes("'Live sale' 0A"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await Eventually(async () =>
            (await http.GetStringAsync(After("Viewer: ", lastBanner) + "metrics")).Contains("\nvprinter_central_backlog_jobs 0\n")
        );
        Assert.StartsWith("Site shop-1: Intact: 6,001 jobs", await CliTests.Ok("verify", "--central", secret));
        Assert.Equal(6001, centre.Query("SELECT count(*) FROM vprinter.jobs", row => row.GetInt64(0))[0]);
        Assert.DoesNotContain(Postgres.Password, output);

        var viewer = After("Viewer: ", (await Start(["view", "--central", "env:CENTRE"], ("CENTRE", connection))).Banner);
        Assert.Contains("\"id\":\"shop-1~6001\"", await http.GetStringAsync(viewer + "api/jobs?q=live&site=shop-1"));
        Assert.Equal(Render("'Live sale' 0A").ToPng(), await http.GetByteArrayAsync(viewer + "api/jobs/latest/png"));
        await CliTests.Ok("export", "live", "--central", secret, "-o", scratch["live.zip"]);
        Assert.StartsWith("Site shop-1: Intact: 1 job ", await CliTests.Ok("verify", scratch["live.zip"]));
    }
}
