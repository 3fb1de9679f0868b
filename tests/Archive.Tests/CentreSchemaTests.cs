using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

/// <summary>What the database takes from a shop, under each version of its schema and through a pooler.</summary>
public sealed class CentreSchemaTests(Postgres server) : IClassFixture<Postgres>
{
    private const string Picture = "1D 76 30 00 08 00 08 00 A5*64";

    [TheoryWith(Postgres.Tool, PgBouncer.Tool)]
    [InlineData("session", 4)]
    [InlineData("transaction", 1)]
    public async Task Through_a_pooler_commits_stay_synchronous_and_searches_are_not_compiled(string mode, int poolSize)
    {
        var connection = server.NewDatabase();
        using var direct = new Centre(connection);
        var database = direct.Query("SELECT current_database()::text", row => row.GetString(0))[0];
        direct.Execute($"ALTER DATABASE {database} SET synchronous_commit = off; ALTER DATABASE {database} SET jit = on");
        using var pooler = new PgBouncer(connection, mode, poolSize);
        using var centre = new Centre(pooler.Connection);
        centre.Migrate();

        // A deferred trigger runs as the transaction commits.
        direct.Execute(
            """
            CREATE TABLE public.commits (setting text);
            CREATE FUNCTION public.note() RETURNS trigger LANGUAGE plpgsql AS
              $$ BEGIN INSERT INTO public.commits VALUES (current_setting('synchronous_commit')); RETURN NULL; END $$;
            CREATE CONSTRAINT TRIGGER note AFTER UPDATE ON vprinter.sites INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.note()
            """
        );
        var shops = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Shop(5)));
        var shipping = shops.Select((shop, i) =>
            Task.Factory.StartNew(() => ShipAll(new(shop, centre, $"s{i}")), TaskCreationOptions.LongRunning)
        );
        Assert.All(await Task.WhenAll(shipping), Assert.Null);
        Assert.Equal(["on", "on", "on"], direct.Query("SELECT setting FROM commits", row => row.GetString(0)));
        Assert.Equal(["off"], centre.Query("SHOW jit", row => row.GetString(0)));
        Assert.Equal(3, new CentralStore(centre).Find(new() { Text = new("first") }).Count());
        Array.ForEach(shops, shop => shop.Dispose());
    }

    [FactWith(Postgres.Tool)]
    public async Task A_forked_shop_keeps_its_role_under_a_new_site_name()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        owner.Migrate();
        using var own = AsShop(connection, "forked");
        using LocalArchive before = await Shop(3),
            after = await Shop(4, "'Changed' 0A");
        Assert.Null(ShipAll(new(before, own, "shop")));
        Assert.IsType<ForkException>(ShipAll(new(after, own, "shop")));
        owner.Execute("SELECT vprinter.add_site('shop-b', 'forked')");
        Assert.Null(ShipAll(new(after, own, "shop-b")));
        Assert.Equal([3, 4], Verifier.Check(new CentralStore(owner), null, null).Where(v => v.Intact).Select(v => v.Jobs));
    }

    [FactWith(Postgres.Tool)]
    public async Task A_shop_and_a_reader_work_with_schema_1_until_the_owner_upgrades_it()
    {
        var connection = server.NewDatabase();
        using var owner = new Centre(connection);
        using (var open = owner.Connect())
            Schema.Apply(open, through: 1);
        using var own = AsShop(connection, "early");
        owner.Execute("SELECT vprinter.add_reader('early')");
        using var shop = await Shop(2, Picture);
        await shop.Index.SetOcr(shop.Get("1")!, "Asparagus");
        shop.AdvanceOcr(2);
        var shipper = new Shipper(shop, own, "shop");
        Assert.Null(ShipAll(shipper));
        Assert.Equal("Asparagus", new CentralStore(own).Get("shop~1")!.Ocr);
        Assert.Contains("only its owner", Assert.Throws<ArchiveException>(own.Migrate).Message);

        await shop.Fill(2);
        await CentreLossTests.Lose(shop, 3, 3);
        Assert.Contains("vprinter central init", ShipAll(shipper)!.Message);
        owner.Migrate();
        Assert.Null(ShipAll(shipper));
        Assert.Equal(4, shipper.Shipped);

        // Programs that know only schema 1 refuse a higher number here.
        Assert.Equal([1], own.Query("SELECT version FROM vprinter.versions", row => row.GetInt32(0)));
    }

    [FactWith(Postgres.Tool)]
    public async Task OCR_text_arrives_in_any_order_and_only_an_empty_result_is_replaced()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = new MemoryDisk().Open();
        for (var i = 0; i < 4; i++)
            await shop.Add(Picture);
        Task Read(int job, string text) => shop.Index.SetOcr(shop.Get($"{job}")!, text);
        List<string> Held() => centre.Query("SELECT sequence || text FROM vprinter.ocr ORDER BY 1", row => row.GetString(0));

        var shipper = new Shipper(shop, centre, "shop");
        await Read(3, "");
        await Read(4, "d");
        Assert.Null(ShipAll(shipper));
        Assert.Equal(["3", "4d"], Held());
        await Read(2, "b");
        await Read(3, "carrots");
        Assert.Null(ShipAll(shipper));
        Assert.Equal(["2b", "3carrots", "4d"], Held());
        await Read(1, "a");
        Assert.Null(ShipAll(new(shop, centre, "shop")));

        new SiteLink(centre, "shop").AppendOcr(shop.Get("3")! with { Ocr = "other" });
        Assert.Equal(["1a", "2b", "3carrots", "4d"], Held());
        Assert.Equal("shop~3", new CentralStore(centre).Find(new() { Text = new("carrots") }).Single().Id);
        var refusal = Assert.Throws<ArchiveException>(() => centre.Execute("UPDATE vprinter.ocr SET text = 'x'"));
        Assert.Contains("only appends", refusal.Message);
    }

    [FactWith(Postgres.Tool)]
    public async Task OCR_text_goes_only_with_a_picture_and_has_its_time()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1, "'TOTAL 950.00' 0A");
        await shop.Add(Picture);
        await shop.Annotate(1, "ocr", "TOTAL 9.50");
        Assert.Null(ShipAll(new(shop, centre, "shop")));
        var refusal = Assert.Throws<ArchiveException>(() => new SiteLink(centre, "shop").AppendOcr(shop.Get("1")!));
        Assert.Contains("not a picture", refusal.Message);
        centre.Execute("SELECT vprinter.ship_ocr('shop', 2, '2001-01-01', 'text', '{}')");
        var stored = centre.Query("SELECT sequence, time FROM vprinter.ocr", row => (row.GetInt64(0), row.GetDateTime(1)));
        Assert.Equal([(2, Jobs.Noon)], stored);
    }

    [FactWith(Postgres.Tool)]
    public void The_centre_takes_nothing_that_the_entry_does_not_prove()
    {
        using var centre = new Centre(server.NewDatabase());
        centre.Migrate();
        var draft = Jobs.Draft("'TOTAL 950.00' 0A", sender: "till\0 \\u0000 é");
        var job = draft.Link(Head.Genesis);
        StoredJob WithEntry(string old, string changed)
        {
            var entry = job.Entry.Replace(old, changed);
            return job with { Entry = entry, Hash = Chain.Link(job.Previous, Chain.Digest(entry)) };
        }

        StoredJob[] forgeries =
        [
            job with { Text = "TOTAL 9.50\n" },
            job with { Joined = "TOTAL 9.50\n" },
            job with { Findings = "[ ]" },
            job with { Facts = job.Facts with { Time = Jobs.Noon.AddDays(1) } },
            draft.Link(Head.Genesis with { Sequence = -1 }),
            draft.Link(Head.Genesis with { Sequence = -4 }),
            draft.Link(new(5, "\e[2J")),
            WithEntry("\"imageOnly\":false", "\"imageOnly\":true,\"imageOnly\":false"),
            WithEntry("\"cuts\"", "\"s\\u0065quence\":7,\"cuts\""),
            WithEntry("\"cuts\":0", "\"cuts\":\"many\""),
            WithEntry("\"printer\"", "\"other\""),
            WithEntry("\"length\":", "\"length\":1"),
        ];
        var link = new SiteLink(centre, "shop");
        Assert.All(forgeries, forged => Assert.ThrowsAny<ArchiveException>(() => link.Append([new(forged, draft.Bytes)], [])));
        link.Append([new(job, draft.Bytes)], []);
        Assert.Equal(new(1, job.Hash), link.ReadHead().Head);
    }

    /// <summary>A new role that may ship as the site "shop".</summary>
    internal static Centre AsShop(string connection, string role)
    {
        using var owner = new Centre(connection);
        owner.Execute($"CREATE ROLE {role} LOGIN PASSWORD '{Postgres.Password}'; SELECT vprinter.add_site('shop', '{role}')");
        return new(connection.Replace("Username=owner", $"Username={role}"));
    }
}
