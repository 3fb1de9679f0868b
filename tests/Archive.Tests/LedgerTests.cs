using LiteDB;

namespace VirtualPrinter.Tests;

/// <summary>A shop's ledger says what its jobs say.</summary>
public sealed class LedgerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<LocalArchive> Shop(int jobs)
    {
        var archive = new MemoryDisk().Open();
        await LedgerHistory.AddSales(archive, jobs);
        archive.Rebuild.CatchUp();
        return archive;
    }

    private static Task<bool> Overwrite(LocalArchive archive, long block, byte[] bytes) =>
        archive.Writer.Write(batch => batch.Db.GetCollection(Documents.Ledgers).Upsert(block, new BsonDocument { ["rows"] = bytes }));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_ledger_equals_a_scan_whatever_happens(int seed)
    {
        var history = new LedgerHistory(seed);
        void CheckBeforeAndAfterRebuilding(LocalArchive archive)
        {
            history.Check(archive);
            archive.Rebuild.CatchUp();
            Assert.NotNull(archive.Ledgers.Stored(1));
            history.Check(archive);
        }

        using (var archive = ArchiveFolder.Open(scratch["shop"]))
        {
            await history.Print(archive, 550);
            CheckBeforeAndAfterRebuilding(archive);
            foreach (var kind in history.Kinds())
            {
                await history.Happen(archive, kind);
                CheckBeforeAndAfterRebuilding(archive);
            }

            Assert.Empty(archive.Verify().Faults);
            Assert.Null(archive.Rebuild.Failure);
        }

        Salvage.Run(scratch["shop"], scratch["saved"]);
        using var saved = ArchiveFolder.Open(scratch["saved"]);
        CheckBeforeAndAfterRebuilding(saved);
    }

    [Fact]
    public async Task Ledgers_are_made_in_the_background_and_go_with_their_jobs()
    {
        using var archive = new MemoryDisk().Open();
        await LedgerHistory.AddSales(archive, 520);
        while (archive.Ledgers.Stored(0) is null)
            await Task.Delay(50);
        await Pruner.Run(archive, Jobs.Noon.AddHours(300), "manager");
        Assert.Null(archive.Ledgers.Stored(0));
        Assert.Equal(300, archive.Ledger(new()).First().Sequence);
    }

    [Fact]
    public async Task A_lesson_a_reread_and_OCR_text_each_change_a_stored_row_at_once()
    {
        using var archive = new MemoryDisk().Open();
        await archive.Add(Jobs.Draft("'Points 7.00' 0A 'TOTAL 3.00' 0A", printer: "bar"));
        await archive.Add("88 92 8E 83 8E ' 12.50' 0A");
        var picture = await archive.Add("1D 76 30 00 08 00 08 00 A5*64");
        await archive.Fill(253);
        void Expect(params decimal?[] totals)
        {
            Assert.Equal(totals, archive.Ledger(new()).Take(3).Select(row => row.Total));
            archive.Rebuild.CatchUp();
            Assert.Equal(totals, archive.Ledgers.Stored(0)!.Rows.Take(3).Select(row => row.Total));
        }

        Expect(3, null, null);
        await LedgerHistory.Teach(archive, "Points");
        Expect(7, null, null);
        await archive.Journal.Reread(RereadOrder.For([2], "cp866", null), "manager");
        Expect(7, 12.5m, null);
        await archive.Index.SetOcr(picture, "TOTAL 4.25");
        Expect(7, 12.5m, 4.25m);
    }

    [Fact]
    public async Task An_edited_ledger_is_what_reports_and_searches_go_by_and_is_a_fault()
    {
        using var archive = await Shop(256);
        var ledger = archive.Ledgers.Stored(0)!;
        Assert.Equal([77], archive.Find(new() { Text = new("number:77") }).Numbers());
        ledger.Rows[76] = ledger.Rows[76] with { Total = 1, Number = "0" };
        ledger.Rows.RemoveAt(99);
        await Overwrite(archive, 0, PackedLedger.Pack(ledger));

        Assert.Equal(1, archive.Ledger(new()).ElementAt(76).Total);
        Assert.Empty(archive.Find(new() { Text = new("number:77") }));
        Assert.Empty(new JobReader(archive, masksCards: true).Find(new() { Text = new("number:77 -oolong") }));
        const string Fault = "is misreported: the ledger does not have the row that its bytes give.";
        Assert.Equal([$"Job 77 {Fault}", $"Job 100 {Fault}"], archive.Verify().Faults);
    }

    [Theory]
    [InlineData("of other rules")]
    [InlineData("of another block")]
    [InlineData("cut short")]
    [InlineData("changed")]
    public async Task A_ledger_that_is_unfit_is_passed_over_and_made_again(string how)
    {
        using var archive = await Shop(512);
        var ledger = archive.Ledgers.Stored(0)!;
        var bytes = PackedLedger.Pack(ledger);
        await Overwrite(archive, 0, how switch
        {
            "of other rules" => PackedLedger.Pack(ledger with { Rules = "older", Rows = [] }),
            "of another block" => PackedLedger.Pack(archive.Ledgers.Stored(1)!),
            "cut short" => bytes[..20],
            _ => [.. bytes[..^9], (byte)~bytes[^9], .. bytes[^8..]],
        });
        Assert.Equal(LedgerHistory.Scan(archive), archive.Ledger(new()));
        Assert.Empty(archive.Verify().Faults);
        archive.Rebuild.CatchUp();
        Assert.Equal(ledger.Rows, archive.Ledgers.Stored(0)!.Rows);
    }

    [Fact]
    public async Task A_block_with_a_damaged_job_gets_no_ledger_and_every_report_names_the_job()
    {
        using var archive = await Shop(200);
        await archive.Edit(5, "text", _ => "TOTAL 1.00\n");
        await LedgerHistory.AddSales(archive, 100);
        archive.Rebuild.CatchUp();
        List<Skipped> skipped = [];
        Assert.Equal(299, archive.Ledger(new() { OnSkipped = skipped.Add }).Count());
        Assert.StartsWith("Job 5 was edited", Assert.Single(skipped).Message);
    }

    [Fact]
    public void Packing_keeps_every_value()
    {
        var plain = new LedgerRow("shop", 260, Jobs.Noon, "Kasse é", "", JobKinds.Event);
        List<LedgerRow> rows =
        [
            plain,
            plain with { Sequence = 300, Time = Jobs.Noon.AddYears(-50), Total = -12.50m, Type = JobType.Refund, Number = "00№7" },
            plain with { Sequence = 512, Pulses = 300, Total = decimal.MaxValue, Date = DateOnly.MaxValue, FromOcr = true },
        ];
        var back = PackedLedger.Unpack(PackedLedger.Pack(new(257, 512, "rules", rows)), "shop", 1, "rules")!;
        Assert.Equal(rows, back.Rows);
        Assert.Equal(2, back.Rows[1].Total!.Value.Scale);
    }
}
