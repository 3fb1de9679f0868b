using System.IO.Compression;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>
/// What the service of version 1.1 left when it was killed with a job open. These files are never made again. Job 1 asked for the
/// status, 2 is Star, 3 is ePOS, 4 is reread as CP866, 5 has a taught total, 6 is a reprint of 1, and 7 is a refund. Jobs 8 to 260
/// are sales of 1.00. The counter was then set to CP866 through the API, and printed 261. The bundle holds 1 to 7.
/// </summary>
public sealed class ServiceFixtureTests : IDisposable
{
    private const string Head = "261:64a0b13179ecef9415798afd02839ce0b22a97655ff803348fa5659d7e216f6c";
    private const string FirstReceipt = "Receipt 1\n2026-03-14\nOolong 12.50\nTOTAL 12.50\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static long[] Search(IJobStore store, string words) =>
        [.. store.Find(new() { Text = new(words) }).Select(job => job.Sequence).Order()];

    private static string Takings(IJobStore store) => ReportBuilder.Of(store, new(), TimeZoneInfo.Utc).Overall.Total;

    private static void CheckFirstSevenJobs(IJobStore store)
    {
        var reader = new JobReader(store, masksCards: false);
        var jobs = reader.Find(new() { OldestFirst = true }).Take(7).ToList();
        string[] texts =
        [
            FirstReceipt,
            "Star bar\nCider 7.20\nTOTAL 7.20\n",
            "Tea & scone 4.80\nTOTAL 4.80\n",
            "ИТОГО 30.00\n",
            "Goods Owed 9.00\nTOTAL 3.00\n",
            "*** COPY ***\n" + FirstReceipt,
            "REFUND\nTOTAL -2.00\n",
        ];
        Assert.Equal(texts, jobs.Select(job => job.Reading.Text));
        Assert.Equal(texts.Select(text => text.Trim()), jobs.Select(job => reader.Render(job).Text.Trim()));
        Assert.Equal("êÆÄâÄ 30.00\n", jobs[3].Captured.Text);
        Assert.Equal(("bar", "tsp650"), (jobs[1].Facts.Printer, jobs[1].Facts.Profile));
        Assert.Equal("epos", jobs[2].Facts.Transport);

        var figures = jobs.ConvertAll(store.FiguresOf);
        Assert.Equal([12.50m, 7.20m, 4.80m, 30m, 9m, 12.50m, -2m], figures.Select(figure => figure.Total));
        Assert.Equal([JobType.Sale, JobType.Copy, JobType.Refund], figures.Skip(4).Select(figure => figure.Type));
        Assert.Equal("1", figures[0].Number);
        Assert.Equal(new DateOnly(2026, 3, 14), figures[0].Date);

        Assert.Equal(1, jobs[5].Facts.CopyOf);
        var reprint = Assert.Single(store.ReprintsOf(jobs[0]));
        Assert.Equal(["6"], reprint.Copies);
        Assert.True(reprint.Marked);

        // The till sent DLE EOT 4 before the job, and GS r 1 within it.
        var exchanged = JobConversation.Of(jobs[0])!.Steps.Where(step => !step.IsOfJob);
        Assert.Equal(["Poll 100404", "Out 12", "Out 00"], exchanged.Select(step => $"{step.Kind} {Convert.ToHexString(step.Bytes)}"));

        Assert.Equal([1, 6], Search(store, "oolong"));
        Assert.Equal([2], Search(store, "cider"));
        Assert.Equal([3], Search(store, "scone"));
        Assert.Equal([4], Search(store, "итого 30.00"));
        Assert.Equal([5], Search(store, "total:9.00"));
    }

    private LocalArchive Open(bool readOnly)
    {
        ZipFile.ExtractToDirectory(FixtureTests.Fixture("archive-1.1.zip"), scratch.Folder);
        return ArchiveFolder.Open(scratch.Folder, readOnly: readOnly);
    }

    [Fact]
    public void The_archive_verifies_and_reads_as_it_was_left()
    {
        using var archive = Open(readOnly: true);
        var verdict = archive.Verify(Head);
        Assert.Empty(verdict.Faults);
        Assert.Equal(261, verdict.Jobs);
        Assert.Equal(["start", "reprint", "reread", "layout", "settings", "export"], archive.Journal.Read().Select(e => e.Facts.Kind));
        Assert.NotNull(archive.Database.Read(db => db.ById(Documents.Filters, 0L)));
        Assert.NotNull(archive.Database.Read(db => db.ById(Documents.Ledgers, 0L)));

        CheckFirstSevenJobs(archive);
        Assert.Equal("Спасибо\nИТОГО 5.00\n", archive.Get("261")!.Captured.Text);
        Assert.Equal([100], Search(archive, "number:100"));

        // The bundle's 61.50, 253 sales of 1.00, and 5.00.
        Assert.Equal("319.50", Takings(archive));
    }

    [Fact]
    public void The_archive_keeps_its_settings_and_how_far_copies_had_got()
    {
        using var archive = Open(readOnly: true);
        var settings = JsonNode.Parse(archive.Database.Read(db => db.GetMeta("run/viewer-settings"))!.AsString)!;
        var printer = Assert.Single(settings["printers"]!.AsArray())!;
        Assert.Equal("counter", (string?)printer["name"]);
        Assert.Equal("cp866", (string?)printer["values"]!["codePage"]!["value"]);
        Assert.Equal(261, archive.HandOn.Load(HandOnPositions.Copy)!.Through);
    }

    [Fact]
    public async Task The_archive_recovers_its_open_job_and_goes_on()
    {
        using var archive = Open(readOnly: false);
        Assert.Equal(1, await Spool.Recover(archive));
        var recovered = archive.Get("262")!;
        Assert.Equal("Open at the crash\nЧай\n", recovered.Text);
        Assert.Equal(("counter", "interrupted"), (recovered.Facts.Printer, recovered.Facts.End));
        Assert.Equal(263, (await archive.Add("'TOTAL 0.25' 0A")).Sequence);

        archive.Rebuild.CatchUp();
        CheckFirstSevenJobs(archive);
        Assert.Equal("319.75", Takings(archive));
        Assert.Empty(archive.Verify(Head).Faults);
    }

    [Fact]
    public void The_bundle_verifies_and_says_what_it_is()
    {
        using var bundle = new Bundle(FixtureTests.Fixture("bundle-1.1.zip"));
        var verdict = bundle.Verify(Head);
        Assert.Empty(verdict.Faults);
        Assert.Equal(7, verdict.Jobs);
        CheckFirstSevenJobs(bundle);

        // 12.50 + 7.20 + 4.80 + 30.00 + 9.00 - 2.00. The reprint is no sale.
        Assert.Equal("61.50", Takings(bundle));

        Assert.Equal("Europe/Berlin", bundle.Manifest.TimeZone);
        var query = bundle.Manifest.Query!;
        Assert.Equal("1,2,3,4,5,6,7", query.Typed["ids"]);
        Assert.Equal("2026-01-01", query.Typed["from"]);
        Assert.Equal(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(1)), query.From);
        Assert.Contains(bundle.Lines("README.txt"), line => line.Contains("Europe/Berlin", StringComparison.Ordinal));
    }
}
