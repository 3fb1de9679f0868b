using LiteDB;
using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

/// <summary>Shipping from an archive that has lost jobs.</summary>
public sealed class CentreLossTests(Postgres server) : IClassFixture<Postgres>
{
    [TheoryWith(Postgres.Tool)]
    [InlineData(0, 4, 5, "1 2 3 6 7 8", "jobs 4 to 5")]
    [InlineData(0, 1, 2, "3 4 5 6 7 8", "jobs 1 to 2")]
    [InlineData(3, 4, 4, "1 2 3 5 6 7 8", "job 4")]
    [InlineData(4, 3, 6, "1 2 3 4 7 8", "jobs 5 to 6")]
    [InlineData(2, 1, 4, "1 2 5 6 7 8", "jobs 3 to 4")]
    [InlineData(5, 3, 5, "1 2 3 4 5 6 7 8", null)]
    public async Task The_jobs_around_a_gap_are_shipped(int shippedBefore, int firstLost, int lastLost, string held, string? missing)
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = new MemoryDisk().Open();
        await shop.Fill(shippedBefore);
        ShipAll(new(shop, centre, "shop"));
        await shop.Fill(8 - shippedBefore);
        await Lose(shop, firstLost, lastLost);

        var shipper = new Shipper(shop, centre, "shop");
        Assert.Null(ShipAll(shipper));
        Assert.Equal((held, 0), (Held(centre), shipper.Backlog));
        var faults = new CentralStore(centre).Verify().Faults;
        if (missing is null)
        {
            Assert.Empty(faults);
            Assert.Null(shipper.Warning);
            return;
        }

        Assert.Contains("missing", Assert.Single(faults));
        Assert.Contains($"never get {missing},", shipper.Warning);
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData("entry")]
    [InlineData("text")]
    [InlineData("findings")]
    [InlineData("previous")]
    [InlineData("hash")]
    [InlineData("raw")]
    public async Task A_damaged_job_is_passed_over(string field)
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(2);
        ShipAll(new(shop, centre, "shop"));
        await shop.Fill(3);
        await shop.Edit(2, field, _ => "damaged");
        await shop.Edit(4, field, _ => field == "raw" ? new BsonValue("damaged"u8.ToArray()) : "damaged");
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        Assert.Equal("1 2 3 5", Held(centre));
        Assert.Equal(["Job shop~4 is missing."], new CentralStore(centre).Verify().Faults);
    }

    [FactWith(Postgres.Tool)]
    public async Task A_job_that_has_lost_its_profile_is_shipped_without_it()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(2);
        await shop.Writer.Write(batch => batch.Db.GetCollection(Documents.Blobs).Delete(Streams.PowerOn().Profile.Stored.Hash));
        var shipper = new Shipper(shop, centre, "shop");
        List<string> warnings = [];
        shipper.Warned += warnings.Add;
        Assert.Null(ShipAll(shipper));
        Assert.Contains("without a logo, profile or setting", Assert.Single(warnings));
        Assert.Equal("1 2", Held(centre));
        Assert.Contains("has lost a logo, profile or setting", new CentralStore(centre).Verify().Faults[0]);
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData(2, "1 2 3 7 8")]
    [InlineData(5, "1 2 3 4 5 7 8")]
    [InlineData(6, "1 2 3 4 5 6 7 8")]
    public async Task A_record_of_salvage_may_jump_past_the_lost_end_of_a_chain(int shippedBefore, string held)
    {
        using var centre = new Centre(server.NewDatabase());
        using LocalArchive whole = await Shop(shippedBefore),
            salvaged = await Salvaged("'First' 0A", JobKinds.Salvage);
        ShipAll(new(whole, centre, "shop"));
        Assert.Null(ShipAll(new(salvaged, centre, "shop")));
        Assert.Equal(held, Held(centre));
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData(5, "'Changed' 0A", JobKinds.Salvage)]
    [InlineData(6, "'Changed' 0A", JobKinds.Salvage)]
    [InlineData(6, "'First' 0A", JobKinds.Event)]
    [InlineData(7, "'First' 0A", JobKinds.Salvage)]
    public async Task A_gap_does_not_hide_a_fork(int shippedBefore, string firstJob, string kind)
    {
        using var centre = new Centre(server.NewDatabase());
        using LocalArchive whole = await Shop(shippedBefore),
            forked = await Salvaged(firstJob, kind);
        ShipAll(new(whole, centre, "shop"));
        Assert.IsType<ForkException>(ShipAll(new(forked, centre, "shop")));
        if (shippedBefore >= 6)
        {
            Parcel[] parcels = [Parcel.Of(forked, forked.Get("7")!)!];
            Assert.Throws<ForkException>(() => new SiteLink(centre, "shop").Append(parcels, [], afterLoss: whole.Head));
        }

        Assert.Equal(whole.Head.ToString(), new CentralStore(centre).Verify().Head);
    }

    [FactWith(Postgres.Tool)]
    public async Task Jobs_pruned_before_they_were_shipped_leave_a_gap_but_another_pruned_archive_is_a_fork()
    {
        using var centre = new Centre(server.NewDatabase());
        using LocalArchive shop = await Shop(2),
            other = await Shop(6, "'Other' 0A");
        ShipAll(new(shop, centre, "shop"));
        await shop.Fill(4);
        await Pruner.Run(other, Jobs.Noon.AddHours(5), "test");
        Assert.IsType<ForkException>(ShipAll(new(other, centre, "shop")));
        await Pruner.Run(shop, Jobs.Noon.AddHours(5), "test", evenUnshipped: true);
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        Assert.Equal("1 2 5 6 7", Held(centre));
    }

    internal static Task Lose(LocalArchive shop, long first, long last) =>
        shop.Writer.Write(batch =>
        {
            for (var sequence = first; sequence <= last; sequence++)
                batch.Db.GetCollection(Documents.Jobs).Delete(sequence);
        });

    private static string Held(Centre centre) =>
        string.Join(' ', centre.Query("SELECT sequence FROM vprinter.jobs ORDER BY 1", row => row.GetInt64(0)));

    /// <summary>Jobs 1 to 3, then a record numbered 7 that follows job 3, then job 8.</summary>
    internal static async Task<LocalArchive> Salvaged(string firstJob, string kind)
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
        {
            await archive.Add(firstJob);
            await archive.Fill(2);
            var draft = new JobDraft(new(Jobs.Noon, "", "archive", "test"), "{}"u8.ToArray(), Streams.PowerOn(), kind) { Kind = kind };
            await archive.Writer.Write(batch => batch.Db.InsertJob(draft.Link(batch.Head with { Sequence = 6 }), draft.Read().Packed));
        }

        var salvaged = disk.Open();
        await salvaged.Fill(1);
        return salvaged;
    }
}
