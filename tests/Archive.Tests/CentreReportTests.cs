using static VirtualPrinter.Tests.CentreTests;

namespace VirtualPrinter.Tests;

public sealed class CentreReportTests(Postgres server) : IClassFixture<Postgres>
{
    [FactWith(Postgres.Tool)]
    public async Task The_centre_reports_on_all_sites_or_one_with_each_ones_outages()
    {
        using var centre = new Centre(server.NewDatabase());
        using var north = await Shop(2);
        using var south = await Shop(3);
        await south.Journal.Add(JournalKinds.Stop);
        Assert.Null(ShipAll(new(north, centre, "north")));
        Assert.Null(ShipAll(new(south, centre, "south")));
        static long JobsIn(Sum sum) => sum.Receipts + sum.NotSales + sum.Duplicates;

        var store = new CentralStore(centre);
        var all = ReportBuilder.Of(store, new(), TimeZoneInfo.Utc);
        Assert.Equal(["north 2", "south 3"], all.Printers.Select(sum => $"{sum.Site} {JobsIn(sum)}"));
        Assert.Equal("south", Assert.Single(all.Outages).Site);
        Assert.Matches("^north: There is no journal.*\nsouth: The journal begins at .*$", string.Join('\n', all.Warnings));

        var one = ReportBuilder.Of(store, new() { Site = "north" }, TimeZoneInfo.Utc);
        Assert.Equal(ReportBuilder.Of(north, new(), TimeZoneInfo.Utc).Days, one.Days);
        Assert.Empty(one.Outages);
    }

    [FactWith(Postgres.Tool)]
    public async Task The_centre_finds_a_printer_by_any_spelling_of_its_name()
    {
        const string Name = "Küche Πάγκος 厨房";
        using var centre = new Centre(server.NewDatabase());
        using var shop = await Shop(1);
        await shop.Add(Jobs.Draft("'Soup' 0A", printer: Name));
        Assert.Null(ShipAll(new(shop, centre, "north")));

        var store = new CentralStore(centre);
        var query = new JobQuery { Printer = "KU\u0308CHE ΠΆΓΚΟΣ 厨房" };
        Assert.Equal(Name, Assert.Single(store.Find(query, CancellationToken.None)).Facts.Printer);
        Assert.Equal(Name, Assert.Single(ReportBuilder.Of(store, query, TimeZoneInfo.Utc).Printers).Printer);
    }
}
