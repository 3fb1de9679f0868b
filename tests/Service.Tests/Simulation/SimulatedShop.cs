using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

/// <summary>One archive through several runs of the whole service on a failing disk, each ended by a power cut, a kill or a stop.</summary>
internal sealed class SimulatedShop(int seed, Tally tally)
{
    private const int Runs = 6;
    private const int TillsAtOnce = 3;
    private const int ConnectionsPerTill = 12;

    private readonly Random random = new(seed);
    private readonly FakeTimeProvider clock = new(Jobs.Noon);
    private readonly ConcurrentBag<SimulatedTill> tills = [];
    private readonly List<Task> stopping = [];
    private readonly bool forwards = seed % 2 == 1;
    private int connections;

    public async Task Run()
    {
        tally.Add(Happening.Shop);
        using var real = new SimulatedPrinter(random.Next(), tally);
        var disk = new MemoryDisk();
        disk.Open().Dispose();
        try
        {
            for (var run = 0; run < Runs; run++)
                disk = await Serve(disk, new() { Forward = forwards ? real.Url : null });
            await Check(disk.AfterPowerCut(random), real.Received());
            await Task.WhenAll(stopping);
        }
        catch (Exception e)
        {
            throw new InvalidOperationException($"The simulation failed with VPRINTER_SEED={seed}", e);
        }
    }

    /// <returns>The disk as the next run finds it.</returns>
    private async Task<MemoryDisk> Serve(MemoryDisk disk, PrinterConfig printer)
    {
        var ending = random.GetItems([Happening.PowerCut, Happening.PowerCut, Happening.Kill, Happening.Stop], 1)[0];
        var stepsLeft = random.Next(4) == 0 ? random.Next(1, 40) : random.Next(40, 1500);
        var crashed = new CancellationTokenSource();
        var due = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var left = new Lazy<MemoryDisk>(() =>
        {
            _ = crashed.CancelAsync();
            return disk.AfterKill();
        });
        InjectFaults(disk, crashed.Token);
        disk.OnStep = () =>
        {
            if (Interlocked.Decrement(ref stepsLeft) != 0)
                return;
            if (ending != Happening.Stop)
                _ = left.Value;
            due.SetResult();
        };

        if (await TryStart(disk, printer) is { } rig)
        {
            var selling = Task.WhenAll(Enumerable.Range(0, TillsAtOnce).Select(_ => Sell(rig.Tcp, new(random.Next()), crashed.Token)));
            var pace = new Random(random.Next());
            while (!due.Task.IsCompleted && !selling.IsCompleted)
            {
                clock.Advance(TimeSpan.FromMilliseconds(pace.Next(50) == 0 ? pace.Next(40_000) : pace.Next(300)));
                await Task.WhenAny(due.Task, Task.Delay(5));
            }

            if (ending == Happening.Stop)
                await Stop(rig);
            _ = left.Value;
            if (ending != Happening.Stop)
                stopping.Add(Stop(rig));
            await selling;
        }

        tally.Add(ending);
        return ending == Happening.PowerCut ? left.Value.AfterPowerCut(random) : left.Value;
    }

    private void InjectFaults(MemoryDisk disk, CancellationToken crashed)
    {
        // The writer waits ever longer between attempts, so faults come in short bursts.
        const int BurstFaults = 3;
        const int CalmSyncs = 6;
        var chance = disk.Chance = new(random.Next());
        var rate = random.Next(5) * 0.08;
        var burst = 0;
        var calm = 0;
        disk.Fails = (file, operation) =>
        {
            var isSync = operation == MemoryDisk.Operation.Sync;
            if (calm > 0 || crashed.IsCancellationRequested)
            {
                calm -= isSync ? 1 : 0;
                return false;
            }

            // A checkpoint writes its many pages one by one.
            var weight = file == disk.Data && !isSync ? 0.05 : 1;
            if (chance.NextDouble() >= rate * weight)
                return false;
            calm = ++burst % BurstFaults == 0 ? CalmSyncs : 0;
            tally.Add(isSync ? Happening.FailedSync : Happening.FailedWrite);
            return true;
        };
    }

    private async Task<Rig?> TryStart(MemoryDisk disk, PrinterConfig printer)
    {
        try
        {
            return await Rig.Start(printer, clock: clock, disk: disk);
        }
        catch (IOException e) when (e.Message == "Input/output error")
        {
            // It does not start on a log that it cannot make durable.
            return null;
        }
    }

    private async Task Stop(Rig rig)
    {
        var stopped = rig.DisposeAsync().AsTask();
        while (await Task.WhenAny(stopped, Task.Delay(20)) != stopped)
            clock.Advance(TimeSpan.FromMilliseconds(200));
        await stopped;
    }

    private async Task Sell(System.Net.IPEndPoint printer, Random decisions, CancellationToken crashed)
    {
        for (var n = 0; n < ConnectionsPerTill && !crashed.IsCancellationRequested; n++)
        {
            var till = new SimulatedTill(Interlocked.Increment(ref connections), tally);
            tills.Add(till);
            await till.Run(printer, decisions, crashed);
        }
    }

    private async Task Check(MemoryDisk disk, List<string> printed)
    {
        using var archive = disk.Open(clock);
        await Spool.Recover(archive);
        Assert.False(Spool.HoldsAny(archive));
        var verdict = archive.Verify();
        Assert.True(verdict.Intact, verdict.ToString());

        string Raw(StoredJob job) => Encoding.Latin1.GetString(archive.Raw(job)!);
        var jobs = archive.Walk(null, 1).ToList();
        var bySender = jobs.ToLookup(job => job.Facts.Sender);
        foreach (var till in tills)
        {
            var stored = SimulatedTill.Digits(string.Concat(bySender[till.Sender].Select(Raw)));
            Assert.True(till.Sent.StartsWith(stored, StringComparison.Ordinal), $"{till.Sender}: bytes are doubled or out of order");
            Assert.True(stored.Length >= till.Confirmed, $"{till.Sender}: {till.Confirmed} digits confirmed, {stored.Length} stored");
        }

        tally.Add(Happening.StoredJob, jobs.Count);
        var digits = printed.ConvertAll(SimulatedTill.Digits);
        foreach (var job in jobs.Where(job => forwards && !job.Unforwarded))
        {
            var own = SimulatedTill.Digits(Raw(job));
            Assert.True(digits.Exists(got => got.Contains(own, StringComparison.Ordinal)), $"Job {job.Sequence} was not forwarded whole");
            tally.Add(Happening.ForwardedJob);
        }
    }
}
