namespace VirtualPrinter.Tests;

/// <summary>Does to a shop's archive, by a seed, all that can change its rows. It holds a store's ledger against its jobs.</summary>
internal sealed class LedgerHistory(int seed)
{
    private const string Picture = "1D 76 30 00 08 00 08 00 A5*64";
    private readonly Random random = new(seed);
    private readonly Queue<long> unreadPictures = [];

    /// <summary>What a reader of every job would note down.</summary>
    public static List<LedgerRow> Scan(IJobStore store) =>
        [
            .. new JobReader(store, masksCards: false)
                .Find(new())
                .Select(job => LedgerRow.Of(job, store.FiguresOf(job)))
                .OrderBy(row => row.Site, StringComparer.Ordinal)
                .ThenBy(row => row.Sequence),
        ];

    public static Task AddSales(LocalArchive archive, int count) =>
        Task.WhenAll(
            Enumerable
                .Range((int)archive.Head.Sequence + 1, count)
                .Select(n => archive.Add($"'Receipt No. {n}' 0A 'Points {n}.50' 0A 'TOTAL {n}.00' 0A", Jobs.Noon.AddHours(n)))
                .ToList()
        );

    public static Task Teach(LocalArchive archive, string label) =>
        archive.Journal.Teach(new("bar", TaughtFigure.Total, new(label, LabelSide.Beside)), "manager");

    public async Task Print(LocalArchive archive, int count)
    {
        var jobs = await Task.WhenAll(Enumerable.Range((int)archive.Head.Sequence + 1, count).Select(n => archive.Add(Draft(n))).ToList());
        foreach (var job in jobs.Where(job => job.Facts.ImageOnly))
            unreadPictures.Enqueue(job.Sequence);
    }

    public async Task Happen(LocalArchive archive, int kind)
    {
        switch (kind)
        {
            case 0:
                await Print(archive, random.Next(1, 200));
                break;
            case 1:
                for (var i = 0; i < 5 && unreadPictures.TryDequeue(out var sequence); i++)
                    if (archive.Get($"{sequence}") is { } picture)
                        await archive.Index.SetOcr(picture, $"TOTAL {random.Next(100)}.25");
                break;
            case 2:
                var jobs = Enumerable.Range((int)random.NextInt64(archive.First, archive.Head.Sequence - 100), 100).Select(n => (long)n);
                await archive.Journal.Reread(RereadOrder.For(jobs, random.Next(4) == 0 ? null : "cp866", null), "manager");
                break;
            case 3:
                await Teach(archive, random.Next(2) == 0 ? "Points" : "Deposit");
                break;
            default:
                await Pruner.Run(archive, Jobs.Noon.AddHours(archive.First + random.Next(50, 150)), "manager");
                break;
        }
    }

    /// <summary>The five kinds of event, in some order.</summary>
    public int[] Kinds()
    {
        int[] kinds = [0, 1, 2, 3, 4];
        random.Shuffle(kinds);
        return kinds;
    }

    public void Check(IJobStore store)
    {
        var all = Scan(store);
        Assert.Equal(all, store.Ledger(new()));
        var from = Jobs.Noon.AddHours(random.Next(600));
        var to = from.AddHours(random.Next(400));
        Assert.Equal(all.Where(row => row.Time >= from && row.Time < to), store.Ledger(new() { From = from, To = to }));
        Assert.Equal(all.Where(row => row is { Printer: "bar", Pulses: > 0 }), store.Ledger(new() { Printer = "BAR", Pulse = true }));

        var least = random.Next(100);
        var large = new JobQuery { Text = new($"total>{least}") };
        var expected = all.Where(large.MatchesRow).ToList();
        Assert.Equal(expected, store.Ledger(large));
        Assert.Equal(expected.Select(row => row.Sequence).Order(), store.Find(large).Numbers().Order());
    }

    private JobDraft Draft(int number)
    {
        var amount = $"{random.Next(100)}.{random.Next(100):00}";
        var spelled = random.Next(12) switch
        {
            0 => Picture,
            1 => "1B 70 00 19 FA",
            2 => $"'*** REFUND ***' 0A 'Receipt No. {number}' 0A 'TOTAL -{amount}' 0A",
            3 or 4 => $"88 92 8E 83 8E ' {amount}' 0A",
            _ => $"'Receipt No. {number:00000}' 0A '2026-03-10' 0A 'Points 7.00' 0A 'Deposit 60.00' 0A 'TOTAL {amount}' 0A 1B 70 00 19 FA",
        };

        // Now and then the clock is behind.
        var time = Jobs.Noon.AddHours(random.Next(50) == 0 ? number - 20 : number);
        return Jobs.Draft(spelled, time, random.Next(2) == 0 ? "bar" : "default", $"10.0.0.{random.Next(3)}");
    }
}
