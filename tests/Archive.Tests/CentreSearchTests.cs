using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

public sealed class CentreSearchTests(Postgres server) : IClassFixture<Postgres>
{
    [FactWith(Postgres.Tool)]
    public async Task The_centre_finds_by_figures_and_ids_what_the_shop_does()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = new MemoryDisk().Open();
        await shop.Add("'Receipt No: 001035' 0A 'Cake   94.90' 0A 'TOTAL   94.90' 0A");
        await shop.Add("'*** REFUND ***' 0A 'Receipt No: 001036' 0A 'TOTAL   -94.90' 0A");
        await shop.Add("'Thank you' 0A");
        Assert.Null(ShipAll(new(shop, centre, "shop")));

        foreach (var (store, site) in new (IJobStore, string?)[] { (shop, null), (new CentralStore(centre), "shop") })
        {
            long[] Find(JobQuery query) => new JobReader(store, masksCards: false).Find(query).Numbers();
            Assert.Equal([2], Find(new() { Text = new("type:refund total>50") }));
            Assert.Equal([3, 1], Find(new() { Text = new("thank OR number:1035") }));
            Assert.Equal([3], Find(new() { Text = new SearchText("total>50").Unread() }));

            var ids = JobIds.Parse($"{StoredJob.IdOf(site, 1)},{StoredJob.IdOf(site, 3)}");
            Assert.Equal([3, 1], Find(new() { Ids = ids }));
            Assert.Equal([3], Find(new() { Ids = ids, OldestFirst = true, Cursor = StoredJob.IdOf(site, 2) }));
        }
    }
}
