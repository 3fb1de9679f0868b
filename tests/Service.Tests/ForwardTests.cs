using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Tests;

public sealed class ForwardTests : IDisposable
{
    private readonly TcpListener real = new(IPAddress.Loopback, 0);

    public ForwardTests() => real.Start();

    public void Dispose() => real.Dispose();

    private Task<Rig> Start() => Rig.Start(new() { Forward = $"tcp://{real.LocalEndpoint}", Idle = 60 });

    private async Task<Till> Accept() => new(await real.AcceptSocketAsync().WaitAsync(TimeSpan.FromSeconds(45)));

    [Fact]
    public async Task Bytes_go_on_unchanged_and_the_real_replies_come_back_in_place_of_ours()
    {
        await using var rig = await Start();
        using var till = await rig.Connect();
        const string Job = "10 04 01 41 0A 11 13 1D 56 00 1D 72 01";
        await till.Send(Job);
        var replies = till.Finish();
        using (var printer = await Accept())
        {
            Assert.Equal(Job, await printer.ReadToEnd());
            await printer.Send("1A 03");
        }

        Assert.Equal("1A 03", await replies);
        Assert.Equal((Job, false), rig.Jobs().Single() is var job ? (Hex(job.InlineRaw!), job.Unforwarded) : default);
    }

    [Theory]
    [InlineData("00 16", "00")]
    [InlineData("16 00", "00")]
    [InlineData("14 00 00 0F 16 00", "14 00 00 0F 00")]
    [InlineData("5F 52 36 00 16 00", "5F 52 36 00 00")]
    public async Task The_real_printers_confirmation_waits_for_our_disk_and_its_status_does_not(string replies, string afterDisk)
    {
        await using var rig = await Start();
        rig.Disk.Stall();
        using var till = await rig.Connect();
        await till.Send("41 0A 1D 72 01 10 04 01");
        using var printer = await Accept();
        await printer.Read(8);
        await printer.Send(replies);
        Assert.Equal("16", await till.Read(1));
        rig.Disk.Resume();
        Assert.Equal(afterDisk, await till.Read(Bytes(afterDisk).Length));
    }

    [Theory]
    [InlineData("00 16", true)]
    [InlineData("14 00 00 0F 00 16", true)]
    [InlineData("14 00 00 0F 16", false)]
    [InlineData("13 11 16", false)]
    [InlineData("5F 52 13 36 00 16", true)]
    public void Replies_are_told_apart_wherever_a_read_ends(string spelled, bool confirms)
    {
        var replies = Bytes(spelled);
        for (var split = 0; split <= replies.Length; split++)
        {
            List<byte> atOnce = [],
                queued = [];
            var answers = new AnswerMatcher(new EscPosLanguage(), (bytes, isRealTime) => (isRealTime ? atOnce : queued).AddRange(bytes));
            Query confirmation = new(new([0], "GS r", Confirms: true), isRealTime: false, isConfirmation: true);
            Query poll = new(new([0x1E], "DLE EOT"), isRealTime: true, isConfirmation: false);
            answers.Expect(new(0, Bytes("1D 72 01 10 04 01"), [confirmation, poll], MayHideQueries: false));
            answers.Read(replies[..split]);
            answers.Read(replies[split..]);
            Assert.Equal(("16", Hex(replies[..^1])), (Hex(atOnce), Hex(queued)));
            Assert.Equal((!confirms, false), (answers.AwaitsQueued, answers.AwaitsStatus));
        }
    }

    [Fact]
    public async Task Two_tills_take_turns()
    {
        await using var rig = await Start();
        using Till a = await rig.Connect(),
            b = await rig.Connect();
        await a.Send("41 41");
        using (var first = await Accept())
        {
            await first.Read(2);
            await b.Send("42 0A 1D 56 00");
            await rig.Job(1);
            await a.Send("0A 1D 56 00");
            Assert.Equal("0A 1D 56 00", await first.ReadToEnd());
        }

        using var second = await Accept();
        Assert.Equal("42 0A 1D 56 00", await second.Read(5));
    }

    [Fact]
    public async Task While_the_real_printer_is_down_jobs_are_kept_and_can_be_reprinted()
    {
        var port = ((IPEndPoint)real.LocalEndpoint).Port;
        await using var rig = await Start();
        real.Stop();
        Assert.Equal("1E 1C 40 00 0F", await rig.Print("10 04 01 1D 61 FF 1B 70 00 19 19 'Kept' 0A 1D 56 00 1D 72 01"));
        Assert.True((bool)(await rig.Get("api/jobs?unforwarded=true"))["jobs"]![0]!["unforwarded"]!);
        Assert.Equal(502, (int)(await rig.Http.PostAsync("api/jobs/1/reprint", null)).StatusCode);
        Assert.False((bool)(await rig.Get("api/printers/default"))["online"]!);

        await using var back = await Rig.Start(new() { Tcp = $"127.0.0.1:{port}" });
        await Eventually(() => rig.Printer.Forwarder!.Fault is null);
        Assert.True((bool)(await rig.Post("api/jobs/1/reprint"))["forwarded"]!);
        Assert.Equal(("Kept\n", 0), await back.Job(1) is var copy ? (copy.Text, copy.Facts.Pulses) : default);
        Assert.False(rig.Jobs().Single().Unforwarded);
        Assert.Equal("16", await rig.Print("10 04 01"));
    }

    [Fact]
    public async Task A_job_that_the_real_printer_broke_off_is_marked()
    {
        await using var rig = await Start();
        using var till = await rig.Connect();
        await till.Send("'Half' 0A");
        var printer = await Accept();
        await printer.Read(5);
        printer.Reset();
        await Eventually(async () =>
        {
            await till.Send("0A");
            return rig.Printer.Forwarder!.Fault is not null;
        });
        await till.Finish();
        Assert.True(rig.Jobs().Single().Unforwarded);
    }

    [FactWith(Tools.Linux)]
    public async Task The_real_printer_may_be_on_a_serial_port()
    {
        using var scratch = new Scratch();
        await using var printer = await Rig.Start(new() { Pty = scratch["real"], Profile = "tm-t88v" });
        await printer.Set("paper=near-end");
        await using var rig = await Rig.Start(new() { Forward = $"serial://{scratch["real"]}?baud=115200&flow=none" });
        Assert.Equal("1E 03", await rig.Print("10 04 04 'Paper' 0A 1D 56 00 1D 72 01"));
        Assert.Equal(rig.Jobs().Single().Facts.Sha256, (await printer.Job(1)).Facts.Sha256);
    }
}
