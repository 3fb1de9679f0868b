using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

public class LpdTests
{
    private static Task<Rig> Start(TimeProvider? clock = null) => Rig.Start(new() { Lpd = "127.0.0.1:0" }, clock: clock);

    private static async Task<Till> Declare(Rig rig, long size)
    {
        var host = await Till.Connect(rig.Port("lpd"));
        Assert.Equal("00 00", await host.Ask($"02 'raw' 0A 03 '{size} dfA001host' 0A", 2));
        return host;
    }

    private static async Task Deliver(Rig rig, Till host, string spelled)
    {
        await host.Send(spelled);
        await Eventually(() => rig.Printer.Counts.ReceivedBytes == Bytes(spelled).Length);
    }

    [Theory]
    [InlineData(100, "'Half' 0A", false)]
    [InlineData(100, "'Half' 0A", true)]
    [InlineData(100, "'Half' 0A 1D 56 00", false)]
    [InlineData(100, "'Half' 0A 1D 56 00", true)]
    [InlineData(0, "'Half' 0A", true)]
    public async Task A_file_that_is_cut_short_is_marked_and_not_acknowledged(int size, string sent, bool resets)
    {
        await using var rig = await Start(new FakeTimeProvider(Jobs.Noon));
        using var host = await Declare(rig, size);
        await Deliver(rig, host, sent);
        if (resets)
            host.Reset();
        else
            await AssertResetWithNoAnswer(host, finishes: true);
        var job = await rig.Job(1);
        Assert.Equal(Bytes(sent), job.InlineRaw);
        Assert.True(job.Facts.Truncated);
    }

    [Fact]
    public async Task A_file_that_is_longer_than_declared_is_marked_and_not_acknowledged()
    {
        await using var rig = await Start();
        using var host = await Declare(rig, 2);
        await host.Send("'A' 0A 'B' 0A 00");
        await AssertResetWithNoAnswer(host, finishes: false);
        Assert.True((await rig.Job(1)).Facts.Truncated);
    }

    [Fact]
    public async Task Silence_inside_a_file_splits_no_job_and_in_the_end_truncates_it()
    {
        var clock = new FakeTimeProvider(Jobs.Noon);
        await using var rig = await Start(clock);
        using var host = await Declare(rig, 100);
        await Deliver(rig, host, "'One' 0A");
        clock.Advance(TimeSpan.FromSeconds(60));
        await host.Send("'Two' 0A");
        await Eventually(() => rig.Printer.Counts.ReceivedBytes == 8);
        await Eventually(() =>
        {
            clock.Advance(Timing.LpdSilence);
            return rig.Archive.Head.Sequence > 0;
        });
        Assert.Equal([("One\nTwo\n", true)], rig.Jobs().Select(job => (job.Text, job.Facts.Truncated)));
    }

    [Fact]
    public async Task An_empty_file_is_acknowledged_and_the_next_one_prints()
    {
        await using var rig = await Start();
        using var host = await Declare(rig, 0);
        Assert.Equal("00", await host.Ask("00"));
        Assert.Equal("00", await host.Ask("03 '2 dfB001host' 0A"));
        Assert.Equal("00", await host.Ask("'B' 0A 00"));
        Assert.Equal("", await host.Finish());
        Assert.Equal([("B\n", false)], rig.Jobs().Select(job => (job.Text, job.Facts.Truncated)));
    }

    [Theory]
    [InlineData("00", "00")]
    [InlineData("00 02 '2 cfA001host' 0A 'H' 0A 00", "00 00 00")]
    public async Task An_empty_file_from_a_host_that_does_not_wait_makes_no_job(string rest, string answers)
    {
        await using var rig = await Start();
        using var host = await Declare(rig, 0);
        await host.Send(rest);
        Assert.Equal(answers, await host.Finish());
        Assert.Empty(rig.Jobs());
    }

    [Theory]
    [InlineData("", "'Open' 0A")]
    [InlineData("", "00 00 00 'Open' 0A 1D 56 00")]
    [InlineData("00", "'Open' 0A")]
    public async Task A_file_of_size_0_may_run_until_the_host_closes(string beforePause, string rest)
    {
        await using var rig = await Start();
        using var host = await Declare(rig, 0);
        if (beforePause != "")
            await host.Ask(beforePause);
        await host.Send(rest);
        Assert.Equal("00", await host.Finish());
        Assert.Equal(Bytes($"{beforePause} {rest}"), rig.Jobs().Single().InlineRaw);
        Assert.False(rig.Jobs().Single().Facts.Truncated);
    }

    [Fact]
    public async Task Offline_a_file_with_a_query_is_acknowledged_from_the_disk_and_prints_once()
    {
        await using var rig = await Start();
        await rig.Set("paper=out");
        using var host = await Declare(rig, 8);
        Assert.Equal("00", await host.Ask("'A' 0A 1D 56 00 1D 72 01 00"));
        Assert.Equal("", await host.Finish());
        await using (var crashed = await Rig.Start(disk: rig.Disk.AfterPowerCut()))
            Assert.Equal("A\n", (await crashed.Job(1)).Text);
        Assert.Empty(rig.Jobs());
        await rig.Set("paper=ok");
        await rig.Print("'B' 0A");
        Assert.Equal(["A", "B"], rig.Texts());
    }

    private static async Task AssertResetWithNoAnswer(Till host, bool finishes)
    {
        if (finishes)
            host.Socket.Shutdown(SocketShutdown.Send);
        await Assert.ThrowsAsync<SocketException>(() => host.Socket.ReceiveAsync(new byte[1]).WaitAsync(TimeSpan.FromSeconds(45)));
    }
}
