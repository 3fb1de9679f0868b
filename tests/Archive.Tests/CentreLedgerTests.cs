using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

/// <summary>The centre's ledger says what its jobs say.</summary>
public sealed class CentreLedgerTests(Postgres server) : IClassFixture<Postgres>
{
    private static List<JobRun> Held(Centre centre, string site = "shop") =>
        new SiteLink(centre, site).ReadLedgers().ConvertAll(ledger => ledger.Jobs);

    [FactWith(Postgres.Tool)]
    public async Task The_ledger_equals_a_scan_whatever_happens()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        owner.Migrate();
        using var own = CentreSchemaTests.AsShop(connection, "keeps_ledger");
        using var shop = new MemoryDisk().Open();
        var history = new LedgerHistory(seed: 3);
        var store = new CentralStore(owner);
        var shipper = new Shipper(shop, own, "shop");
        await history.Print(shop, 300);
        foreach (var kind in history.Kinds())
        {
            Assert.Null(ShipAll(shipper));
            Assert.NotNull(store.StoredLedger("shop", 0));
            await history.Happen(shop, kind);
            shipper.ShipOnce();
            history.Check(store);
        }

        Assert.Null(ShipAll(shipper));
        history.Check(store);
        Assert.Empty(store.Verify().Faults);
    }

    [FactWith(Postgres.Tool)]
    public async Task The_owner_makes_the_ledgers_that_shops_did_not_and_verify_checks_them()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = new MemoryDisk().Open();
        await LedgerHistory.AddSales(shop, 300);
        Assert.Null(ShipAll(new(shop, centre, "a")));
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        centre.Execute("DELETE FROM vprinter.ledgers WHERE site = 'shop'");
        var store = new CentralStore(centre);
        var all = LedgerHistory.Scan(store);
        Assert.Equal(all, store.Ledger(new()));

        var indexer = new Indexer(store, "shop", new(centre, "shop"));
        while (indexer.IndexOnce()) { }
        Assert.Equal([new(1, 256), new(257, 288)], Held(centre));
        Assert.Equal(all[300..], store.Ledger(new() { Site = "shop" }));

        var ledger = store.StoredLedger("shop", 0)!;
        ledger.Rows[6] = ledger.Rows[6] with { Total = 0.01m };
        centre.Execute("UPDATE vprinter.ledgers SET rows = $1 WHERE site = 'shop' AND block = 0", PackedLedger.Pack(ledger));
        Assert.Equal(0.01m, store.Ledger(new() { Site = "shop" }).ElementAt(6).Total);
        var faults = Verifier.Check(store, null, null).SelectMany(verdict => verdict.Faults);
        Assert.StartsWith("Job shop~7 is misreported", Assert.Single(faults));
    }

    [FactWith(Postgres.Tool)]
    public async Task A_ledger_is_taken_only_from_its_own_shop_and_for_the_centres_own_jobs_and_OCR_text()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        owner.Migrate();
        using var own = CentreSchemaTests.AsShop(connection, "own_ledger");
        using var shop = await Shop(32, "1D 76 30 00 08 00 08 00 A5*64");
        Assert.Null(ShipAll(new(shop, owner, "other")));
        Assert.Null(ShipAll(new(shop, own, "shop")));
        var ledger = new CentralStore(owner).StoredLedger("other", 0)!;
        Assert.Contains("may not ship", Assert.Throws<ArchiveException>(() => new SiteLink(own, "other").StoreLedger(ledger, [])).Message);
        Assert.Contains("may not ship", Assert.Throws<ArchiveException>(() => Held(own, "other")).Message);
        Assert.Contains("permission denied", Assert.Throws<ArchiveException>(() => own.Execute("DELETE FROM vprinter.ledgers")).Message);

        own.Execute("SELECT vprinter.ship_ocr('shop', 1, now(), 'TOTAL 5.00', '{7}')");
        Assert.Null(ShipAll(new(shop, own, "shop")));
        Assert.Empty(Held(own));
        Assert.Single(Held(owner, "other"));
    }
}
