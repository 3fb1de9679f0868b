using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using static VirtualPrinter.Tests.StarTill;

namespace VirtualPrinter.Tests;

public class StarStatusTests
{
    private const string Receipt = "'Coffee' 0A 1B 64 03";

    private static Task<Rig> Start(string profile, TimeProvider? clock = null) =>
        Rig.Start(new() { Profile = profile, Status = "127.0.0.1:0" }, clock: clock);

    private static (Session Session, MemoryStream Replies) Open(Rig rig, string transport)
    {
        var replies = new MemoryStream();
        return (rig.Printer.Connect(transport, "till", PipeWriter.Create(replies))!, replies);
    }

    // Star's bit tables, as a frame, ENQ and EOT.
    [Theory]
    [InlineData("", "23 06 00 00 00 00 00 00 00", "20 10")]
    [InlineData("drawer=open", "23 06 04 00 00 00 00 00 00", "A0 10")]
    [InlineData("paper=near-end", "23 06 00 00 00 06 00 00 00", "20 34")]
    [InlineData("paper=out", "23 06 08 00 00 08 00 00 00", "28 18")]
    [InlineData("cover=open", "23 06 28 00 00 00 00 00 00", "24 10")]
    [InlineData("error=cutter", "23 06 08 08 00 00 00 00 00", "24 10")]
    [InlineData("error=overheat", "23 06 08 40 00 00 00 00 00", "24 10")]
    [InlineData("error=unrecoverable", "23 06 08 20 00 00 00 00 00", "24 10")]
    public async Task The_state_to_bytes_table_on_a_serial_line(string state, string frame, string bytes)
    {
        await using var rig = await Start("tsp650");
        var (session, replies) = Open(rig, "serial");
        session.Receive(Bytes("1B 1E 61 01"));
        await rig.Set(state);
        session.Receive(Bytes($"{Poll} 05 04"));
        var notice = state == "" ? "" : frame + " ";
        Assert.Equal($"{notice}{frame} {bytes}", Hex(replies.ToArray()));
    }

    [Theory]
    [InlineData("tsp100", Poll, Idle)]
    [InlineData("tsp100", $"17 {Poll} {Poll}", $"{AfterOneBlock} {CountedOne}")]
    [InlineData("tsp100", "05 04", "")]
    [InlineData("mc-print3", $"17 17 {Poll} {Poll}", "29 8A 02 00*4 04 00 00 00 06 00 00 29 8A 00 00 00 00 00 04 00 00 00 06 00 00")]
    [InlineData("tsp650", "04", "23 86 00*7 00 08 30 32 3A 42 00 01 10 3B")]
    [InlineData("tsp650", "05", "23 86 00*7 00 08 30 31 3A 42 00 01 20 3B")]
    [InlineData("tsp650", $"17*31 {Poll} 17 {Poll}", "23 86 02 00*4 6E 00*3 23 86 02 00*8")]
    [InlineData("tsp650", $"17 1B 1E 45 00 {Poll}", Idle)]
    [InlineData("tsp650", "1B 1E 61 01 17 1B 1E 61 10 17", AfterOneBlock)]
    [InlineData("tsp650", "1B 1E 61 FF", Idle)]
    [InlineData("tsp650", "1B 23 2A 0A 00", "23 86 00*7 00 1B '11:B' 00 14 1B '#*,TSP650IIVer1.0' 0A 00 ';'")]
    [InlineData("tsp650", "1B 1D 03 01 07 08", "23 86 00*7 00 0F '20:B' 00 08 1B 1D 03 01 07 08 01 00 ';'")]
    [InlineData("tsp650", Handshake, Idle)]
    public async Task Polls_on_a_network_are_answered_and_make_no_job(string profile, string sent, string replies)
    {
        await using var rig = await Start(profile, new FakeTimeProvider());
        Assert.Equal(Hex(Bytes(replies)), await rig.Print(sent));
        Assert.Empty(rig.Jobs());
    }

    [Fact]
    public async Task CAN_clears_the_counter()
    {
        await using var rig = await Start("tsp650");
        Assert.Equal(Idle, await rig.Print($"17 18 {Poll}"));
    }

    [Fact]
    public async Task A_block_is_counted_only_once_it_is_on_disk_and_polls_do_not_wait()
    {
        await using var rig = await Start("tsp650");
        using var watcher = await rig.Connect();
        Assert.Equal(Idle, await watcher.Ask($"1B 1E 61 01 {Poll}", FrameBytes));
        using var till = await rig.Connect();
        rig.Disk.Stall();
        Assert.Equal(Idle, await till.Ask($"1B 1E 61 01 {Receipt} 17 1B 1E 61 00 {Poll}", FrameBytes));
        Assert.Equal(Idle, await AskStatusPort(rig.Port("status")));
        rig.Disk.Resume();
        Assert.Equal(AfterOneBlock, await till.Read(FrameBytes));
        var afterPowerCut = rig.Disk.AfterPowerCut();
        Assert.Equal(AfterOneBlock, await watcher.Read(FrameBytes));
        Assert.Equal(CountedOne, await AskStatusPort(rig.Port("status")));
        await using var crashed = await Rig.Start(disk: afterPowerCut);
        Assert.Contains(Hex(Bytes(Receipt)), Hex(crashed.Jobs().Single().InlineRaw!));
    }

    [Fact]
    public async Task A_count_waits_for_every_ended_connection_whichever_ended_last()
    {
        await using var rig = await Start("tsp650");
        var earlierCommit = new TaskCompletionSource();
        var laterCommit = new TaskCompletionSource();
        Task allStored;
        lock (rig.Printer.Gate)
        {
            rig.Printer.Sessions.Remove(Open(rig, "serial").Session, laterCommit.Task);
            rig.Printer.Sessions.Remove(Open(rig, "serial").Session, earlierCommit.Task);
            earlierCommit.SetResult();
            allStored = rig.Printer.Sessions.WhenAllStored();
        }

        var didWait = !allStored.IsCompleted;
        laterCommit.SetResult();
        await allStored;
        Assert.True(didWait);
    }

    [Fact]
    public async Task A_block_that_cannot_be_stored_is_an_error_and_is_not_counted()
    {
        await using var rig = await Start("tsp650");
        using var till = await rig.Connect();
        rig.Disk.IsFull = true;
        Assert.Equal("23 86 08 04 00 00 00 00 00 00 00", await till.Ask($"1B 1E 61 01 {Receipt} 17", FrameBytes));
        Assert.Equal(0, await Counter(rig.Port("status")));
        rig.Disk.IsFull = false;
        await Eventually(async () => await Counter(rig.Port("status")) == 1);
    }

    [Fact]
    public async Task A_fault_holds_the_job_and_its_count_while_polls_overtake_it_once()
    {
        const string PaperOut = "23 86 08 00 00 08 00 00 00 00 00";
        await using var rig = await Start("tsp650");
        await rig.Set("paper=out");
        using var till = await rig.Connect();
        Assert.Equal(PaperOut, await till.Ask($"{Rows} 17 {Poll}", FrameBytes));
        Assert.EndsWith("00 01 08 3B", await till.Ask("05", FrameBytes + 8));
        Assert.Equal(PaperOut, await AskStatusPort(rig.Port("status")));
        Assert.Empty(rig.Jobs());
        await rig.Set("paper=ok");
        Assert.Equal("", await till.Finish());
        Assert.Single(rig.Jobs());
        Assert.Equal(1, await Counter(rig.Port("status")));
    }

    [Fact]
    public async Task The_sequence_of_Stars_SDK_prints_each_job_once()
    {
        await using var rig = await Rig.Start(new() { Profile = "tsp100", Tcp = OwnAddress(21) + ":9100" });
        var status = IPEndPoint.Parse(OwnAddress(21) + ":9101");
        for (var job = 1; job <= 2; job++)
        {
            using var till = await rig.Connect();
            Assert.StartsWith("23 86", await till.Read(FrameBytes));
            Assert.Equal(Idle, await till.Ask(Handshake, FrameBytes));
            await till.Send($"{Rows} 17 1B 0C 04 1B 2A 72 42 17");
            await Eventually(async () => await Counter(status) == 2);
            Assert.Equal("", await till.Finish());
            Assert.Equal(job, rig.Jobs().Count);
        }
    }

    [Fact]
    public async Task NSB_greets_the_next_connection_but_no_serial_line()
    {
        await using var rig = await Start("tsp650");
        Assert.Equal("", await rig.Print("1B 1E 61 02"));
        Assert.Empty(Open(rig, "serial").Replies.ToArray());
        Assert.Equal(Idle, await rig.Print("1B 1E 61 00"));
        Assert.Equal("", await rig.Print("00"));
    }

    [Fact]
    public async Task The_status_port_folds_in_Traffic_obeys_allow_and_takes_no_job()
    {
        await using var rig = await Rig.Start(new() { Profile = "tsp100", Status = "127.0.0.1:0", Allow = ["127.0.0.1"] });
        for (var poll = 0; poll < 3; poll++)
            Assert.Equal($"{Idle} {Idle}", await AskStatusPort(rig.Port("status")));
        Assert.Equal([3, 3, 3, 3], rig.Printer.Traffic.Entries().Select(entry => entry.Count));
        Assert.Equal($"{Idle} {Idle}", await Till.Print(rig.Port("status"), Bytes("30")));
        Assert.Equal("", await Till.Print(rig.Port("status"), Bytes(Rows)));
        Assert.Empty(rig.Jobs());
        await Assert.ThrowsAsync<SocketException>(() => Till.Print(rig.Port("status"), Bytes("30"), from: "127.0.0.2:0"));
    }

    [Fact]
    public async Task A_status_port_that_cannot_be_had_is_named()
    {
        await using var rig = await Start("tsp650");
        var taken = await Assert.ThrowsAsync<PortException>(() => Rig.Start(new() { Profile = "tsp650", Status = $"{rig.Tcp}" }));
        Assert.Contains("choose another port with --status", taken.Message);
        Assert.Contains("has no status port", Assert.Throws<InputException>(new PrinterConfig { Status = "9101" }.Check).Message);
        PrinterConfig[] printers = [new() { Name = "bar", Profile = "tsp100", Tcp = "9100" }, new() { Name = "grill", Tcp = "9101" }];
        var clash = Assert.Throws<InputException>(new ServiceConfig { Printers = printers }.CheckForServing);
        Assert.Contains("the status port of \"bar\", and the tcp port of \"grill\"", clash.Message);
        Assert.Null((printers[0] with { Status = "off" }).StatusEndPoint());
    }

    [Theory]
    [InlineData("tcp", "")]
    [InlineData("serial", "")]
    [InlineData("tcp", "cover=open")]
    public async Task Replies_are_the_same_however_the_bytes_are_split(string transport, string state)
    {
        string[] commands =
        [
            Poll, "05", "04", "17", "1B 1E 61 01", "1B 1E 61 00", "1B 1E 45 00", "1B 1D 03 01 11 13", "1B 1D 03 02 00 00",
            "1B 23 2A 0A 00", Receipt, $"{Rows} 1B 2A 72 42",
        ];
        var random = new Random(9101);
        await using var rig = await Start("tsp650", new FakeTimeProvider());

        // The disk stands still until all is sent, so that the polls overtake the same blocks every time.
        async Task<byte[]> RepliesTo(byte[] stream, int longestRead)
        {
            lock (rig.Printer.Gate)
                rig.Printer.PowerCycle();
            await rig.Set(state);
            rig.Disk.Stall();
            var (session, replies) = Open(rig, transport);
            for (var at = 0; at < stream.Length;)
            {
                var end = Math.Min(stream.Length, at + random.Next(1, longestRead + 1));
                session.Receive(stream.AsSpan(at..end));
                at = end;
            }

            await rig.Set("cover=closed");
            rig.Disk.Resume();
            await session.Close(JobEnd.Close, isListening: true);
            return replies.ToArray();
        }

        for (var round = 0; round < 8; round++)
        {
            var stream = Bytes(string.Join(' ', random.GetItems(commands, 30)));
            var whole = await RepliesTo(stream, int.MaxValue - 1000);
            var language = rig.Printer.Profile.Language;
            Assert.NotEmpty(whole);
            Assert.All(language.Split(whole), reply => Assert.DoesNotContain("unknown", language.Describe(reply)));
            Assert.Equal(Hex(whole), Hex(await RepliesTo(stream, 1)));
            Assert.Equal(Hex(whole), Hex(await RepliesTo(stream, 9)));
        }
    }

    [Theory]
    [InlineData("23 06 28 00 00 00 00 2A 00", "status: offline, cover open, ETB counter 13")]
    [InlineData("23 86 00*7 00 08 '02:B' 00 01 18 ';'", "EOT: paper out; status: online, ETB counter 0")]
    [InlineData("1B '#*,TSP100IIIUVer1.9' 0A 00", "model \"TSP100IIIUVer1.9\"")]
    [InlineData("1B 1D 03 01 00 00 13 00", "print-end counter 19")]
    [InlineData("A0", "ENQ: buffer empty, drawer open")]
    public void Replies_are_framed_and_put_into_words(string reply, string words)
    {
        var language = BuiltIn.Profiles.Load("tsp650").Language;
        Assert.Equal([words, "XOFF: busy", words], language.Split(Bytes($"{reply} 13 {reply}")).Select(language.Describe));
    }

    [Fact]
    public async Task A_replay_pairs_frames_with_their_queries_and_puts_them_into_words()
    {
        await using var rig = await Start("tsp650");
        await rig.Set("drawer=open");
        var model = rig.Printer.Profile;
        Exchange[] recorded =
        [
            new(null, Direction.In, Bytes($"1B 1E 61 01 {Receipt} 17")),
            new(null, Direction.Out, Bytes("23 86 06 00 00 00 00 02 00 00 00")),
            new(null, Direction.In, Bytes(Poll)),
            new(null, Direction.Out, Bytes(CountedOne)),
        ];
        var player = new Player(new(new([.. recorded]), model), model.Language, TimeSpan.FromSeconds(60), TimeSpan.Zero);
        await player.Play(PrinterUrl.Parse($"{rig.Tcp}", "url"));
        using var output = new StringWriter { NewLine = "\n" };
        new ReplayReport(model, output).Write(player.Comparison);
        Assert.Matches(
            @"to 1B 06 01 \(.*\)\n  recorded .* status: online, ETB counter 1\n  now .* status: online, drawer open, ETB counter 1\n"
                + "Replies: 1 as recorded, 1 different, 0 missing, 0 extra",
            output.ToString()
        );
    }

    [Fact]
    public void Any_bytes_from_a_printer_are_framed_whole()
    {
        var language = BuiltIn.Profiles.Load("tsp650").Language;
        var random = new Random(6);
        for (var round = 0; round < 2000; round++)
        {
            var bytes = random.GetItems<byte>([0x00, 0x00, 0x00, 0x03, 0x08, 0x0A, 0x0F, 0x11, 0x1B, 0x1D, 0x23, 0x2A, 0x2C, 0x86], 40);
            var replies = language.Split(bytes).ToList();
            Assert.Equal(bytes, replies.SelectMany(reply => reply));
            Assert.All(replies, reply => Assert.NotEmpty(language.Describe(reply)));
        }
    }

    [TheoryWith("npm:receiptio", Tools.Linux)]
    [InlineData("mc-print3", "", "-p star", "success")]
    [InlineData("mc-print3", "", "", "success")]
    [InlineData("tsp650", "", "-p starline", "success")]
    [InlineData("tsp650", "", "", "success")]
    [InlineData("tsp100", "", "-p stargraphic", "success")]
    [InlineData("mc-print3", "cover=open", "-p star", "coveropen")]
    [InlineData("tsp650", "paper=out", "", "paperempty")]
    [InlineData("tsp100", "error=cutter", "-p stargraphic", "error")]
    [InlineData("tsp650", "drawer=open", "-p starline -q drawer", "draweropen")]
    public async Task Receiptio(string profile, string state, string options, string result)
    {
        // The clock stands still, so that a slow start of node is not taken for waiting to be greeted.
        var address = OwnAddress(22);
        await using var rig = await Rig.Start(new() { Tcp = address + ":9100", Profile = profile }, clock: new FakeTimeProvider());
        await rig.Set(state);
        string[] arguments = ["tests/Service.Tests/Hosts/receiptio.mjs", "-d", address, "-t", "60", options];
        Assert.Equal(result, await OwnThread.Run(() => Tools.Run("node", arguments).Trim()));
        if (result != "success")
            return;

        // It has heard one frame for its poll and one for each ETB, and so has not finished early.
        var replies = rig.Printer.Traffic.Entries().Where(entry => entry.Kind == TrafficKind.Out).Select(entry => entry.Meaning);
        var frames = replies.Where(words => words.StartsWith("status", StringComparison.Ordinal));
        Assert.Equal("012", string.Concat(frames.Select(words => words[^1])));
        if (profile != "tsp100")
            Assert.Contains("Asparagus", (await rig.Job(1)).Text);
    }
}
