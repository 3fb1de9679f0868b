namespace VirtualPrinter.Tests;

/// <summary>A serial line on the slave side of a pseudo-terminal, with the test at the other end of the cable.</summary>
public class SerialLineTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    private static SerialLine Open(PseudoTerminal cable) => new(cable.Path, new(115200, Flow: Flow.None));

    [FactWith(Tools.Linux)]
    public async Task Bytes_that_come_just_as_a_read_gives_up_are_kept()
    {
        const int Writes = 30;
        const byte Last = 0xFF;
        async Task Cable(int seed)
        {
            using var cable = new PseudoTerminal();
            using var line = Open(cable);
            var reading = OwnThread.Run(() =>
            {
                List<byte> all = [];
                var buffer = new byte[16];
                while (!all.Contains(Last))
                    all.AddRange(buffer[..line.Read(buffer)]);
                return all;
            });
            var sent = Enumerable.Range(0, Writes).Select(value => (byte)value).Append(Last).ToList();
            var random = new Random(seed);
            await OwnThread.Run(() =>
            {
                foreach (var value in sent)
                {
                    Thread.Sleep(value == Last ? 30 : random.Next(97, 105));
                    cable.Write([value]);
                }

                return true;
            });
            Assert.Equal(sent, await reading.WaitAsync(Patience));
        }

        await Task.WhenAll(Enumerable.Range(0, 40).Select(Cable));
    }

    [FactWith(Tools.Linux)]
    public async Task Replies_arrive_whole_at_a_till_that_reads_late()
    {
        using var cable = new PseudoTerminal();
        using var line = Open(cable);
        await using var pipe = line.ToPipe();
        var replies = new byte[200_000];
        new Random(1).NextBytes(replies);
        var writing = pipe.Output.WriteAsync(replies).AsTask();
        await Task.Delay(1500);
        List<byte> heard = [];
        var buffer = new byte[4096];
        await OwnThread.Run(() =>
            {
                while (heard.Count < replies.Length && cable.Read(buffer) is >= 0 and var count)
                    heard.AddRange(buffer[..count]);
                return true;
            })
            .WaitAsync(Patience);
        await writing;
        Assert.Equal(replies, heard);
    }

    [TheoryWith(Tools.Linux)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Closing_or_unplugging_ends_a_read_and_a_write_that_no_one_takes(bool unplugs)
    {
        var cable = new PseudoTerminal();
        var line = Open(cable);
        Task<Exception?> Repeat(Action use) =>
            OwnThread.Run<Exception?>(() =>
                Record.Exception(() =>
                {
                    for (var going = true; going;)
                        use();
                })
            );
        Task<Exception?>[] uses = [Repeat(() => line.Read(new byte[16])), Repeat(() => line.Write(new byte[1 << 20]))];
        await Eventually(() => cable.Read(new byte[1]) > 0);
        await Task.Delay(200);
        IDisposable first = unplugs ? cable : line;
        IDisposable second = unplugs ? line : cable;
        await Task.Run(first.Dispose).WaitAsync(Patience);
        Assert.All(await Task.WhenAll(uses).WaitAsync(Patience), fault => Assert.True(SerialDevice.IsLoss(fault!), $"{fault}"));
        await Task.Run(second.Dispose).WaitAsync(Patience);
    }

    [FactWith(Tools.Linux)]
    public async Task The_service_stops_though_a_till_reads_none_of_its_replies()
    {
        using var cable = new PseudoTerminal();
        var rig = await Rig.Start(new() { Serial = cable.Path });
        for (var sent = 3000; sent <= 30_000; sent += 3000)
        {
            cable.Write(Bytes("1D4943*1000"));
            await Eventually(() => rig.Printer.Counts.ReceivedBytes == sent);
        }

        await rig.DisposeAsync().AsTask().WaitAsync(Patience);
        Assert.DoesNotContain("has gone", rig.Log);
    }
}
