using System.Net;
using System.Net.Sockets;
using static VirtualPrinter.Tests.StarTill;

namespace VirtualPrinter.Tests;

/// <summary>Pass-through to a Star printer, which a second service plays.</summary>
public class StarForwardTests
{
    private static Task<Rig> InFrontOf(Rig real) =>
        Rig.Start(new() { Profile = real.Printer.Profile.Name, Status = "127.0.0.1:0", Forward = $"tcp://{real.Tcp}" });

    [TheoryWith(Tools.Linux)]
    [InlineData(9100)]
    [InlineData(0)]
    public async Task The_status_port_gives_the_real_printers_count_once_our_disk_has_the_job(int realPort)
    {
        await using var real = await Rig.Start(new() { Profile = "tsp100", Tcp = $"{OwnAddress(23)}:{realPort}" });
        await using var rig = await InFrontOf(real);
        using var till = await rig.Connect();
        Assert.Equal(Idle, await till.Read(FrameBytes));
        Assert.Equal(Idle, await till.Ask(Handshake, FrameBytes));

        await real.Set("paper=out");
        await till.Send($"{Rows} 1B 2A 72 42 17");
        await Eventually(async () => (await AskStatusPort(rig.Port("status"))).StartsWith("23 86 08 00 00 08", StringComparison.Ordinal));
        Assert.Equal(0, await Counter(rig.Port("status")));
        await real.Set("paper=ok");
        await Eventually(async () => await Counter(rig.Port("status")) == 1);
        if (realPort == 0)
            return;

        rig.Disk.Stall();
        await till.Send($"{Rows} 1B 2A 72 42 17");
        await Eventually(async () => await Counter(real.Port("status")) == 2);
        Assert.Equal(1, await Counter(rig.Port("status")));
        rig.Disk.Resume();
        await Eventually(async () => await Counter(rig.Port("status")) == 2);
        Assert.Equal("", await till.Finish());
    }

    [Fact]
    public async Task Replies_pass_whole_and_a_risen_count_waits_for_our_disk()
    {
        await using var real = await Rig.Start(new() { Profile = "tsp650" });
        await using var rig = await InFrontOf(real);
        using var till = await rig.Connect();
        rig.Disk.Stall();
        await till.Send("1B 1E 61 01 'Tea' 0A 1B 64 03 17");
        await Eventually(() => real.Printer.Traffic.Entries().Exists(entry => entry.Kind == TrafficKind.Out));
        Assert.Equal(0, till.Socket.Available);
        rig.Disk.Resume();
        Assert.Equal(AfterOneBlock, await till.Read(FrameBytes));
        Assert.EndsWith("30 32 3A 42 00 01 10 3B", await till.Ask("04", FrameBytes + 8));
        Assert.EndsWith("1B 1D 03 01 00 00 01 00 3B", await till.Ask("1B 1D 03 01 00 00", FrameBytes + 15));
        Assert.Equal("", await till.Finish());
        Assert.Single(real.Jobs());
        Assert.Single(rig.Jobs());
    }

    [Fact]
    public async Task While_the_real_printer_is_down_nothing_is_counted()
    {
        const string InError = "23 86 08 04 00 00 00 00 00 00 00";
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var url = $"tcp://127.0.0.1:{((IPEndPoint)closed.LocalEndPoint!).Port}";
        await using var rig = await Rig.Start(new() { Profile = "tsp650", Status = "127.0.0.1:0", Forward = url });
        Assert.Equal(InError, await rig.Print($"1B 1E 61 01 'Tea' 0A 17 1B 1D 03 01 00 00 {Poll}"));
        Assert.Equal(InError, await AskStatusPort(rig.Port("status")));
        Assert.Single(rig.Jobs());
    }
}
