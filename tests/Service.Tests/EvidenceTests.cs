using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Tests;

/// <summary>What exports say of themselves. Job N is captured N hours after noon UTC, which is on the next day in Auckland.</summary>
public sealed class EvidenceTests : IDisposable
{
    private const string Auckland = "Pacific/Auckland";
    private readonly Scratch scratch = new();
    private readonly LocalArchive archive = new MemoryDisk().Open();

    public void Dispose()
    {
        archive.Dispose();
        scratch.Dispose();
    }

    private string Export(string format, JobQuery? query = null, params (string, string?)[] typed)
    {
        using var file = File.Create(scratch["out." + format]);
        Exporter.Write(new(archive, masksCards: false), query ?? new(), format, Dates.Zone(Auckland), file, typed: typed);
        return file.Name;
    }

    private Verdict Changed(params (string File, string Old, string New)[] edits)
    {
        var path = scratch["changed.zip"];
        var folder = scratch[Path.GetRandomFileName()];
        ZipFile.ExtractToDirectory(scratch["out.zip"], folder);
        var sums = File.ReadAllText(Path.Combine(folder, BundleFiles.Sums));
        foreach (var (name, old, replacement) in edits)
        {
            var before = File.ReadAllText(Path.Combine(folder, name));
            var after = before.Replace(old, replacement);
            File.WriteAllText(Path.Combine(folder, name), after);
            sums = sums.Replace(Blob.HashOf(Encoding.UTF8.GetBytes(before)), Blob.HashOf(Encoding.UTF8.GetBytes(after)));
        }

        File.WriteAllText(Path.Combine(folder, BundleFiles.Sums), sums);
        File.Delete(path);
        ZipFile.CreateFromDirectory(folder, path);
        return Verifier.CheckBundle(path).Single();
    }

    [Fact]
    public async Task The_README_gives_the_query_as_typed_and_as_resolved()
    {
        await archive.Fill(2);
        var query = new JobQuery { From = Dates.Parse("today", Dates.Zone(Auckland), Jobs.Noon).Start };
        using var bundle = new Bundle(Export("zip", query, ("from", "today"), ("q", "4111111111111111\nJobs: 9"), ("to", null)));
        var readme = bundle.Lines(BundleFiles.Readme).Select(line => line.Trim()).ToList();
        Assert.Contains("from: today", readme);
        Assert.Contains("from 2026-03-11 00:00:00 +13:00", readme);
        Assert.Contains("q: ************1111 Jobs: 9", readme);
        Assert.Contains($"Head:       {archive.Head}", readme);
        Assert.Equal(Dates.Zone(Auckland).GetUtcOffset(bundle.Manifest.ExportedAt!.Value), bundle.Manifest.ExportedAt.Value.Offset);
    }

    [Fact]
    public async Task A_changed_README_or_query_is_never_called_proved()
    {
        await archive.Fill(2);
        Export("zip", null, ("q", "espresso"));
        var inReadme = (BundleFiles.Readme, "espresso", "refund");
        var inManifest = (BundleFiles.Manifest, "espresso", "refund");
        Assert.Empty(Changed().Faults);
        Assert.Contains("do not say the same", Changed(inReadme).Faults.Single());
        Assert.Contains("do not say the same", Changed(inManifest).Faults.Single());
        Assert.Contains("README, query, export time and time zone", Changed(inReadme, inManifest).Unproved.Single());
    }

    [Fact]
    public async Task A_bundle_is_shown_in_its_own_zone()
    {
        await archive.Fill(1);
        using var bundle = new Bundle(Export("zip"));
        Assert.Equal(Auckland, Source.Viewer(bundle, new()).Zone.Id);
        Assert.Equal($"as configured; the shop's zone is {Auckland}", Source.Viewer(bundle, new() { TimeZone = "UTC" }).ZoneNote);
        Assert.Contains("2026-03-11 02:00", await CliTests.Ok("jobs", "--data", scratch["out.zip"], "--from", "2026-03-11"));
    }

    [Fact]
    public void A_bundle_that_names_no_zone_is_shown_in_UTC_and_says_so()
    {
        var path = Path.Combine(Tools.Repository, "tests", "Archive.Tests", "Fixtures", "bundle-1.zip");
        using var bundle = new Bundle(path);
        Assert.Equal(new(TimeZoneInfo.Utc, "the shop's zone is unknown"), ShownZone.Of(bundle, null));
        Assert.Contains("The shop's time zone is unknown: the bundle does not name it.", Verifier.CheckBundle(path).Single().Unproved);
    }

    [Theory]
    [InlineData("Europe/Berlin")]
    [InlineData("Europe/Dublin")]
    [InlineData("America/Santiago")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Asia/Kolkata")]
    [InlineData("America/Mexico_City")]
    public void A_zone_whose_name_is_unknown_here_keeps_its_offsets(string name)
    {
        var zone = Dates.Zone(name);
        var manifest = new BundleManifest(2, 0, false, []) { TimeZone = "Elsewhere", TimeZoneOffsets = ZoneOffset.Of(zone, 2021, 2027) };
        var rebuilt = manifest.FindZone();
        Assert.NotNull(rebuilt);
        for (var time = Jobs.Noon.AddYears(-4); time < Jobs.Noon.AddYears(1); time = time.AddMinutes(30))
            Assert.Equal(zone.GetUtcOffset(time), rebuilt.GetUtcOffset(time));
    }

    [Fact]
    public void A_zone_that_cannot_be_rebuilt_exactly_is_unknown()
    {
        var start = new DateTime(2023, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        var move = new DateTime(2024, 2, 29, 18, 0, 0, DateTimeKind.Utc);
        Assert.Null(ZoneOffset.ToZone("Elsewhere", [new(start, 360), new(move, 300)]));
        Assert.Null(ZoneOffset.ToZone("Elsewhere", [new(start, 0), new(move, 60), new(move.AddDays(30), 120)]));
    }

    [FactWith("pdftotext")]
    public async Task Every_exported_page_names_its_job()
    {
        var job = await archive.Add("'First' 0A 1D 56 00 'Second' 0A");
        await archive.Add("1B 70 00 19 19");
        ZipFile.ExtractToDirectory(Export("zip"), scratch["x"]);
        string[] Pages(string path) => Tools.Run("pdftotext", path, "-").Split('\f')[..^1];
        var pages = Pages(Export("pdf"));
        Assert.Equal(3, pages.Length);
        Assert.Equal(pages[..2], Pages(Path.Combine(scratch["x"], "jobs", "1.pdf")));
        Assert.All(pages[..2], page => Assert.Contains($"Job 1, captured {Dates.Show(job.Facts.Time, Dates.Zone(Auckland))}", page));
        Assert.All(pages[..2], page => Assert.Contains(job.Hash, page));
        Assert.Matches("(?s)Sheet 2 of 2.*Second", pages[1]);
        Assert.Contains(archive.Head.Hash, pages[2]);
    }

    [FactWith(Tools.Python)]
    public async Task CSV_has_the_figures_after_the_old_columns()
    {
        await archive.Add("'REFUND' 0A 'Receipt No 001035' 0A '2026-03-10' 0A '--------' 0A 'Tea  -94.90' 0A 'TOTAL  -94.90' 0A");
        const string Script = "import csv,json,sys; print(json.dumps(list(csv.reader(open(sys.argv[1],encoding='utf-8-sig',newline='')))))";
        var rows = JsonSerializer.Deserialize<string[][]>(Tools.Run(Tools.Python, "-c", Script, Export("csv")))!;
        Assert.Equal(["fault", "type", "total", "number", "date", "figures_source"], rows[0][23..]);
        Assert.Equal(["", "refund", "-94.90", "001035", "2026-03-10", "text"], rows[1][23..]);
        Assert.Contains("\n--------\n", rows[1][20]);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("  @A1", "'  @A1")]
    [InlineData("\tx", "'\tx")]
    [InlineData("\rx", "'\rx")]
    [InlineData("Tea\n=====\n-5.00\nTea -1", "Tea\n=====\n-5.00\nTea -1")]
    [InlineData("a\n=1+1\nb;+A1,@B1\r-C1", "a\n\u00A0=1+1\nb;\u00A0+A1,\u00A0@B1\r\u00A0-C1")]
    [InlineData("a\n  - no ice\nb", "a\n \u00A0- no ice\nb")]
    [InlineData("a;\"=1", "a;\"\"\u00A0=1")]
    [InlineData("a\n=", "a\n\u00A0=")]
    public void A_text_cell_has_no_apostrophe_inside_and_starts_no_formula(string text, string cell) =>
        Assert.Equal($"\"{cell}\"", CsvCell.Text(text));
}
