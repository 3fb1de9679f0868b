using System.IO.Pipelines;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using Nerdbank.Streams;

namespace VirtualPrinter.Tests;

public class CaptureTests
{
    private readonly FakeTimeProvider clock = new(Jobs.Noon);

    /// <summary>A connection without a socket, so that each byte has been taken in before the clock moves.</summary>
    private static Session Line(Rig rig, string sender = "till") => rig.Printer.Connect("test", sender, PipeWriter.Create(Stream.Null))!;

    private async Task<string[]> After(double seconds, Rig rig)
    {
        clock.Advance(TimeSpan.FromSeconds(seconds));
        await rig.Archive.SetNumber("test", 0);
        return rig.Texts();
    }

    [Fact]
    public async Task A_status_check_is_answered_and_makes_no_job()
    {
        await using var rig = await Rig.Start();
        var written = rig.Disk.Log.Length;
        using var till = await rig.Connect();
        Assert.Equal("16", await till.Ask("1B 40 1B 3D 01 10 04 01"));
        Assert.Equal("00", await till.Ask("1D 72 01"));
        Assert.Equal("", await till.Finish());
        Assert.Equal(written, rig.Disk.Log.Length);
    }

    [Fact]
    public async Task Each_job_shows_at_its_cut_though_the_connection_stays()
    {
        await using var rig = await Rig.Start(clock: clock);
        var line = Line(rig);
        line.Receive(Bytes("41 0A 1D 56 00"));
        Assert.Equal(["A"], await After(0.3, rig));
        Assert.Equal(["A"], await After(60, rig));
        line.Receive(Bytes("42 0A 1D 56 00"));
        Assert.Empty((await After(0.1, rig))[1..]);
        line.Receive(Bytes("1B 70 00 19 19"));
        Assert.Equal(["A", "B"], await After(0.3, rig));
        Assert.Equal(
            [("cut", 0, Jobs.Noon), ("cut", 1, Jobs.Noon.AddMilliseconds(60_300))],
            rig.Jobs().Select(job => (job.Facts.End, job.Facts.Pulses, job.Facts.Time))
        );
    }

    [Theory]
    [InlineData("till", "10 04 01", "Kiwi 9.99Two")]
    [InlineData("till", "1B 40 10 04 01", "Two")]
    [InlineData("other", "1B 40", "Kiwi 9.99Two")]
    public async Task A_line_without_a_feed_tops_its_hosts_next_receipt_unless_that_host_resets(string host, string between, string next)
    {
        await using var rig = await Rig.Start(clock: clock);
        (string Host, string Sent)[] connections =
        [
            ("till", "'One' 0A 'Kiwi 9.99' 1D 56 41 03"),
            (host, between),
            ("other", "'Other' 0A"),
            ("till", "'Two' 0A"),
            ("till", "'Three' 0A"),
        ];
        foreach (var (sender, sent) in connections)
        {
            var line = Line(rig, sender);
            line.Receive(Bytes(sent));
            await line.Close(JobEnd.Close, isListening: false);
        }

        Assert.Equal(["One", "Other", next, "Three"], rig.Texts());
        Assert.Equal(["Kiwi 9.99\n", "", "", ""], rig.Jobs().Select(job => job.Reading.Unprinted));
    }

    [Fact]
    public async Task The_list_waits_for_a_job_that_has_just_been_cut()
    {
        await using var rig = await Rig.Start();
        using var till = await rig.Connect();
        await till.Ask("41 0A 1D 56 00 1D 72 01");
        Assert.Equal("A\n", await rig.Http.GetStringAsync("api/jobs/latest/text"));
    }

    [Fact]
    public async Task What_joins_a_cut_job_after_its_confirmation_is_in_its_reading()
    {
        await using var rig = await Rig.Start(clock: clock);
        using var till = await rig.Connect();
        await till.Ask("1B 40 'A' 0A 1D 56 00 1D 72 01");
        await till.Ask("1B 70 00 32 32 1D 72 01");
        await till.Ask("1B 40 'B' 0A 1D 56 00 1D 72 01");
        await till.Finish();
        Assert.Equal([("A\n", 1), ("B\n", 0)], rig.Jobs().Select(job => (job.Text, job.Facts.Pulses)));
    }

    [Fact]
    public async Task An_uncut_job_ends_when_idle_and_polls_do_not_keep_it_open()
    {
        await using var rig = await Rig.Start(clock: clock);
        var line = Line(rig);
        line.Receive(Bytes("'One' 0A 'Tw'"));
        for (var poll = 0; poll < 3; poll++)
        {
            Assert.Empty(await After(0.6, rig));
            line.Receive(Bytes("10 04 01 1D 72 01"));
        }

        Assert.Equal(["One"], await After(0.2, rig));
        line.Receive(Bytes("'o' 0A"));
        Assert.Equal(["One", "Two"], await After(2, rig));
    }

    [Fact]
    public async Task Half_a_command_waits_longer_and_is_then_given_up()
    {
        await using var rig = await Rig.Start(clock: clock);
        var line = Line(rig);
        line.Receive(Bytes("1D 76 30 00 10 00 10 00 FF"));
        Assert.Empty(await After(29, rig));
        line.Receive([0xFF]);
        Assert.Empty(await After(29, rig));
        await After(1, rig);
        line.Receive(Bytes("'Good' 0A"));
        Assert.Equal(["", "Good"], await After(2, rig));
        Assert.Equal([true, false], rig.Jobs().Select(job => job.Facts.Truncated));
    }

    [Fact]
    public async Task An_unconfirmed_byte_is_on_disk_within_a_second()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 }, clock: clock);
        Line(rig).Receive(Bytes("1B 21 30 'Open' 0A"));
        await After(0.5, rig);
        await using var restarted = await Rig.Start(disk: rig.Disk.AfterPowerCut());
        Assert.Equal(
            ("Open\n", "interrupted", "till", Jobs.Noon),
            restarted.Jobs().Single() is var job ? (job.Text, job.Facts.End, job.Facts.Sender, job.Facts.Time) : default
        );
    }

    [Fact]
    public async Task Confirmations_wait_for_the_disk_and_real_time_replies_do_not()
    {
        await using var rig = await Rig.Start();
        rig.Disk.Stall();
        using Till till = await rig.Connect(),
            closer = await rig.Connect();
        await closer.Send("'B' 0A");
        var closed = closer.Finish();
        await till.Send("'A' 0A 1D 72 01 1D 49 01 1D 28 48 06 00 30 30 '0001'");
        Assert.Equal("16", await till.Ask("10 04 01"));
        Assert.Equal("12", await till.Ask("10 04 02"));
        Assert.False(closed.IsCompleted);

        rig.Disk.Resume();
        Assert.Equal("00 63 37 22 30 30 30 31 00", await till.Read(9));
        await closed;
        await using var restarted = await Rig.Start(disk: rig.Disk.AfterPowerCut());
        Assert.Equal(["A", "B"], restarted.Texts().Order());
    }

    [Fact]
    public async Task Two_tills_never_mix()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        using var a = await rig.Connect();
        await a.Ask("41 41 10 04 01");
        await rig.Print("42 0A 1D 56 00");
        await a.Send("0A 1D 56 00");
        await a.Finish();
        Assert.Equal(["B", "AA"], rig.Texts());
    }

    [Fact]
    public async Task A_query_inside_an_image_is_answered_and_stays_in_it()
    {
        await using var rig = await Rig.Start();
        var (ours, theirs) = FullDuplexStream.CreatePipePair();
        var served = Connection.Serve(rig.Printer, ours, "test", "till", default);
        foreach (var one in Bytes("1D 76 30 00 01 00 03 00 10 04 01 41 0A"))
            await theirs.Output.WriteAsync(new[] { one });
        Assert.Equal(0x16, (await theirs.Input.ReadAsync()).Buffer.FirstSpan[0]);
        await theirs.Output.CompleteAsync();
        Assert.True(await served);
        var dots = PngReader.Read(await rig.Http.GetByteArrayAsync("api/jobs/1/png"))!;
        Assert.Equal([0x10, 0x04, 0x01], Enumerable.Range(0, 3).Select(y => dots.Row(y)[0]));
        Assert.Equal(["A"], rig.Texts());
    }

    [Fact]
    public async Task A_truncated_job_is_kept_and_harms_no_other()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1D 76 30 00 10 00 10 00 FF");
        await rig.Print("1D 76 30 00 FF FF FF FF 00*100");
        await rig.Print("'Good' 0A 1D 56 00");
        Assert.Equal(
            [(true, 9, ""), (true, 108, ""), (false, 8, "Good\n")],
            rig.Jobs().Select(job => (job.Facts.Truncated, job.Facts.Length, job.Text))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_till_that_never_reads_loses_no_byte(bool resets)
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        var bytes = Bytes("'Start' 0A 1D49421D4943100401*600000 'End' 0A");
        var till = await rig.Connect();
        till.Socket.ReceiveBufferSize = 1024;
        await till.Socket.SendAsync(bytes);
        await Eventually(() => rig.Printer.Counts.ReceivedBytes == bytes.Length);
        if (resets)
            till.Reset();
        else
            till.Dispose();
        Assert.Equal(Blob.HashOf(bytes), (await rig.Job(1)).Facts.Sha256);
    }

    [FactWith(Tools.Linux)]
    public async Task Settings_carry_over_to_the_same_host_only()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1B 61 02 1B 74 11");
        await rig.Print("84 0A");
        await Till.Print(rig.Tcp, Bytes("84 0A"), from: "127.0.0.2:0");
        Assert.Equal([new string(' ', 47) + "Д\n", "ä\n"], rig.Jobs().Select(job => job.Text));
    }

    [Fact]
    public async Task A_logo_outlives_a_restart_and_a_later_one_changes_no_job()
    {
        var disk = new MemoryDisk();
        await using (var first = await Rig.Start(disk: disk))
            await first.Print("1C 71 01 01 00 01 00 FF*8");
        await using var rig = await Rig.Start(disk: disk);
        await rig.Print("1C 70 01 00");
        await rig.Print("1C 71 01 01 00 01 00 80*8");
        await rig.Print("1C 70 01 00");
        await rig.Print("1B 70 00 19 19");
        Assert.Equal(["event", "receipt", "event", "receipt", "event"], rig.Jobs().Select(job => job.Facts.Kind));
        Assert.Equal(Render("1D 76 30 00 01 00 08 00 FF*8").ToPng(), await rig.Http.GetByteArrayAsync("api/jobs/2/png"));
        Assert.Equal(Render("1D 76 30 00 01 00 08 00 FF 00*7").ToPng(), await rig.Http.GetByteArrayAsync("api/jobs/4/png"));
    }

    [Fact]
    public async Task Packets_change_neither_jobs_nor_replies()
    {
        async Task<string> Outcome(IEnumerable<byte[]> packets, Rig rig)
        {
            await rig.Post("api/printers/default/factory-reset");
            var replies = new MemoryStream();
            var first = rig.Archive.Head.Sequence;
            var line = rig.Printer.Connect("test", "till", PipeWriter.Create(replies))!;
            foreach (var packet in packets)
                line.Receive(packet);
            await line.Close(JobEnd.Close, isListening: true);

            // A real-time reply may overtake a confirmation, so each kind keeps its own order.
            var kinds = new EscPosLanguage().Split(replies.ToArray()).OrderBy(reply => StatusBytes.IsRealTime(reply[0]));
            return string.Join(
                ' ',
                [.. rig.Archive.Walk(null, first + 1).Select(job => job.Facts.Sha256 + job.Facts.Start), .. kinds.Select(Hex)]
            );
        }

        await using var rig = await Rig.Start(clock: clock);
        for (var seed = 0; seed < 60; seed++)
            Assert.Equal(await Outcome([Random(seed)], rig), await Outcome(Packets(Random(seed), seed), rig));
    }

    [FactWith(Tools.Corpus)]
    public async Task Every_corpus_file_comes_back_byte_for_byte_and_renders()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        foreach (var file in CorpusFile.All)
        {
            var before = rig.Archive.Head.Sequence;
            await Till.Print(rig.Tcp, file.Bytes);
            var jobs = rig.Archive.Walk(null, before + 1).ToList();
            Assert.Equal(
                file.Bytes,
                (await Task.WhenAll(jobs.Select(job => rig.Http.GetByteArrayAsync($"api/jobs/{job.Id}/raw")))).SelectMany(raw => raw)
            );
            Assert.InRange(jobs.Count, 1, file.IsEscPos ? file.Cuts + 1 : 1);
            Assert.Equal([0, 0, 2, 64], (await rig.Http.GetByteArrayAsync("api/jobs/latest/png"))[16..20]);
        }

        Assert.Contains("Ichigaya", rig.Jobs().Single(job => job.Findings.Contains("language-hint")).Text);
        Assert.True(rig.Archive.Verify().Intact);
        Assert.DoesNotContain("Asparagus", rig.Log);
    }

    [Fact]
    public async Task A_full_disk_takes_the_printer_offline_until_there_is_room()
    {
        await using var rig = await Rig.Start();
        using var till = await rig.Connect();
        Assert.Equal("14 00 00 0F", await till.Ask("1D 61 FF", 4));
        rig.Disk.IsFull = true;
        Assert.Equal("1C 40 00 0F", await till.Ask("'A' 0A 1D 56 00 1D 72 01", 4));
        Assert.Equal("1E", await till.Ask("'B' 0A 1D 56 00 10 04 01"));
        var health = await rig.Http.GetAsync("healthz");
        Assert.Equal(503, (int)health.StatusCode);
        Assert.Contains("No space left", await health.Content.ReadAsStringAsync());
        Assert.Contains("No space left", rig.Log);

        rig.Disk.IsFull = false;
        Assert.Equal("14 00 00 0F 00", await till.Finish());
        Assert.Equal(["A", "B"], rig.Texts());
        Assert.Equal("ok", (string?)(await rig.Get("healthz"))["status"]);
    }

    [FactWith(Tools.Linux)]
    public async Task The_allow_list_takes_networks_and_the_TP820s_partial_addresses()
    {
        await using var rig = await Rig.Start(new() { Allow = ["127.0.1", "127.0.2.0/30"] });
        Assert.Equal("16", await Till.Print(rig.Tcp, Bytes("10 04 01"), "127.0.1.9:0"));
        Assert.Equal("16", await Till.Print(rig.Tcp, Bytes("10 04 01"), "127.0.2.3:0"));
        await Assert.ThrowsAsync<SocketException>(() => Till.Print(rig.Tcp, Bytes("'A' 0A"), "127.0.10.1:0"));
        Assert.Contains("not on the allow list", (await rig.Get("api/traffic")).ToJsonString());
    }

    [Fact]
    public async Task Connections_beyond_the_limit_are_refused()
    {
        await using var rig = await Rig.Start();
        var lines = Enumerable.Range(0, Capacity.Connections).Select(_ => Line(rig)).ToList();
        await Assert.ThrowsAsync<SocketException>(() => rig.Print("10 04 01"));
        await lines[0].Close(JobEnd.Close, false);
        Assert.Equal("16", await rig.Print("10 04 01"));
    }
}
