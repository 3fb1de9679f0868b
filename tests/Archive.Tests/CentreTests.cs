namespace VirtualPrinter.Tests;

public sealed class CentreTests(Postgres server) : IClassFixture<Postgres>
{
    internal static ArchiveException? ShipAll(Shipper shipper)
    {
        while (shipper.ShipOnce()) { }
        return shipper.Fault;
    }

    internal static async Task<LocalArchive> Shop(int jobs, string first = "'First' 0A")
    {
        var archive = new MemoryDisk().Open();
        await archive.Add(first);
        await archive.Fill(jobs - 1);
        return archive;
    }

    [FactWith(Postgres.Tool)]
    public async Task Shops_that_start_together_are_listed_together_and_apart()
    {
        using var centre = new Centre(server.NewDatabase());
        var shops = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Shop(3)));
        Assert.All(
            await Task.WhenAll(
                shops.Select((shop, i) => Task.Factory.StartNew(() => ShipAll(new(shop, centre, $"s{i}")), TaskCreationOptions.LongRunning))
            ),
            Assert.Null
        );
        var store = new CentralStore(centre);
        Assert.Equal(["s5~3", "s4~3"], store.Find(new()).Take(2).Select(job => job.Id));
        Assert.Equal(["s2~3", "s2~2", "s2~1"], store.Find(new() { Site = "s2" }).Select(job => job.Id));
        Assert.Equal(6, Verifier.Check(store, null, null).Count(verdict => verdict.Intact));
        Array.ForEach(shops, shop => shop.Dispose());
    }

    [FactWith(Postgres.Tool)]
    public async Task After_the_centre_crashes_each_job_arrives_once()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(4000);
        var shipper = new Shipper(shop, centre, "shop");
        var shipping = Task.Factory.StartNew(() => ShipAll(shipper), TaskCreationOptions.LongRunning);
        await Eventually(() => shipper.Shipped > 0);
        server.Crash();
        await shipping;
        await shop.Fill(10);
        Assert.Contains("cannot be reached", ShipAll(shipper)!.Message);
        Assert.DoesNotContain(Postgres.Password, shipper.Fault!.ToString());
        Assert.InRange(shipper.Backlog, 10, 4010);

        server.Start();
        await Eventually(() => ShipAll(shipper) is null);
        Assert.Equal(
            (4010L, 4010L, 0L),
            (
                centre.Query("SELECT count(*) FROM vprinter.jobs", row => row.GetInt64(0))[0],
                new CentralStore(centre).Verify().Jobs,
                shipper.Backlog
            )
        );
    }

    [FactWith(Postgres.Tool)]
    public async Task A_batch_whose_answer_was_lost_is_not_a_fork()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(2);
        var shipper = new Shipper(shop, centre, "shop");
        ShipAll(shipper);
        await shop.Fill(2);
        ShipAll(new(shop, centre, "shop"));
        await shop.Fill(2);
        Assert.Null(ShipAll(shipper));
        Assert.Equal(shop.Head.ToString(), new CentralStore(centre).Verify().Head);
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(9)]
    public async Task A_chain_that_forks_is_refused(int rewrittenJobs)
    {
        using var centre = new Centre(server.NewDatabase());
        using LocalArchive honest = await Shop(5),
            rewritten = await Shop(rewrittenJobs, "'Changed' 0A");
        ShipAll(new(honest, centre, "shop"));
        Assert.IsType<ForkException>(ShipAll(new(rewritten, centre, "shop")));

        // The database refuses it too, whatever the shipper checks.
        await rewritten.Fill(3);
        var link = new SiteLink(centre, "shop");
        Assert.Throws<ForkException>(() => link.Append([new(rewritten.Get("6")!, rewritten.Get("6")!.InlineRaw!)], []));
        await honest.Fill(1);
        Assert.Throws<ForkException>(() => link.Append([new(honest.Get("6")!, "other bytes"u8.ToArray())], []));
        Assert.Equal(5, new CentralStore(centre).Verify().Jobs);
    }

    [FactWith(Postgres.Tool)]
    public async Task A_shops_role_adds_its_own_jobs_and_can_do_nothing_else()
    {
        var connection = server.NewDatabase();
        using Centre owner = new(connection),
            own = new(connection.Replace("Username=owner", "Username=shop_a")),
            auditor = new(connection.Replace("Username=owner", "Username=audit"));
        using var shop = await Shop(2);
        ShipAll(new(shop, owner, "b"));
        owner.Execute(
            $"CREATE ROLE shop_a LOGIN PASSWORD '{Postgres.Password}'; CREATE ROLE audit LOGIN PASSWORD '{Postgres.Password}'; SELECT vprinter.add_site('a', 'shop_a'), vprinter.add_reader('audit')"
        );

        Assert.Null(ShipAll(new(shop, own, "a")));
        Assert.Contains("may not ship as site b", ShipAll(new(shop, own, "b"))!.Message);
        Assert.Contains("may not ship as site new", ShipAll(new(shop, own, "new"))!.Message);
        Assert.All(
            [
                "SELECT * FROM vprinter.jobs",
                "SELECT * FROM vprinter.jobs_2026_03",
                "SELECT * FROM vprinter.blobs",
                "SELECT * FROM vprinter.ocr",
                "SELECT * FROM vprinter.sites",
                "SELECT vprinter.add_site('b', 'shop_a')",
            ],
            sql => Assert.Contains("permission denied", Assert.Throws<ArchiveException>(() => own.Execute(sql)).Message)
        );
        Assert.Equal(4, new CentralStore(auditor).Find(new()).Count());
        Assert.All(
            [
                "UPDATE vprinter.jobs SET text = ''",
                "DELETE FROM vprinter.jobs_2026_03",
                "TRUNCATE vprinter.jobs_2026_03",
                "DELETE FROM vprinter.blobs",
            ],
            sql => Assert.Contains("only appends", Assert.Throws<ArchiveException>(() => owner.Execute(sql)).Message)
        );
    }

    [FactWith(Postgres.Tool)]
    public async Task Verification_finds_what_a_superuser_changed()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(5);
        ShipAll(new(shop, centre, "shop"));
        centre.Execute("SET session_replication_role = replica; DELETE FROM vprinter.jobs WHERE sequence = 5");
        Assert.Equal(["Job shop~5 is missing."], new CentralStore(centre).Verify().Faults);
        centre.Execute("SET session_replication_role = replica; UPDATE vprinter.jobs SET keys = '{}' WHERE sequence = 2");
        Assert.StartsWith("Job shop~2 is hidden from search", new CentralStore(centre).Verify().Faults[0]);
    }

    [FactWith(Postgres.Tool)]
    public async Task Pruning_waits_for_the_centre_and_a_pruned_shop_can_join()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(10);
        await Pruner.Run(shop, Jobs.Noon.AddHours(4), "test");
        var shipper = new Shipper(shop, centre, "shop");
        await shop.Fill(1);
        Assert.Null(await Pruner.Run(shop, Jobs.Noon.AddHours(8), "test"));
        Assert.Null(ShipAll(shipper));
        await shop.Fill(1);
        Assert.Equal(7, (await Pruner.Run(shop, Jobs.Noon.AddHours(8), "test"))!.Through);
        Assert.Equal((true, 4), new CentralStore(centre).Verify() is var verdict ? (verdict.Intact, verdict.First) : default);
    }

    [Theory]
    [InlineData("Host=db;Port=x;Password=hunter2")]
    [InlineData("hunter2")]
    [InlineData("postgres://me:hunter2@db/x?nonsense=1")]
    public void A_bad_connection_is_refused_without_quoting_it(string connection) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => new Centre(connection)).ToString());

    [Fact]
    public void A_URL_is_a_connection_too()
    {
        using var centre = new Centre("postgresql://me:p%40ss@db.example:6000/receipts?sslmode=verify-full");
        Assert.Equal("db.example:6000/receipts", centre.Description);
    }

    [FactWith(Postgres.Tool)]
    public async Task A_job_waits_for_its_delivery_before_it_is_shipped()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1);
        await shop.Add(new(new(DateTime.UtcNow, "default", "tcp", "till") { PassesThrough = true }, Bytes("41 0A"), PowerOn(), "cut"));
        var shipper = new Shipper(shop, centre, "shop");
        Assert.Null(ShipAll(shipper));
        Assert.Equal(1, shipper.Shipped);
        await shop.MarkUnforwarded(2, false);
        Assert.Null(ShipAll(shipper));
        Assert.False(new CentralStore(centre).Get("shop~2")!.Unforwarded);
    }

    [FactWith(Postgres.Tool)]
    public async Task What_salvage_saves_of_half_a_file_is_shipped_and_its_loss_shows_at_the_centre()
    {
        using var scratch = new Scratch();
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Fill(300);
        var bytes = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        scratch.Write("data/archive.db", bytes[..(bytes.Length / 2)]);
        var saved = Salvage.Run(scratch["data"], scratch["new"]);
        using var centre = new Centre(server.NewDatabase());
        using var shop = ArchiveFolder.Open(scratch["new"]);
        await shop.Fill(1);
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        var verdict = new CentralStore(centre).Verify();
        Assert.Equal(saved + 2, verdict.Jobs);
        Assert.All(verdict.Faults, fault => Assert.Contains("missing", fault));
        Assert.False(verdict.Intact);
    }
}
