using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>The service's first start on a large archive of format 1: every job is read again, packed and indexed.</summary>
internal static class RebuildSuite
{
    /// <summary>Nothing but the rebuild moves the log by this much between two looks.</summary>
    private const int BusyBytes = 100_000;

    private static readonly TimeSpan Look = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(8);

    public static async Task Run(int jobs)
    {
        using var scratch = new Scratch();
        var data = new FileInfo(scratch[ArchiveFolder.DataFile]);
        var log = new FileInfo(scratch[ArchiveFolder.LogFile]);
        var drafts = Enumerable.Range(1, jobs).Select(number => ScaleSuite.Sale(number));
        FormatOne.Write(new DiskFile(data.FullName, readOnly: false), new DiskFile(log.FullName, readOnly: false), drafts);
        var sizeBefore = data.Length;

        using (var server = Server.Printer(scratch.Folder))
        {
            var clock = Stopwatch.StartNew();

            // The first receipts after any start wait for the compiler, which is not the rebuild's doing.
            await Rush(server);
            await Rush(server);
            var (rushDuring, loneDuring) = (await Rush(server), await LoneTill(server));
            if (await server.Http.GetFromJsonAsync<JsonNode>("api/info") is var info && info?["rebuild"] is null)
                throw new InvalidOperationException("The rebuild ended before the tills did. Give it more jobs.");
            var seconds = LastBusy(log, clock).TotalSeconds;
            Measure.Report($"Rebuild of {jobs:N0} jobs in {seconds:F0} s", jobs / seconds, "jobs/s", "none");
            Measure.Report("The service through the rebuild, peak resident", server.PeakMegabytes, "MB", "< 250");
            Compare("16 tills", rushDuring, await Rush(server));
            Compare("A lone till", loneDuring, await LoneTill(server));
        }

        data.Refresh();
        Measure.Report("The data file, after / before", (data.Length / 1e6, sizeBefore / 1e6), "MB", "about 1");
        using var archive = ArchiveFolder.Open(scratch.Folder, readOnly: true);
        if (!Enumerable.Range(0, jobs / BlockIndex.BlockJobs).All(block => archive.Index.IsCurrent(block)))
            throw new InvalidOperationException("The rebuild had not ended, so these figures are void.");
    }

    private static void Compare(string who, List<double> during, List<double> after)
    {
        foreach (var (name, fraction) in ((string, double)[])[("median", 0.5), ("p99", 0.99)])
        {
            var figures = (during.Percentile(fraction), after.Percentile(fraction));
            Measure.Report($"{who}, confirmation {name} in the rebuild / after it", figures, "ms", "no stall");
        }
    }

    private static async Task<List<double>> Rush(Server server)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        return await Tills.Print(server, keepsConnection: false, TimeSpan.FromMilliseconds(100), Tills.Count, stop.Token);
    }

    /// <summary>Pauses for so long that the rebuild is at full speed again when each receipt comes.</summary>
    private static async Task<List<double>> LoneTill(Server server)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(45));
        return await Tills.Print(server, keepsConnection: false, TimeSpan.FromMilliseconds(400), tills: 1, stop.Token);
    }

    private static TimeSpan LastBusy(FileInfo log, Stopwatch clock)
    {
        var lastBusy = clock.Elapsed;
        while (clock.Elapsed - lastBusy < Quiet)
        {
            var before = log.Length;
            Thread.Sleep(Look);
            log.Refresh();
            if (Math.Abs(log.Length - before) > BusyBytes)
                lastBusy = clock.Elapsed;
        }

        return lastBusy;
    }
}
