using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

/// <summary>A shop's journal on its way to the centre, and there.</summary>
public sealed class CentreJournalTests(Postgres server) : IClassFixture<Postgres>
{
    [FactWith(Postgres.Tool)]
    public async Task Entries_are_shipped_with_no_new_job_and_go_into_bundles()
    {
        using var scratch = new Scratch();
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(2);
        var shipper = new Shipper(shop, centre, "shop");
        Assert.Null(ShipAll(shipper));
        await Task.WhenAll(Enumerable.Range(0, 250).Select(_ => shop.Journal.Add(JournalKinds.Export, "nul\0 \\u0000 é")));
        Assert.Null(ShipAll(shipper));

        // The first shipper does not know of this entry's arrival, as if the answer had been lost.
        await shop.Journal.Add(JournalKinds.Stop);
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        Assert.Null(ShipAll(shipper));

        var store = new CentralStore(centre);
        Assert.Equal(shop.Journal.Read().Select(entry => entry.Entry), store.Journal("shop").Select(entry => entry.Entry));
        Assert.Equal(store.Journal("shop").Reverse().Select(entry => entry.Hash), store.Journal("shop", true).Select(entry => entry.Hash));
        using (var file = File.Create(scratch["out.zip"]))
            Exporter.Write(new(store, masksCards: false), new(), "zip", TimeZoneInfo.Utc, file);
        foreach (var verdict in (Verdict[])[store.Verify(), Verifier.CheckBundle(scratch["out.zip"]).Single()])
        {
            Assert.Empty(verdict.Faults);
            Assert.Equal(251, verdict.JournalEntries);
        }
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_restored_backup_is_a_fork_though_its_jobs_are_the_same(int entriesSince)
    {
        using var centre = new Centre(server.NewDatabase());
        using LocalArchive shop = await Shop(2),
            restored = await Shop(2);
        await shop.Journal.Add(JournalKinds.Start);
        await shop.Journal.Add(JournalKinds.Export, "manager");
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        for (var i = 0; i < entriesSince; i++)
            await restored.Journal.Add(JournalKinds.Stop);
        await restored.Fill(1);
        Assert.IsType<ForkException>(ShipAll(new(restored, centre, "shop")));
        Assert.Equal($"{shop.Head}", new CentralStore(centre).Verify().Head);
        Assert.Equal(shop.Journal.Head, new SiteLink(centre, "shop").ReadJournalHead());
    }

    [FactWith(Postgres.Tool)]
    public async Task The_database_takes_only_what_follows_a_sites_own_journal()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        owner.Migrate();
        using var own = CentreSchemaTests.AsShop(connection, "diarist");
        using var shop = await Shop(1);
        var first = await shop.Journal.Add(JournalKinds.Start);
        Assert.Null(ShipAll(new(shop, own, "shop")));
        Assert.Null(ShipAll(new(shop, owner, "other")));
        var second = await shop.Journal.Add(JournalKinds.Stop);

        var link = new SiteLink(own, "shop");
        JournalEntry[] refused =
        [
            first,
            second with { Entry = second.Entry.Replace("stop", "start") },
            second with { Sequence = 3 },
            JournalEntry.Link(new(1, second.Hash), second.Facts, null),
        ];
        Assert.All(refused, entry => Assert.Throws<ForkException>(() => link.AppendJournal(first.Head, [entry])));
        Assert.Throws<ForkException>(() => link.AppendJournal(Head.Genesis, [second]));

        var other = new SiteLink(own, "other");
        Action[] trespasses =
        [
            () => other.AppendJournal(first.Head, [second]),
            () => other.ReadJournalHead(),
            () => other.ReadUnindexed(),
            () => other.Index(0, [new(1, false, [])]),
        ];
        Assert.All(trespasses, call => Assert.Contains("may not ship", Assert.Throws<ArchiveException>(call).Message));
        Assert.All(
            ["TABLE vprinter.journal", "TABLE vprinter.readings", "TABLE vprinter.indexed", "SELECT vprinter.unindexed('')"],
            sql => Assert.Contains("permission denied", Assert.Throws<ArchiveException>(() => own.Execute(sql)).Message)
        );
        Assert.All(
            ["UPDATE vprinter.journal SET entry = ''", "DELETE FROM vprinter.journal", "TRUNCATE vprinter.journal"],
            sql => Assert.Contains("only appends", Assert.Throws<ArchiveException>(() => owner.Execute(sql)).Message)
        );
    }

    [FactWith(Postgres.Tool)]
    public async Task An_entry_that_is_lost_in_the_shop_is_missing_at_the_centre_and_later_ones_arrive()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1);
        for (var i = 0; i < 3; i++)
            await shop.Journal.Add(JournalKinds.Start);
        await shop.Writer.Write(batch => batch.Db.GetCollection(Documents.Journal).Delete(2));
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        Assert.Equal(["Journal entries 2 to 2 are missing."], new CentralStore(centre).Verify().Faults);
    }

    [FactWith(Postgres.Tool)]
    public async Task A_removed_end_that_jobs_name_is_unproved_until_the_shop_ships_it_again()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1);
        await shop.Journal.Add(JournalKinds.Start);
        await shop.Journal.Add(JournalKinds.Stop);
        await shop.Fill(1);
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        centre.Execute("ALTER TABLE vprinter.journal DISABLE TRIGGER USER; DELETE FROM vprinter.journal WHERE sequence = 2");
        Assert.Contains("Journal entries 2 to 2 are not here: not shipped yet, or removed.", new CentralStore(centre).Verify().Unproved);

        Assert.Null(ShipAll(new(shop, centre, "shop")));
        Assert.Equal(2, new CentralStore(centre).Verify().JournalEntries);
    }

    [FactWith(Postgres.Tool)]
    public async Task A_shop_whose_salvage_lost_its_journal_still_ships_jobs()
    {
        using var centre = new Centre(server.NewDatabase());
        using LocalArchive whole = await Shop(3),
            salvaged = await CentreLossTests.Salvaged("'First' 0A", JobKinds.Salvage);
        await whole.Journal.Add(JournalKinds.Stop);
        Assert.Null(ShipAll(new(whole, centre, "shop")));
        var shipper = new Shipper(salvaged, centre, "shop");
        List<string> warnings = [];
        shipper.Warned += warnings.Add;
        Assert.Null(ShipAll(shipper));
        Assert.Equal(8, shipper.Shipped);
        Assert.Contains("the journal differs", warnings[0]);
    }
}
