using System.IO.Compression;
using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>What every store must do, whichever database is behind it.</summary>
public abstract class StoreContract : IDisposable
{
    private const string Tool = Postgres.Tool;
    private readonly Scratch scratch = new();

    internal LocalArchive Shop { get; } = new MemoryDisk().Open();

    public virtual void Dispose()
    {
        Shop.Dispose();
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The shop's jobs, as the store under test holds them.</summary>
    internal abstract IJobStore Store();

    protected async Task Search_follows_the_rules()
    {
        var utf8 = JobStart.PowerOn(BuiltIn.Profiles.Load(null, "utf-8"));
        string[] receipts =
        [
            "'Crème Brûlée 12.50' 0A",
            "'Espresso 112.50' 0A",
            "'STRASSE 12,50EUR' 0A",
            "'Total 1,234.50 XPD000009' 0A",
            "'消费合计：68.00' 0A",
            "1D 6B 43 0C '590123412345' 1D 28 6B 16 00 31 50 30 'https://x.io/CAFE-7' 1D 28 6B 03 00 31 51 30",
            "'.'*44 'Asparagus' 0A",
            "'ИТОГО ｻｰﾋﾞｽ Łódź' 0A",
            "'50% o''clock <b>' 0A",
        ];
        foreach (var receipt in receipts)
            await Shop.Add(Jobs.Draft(receipt, start: utf8));
        await Shop.Fill(600);
        Shop.Rebuild.CatchUp();
        (string Search, long[] Found)[] cases =
        [
            ("creme BRULEE", [1]),
            ("crème espresso", []),
            ("espr", [2]),
            ("\"espr\"", []),
            ("presso", []),
            ("*presso", [2]),
            ("\"brulee 12.50\"", [1]),
            ("\"12.50 brulee\"", []),
            ("12.50", [3, 1]),
            ("12,50", [3, 1]),
            ("2.50", []),
            ("straße", [3]),
            ("1234.50", [4]),
            ("xpd000009", [4]),
            ("合计", [5]),
            ("计合", []),
            ("68.00 消费", [5]),
            ("5901234123457", [6]),
            ("59012*", [6]),
            ("https://x.io/CAFE-7", [6]),
            ("cafe-7", [6]),
            ("asparagus", [7]),
            ("итого", [8]),
            ("サービス", [8]),
            ("lodz", [8]),
            ("%", [9]),
            ("'; DROP TABLE jobs --", []),
            ("receipt 300", [300]),
        ];
        var store = Store();
        Assert.All(cases, c =>
            Assert.Equal(
                $"{c.Search}: {string.Join(' ', c.Found)}",
                $"{c.Search}: {string.Join(' ', store.Find(new() { Text = new(c.Search) }).Numbers())}"
            )
        );
    }

    protected async Task Filters_narrow_the_list()
    {
        await Shop.Add(Jobs.Draft("'A' 0A", Jobs.Noon, "bar", "10.0.0.1"));
        await Shop.Add(Jobs.Draft("1B 70 00 19 19", Jobs.Noon.AddDays(1)));
        await Shop.Add(Jobs.Draft("1B 34 'B' 0A", Jobs.Noon.AddDays(40)));
        await Shop.Add(Jobs.Draft("'4111 1111 1111 1111' 0A", Jobs.Noon.AddDays(80)));
        var store = Store();
        (JobQuery Query, long[] Found)[] cases =
        [
            (new(), [4, 3, 2, 1]),
            (new() { OldestFirst = true }, [1, 2, 3, 4]),
            (new() { Printer = "BAR" }, [1]),
            (new() { Sender = "10.0.0.1" }, [1]),
            (new() { Kind = "event" }, [2]),
            (new() { Pulse = true }, [2]),
            (new() { Pulse = false }, [4, 3, 1]),
            (new() { HasDiagnostics = true }, [3]),
            (new() { DiagnosticCode = "unknown-command" }, [3]),
            (new() { Card = true }, [4]),
            (new() { From = Jobs.Noon.AddDays(1), To = Jobs.Noon.AddDays(80) }, [3, 2]),
        ];
        Assert.All(cases, c => Assert.Equal(c.Found, store.Find(c.Query).Numbers()));
    }

    protected async Task Pages_neither_skip_nor_repeat()
    {
        await Task.WhenAll(
            Enumerable
                .Range(1, 2600)
                .Select(n =>
                    Shop.Add(
                        $"'Receipt {(n % 2 == 0 ? "even" : "odd")} {(n % 100 == 0 ? "rare" : "")}' 0A",
                        Jobs.Noon.AddMinutes(n / 7 * 200)
                    )
                )
                .ToList()
        );
        Shop.Rebuild.CatchUp();
        var store = Store();
        foreach (
            var (search, every, oldestFirst) in new[]
            {
                ("receipt", 1, false),
                ("even", 2, true),
                ("rare", 100, false),
                ("rare", 100, true),
            }
        )
        {
            var (query, seen) = (new JobQuery { Text = new(search), OldestFirst = oldestFirst }, new List<StoredJob>());
            while (store.Find(query with { Cursor = seen.LastOrDefault()?.Id }).Take(1100 / every).ToList() is not [] and var page)
                seen.AddRange(page);
            var all = Enumerable.Range(1, 2600 / every).Select(n => (long)n * every);
            Assert.Equal(oldestFirst ? all : all.Reverse(), seen.Numbers());
        }

        Assert.Throws<InputException>(() => store.Find(new() { Cursor = "nonsense" }).ToList());
    }

    protected async Task A_job_comes_back_whole_with_its_logo()
    {
        var logo = PowerOn("tp820") with { NonVolatile = Printing.Store.Empty.With("nv/image/1", Blob.OfRows([0xFF], 8, 1)) };
        var draft = Jobs.Draft($"1C 70 01 00 {Jobs.LargePicture}", start: logo);
        await Shop.Add(draft);
        Assert.NotNull(Shop.Database.Read(db => db.ById(Documents.Raw, 1L)));
        var reader = new JobReader(Store(), false);
        var job = reader.Store.Get(reader.Find(new()).Single().Id)!;
        Assert.Equal(draft.Bytes, reader.Raw(job));
        Assert.Equal(new Receipt(draft.Bytes, logo).ToPng(), reader.Render(job).ToPng());
        Assert.Equal((true, Shop.Head.ToString()), reader.Store.Verify() is var verdict ? (verdict.Intact, verdict.Head) : default);
        Assert.Null(reader.Store.Get("99"));
    }

    protected async Task OCR_text_is_found_and_is_outside_the_chain()
    {
        var picture = await Shop.Add("1D 76 30 00 01 00 01 00 FF");
        await Shop.Fill(1300);
        Shop.Rebuild.CatchUp();
        await Shop.Index.SetOcr(picture, "Asparagus 1.00");
        Shop.AdvanceOcr(1301);
        var reader = new JobReader(Store(), false);
        Assert.Equal("ocr", JobSummary.Of(reader, reader.Find(new() { Text = new("asparagus") }).Single()).TextSource);
        Assert.True(reader.Store.Verify().Intact);
    }

    protected async Task A_search_exports_to_a_bundle_that_verifies_alone()
    {
        await Shop.Fill(30);
        var middle = Shop.Head.ToString();
        await Shop.Fill(5);
        using (var file = File.Create(scratch["a.zip"]))
            Exporter.Write(new(Store(), false), new() { Text = new("receipt 2*") }, "zip", TimeZoneInfo.Utc, file);
        var verdict = Verifier.CheckBundle(scratch["a.zip"], middle).Single();
        Assert.Equal((true, 11, Shop.Head.ToString()), (verdict.Intact, verdict.Jobs, verdict.Head));
        using var zip = ZipFile.OpenRead(scratch["a.zip"]);
        Assert.DoesNotContain(zip.Entries, entry => new StreamReader(entry.Open(), Encoding.Latin1).ReadToEnd().Contains("Receipt 30"));
    }

    public sealed class InLiteDb : StoreContract
    {
        [Fact]
        public Task Search() => Search_follows_the_rules();

        [Fact]
        public Task Filters() => Filters_narrow_the_list();

        [Fact]
        public Task Pages() => Pages_neither_skip_nor_repeat();

        [Fact]
        public Task Whole() => A_job_comes_back_whole_with_its_logo();

        [Fact]
        public Task Ocr() => OCR_text_is_found_and_is_outside_the_chain();

        [Fact]
        public Task Export() => A_search_exports_to_a_bundle_that_verifies_alone();

        internal override IJobStore Store() => Shop;
    }

    public sealed class InPostgres(Postgres server) : StoreContract, IClassFixture<Postgres>
    {
        private readonly Lazy<Centre> centre = new(() => new(server.NewDatabase()));

        [FactWith(Tool)]
        public Task Search() => Search_follows_the_rules();

        [FactWith(Tool)]
        public Task Filters() => Filters_narrow_the_list();

        [FactWith(Tool)]
        public Task Pages() => Pages_neither_skip_nor_repeat();

        [FactWith(Tool)]
        public Task Whole() => A_job_comes_back_whole_with_its_logo();

        [FactWith(Tool)]
        public Task Ocr() => OCR_text_is_found_and_is_outside_the_chain();

        [FactWith(Tool)]
        public Task Export() => A_search_exports_to_a_bundle_that_verifies_alone();

        public override void Dispose()
        {
            if (centre.IsValueCreated)
                centre.Value.Dispose();
            base.Dispose();
        }

        internal override IJobStore Store()
        {
            Assert.Null(CentreTests.ShipAll(new(Shop, centre.Value, "shop-1")));
            return new CentralStore(centre.Value);
        }
    }
}
