using NpgsqlTypes;
using VirtualPrinter.Central;

namespace VirtualPrinter.Tests;

internal static class CentreSuite
{
    private const int Shops = 50;
    private const int JobsEach = 1000;

    public static async Task Run(int jobs)
    {
        using var server = new Postgres { Settings = "-c max_connections=300 -c shared_buffers=1GB -c max_wal_size=4GB" };
        await Ship(server);

        using Centre large = await Fill(server, jobs),
            small = await Fill(server, jobs / 10);
        CentralStore many = new(large),
            few = new(small);
        void Compare(string what, JobQuery query, int expected)
        {
            double Time(CentralStore store) => Measure.Milliseconds(() => Xunit.Assert.Equal(expected, store.Find(query).Take(50).Count()));
            Measure.Report($"{what}, large / small", Measure.ByTurns(100, () => Time(many), () => Time(few)), "ms", "<= 2");
        }

        Compare("Newest page", new(), 50);
        Compare("Rare word", new() { Text = new("quince") }, 1);
        var bytes = large.Query("SELECT sum(pg_total_relation_size(relid))::float8 FROM pg_partition_tree('vprinter.jobs')", row =>
            row.GetDouble(0)
        )[0];
        Measure.Report("Centre's size a job of 1 kB, with indexes", bytes / jobs, "bytes", "none");

        // As after an upgrade.
        small.Execute("DELETE FROM vprinter.indexed");
        var indexers = Indexer.Due(small).ConvertAll(due => new Indexer(few, due.Site, new(small, due.Site)));
        var took = Measure.Milliseconds(() =>
        {
            foreach (var indexer in indexers)
                while (indexer.IndexOnce()) { }
        });
        Measure.Report("Indexing jobs whose text stands", indexers.Sum(indexer => indexer.Done) * 1000 / took, "jobs/s", "none");

        double Count<T>(IEnumerable<T> all) => Measure.Milliseconds(() => Xunit.Assert.Equal(jobs / 10 / Shops * Shops, all.Count()));
        Measure.Report(
            "Reading all jobs / their ledger",
            Measure.ByTurns(3, () => Count(few.Find(new())), () => Count(few.Ledger(new()))),
            "ms",
            "none"
        );
    }

    /// <summary>Whole shippers, reading real archives, against COPY of rows that are ready in memory.</summary>
    private static async Task Ship(Postgres server)
    {
        using var scratch = new Scratch();
        var shops = Enumerable.Range(0, Shops).Select(shop => ArchiveFolder.Open(scratch[$"{shop}"])).ToList();
        await Task.WhenAll(
            shops
                .SelectMany(
                    (archive, shop) => Enumerable.Range(1, JobsEach).Select(number => archive.Add(ScaleSuite.Sale(number, shop * JobsEach)))
                )
                .ToList()
        );
        var rows = shops.ConvertAll(archive => archive.Walk(null, 1).Select(job => (job, SearchKeys.Of(job))).ToList());
        double Rate(Action<Centre, int> send)
        {
            using var centre = Prepared(server);
            return Shops
                * JobsEach
                * 1000
                / Measure.Milliseconds(() =>
                    Task.WaitAll(
                        Enumerable
                            .Range(0, Shops)
                            .Select(shop =>
                                Measure.OnThread(() =>
                                {
                                    send(centre, shop);
                                    return 0;
                                })
                            )
                    )
                );
        }

        Measure.Report(
            "50 shops shipping / bare binary COPY",
            Measure.ByTurns(
                3,
                () =>
                    Rate(
                        (centre, shop) =>
                        {
                            var shipper = new Shipper(shops[shop], centre, $"shop-{shop}");

                            // The backlog is known only after the first step. Ledgers, which follow it, are not timed.
                            while (shipper.ShipOnce() && shipper.Backlog > 0) { }
                            Xunit.Assert.Equal((null, 0), (shipper.Fault, shipper.Backlog));
                        }
                    ),
                () => Rate((centre, shop) => Copy(centre, $"shop-{shop}", rows[shop]))
            ),
            "jobs/s",
            ">= 0.5"
        );
        shops.ForEach(archive => archive.Dispose());
    }

    private static Centre Prepared(Postgres server)
    {
        var centre = new Centre(server.NewDatabase() + ";Timeout=60");
        centre.Migrate();
        centre.Execute("SELECT vprinter.add_month('2016-01-01 00:00Z'); CHECKPOINT");
        return centre;
    }

    private static void Copy(Centre centre, string site, List<(StoredJob Job, int[] Keys)> rows)
    {
        using var connection = centre.Connect();
        using var copy = connection.BeginBinaryImport("COPY vprinter.jobs FROM STDIN (FORMAT BINARY)");
        foreach (var (job, keys) in rows)
        {
            copy.StartRow();
            copy.Write(site, NpgsqlDbType.Text);
            copy.Write(job.Sequence, NpgsqlDbType.Bigint);
            copy.Write(job.Facts.Time, NpgsqlDbType.TimestampTz);
            foreach (var text in (string[])[job.Entry, job.Text, job.Joined, job.Findings, job.Previous, job.Hash])
                copy.Write(text, NpgsqlDbType.Text);
            copy.Write(false, NpgsqlDbType.Boolean);
            copy.Write(job.InlineRaw, NpgsqlDbType.Bytea);
            copy.Write(keys);
        }

        copy.Complete();
    }

    private static async Task<Centre> Fill(Postgres server, int jobs)
    {
        var centre = Prepared(server);
        await Parallel.ForAsync(0, Shops, new ParallelOptions { MaxDegreeOfParallelism = 3 }, (shop, _) =>
        {
            var (link, head) = (new SiteLink(centre, $"shop-{shop}"), Head.Genesis);
            foreach (
                var drafts in Enumerable.Range(1, jobs / Shops).Select(number => ScaleSuite.Sale(number, shop * (jobs / Shops))).Chunk(500)
            )
            {
                var parcels = Array.ConvertAll(drafts, draft =>
                {
                    var job = draft.Link(head);
                    head = new(job.Sequence, job.Hash);
                    return new Parcel(job, draft.Bytes);
                });
                link.Append(parcels, [.. drafts[0].Blobs.Select(blob => blob.Bytes)]);
                link.Index(latestReread: 0, [.. parcels.Select(parcel => new ReadingRow(parcel.Job.Sequence, HasOcr: false, Keys: null))]);
            }

            return ValueTask.CompletedTask;
        });

        // As autovacuum would in time.
        centre.Execute("VACUUM ANALYZE");
        return centre;
    }
}
