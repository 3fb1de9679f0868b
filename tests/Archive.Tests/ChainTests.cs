using LiteDB;

namespace VirtualPrinter.Tests;

public sealed class ChainTests : IDisposable
{
    private readonly MemoryDisk disk = new();
    private LocalArchive archive;

    public ChainTests() => archive = disk.Open();

    public void Dispose() => archive.Dispose();

    /// <summary>Changes the database behind the archive's back, and opens it again.</summary>
    private async Task Tamper(Action<LiteDatabase, ILiteCollection<BsonDocument>> change)
    {
        await archive.Writer.Write(batch => change(batch.Db, batch.Db.GetCollection("jobs")));
        archive.Dispose();
        archive = disk.Open();
    }

    private async Task Edit(long id, string field, Func<BsonValue, BsonValue> change)
    {
        await archive.Edit(id, field, change);
        await Tamper((_, _) => { });
    }

    [Theory]
    [InlineData("raw", "Job 3 was edited: its bytes")]
    [InlineData("text", "Job 3 was edited: its text")]
    [InlineData("findings", "Job 3 was edited: its text")]
    [InlineData("entry", "Job 3 was edited: its record")]
    [InlineData("hash", "Job 3 was edited: its record")]
    public async Task An_edit_is_named(string field, string fault)
    {
        await archive.Fill(5);
        await Edit(3, field, old => old.IsBinary ? Bytes("'Receipt 9' 0A 1D 56 00")
            : field == "entry" ? old.AsString.Replace("127.0.0.1", "127.0.0.2")
            : old.AsString + " ");
        Assert.StartsWith(fault, archive.Verify().Faults[0]);
    }

    [Fact]
    public async Task Missing_and_reordered_jobs_are_named()
    {
        await archive.Fill(9);
        await Tamper(
            (_, jobs) =>
            {
                var (a, b) = (jobs.FindById(6L), jobs.FindById(7L));
                (a["_id"], b["_id"]) = (7L, 6L);
                jobs.Update([a, b]);
            }
        );
        Assert.StartsWith("Job 6 is out of order", archive.Verify().Faults[0]);
        await Tamper((_, jobs) => jobs.Delete(2L));
        Assert.Equal("Job 2 is missing.", archive.Verify().Faults[0]);
        await Tamper((db, _) => db.SetMeta("first", 3L));
        Assert.StartsWith("Job 1 is missing, and all up to 2, with no record", archive.Verify().Faults[0]);
    }

    [Fact]
    public async Task A_changed_logo_is_named()
    {
        var logo = Blob.OfRows([0xFF], 8, 1);
        await archive.Add(Jobs.Draft("1C 70 01 00", start: PowerOn() with { NonVolatile = Store.Empty.With("nv/image/1", logo) }));
        await Tamper(
            (db, _) =>
                db.GetCollection("blobs").Update(new BsonDocument { ["_id"] = logo.Hash, ["blob"] = Blob.OfRows([0x0F], 8, 1).Bytes })
        );
        Assert.StartsWith("Job 1 was edited: a logo", archive.Verify().Faults[0]);
    }

    [Fact]
    public async Task Text_that_the_bytes_do_not_give_is_named_even_if_the_chain_was_made_over()
    {
        var job = await archive.Add("'Refund 12.50' 0A");
        var entry = job.Entry.Replace(job.Facts.Reading, StoredJob.ReadingHash("Sale\n", "", "[]"));
        await Edit(1, "text", _ => "Sale\n");
        await Edit(1, "entry", _ => entry);
        await Edit(1, "hash", _ => Chain.Link(job.Previous, Chain.Digest(entry)));
        Assert.Equal(["Job 1 has text that its bytes do not give."], archive.Verify().Faults);
    }

    [Fact]
    public async Task A_filter_that_hides_jobs_is_named()
    {
        await archive.Fill(256);
        archive.Rebuild.CatchUp();
        var empty = new BsonDocument { ["_id"] = 0L, ["bits"] = new byte[64], ["rules"] = archive.Index.RulesOf(0) };
        await Tamper((db, _) => db.GetCollection("filters").Update(empty));
        Assert.StartsWith("Job 1 is hidden from search", archive.Verify().Faults[0]);
    }

    [Fact]
    public async Task Only_an_earlier_head_catches_a_chain_that_was_cut_short_or_rewritten()
    {
        await archive.Fill(5);
        var head = archive.Head.ToString();
        await Tamper((_, jobs) => jobs.Delete(5L));
        Assert.True(archive.Verify().Intact);
        Assert.Contains("later jobs are missing", archive.Verify(head).Faults.Single());
        await archive.Add("'Another fifth' 0A");
        Assert.Contains("rewritten", archive.Verify(head).Faults.Single());
        Assert.True(archive.Verify(archive.Get("3")!.Hash).Intact);
    }

    [Fact]
    public async Task Pruning_is_recorded_and_the_rest_verifies()
    {
        await archive.Fill(600);
        var head = archive.Head.ToString();
        Assert.Null(await Pruner.Run(archive, Jobs.Noon, "test"));
        await Pruner.Run(archive, Jobs.Noon.AddHours(300), "test");
        await Pruner.Run(archive, Jobs.Noon.AddHours(400), "test");
        await Tamper((_, jobs) => Assert.Equal(203, jobs.Count()));
        Assert.Equal((true, 400, 203), archive.Verify(head) is var verdict ? (verdict.Intact, verdict.First, verdict.Jobs) : default);
        Assert.StartsWith("{\"from\":300,\"through\":399,", archive.Find(new() { Kind = "prune" }).First().Text);
        Assert.Null(archive.Get("399"));

        await Pruner.Run(archive, DateTime.UtcNow.AddDays(1), "test");
        Assert.Equal((true, 1), archive.Verify() is var all ? (all.Intact, all.Jobs) : default);
    }

    [Fact]
    public async Task Pruning_stops_at_the_first_job_to_keep_though_the_clock_went_back()
    {
        foreach (var days in (int[])[0, 9, 0])
            await archive.Add("'A' 0A", Jobs.Noon.AddDays(days));
        Assert.Equal(1, (await Pruner.Run(archive, Jobs.Noon.AddDays(5), "test"))!.Through);
    }
}
