namespace VirtualPrinter.Tests;

/// <summary>A job's figures: wrapped lines, card numbers, and taught layouts in every store.</summary>
public sealed class TeachingTests(Postgres server) : IClassFixture<Postgres>
{
    private static readonly Lesson Damage = new("default", TaughtFigure.Total, new("The damage", LabelSide.Beside));

    private static string Spelled(string text) => string.Join(' ', text.Split('\n').Select(line => line == "" ? "0A" : $"'{line}' 0A"));

    private static Figures FiguresOf(IJobStore store, string id) => store.FiguresOf(new JobReader(store, masksCards: false).Get(id)!);

    private static async Task<Figures> Read(string text, Lesson? lesson = null)
    {
        using var archive = new MemoryDisk().Open();
        await archive.Add(Spelled(text));
        if (lesson is not null)
            await archive.Journal.Teach(lesson, "manager");
        return FiguresOf(archive, "1");
    }

    [Theory]
    [InlineData("Tea 2.00\nTHE DAMAGE: 12.50", "sale 12.50")]
    [InlineData("*** REFUND ***\nTea 2.00\nThe damage 12.50", "refund -12.50")]
    [InlineData("Tea 2.00\nThe damage 12.50-", "refund -12.50")]
    [InlineData("*** COPY ***\nTea 2.00\nThe damage 12.50", "copy 12.50")]
    [InlineData("Z REPORT\nThe damage 912.50", "report ")]
    [InlineData("The damage 12.50\nThe damage 12.50", "sale 12.50")]
    [InlineData("The damage 12.50\nThe damage 14.00", " ")]
    [InlineData("The damage 12.50 14.00", " ")]
    [InlineData("Half the damage 6.25", " ")]
    [InlineData("Tea 3.00\nTOTAL 3.00", "sale 3.00")]
    [InlineData("Tea 1.250\nCASH KWD 1.250\nThe damage 1.250", "sale 1.250")]
    public async Task A_taught_total_is_taken_only_where_its_rule_leads_to_one_value(string text, string expected)
    {
        var figures = FigureSummary.Of(await Read(text, Damage));
        Assert.Equal(expected, $"{figures.Type} {figures.Total}");
    }

    [Fact]
    public async Task A_rule_can_name_a_label_above_and_one_of_several_values()
    {
        var second = new Lesson("DEFAULT", TaughtFigure.Total, new("Goods Owed", LabelSide.Above, 2, 2));
        Assert.Equal(11.90m, (await Read("Goods   Owed\n------------\n10.00   11.90", second)).Total);
        var docket = new Lesson("default", TaughtFigure.Number, new("Docket", LabelSide.Beside));
        Assert.Equal("A-0017", (await Read("Anna    Docket A-0017 10/03/2026 12:30", docket)).Number);
        Assert.Null((await Read("The damage 12.50", Damage with { Printer = "bar" })).Total);
    }

    [Theory]
    [InlineData(44)]
    [InlineData(46)]
    [InlineData(47)]
    [InlineData(48)]
    [InlineData(56)]
    public async Task A_total_that_the_printer_wrapped_is_read_whole(int column)
    {
        var figures = await Read("Tea 1,234.50\n" + "TOTAL".PadRight(column) + "1,234.50");
        Assert.Equal(1234.50m, figures.Total);
        Assert.Equal(new Archive.Place(1 + (column / 48), column % 48, column < 48 ? 48 - column : 8), figures.TotalPlace);
        Assert.Equal(1234.50m, (await Read("The damage".PadRight(column) + "1,234.50", Damage)).Total);
    }

    [Fact]
    public async Task Rows_that_a_till_fills_instead_of_ending_stay_apart()
    {
        static string Row(string left, string right) => left + right.PadLeft(48 - left.Length);
        var text = Row("2 x Tea", "4.00") + Row("The damage", "4.00") + new string('-', 48) + "10/03/2026 12:30";
        Assert.Equal(4.00m, (await Read(text, Damage)).Total);
        Assert.Equal(4.00m, (await Read(Row("The damage", "4.00") + "10/03/2026", Damage)).Total);
    }

    [Theory]
    [InlineData(11, "4012888888881881")]
    [InlineData(11, "4012 8888 8888 1881")]
    [InlineData(11, "XXXX XXXX XXXX 1881")]
    [InlineData(11, "401288******1881")]
    [InlineData(34, "4012888888881881")]
    [InlineData(36, "4012888888881881")]
    [InlineData(42, "4012888888881881")]
    [InlineData(43, "4012 8888 8888 1881")]
    public async Task No_digit_of_a_card_number_is_a_figure_or_can_be_taught(int column, string card)
    {
        using var scratch = new Scratch();
        using var archive = new MemoryDisk().Open();
        await archive.Add(Spelled("Receipt No".PadRight(column) + card + "\nTea 3.00\nTOTAL 3.00"));
        await archive.Journal.Teach(new("default", TaughtFigure.Number, new("Receipt No", LabelSide.Beside)), "manager");
        using var bundle = Export(archive, scratch, masksCards: true);
        foreach (var store in (IJobStore[])[archive, bundle])
        {
            var reader = new JobReader(store, masksCards: true);
            foreach (var job in (StoredJob[])[reader.Get("1")!, reader.Shown(reader.Get("1")!)])
            {
                Assert.Null(store.FiguresOf(job).Number);
                Assert.Equal(3.00m, store.FiguresOf(job).Total);
                Assert.Equal("300300", string.Concat(FigureText.Of(store, job)!.Text.Where(char.IsDigit)));
            }
        }
    }

    [Fact]
    public async Task An_event_and_a_record_of_the_archive_have_no_figures_and_a_truncated_job_no_total()
    {
        using var archive = new MemoryDisk().Open();
        var sale = await archive.Add(Spelled("Tea 3.00\nTOTAL 3.00"));
        Assert.Equal(3.00m, archive.FiguresOf(sale).Total);
        foreach (var kind in (string[])[JobKinds.Event, JobKinds.Prune, JobKinds.Salvage])
            Assert.Equal(Figures.Unknown, archive.FiguresOf(sale with { Facts = sale.Facts with { Kind = kind } }));
        var truncated = archive.FiguresOf(sale with { Facts = sale.Facts with { Truncated = true } });
        Assert.Equal(JobType.Sale, truncated.Type);
        Assert.Null(truncated.Total);
    }

    [Fact]
    public async Task A_lesson_outlasts_a_restart_and_goes_into_bundles()
    {
        using var scratch = new Scratch();
        var disk = new MemoryDisk();
        using (var first = disk.Open())
            await first.Journal.Teach(Damage, "manager");
        using var archive = disk.Open();
        await archive.Add(Spelled("The damage 12.50"));
        Assert.Equal(12.50m, FiguresOf(archive, "1").Total);
        using var bundle = Export(archive, scratch, masksCards: false);
        Assert.Equal(12.50m, FiguresOf(bundle, "1").Total);
        Assert.Equal("manager", bundle.Layouts(null).Rules.Single().User);
        Assert.Empty(Verifier.CheckBundle(scratch["bundle.zip"]).Single().Faults);
    }

    [FactWith(Postgres.Tool)]
    public async Task The_centre_follows_a_lesson_and_its_forgetting()
    {
        using var centre = new Centre(server.NewDatabase());
        using var shop = await CentreTests.Shop(1, Spelled("The damage 12.50"));
        var shipper = new Shipper(shop, centre, "shop");
        Assert.Null(CentreTests.ShipAll(shipper));
        var store = new CentralStore(centre);
        Assert.Null(FiguresOf(store, "shop~1").Total);

        await shop.Journal.Teach(Damage, "manager");
        Assert.Null(CentreTests.ShipAll(shipper));
        Assert.Equal(12.50m, FiguresOf(store, "shop~1").Total);

        await shop.Journal.Teach(Damage with { Rule = null }, "manager");
        Assert.Null(CentreTests.ShipAll(shipper));
        Assert.Equal(shop.Journal.Head.Sequence, store.LatestLesson("shop"));
        Assert.Null(FiguresOf(store, "shop~1").Total);
    }

    private static Bundle Export(LocalArchive archive, Scratch scratch, bool masksCards)
    {
        var reader = new JobReader(archive, masksCards);
        using (var file = File.Create(scratch["bundle.zip"]))
        using (var writer = new BundleWriter(reader, TimeZoneInfo.Utc, file))
        {
            writer.Add(reader.Get("1")!);
            writer.Finish(CancellationToken.None);
        }

        return new(scratch["bundle.zip"]);
    }
}
