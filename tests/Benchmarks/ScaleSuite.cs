namespace VirtualPrinter.Tests;

/// <summary>A large archive against one a tenth its size, through the running service.</summary>
internal static class ScaleSuite
{
    private const int JobsInYear = 365 * 24 * 12;

    /// <summary>Receipt number n, five minutes after the one before. Only the hundredth has the rare word.</summary>
    public static JobDraft Sale(int number, int seed = 0) =>
        new(
            new(new DateTime(2016, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddMinutes(5.0 * number), "default", "tcp", "192.168.0.21"),
            Jobs.Sale(number + seed, extra: number + seed == 100 ? "Quince" : ""),
            Streams.PowerOn(),
            "cut"
        );

    public static async Task Run(int jobs)
    {
        using var scratch = new Scratch();
        await Task.WhenAll(Build(scratch["large"], jobs), Build(scratch["small"], jobs / 10));
        Measure.Report("Archive size a job of 1 kB", new FileInfo(scratch["large/archive.db"]).Length / (double)jobs, "bytes", "none");
        double Start(string name)
        {
            Server? server = null;
            var time = Measure.Milliseconds(() => server = Server.Printer(scratch[name]));
            server!.Dispose();
            return time;
        }

        Measure.Report("Start-up, large / small", Measure.ByTurns(5, () => Start("large"), () => Start("small")), "ms", "<= 1.5");
        using Server large = Server.Printer(scratch["large"]),
            small = Server.Printer(scratch["small"]);
        var random = new Random(1);
        void Compare(string what, Func<int, string> path) =>
            Measure.Report(
                $"{what}, large / small",
                Measure.ByTurns(300, () => large.Get(path(1 + random.Next(jobs))), () => small.Get(path(1 + random.Next(jobs / 10)))),
                "ms",
                "<= 1.5"
            );
        Compare("Newest page", _ => "api/jobs");
        Compare("Job by id", number => $"api/jobs/{number}");
        Compare("A day's first page", number => $"api/jobs?from={Day(number)}&to={Day(number)}");

        // A leading star leaves the filters nothing to go by, so every job is read.
        Measure.Report(
            "Plain scan / rare word",
            Measure.ByTurns(1, () => large.Get("api/jobs?q=*uince"), () => large.Get("api/jobs?q=quince")),
            "ms",
            ">= 10"
        );

        // The scan works out no figures, so it is the least that a report without the ledger could cost.
        var yearsFirstJob = Math.Max(1, jobs - JobsInYear);
        foreach (var (what, firstJob) in new[] { ("a year's report", yearsFirstJob), ("a report on all jobs", 1) })
        {
            var report = $"api/report?from={Day(firstJob)}&to={Day(jobs)}";
            large.Get(report);
            Measure.Report(
                $"Plain scan / {what}",
                Measure.ByTurns(3, () => large.Get("api/jobs?q=*uince"), () => large.Get(report)),
                "ms",
                firstJob == yearsFirstJob ? ">= 20" : "none"
            );
        }

        Measure.Report(
            "Plain scan / a receipt's number",
            Measure.ByTurns(1, () => large.Get("api/jobs?q=*uince"), () => large.Get("api/jobs?q=number:100")),
            "ms",
            "none"
        );
        Measure.Report(
            "Ingest, large / small",
            Measure.ByTurns(5, () => Tills.JobsPerSecond(large, false), () => Tills.JobsPerSecond(small, false)),
            "jobs/s",
            ">= 0.67"
        );

        async Task<List<double>> While(Action work)
        {
            using var stop = new CancellationTokenSource();
            var printing = Tills.Print(large, keepsConnection: false, TimeSpan.FromMilliseconds(100), Tills.Count, stop.Token);
            work();
            await stop.CancelAsync();
            return await printing;
        }

        var quiet = await While(() => Thread.Sleep(10_000));
        foreach (
            var (what, path) in new[]
            {
                ("a plain scan", "api/jobs?q=*uince"),
                ("an export", $"api/export?format=zip&from={Day(jobs - 20_000)}&to={Day(jobs)}"),
            }
        )
        {
            var busy = await While(() => large.Get(path));
            Measure.Report(
                $"Confirmation p99 during {what} / without",
                (busy.Percentile(0.99), quiet.Percentile(0.99)),
                "ms",
                $"no stall (longest {busy.Max():F0} ms)"
            );
        }

        Measure.Report("The service through all this, peak resident", large.PeakMegabytes, "MB", "< 250");
    }

    private static string Day(int number) => $"{new DateTime(2016, 1, 1).AddMinutes(5.0 * number):yyyy-MM-dd}";

    private static Task Build(string folder, int jobs) =>
        Task.Run(async () =>
        {
            using var archive = ArchiveFolder.Open(folder);
            foreach (var numbers in Enumerable.Range(1, jobs).Chunk(2000))
                await Task.WhenAll(numbers.Select(number => archive.Add(Sale(number))).ToList());
            archive.Rebuild.CatchUp();
        });
}
