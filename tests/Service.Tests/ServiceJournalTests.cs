using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>What the service puts in its journal, and how that is shown.</summary>
public sealed class ServiceJournalTests : IDisposable
{
    private const string Sale = "'Espresso 2.50' 0A 1D 56 00";
    private readonly Scratch scratch = new();
    private readonly FakeTimeProvider clock = new(Jobs.Noon);

    public void Dispose() => scratch.Dispose();

    private static string[] Column(JsonNode? list, string field) => [.. list!.AsArray().Select(item => $"{item![field]}")];

    private static string[] Kinds(LocalArchive archive) => [.. archive.Journal.Read().Select(entry => entry.Facts.Kind)];

    private static Task Written(Rig rig) => rig.Archive.Writer.Write(_ => { });

    [FactWith(Tools.Linux)]
    public async Task A_killed_service_is_a_crash_at_the_next_start_and_commands_leave_no_run()
    {
        var data = scratch["data"];
        async Task Serve(string signal)
        {
            var program = Path.Combine(AppContext.BaseDirectory, "vprinter.dll");
            using var process = Tools.Start("dotnet", [program, "serve", "--data", data, "--tcp", "127.0.0.1:0", "--web", "127.0.0.1:0"]);
            try
            {
                var banner = "";
                while (!banner.Contains("Ctrl+C"))
                    banner += (await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(banner)) + "\n";
                await Till.Print(IPEndPoint.Parse(Regex.Match(banner, @"  tcp (\S+)").Groups[1].Value), Bytes(Sale));
                Tools.Run("sh", "-c", $"kill -{signal} {process.Id}");
                await process.WaitForExitAsync();
            }
            finally
            {
                process.Kill();
            }
        }

        await Serve("9");
        var killed = DateTime.UtcNow;
        await CliTests.Ok("import", scratch.Write("sale.bin", Bytes(Sale)), "--data", data);
        await CliTests.Ok("export", "espresso", "-o", scratch["a.csv"], "--data", data);
        await Serve("TERM");
        await CliTests.Ok("export", "-o", scratch["all.zip"], "--data", data);

        var page = JsonNode.Parse(await CliTests.Ok("journal", scratch["all.zip"], "--json"))!;
        Assert.Equal(["stop", "start", "crash", "export", "start"], Column(page["entries"], "kind"));
        Assert.Equal(["stop", "crash"], Column(page["outages"], "cause"));
        Assert.Equal("espresso", $"{page["entries"]![3]!["query"]!["q"]}");
        Assert.Contains("An export as ZIP", await CliTests.Ok("journal", "--limit", "1", "--data", data));
        Assert.Contains("the service: crash", await CliTests.Ok("journal", "--outages", "--data", data));
        using var archive = ArchiveFolder.Open(data, readOnly: true);
        Assert.InRange(page["entries"]![2]!["lastAlive"]!.GetValue<DateTime>(), archive.Get("1")!.Facts.Time, killed);
        Assert.True(archive.Verify().Intact);
    }

    [Fact]
    public async Task The_heartbeat_dates_a_crash_and_adds_no_entry()
    {
        await using var first = await Rig.Start(clock: clock);
        await Eventually(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return Heartbeat.Load(first.Archive)!.Time > Jobs.Noon;
        });
        await Written(first);
        var disk = first.Disk.AfterPowerCut();

        var nextDay = Jobs.Noon.AddDays(1);
        await using var second = await Rig.Start(clock: new FakeTimeProvider(nextDay), disk: disk);
        await Written(second);
        Assert.Equal(["start", "crash", "start"], Kinds(second.Archive).Where(kind => kind != "clock"));
        var crash = Outages.Of(second.Archive.Journal.Read()).Single(outage => outage.Cause == "crash");
        Assert.InRange(crash.From, Jobs.Noon + RunJournal.BetweenBeats, clock.GetUtcNow().UtcDateTime);
        Assert.Equal(nextDay, crash.To);
    }

    [Fact]
    public async Task A_restart_records_changed_settings_without_secrets_and_a_clock_that_went_back()
    {
        var first = await Rig.Start(clock: clock);
        await first.DisposeAsync();
        var config = new ServiceConfig { Ocr = false, Web = new() { SessionKey = new('k', 40) } };
        var earlier = new FakeTimeProvider(Jobs.Noon.AddHours(-1));
        await using var rig = await Rig.Start(new() { Idle = 5 }, config, earlier, first.Disk.AfterKill());
        await Written(rig);

        var entries = rig.Archive.Journal.Read().ToList();
        Assert.Equal(["start", "stop", "clock", "start", "settings"], Kinds(rig.Archive));
        Assert.Equal(new(Jobs.Noon, Jobs.Noon.AddHours(-1), "restart"), entries[2].Details<ClockDetails>());
        Assert.Equal(
            [new("printers.default.idle", "2", "5"), new("web.sessionKey", null, "(secret)")],
            entries[4].Details<SettingsDetails>().Changes
        );
        Assert.Equal([new Outage(Jobs.Noon, Jobs.Noon, "stop", Uncertain: true)], Outages.Of(entries));
    }

    [Fact]
    public void A_clock_that_is_set_is_told_from_time_that_passes()
    {
        var settable = new TwoClocks();
        var jumps = new ClockJumps(settable);
        string? After(int clockSeconds, int realSeconds)
        {
            settable.Time += TimeSpan.FromSeconds(clockSeconds);
            settable.Seconds += realSeconds;
            return jumps.Look()?.Cause;
        }

        Assert.Null(After(3, 1));
        Assert.Null(After(30, 30));
        Assert.Equal("jump", After(3600, 1));
        Assert.Equal("jump", After(-60, 1));
        Assert.Equal("pause", After(600, 600));
    }

    [Fact]
    public async Task Outages_have_a_cause_and_a_user_and_touch_a_range_with_no_entries()
    {
        await using var rig = await Rig.Start(clock: clock);
        await rig.Set("feed=held");
        await rig.Set("feed=released drawer=open");
        await rig.Set("paper=out");
        clock.Advance(TimeSpan.FromSeconds(30));
        await rig.Set("paper=ok");
        await Written(rig);

        var page = await rig.Get("api/journal?limit=2");
        Assert.Equal(["online", "offline"], Column(page["entries"], "kind"));
        Assert.All(Column(page["entries"], "user"), Assert.NotEmpty);
        Assert.Equal(["start"], Column((await rig.Get($"api/journal?cursor={page["next"]}"))["entries"], "kind"));
        var within = await rig.Get("api/journal?tz=UTC&from=2026-03-10 12:00:10&to=2026-03-10 12:00:20");
        Assert.Empty(within["entries"]!.AsArray());
        Assert.Equal(["paper"], Column(within["outages"], "cause"));
        Assert.Empty((await rig.Get("api/journal?from=2026-03-12"))["outages"]!.AsArray());
    }

    [Fact]
    public async Task Flapping_is_one_outage_that_ends_at_its_last_change()
    {
        await using var rig = await Rig.Start(clock: clock);
        var panel = new Panel(rig.Printer, []);
        for (var change = 0; change < 1000; change++)
            panel.Change(new(CoverOpen: change % 2 == 0));
        await Eventually(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(10));
            return rig.Archive.Journal.Read().Any(entry => entry.Entry.Contains("\"changes\":980"));
        });
        Assert.Equal(PrinterWatch.MostChangesInRow + 2, Kinds(rig.Archive).Count(kind => kind is "offline" or "online"));
        Assert.Contains(new(Jobs.Noon, Jobs.Noon, "flapping", "default"), Outages.Of(rig.Archive.Journal.Read()));
    }

    [Fact]
    public async Task A_full_disk_is_on_record_once_it_has_room_and_does_not_hold_up_a_stop()
    {
        var rig = await Rig.Start();
        rig.Disk.Fails = (_, _) => true;
        var stored = rig.Archive.Add(Sale);
        await Eventually(() => rig.Printer.State.Offline);
        rig.Disk.Fails = null;
        await stored;
        await Written(rig);
        Assert.Equal(["start", "offline", "online"], Kinds(rig.Archive));
        Assert.Equal("disk", Outages.Of(rig.Archive.Journal.Read()).Single().Cause);

        rig.Disk.Fails = (_, _) => true;
        await rig.Service.DisposeAsync();
        await using var next = await Rig.Start(disk: rig.Disk.AfterPowerCut());
        await Written(next);
        Assert.Equal(["crash", "start"], Kinds(next.Archive)[3..]);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_an_outage_until_it_is_free()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var config = new ServiceConfig
        {
            Ocr = false,
            Web = new() { Listen = "off" },
            Printers = [new() { Tcp = $"{taken.LocalEndpoint}" }],
        };
        await using var service = await PrintService.Start(config, new MemoryDisk().Open(), Logger.None, Supervisor.Windows);
        await Eventually(() => Kinds(service.Archive).Contains("offline"));
        taken.Stop();
        await Eventually(() => Kinds(service.Archive).Contains("online"));
        Assert.Equal("port", Outages.Of(service.Archive.Journal.Read()).Single().Cause);
    }

    [Fact]
    public async Task Reprints_and_exports_are_recorded_with_card_numbers_masked()
    {
        await using var rig = await Rig.Start();
        await rig.Print(Sale);
        await rig.Post("api/jobs/1/reprint");
        await rig.Http.GetStringAsync("api/export?format=csv&q=4111 1111 1111 1111");
        await rig.Archive.Journal.Add(JournalKinds.Timestamp, null, new { Token = "bulky" });

        var entries = (await rig.Get("api/journal"))["entries"]!;
        Assert.Equal(["timestamp", "export", "reprint", "start"], Column(entries, "kind"));
        Assert.Equal("**** **** **** 1111", $"{entries[1]!["query"]!["q"]}");
        Assert.Equal("1", $"{entries[2]!["job"]}");
        Assert.DoesNotContain("bulky", entries.ToJsonString());
    }

    [Theory]
    [InlineData(false, "Journal entry 3 was edited")]
    [InlineData(true, "Journal entries 3 and 4 are left out")]
    public async Task A_changed_entry_is_named_and_the_outage_over_it_is_uncertain(bool isRehashed, string warning)
    {
        await using var rig = await Rig.Start();
        foreach (var state in (string[])["cover=open", "cover=closed", "paper=out", "paper=ok"])
            await rig.Set(state);
        await Written(rig);
        var journal = rig.Archive.Journal.Read().ToList();
        var forged = JournalEntry.Link(journal[1].Head, journal[2].Facts with { User = "another" }, null);
        journal[2] = isRehashed ? forged : forged with { Hash = journal[2].Hash };

        List<string> warnings = [];
        var sound = SoundEntries.Of(journal, warnings.Add).ToList();
        Assert.StartsWith(warning, Assert.Single(warnings));
        Assert.DoesNotContain(sound, entry => entry.Sequence == 3);
        Assert.True(Outages.Of(sound).Single(outage => outage.Cause == "cover").Uncertain);
    }

    private sealed class TwoClocks : TimeProvider
    {
        public DateTimeOffset Time { get; set; } = Jobs.Noon;

        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override DateTimeOffset GetUtcNow() => Time;

        public override long GetTimestamp() => Seconds;
    }
}
