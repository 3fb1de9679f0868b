using System.Net.Sockets;

namespace VirtualPrinter.Tests;

/// <summary>All files of a data folder, once the service has stopped, against the bytes that tills sent to it.</summary>
internal static class SizeSuite
{
    private const int ReceiptsPerPicture = 5;

    private static readonly string[] DriversJobs = ["npos/driver-raster-576.bin", "npos/driver-raster-464.bin", "zj-58/cups-zj80.bin"];

    public static async Task Run(int jobs)
    {
        await Compare("A café's receipts", jobs, number => Jobs.Sale(number), "<= 2");
        await Compare("A supermarket's receipts", jobs, Groceries.Latin, "<= 2");
        await Compare("The same in CP866", jobs, Groceries.Cyrillic, "<= 2");
        if (Tools.WhyMissing([Tools.Corpus]) is { } reason)
        {
            Console.WriteLine($"Pictures are left out: {reason}.");
            return;
        }

        // Each job is compressed alone, so sending the same one again gains nothing.
        foreach (var name in DriversJobs)
        {
            var bytes = CorpusFile.Named(name).Bytes;
            await Compare(name, Math.Max(1, jobs / ReceiptsPerPicture), _ => bytes, "<= 0.25");
        }
    }

    private static async Task Compare(string what, int jobs, Func<int, byte[]> job, string goal)
    {
        using var scratch = new Scratch();
        long sent;
        using (var server = Server.PrinterWithoutOcr(scratch["data"]))
        {
            var shares = Enumerable.Range(1, jobs).GroupBy(number => number % Tills.Count);
            var tills = shares.Select(numbers => Measure.OnThread(() => numbers.Sum(number => Print(server, job(number)))));
            sent = (await Task.WhenAll(tills)).Sum();
        }

        var onDisk = new DirectoryInfo(scratch["data"]).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        Measure.Report($"{what}, on disk / sent", ((double)onDisk / jobs, (double)sent / jobs), "bytes", goal);
    }

    private static long Print(Server server, byte[] job)
    {
        using var socket = server.Connect();
        socket.Send(job);
        socket.Shutdown(SocketShutdown.Send);
        while (socket.Receive(new byte[64]) > 0) { }

        return job.Length;
    }
}
