using System.Net.Sockets;

namespace VirtualPrinter.Tests;

internal static class WireSuite
{
    public static async Task Run()
    {
        using var scratch = new Scratch();
        using (
            Server printer = Server.Printer(scratch["a"]),
                echo = Server.Baseline("echo-server")
        )
        {
            using Socket ours = printer.Connect(),
                theirs = echo.Connect();
            (double, double) Probe(int count, double percentile)
            {
                var pairs = Enumerable.Range(0, count).Select(_ => (Ours: RoundTrip(ours), Theirs: RoundTrip(theirs))).ToList();
                return (pairs.Select(pair => pair.Ours).Percentile(percentile), pairs.Select(pair => pair.Theirs).Percentile(percentile));
            }

            Probe(50_000, 0.5);
            Measure.Report("DLE EOT / echo, median", Probe(50_000, 0.5), "µs", "<= 1.5");
            foreach (var (load, pause) in new[] { ("10 receipts a second each", 100), ("flat out", 0) })
            {
                using var stop = new CancellationTokenSource();
                var printing = Tills.Print(printer, keepsConnection: false, TimeSpan.FromMilliseconds(pause), Tills.Count, stop.Token);
                await Task.Delay(5000);
                Measure.Report($"DLE EOT / echo, p99, 16 tills {load}", Probe(pause > 0 ? 50_000 : 10_000, 0.99), "µs", "<= 3");
                await stop.CancelAsync();
                await printing;
            }
        }

        using var idle = Server.Printer(scratch["b"]);
        var connections = Enumerable.Range(0, 1000).Select(_ => idle.Connect()).ToList();
        connections.ForEach(socket => RoundTrip(socket));
        Measure.Report("1,000 idle connections, peak resident", idle.PeakMegabytes, "MB", "< 200");
        connections.ForEach(socket => socket.Dispose());
        await LargeJobs();
    }

    /// <summary>Twenty tills each send an uncut job of 11.5 MiB at once and stay connected, under a heap of 256 MiB.</summary>
    public static async Task LargeJobs()
    {
        const int TillCount = 20;
        const int Strips = 23;
        byte[] stripOf512KiB = [0x1D, 0x76, 0x30, 0, 64, 0, 0, 32, .. Enumerable.Repeat((byte)0x55, 64 * 8192)];
        var job = Enumerable.Repeat(stripOf512KiB, Strips).SelectMany(strip => strip).ToArray();
        using var scratch = new Scratch();
        using var printer = Server.Printer(scratch["data"], ("DOTNET_GCHeapHardLimit", "0x10000000"));
        using var poller = printer.Connect();
        var tills = Enumerable.Range(0, TillCount).Select(_ => printer.Connect()).ToList();
        var sending = Task.WhenAll(tills.Select(till => Measure.OnThread(() => till.Send(job))));
        List<double> polls = [];
        while (!sending.IsCompleted)
        {
            polls.Add(RoundTrip(poller));
            await Task.Delay(20);
        }

        await sending;
        foreach (var till in tills)
        {
            // The clean close confirms the job.
            till.Shutdown(SocketShutdown.Send);
            till.Receive(new byte[1]);
            till.Dispose();
        }

        Measure.Report("20 jobs of 11.5 MiB at once, peak resident", printer.PeakMegabytes, "MB", "lives in a 256 MiB heap");
        Measure.Report("  DLE EOT meanwhile, p99", polls.Percentile(0.99) / 1000, "ms", "< 100");
        var whole = 0;
        for (var sequence = 1; sequence <= TillCount; sequence++)
            if ((await printer.Http.GetByteArrayAsync($"api/jobs/{sequence}/raw")).SequenceEqual(job))
                whole++;
        Measure.Report("  stored byte for byte", whole, "jobs", $"{TillCount}");
    }

    private static double RoundTrip(Socket socket) =>
        1000
        * Measure.Milliseconds(() =>
        {
            socket.Send([0x10, 0x04, 0x01]);
            socket.Receive(stackalloc byte[8]);
        });
}
