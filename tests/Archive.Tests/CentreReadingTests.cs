using System.Text.Json;
using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

/// <summary>Rereads and other versions' readings at the centre, and centres and programs from before format 2.</summary>
public sealed class CentreReadingTests(Postgres server) : IClassFixture<Postgres>
{
    private const string Total = "88 92 8E 83 8E ' 12.50' 0A";

    /// <summary>What a program that knows only schema 1 asks before it ships or reads.</summary>
    private const string OldVersionCheck = "SELECT max(version) FROM vprinter.versions";

    [FactWith(Postgres.Tool)]
    public async Task A_reread_and_its_undoing_are_followed_before_and_after_indexing()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1, Total);

        // These put the job beyond the rows that a search looks at in time order.
        await shop.Fill(1100);
        var shipper = new Shipper(shop, centre, "shop");
        Assert.Null(ShipAll(shipper));
        var store = new CentralStore(centre);
        Assert.Empty(Indexer.Due(centre));
        Assert.Empty(Search(store, "итого"));

        await shop.Journal.Reread(RereadOrder.For([1], "cp866", null), "manager");
        var link = new SiteLink(centre, "shop");
        link.AppendJournal(Head.Genesis, [.. shop.Journal.Read()]);
        Assert.False(link.Index(latestReread: 0, [new(1, false, null)]));
        Assert.Equal([("shop", 1)], Indexer.Due(centre));
        Assert.Equal([1], Search(store, "итого"));

        Assert.Null(ShipAll(shipper));
        Assert.Empty(Indexer.Due(centre));
        Assert.Equal([1], Search(store, "итого"));
        var reader = new JobReader(store, masksCards: false);
        Assert.Equal(Render(Total, codePage: "cp866").ToPng(), reader.Render(reader.Get("shop~1")!).ToPng());
        Assert.Empty(store.Verify($"{shop.Head}").Faults);

        await shop.Journal.Reread(RereadOrder.For([1], null, null), "manager");
        Assert.Null(ShipAll(shipper));
        Assert.Empty(Search(store, "итого"));
        Assert.Equal([1], Search(store, shop.Get("1")!.Text));
    }

    [TheoryWith(Postgres.Tool)]
    [InlineData(Reading.CurrentReader - 1)]
    [InlineData(Reading.CurrentReader + 1)]
    public void Another_versions_job_is_found_by_todays_reading_and_verifies(int reader)
    {
        using var centre = new Centre(server.NewDatabase());
        centre.Migrate();
        var head = ShipAsReader(centre, Head.Genesis, reader);
        var store = new CentralStore(centre);
        void Check()
        {
            Assert.Equal([1], Search(store, "quince"));
            Assert.Empty(Search(store, "misread"));
            Assert.Empty(store.Verify($"{head}").Faults);
        }

        Check();
        var indexer = new Indexer(store, "shop", new(centre, "shop"));
        while (indexer.IndexOnce()) { }
        Assert.Empty(Indexer.Due(centre));
        Check();
    }

    [FactWith(Postgres.Tool)]
    public async Task Keys_by_other_rules_hide_nothing_and_indexing_resumes_where_it_stopped()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(600);
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        centre.Execute(
            "BEGIN; SET LOCAL session_replication_role = replica;"
                + " UPDATE vprinter.jobs SET keys = '{7}'; UPDATE vprinter.indexed SET rules = 'other'; COMMIT"
        );
        var store = new CentralStore(centre);
        Assert.True(new Indexer(store, "shop", new(centre, "shop")).IndexOnce());
        Assert.Equal([("shop", 100)], Indexer.Due(centre));
        Assert.Equal(599, Search(store, "receipt").Length);
        Assert.Empty(store.Verify().Faults);

        Assert.Null(ShipAll(new(shop, centre, "shop")));
        Assert.Empty(Indexer.Due(centre));
        Assert.Equal([1], Search(store, "first"));
    }

    [FactWith(Postgres.Tool)]
    public async Task OCR_text_with_keys_by_other_rules_is_found()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1, "1D 76 30 00 08 00 08 00 A5*64");
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        centre.Execute("SELECT vprinter.ship_ocr('shop', 1, now(), 'Asparagus', '{7}')");
        new SiteLink(centre, "shop").Index(latestReread: 0, [new(1, HasOcr: false, null)]);
        Assert.Equal([1], Search(new CentralStore(centre), "asparagus"));
    }

    [FactWith(Postgres.Tool)]
    public async Task An_upgrade_keeps_old_shops_shipping_and_turns_old_readers_away()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        using (var open = owner.Connect())
            Schema.Apply(open, through: 1);
        using var oldShop = CentreSchemaTests.AsShop(connection, "old_shop");
        using var auditor = new Centre(connection.Replace("Username=owner", "Username=auditor"));
        owner.Execute($"CREATE ROLE auditor LOGIN PASSWORD '{Postgres.Password}'; SELECT vprinter.add_reader('auditor')");
        var head = ShipAsReader(oldShop, Head.Genesis, reader: 1);
        var store = new CentralStore(auditor);
        Assert.Equal([1], Search(store, "quince"));

        owner.Migrate();
        Assert.Equal([1], auditor.Query(OldVersionCheck, row => row.GetInt32(0)));
        using var newShop = await Shop(1);
        await newShop.Journal.Add(JournalKinds.Start);
        Assert.Null(ShipAll(new(newShop, owner, "new")));
        Assert.Contains("Upgrade VirtualPrinter", Assert.Throws<ArchiveException>(() => auditor.Execute(OldVersionCheck)).Message);
        Assert.All([oldShop, owner], shipping => Assert.Equal([1], shipping.Query(OldVersionCheck, row => row.GetInt32(0))));

        ShipAsReader(oldShop, head, reader: 1);
        Assert.Equal([2, 1], Search(store, "quince"));
        Assert.Single(new CentralStore(auditor).Journal("new"));
        Assert.Empty(Verifier.Check(store, "shop", head).Single().Faults);
    }

    [FactWith(Postgres.Tool)]
    public async Task The_journal_waits_for_a_centre_that_is_not_upgraded()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        using (var open = owner.Connect())
            Schema.Apply(open, through: 1);
        using var own = CentreSchemaTests.AsShop(connection, "ahead");
        using var shop = await Shop(1, Total);
        await shop.Journal.Reread(RereadOrder.For([1], "cp866", null), "manager");
        var shipper = new Shipper(shop, own, "shop");
        Assert.Null(ShipAll(shipper));
        Assert.Equal(1, shipper.Shipped);
        Assert.Contains("vprinter central init", shipper.Warning);

        owner.Migrate();
        Assert.Null(ShipAll(new(shop, own, "shop")));
        Assert.Equal([1], Search(new CentralStore(owner), "итого"));
        Assert.Empty(Indexer.Due(owner));
    }

    private static long[] Search(CentralStore store, string words) =>
        new JobReader(store, masksCards: false).Find(new() { Text = new(words) }).Numbers();

    /// <summary>Ships a job that says "Quince" as another version would, which misread it, by the one call that every version has.</summary>
    private static Head ShipAsReader(Centre centre, Head head, int reader)
    {
        const string Text = "Misread\n";
        var draft = Jobs.Draft("'Quince' 0A");
        var facts = draft.Link(head).Facts with { Reader = reader, Reading = StoredJob.ReadingHash(Text, "", "[]") };
        var entry = JsonSerializer.Serialize(facts, ArchiveJson.Default.JobFacts);
        var job = new StoredJob(entry, Text, "", "[]", head.Hash, Chain.Link(head.Hash, Chain.Digest(entry))) { Sequence = facts.Sequence };
        new SiteLink(centre, "shop").Append([new(job, draft.Bytes)], [.. draft.Blobs.Select(blob => blob.Bytes)]);
        return new(job.Sequence, job.Hash);
    }
}
