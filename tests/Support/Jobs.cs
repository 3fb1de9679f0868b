namespace VirtualPrinter.Tests;

/// <summary>Filling archives.</summary>
internal static class Jobs
{
    /// <summary>Too long to stay in its job's document, however well it packs, so it goes into the raw collection.</summary>
    public const string LargePicture = "1D 76 30 00 48 00 00 01 5A*18432";

    public static readonly DateTime Noon = new(2026, 3, 10, 12, 0, 0, DateTimeKind.Utc);

    private static readonly string[] Goods = (
        "Espresso,Flat white,Croissant,Orange juice,Bagel,Green tea,Muffin,Sparkling water,Club sandwich,Tomato soup,"
        + "Caesar salad,Brownie,Lemonade,Porridge,Cheesecake,Hot chocolate"
    ).Split(',');

    public static JobDraft Draft(
        string spelled,
        DateTime? time = null,
        string printer = "default",
        string sender = "127.0.0.1",
        JobStart? start = null
    ) => Draft(Streams.Bytes(spelled), time, printer, sender, start);

    public static JobDraft Draft(
        byte[] bytes,
        DateTime? time = null,
        string printer = "default",
        string sender = "127.0.0.1",
        JobStart? start = null
    ) => new(new(time ?? Noon, printer, "tcp", sender), bytes, start ?? Streams.PowerOn(), "cut");

    public static Task<StoredJob> Add(this LocalArchive archive, string spelled, DateTime? time = null) =>
        archive.Add(Draft(spelled, time));

    /// <summary>Adds "Receipt 1", "Receipt 2" and so on, an hour apart.</summary>
    public static Task Fill(this LocalArchive archive, int count) =>
        Task.WhenAll(
            Enumerable
                .Range((int)archive.Head.Sequence + 1, count)
                .Select(n => archive.Add($"'Receipt {n}' 0A 1D 56 00", Noon.AddHours(n)))
                .ToList()
        );

    /// <summary>Stores a job as format 1 does, with its text and bytes as plain fields, and then changes one.</summary>
    public static Task Edit(this LocalArchive archive, long sequence, string field, Func<LiteDB.BsonValue, LiteDB.BsonValue> change)
    {
        var job = archive.Get($"{sequence}")!;
        var raw = archive.Raw(job);
        return archive.Writer.Write(batch =>
        {
            var document = batch.Db.ById(Documents.Jobs, sequence)!;
            document.Remove("body");
            document["entry"] = job.Entry;
            document["previous"] = job.Previous;
            document["hash"] = job.Hash;
            document["text"] = job.Text;
            document["joined"] = job.Joined;
            document["findings"] = job.Findings;
            document["raw"] = raw;
            document[field] = change(document[field]);
            batch.Db.GetCollection(Documents.Jobs).Update(document);
        });
    }

    public static long[] Numbers(this IEnumerable<StoredJob> jobs) => [.. jobs.Select(job => job.Sequence)];

    public static Verdict Verify(this IJobStore store, string? head = null) =>
        Verifier.Check(store, null, head is null ? null : Head.Parse(head)).Single();

    /// <summary>A café's receipt of 48 columns, with its own number, goods and amounts.</summary>
    public static byte[] Sale(int number, int lines = 20, string extra = "")
    {
        var random = new Random(number);
        static string Line(string left, int cents) => left.PadRight(40) + $"{cents / 100}.{cents % 100:00}".PadLeft(8) + "\n";
        var items = Enumerable
            .Range(0, lines - 7)
            .Select(_ => (Name: $"{1 + random.Next(3)} x {Goods[random.Next(Goods.Length)]}", Cents: 150 + (10 * random.Next(120))))
            .ToList();
        var rule = new string('-', 48) + "\n";
        return System.Text.Encoding.ASCII.GetBytes(
            $"\e@\ea\u0001\e!0HARBOUR CAFE\n\e!\0Receipt {number:0000000} {extra}\n\ea\0{rule}{string.Concat(items.Select(item => Line(item.Name, item.Cents)))}{rule}"
                + $"\eE\u0001{Line("TOTAL", items.Sum(item => item.Cents))}\eE\0{Line("VAT included", items.Sum(item => item.Cents) / 6)}Thank you for your visit\n\u001DV\u0001"
        );
    }
}
