using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Tests;

/// <summary>A job is unforwarded until the real printer is known to have it.</summary>
public sealed class DeliveryTests
{
    private const string Receipt = "'Tea' 0A 1D 56 00";
    private const string Poll = "10 04 01";
    private const string Online = "16";
    private const string Offline = "1E";

    /// <summary>36,018 bytes: a picture of 72 by 500 bytes and a cut.</summary>
    private const string Picture = "1B 40 1D 76 30 00 48 00 F4 01 55*36000 0A 0A 0A 0A 1D 56 42 00";

    private static Task<Rig> Start(string url, MemoryDisk? disk = null) => Rig.Start(new() { Forward = url, Idle = 60 }, disk: disk);

    /// <summary>For printers that are meant to stall. A healthy one keeps the usual time, which a busy machine needs.</summary>
    private static async Task<Rig> StartImpatient(RealPrinter real, MemoryDisk? disk = null)
    {
        var rig = await Start(real.Url, disk);
        rig.Printer.Forwarder!.StallTime = TimeSpan.FromMilliseconds(700);
        return rig;
    }

    private static bool[] Marks(Rig rig) => [.. rig.Jobs().Select(job => job.Unforwarded)];

    private static async Task<Till> Accept(TcpListener real) => new(await real.AcceptSocketAsync().WaitAsync(TimeSpan.FromSeconds(45)));

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    [Fact]
    public async Task A_slow_printer_that_sends_a_status_gets_every_byte_before_the_till_is_confirmed()
    {
        using var real = new RealPrinter { BytesPerSecond = 20_000, StatusAfter = 20_480 };
        await using var rig = await Start(real.Url);
        Assert.Equal(Online, await rig.Print(Picture));
        Assert.Equal(36_018, real.Received.Length);
        Assert.Equal([false], Marks(rig));
    }

    [Fact]
    public async Task A_printer_that_acknowledges_and_then_resets_has_not_got_the_job()
    {
        using var real = Listen();
        await using var rig = await Start($"tcp://{real.LocalEndpoint}");
        var printing = rig.Print(Receipt);
        using (var printer = await Accept(real))
            await printer.Read(1);
        await printing;
        Assert.Equal([true], Marks(rig));
    }

    [Fact]
    public async Task A_printer_that_shut_its_sending_side_before_the_job_has_not_shown_that_it_read_it()
    {
        using var real = Listen();
        using var connection = await Downstream.Open(PrinterUrl.Parse($"tcp://{real.LocalEndpoint}", "--forward"), _ => { });
        using var printer = await real.AcceptSocketAsync();
        printer.Shutdown(SocketShutdown.Send);
        await connection.Write(Bytes(Receipt));
        await connection.Ended;
        Assert.Equal(0, connection.Delivered());
    }

    [Theory]
    [InlineData("00", false)]
    [InlineData("16", true)]
    [InlineData("14 00 00 0F", true)]
    public async Task The_answer_to_a_queued_query_proves_what_came_before_it_and_status_does_not(string reply, bool staysMarked)
    {
        using var real = Listen();
        await using var rig = await Start($"tcp://{real.LocalEndpoint}");
        using var till = await rig.Connect();
        await till.Send($"{Receipt} 1D 72 01 {Receipt}");
        var printer = await Accept(real);
        await printer.Read(17);
        await printer.Send(reply);
        Assert.Equal(reply, await till.Read(Bytes(reply).Length));
        printer.Reset();
        await till.Finish();
        Assert.Equal([staysMarked, true], Marks(rig));
    }

    [Fact]
    public async Task The_jobs_of_tills_that_stay_connected_are_cleared()
    {
        using var real = new RealPrinter();
        await using var rig = await Start(real.Url);
        using Till a = await rig.Connect(),
            b = await rig.Connect();
        foreach (var (index, till) in new[] { a, b, a }.Index())
        {
            Assert.Equal(Online, await till.Ask($"{Poll} {Receipt}"));
            await rig.Job(index + 1);
        }

        await Eventually(() => !Marks(rig).Contains(true));
        Assert.Equal(Online, await a.Ask(Poll));
        Assert.Equal(Bytes($"{Poll} {Receipt} {Poll} {Receipt} {Poll} {Receipt} {Poll}"), real.Received);
    }

    [Theory]
    [InlineData(Receipt)]
    [InlineData(Picture)]
    public async Task A_stalled_printer_is_offline_to_everyone_and_recovers(string job)
    {
        using var real = new RealPrinter { IsStalled = true };
        await using var rig = await StartImpatient(real);
        using var waiting = await rig.Connect();
        var printing = rig.Print(job);
        await rig.Job(1);
        Assert.Equal(Offline, await waiting.Ask(Poll));
        await printing;
        Assert.Equal(Offline, await rig.Print(Poll));
        await rig.Print(Receipt);
        Assert.Equal([true, true], Marks(rig));

        var health = await rig.Http.GetAsync("healthz");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, health.StatusCode);
        Assert.Contains("offline", await health.Content.ReadAsStringAsync());
        Assert.False((bool)(await rig.Get("api/printers/default"))["online"]!);
        Assert.Contains(rig.Printer.Traffic.Entries(), entry => entry.Meaning.Contains("has stalled"));
        Assert.Equal(HttpStatusCode.BadGateway, (await rig.Http.PostAsync("api/jobs/1/reprint", null)).StatusCode);

        rig.Printer.Forwarder!.StallTime = Downstream.StallTime;
        real.IsStalled = false;
        await Eventually(() => !Marks(rig).Contains(true));
        Assert.Equal(Hex(Bytes($"{job} {Receipt}")), Hex(real.Received).Replace($" {Poll}", ""));
        Assert.Equal(HttpStatusCode.OK, (await rig.Http.GetAsync("healthz")).StatusCode);

        // The printer's late answer to the first poll is left out.
        await waiting.Send(Poll);
        Assert.Equal(Online, await waiting.Finish());
    }

    [FactWith(Tools.Linux)]
    public async Task Jobs_wait_for_a_stalled_printer_that_takes_no_more_connections()
    {
        const int Jobs = 8;
        using var real = new RealPrinter(backlog: 1) { IsStalled = true };
        await using var rig = await StartImpatient(real);
        for (var i = 0; i < Jobs; i++)
            await rig.Print(Receipt);
        await Eventually(() => rig.Log.Contains("cannot be reached"));
        real.IsStalled = false;
        await Eventually(() => !Marks(rig).Contains(true));
        Assert.Equal(Jobs * Bytes(Receipt).Length, real.Received.Length);
    }

    [Fact]
    public async Task A_stop_leaves_every_job_of_a_stalled_printer_marked()
    {
        using var real = new RealPrinter { IsStalled = true };
        var disk = new MemoryDisk();
        await using (var rig = await Start(real.Url, disk))
        {
            using var till = await rig.Connect();
            await till.Send(string.Join(' ', Enumerable.Repeat(Receipt, 45)));
            await rig.Job(44);
        }

        await using var again = await Rig.Start(disk: disk);
        Assert.Equal(Enumerable.Repeat(true, 45), Marks(again));
    }

    [Fact]
    public async Task A_stop_lets_a_healthy_printer_prove_its_last_job()
    {
        using var real = new RealPrinter();
        var disk = new MemoryDisk();
        Till till;
        await using (var rig = await Start(real.Url, disk))
        {
            rig.Printer.Forwarder!.LastDeliveries = TimeSpan.FromSeconds(45);
            till = await rig.Connect();
            Assert.Equal(Online, await till.Ask($"'Open' 0A {Poll}"));
        }

        till.Dispose();
        await using var again = await Rig.Start(disk: disk);
        Assert.Equal([false], Marks(again));
    }

    [Fact]
    public async Task What_waits_for_a_stalled_printer_is_bounded_and_what_is_dropped_stays_marked()
    {
        const int Jobs = 20;
        const string Megabyte = "'Big' 0A 1D 38 4C 00 00 10 00 00*1048576 1D 56 00";
        using var real = new RealPrinter { IsStalled = true };
        await using var rig = await StartImpatient(real);
        var job = Bytes(Megabyte);
        for (var i = 0; i < Jobs; i++)
            await Till.Print(rig.Tcp, job);
        Assert.Equal(Enumerable.Repeat(true, Jobs), Marks(rig));
        Assert.InRange(rig.Printer.Forwarder!.Queue.Bytes, 1, TurnQueue.MostBytes + job.Length);

        rig.Printer.Forwarder.StallTime = Downstream.StallTime;
        real.IsStalled = false;
        await Eventually(() => !rig.Printer.Forwarder.IsStalled);
        await rig.Print(Receipt);
        var whole = real.Received.Length / job.Length;
        Assert.InRange(whole, 1, Jobs - 1);
        Assert.Equal([.. Enumerable.Range(0, Jobs).Select(index => index >= whole), false], Marks(rig));
    }

    [Fact]
    public async Task A_printer_that_never_closes_gets_every_job_and_is_online_once_it_answers()
    {
        using var real = new RealPrinter { Closes = false };
        await using var rig = await StartImpatient(real);
        await rig.Print(Receipt);
        await rig.Print(Receipt);
        await Eventually(async () => await rig.Print(Poll) == Online);
        Assert.Equal(Hex(Bytes($"{Receipt} {Receipt}")), Hex(real.Received).Replace($" {Poll}", ""));
        Assert.Equal([true, true], Marks(rig));
    }

    [Fact]
    public async Task A_reprint_that_stalls_ends_and_leaves_the_mark()
    {
        using var real = new RealPrinter { IsStalled = true };
        await using var rig = await StartImpatient(real);
        Assert.False(await rig.Printer.Forwarder!.Send(Bytes(Picture)).WaitAsync(TimeSpan.FromSeconds(45)));
    }

    [Fact]
    public async Task Send_waits_for_a_slow_printer()
    {
        using var real = new RealPrinter { BytesPerSecond = 40_000, StatusAfter = 20_480 };
        var (code, output, _) = await CliTests.Run(Bytes(Picture), "send", "-", "--to", real.Url, "--wait", "0");
        Assert.Equal((0, 36_018), (code, real.Received.Length));
        Assert.StartsWith("Sent 36018 bytes", output);
    }

    [Theory]
    [InlineData(Receipt)]
    [InlineData(Picture)]
    public async Task Send_does_not_count_unread_bytes_as_sent(string job)
    {
        using var real = new RealPrinter { IsStalled = true };
        using var printer = await Downstream.Open(PrinterUrl.Parse(real.Url, "--to"), _ => { });
        var delivery = await SingleDelivery.Send(printer, Bytes(job), TimeSpan.Zero, TimeSpan.FromMilliseconds(300));
        Assert.True(delivery is Delivery.Unknown or Delivery.Stalled);
    }

    [FactWith(Tools.Linux)]
    public async Task A_stalled_serial_printer_is_offline_and_does_not_hold_up_a_stop()
    {
        using var real = new PseudoTerminal();
        await using var rig = await Start($"serial://{real.Path}?flow=none");
        rig.Printer.Forwarder!.StallTime = TimeSpan.FromMilliseconds(700);
        await rig.Print("1D 76 30 00 48 00 D0 07 55*144000 1D 56 00");
        Assert.Equal(Offline, await rig.Print(Poll));
        Assert.Equal([true], Marks(rig));
    }

    [FactWith(Tools.Corpus)]
    public async Task The_corpus_passes_from_the_network_through_a_slow_printer()
    {
        using var real = new RealPrinter { BytesPerSecond = 100_000, AnswersPolls = false };
        await using var rig = await Start(real.Url);
        foreach (var file in CorpusFile.All)
        {
            await Till.Print(rig.Tcp, file.Bytes);
            Assert.Empty((await rig.Get("api/jobs?unforwarded=true"))["jobs"]!.AsArray());
        }

        AssertWhole(rig, real.Received);
    }

    [FactWith(Tools.Corpus, Tools.Linux)]
    public async Task The_corpus_passes_from_a_serial_till_through_a_slow_serial_printer()
    {
        using var scratch = new Scratch();
        using var real = new PseudoTerminal();
        await using var rig = await Rig.Start(new() { Pty = scratch["till"], Forward = $"serial://{real.Path}?flow=none", Idle = 1 });
        var corpus = CorpusFile.All.SelectMany(file => file.Bytes).ToArray();
        using var till = await Downstream.Open(PrinterUrl.Parse($"serial://{scratch["till"]}?flow=none", "--to"), _ => { });
        var writing = till.Write(corpus);
        List<byte> received = [];
        var buffer = new byte[4096];
        await Eventually(() =>
        {
            received.AddRange(buffer[..Math.Max(0, real.Read(buffer))]);
            return received.Count >= corpus.Length;
        });
        await writing;
        await Eventually(() => rig.Jobs().Sum(job => job.Facts.Length) == corpus.Length && !Marks(rig).Contains(true));
        AssertWhole(rig, [.. received]);
    }

    private static void AssertWhole(Rig rig, byte[] received)
    {
        var corpus = CorpusFile.All.SelectMany(file => file.Bytes).ToArray();
        Assert.Equal(corpus, received);
        Assert.Equal(corpus, rig.Jobs().SelectMany(job => rig.Archive.Raw(job)!).ToArray());
        Assert.DoesNotContain(true, Marks(rig));
        Assert.True(rig.Archive.Verify().Intact);
    }
}
