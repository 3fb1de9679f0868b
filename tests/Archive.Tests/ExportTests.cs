using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Tests;

public sealed class ExportTests : IDisposable
{
    private const string Card = "4111111111111111";
    private readonly Scratch scratch = new();
    private readonly LocalArchive archive = new MemoryDisk().Open();

    public void Dispose()
    {
        archive.Dispose();
        scratch.Dispose();
    }

    private string Export(string format, bool mask = false)
    {
        using var file = File.Create(scratch["out." + format]);
        Exporter.Write(
            new(archive, mask),
            new(),
            format,
            TimeZoneInfo.CreateCustomTimeZone("Shop", TimeSpan.FromHours(2), null, null),
            file
        );
        return file.Name;
    }

    [FactWith("qpdf", "pdftotext")]
    public async Task One_PDF_holds_every_job_in_order_with_bookmarks()
    {
        await archive.Fill(2);
        await archive.Add("1B 70 00 19 19");
        Assert.DoesNotContain("WARNING", Tools.Run("qpdf", "--check", Export("pdf")));
        Assert.Matches("(?s)Receipt 1.*\f.*Receipt 2.*\f.*Drawer pulses: 1", Tools.Run("pdftotext", scratch["out.pdf"], "-"));
        Assert.Contains("Job 2, 2026-03-10 16:00:00 +02:00", Tools.Run("qpdf", "--json", "--json-key=outlines", scratch["out.pdf"]));
    }

    [FactWith(Tools.Python)]
    public async Task No_CSV_cell_is_a_formula_whichever_separator_splits_it()
    {
        await archive.Add(Jobs.Draft("'=1+1' 0A '  -2;@SUM(A1),\"x\"' 0A 82 0A", sender: "+cmd"));
        const string Script =
            "import csv,json,sys; print(json.dumps([list(csv.reader(open(sys.argv[1],encoding='utf-8-sig',newline=''),delimiter=d)) for d in ',;']))";
        var readings = JsonSerializer.Deserialize<string[][][]>(Tools.Run(Tools.Python, "-c", Script, Export("csv")))!;
        Assert.DoesNotContain(readings.SelectMany(rows => rows).SelectMany(row => row), cell =>
            cell.TrimStart(' ') is ['=' or '+' or '-' or '@', ..]
        );
        var row = readings[0][0].Zip(readings[0][1]).ToDictionary();
        Assert.Equal(
            ("'=1+1\n \u00A0-2;\u00A0@SUM(A1),\"x\"\né", "2026-03-10 14:00:00", "Shop"),
            (row["text"], row["time_local"], row["time_zone"])
        );
        Assert.Equal([0xEF, 0xBB, 0xBF], (await File.ReadAllBytesAsync(scratch["out.csv"]))[..3]);
    }

    [Fact]
    public async Task JSON_Lines_has_a_line_a_job()
    {
        await archive.Fill(3);
        Assert.Equal(
            ["Receipt 1\n", "Receipt 2\n", "Receipt 3\n"],
            File.ReadLines(Export("jsonl")).Select(line => JsonDocument.Parse(line).RootElement.GetProperty("text").GetString())
        );
    }

    [Theory]
    [InlineData("jobs/2.bin", "Receipt 2", "Receipt 7", "Job 2 was edited")]
    [InlineData("jobs/2.bin", null, null, "Job 2 has lost its bytes")]
    [InlineData("jobs/2.pdf", "%PDF", "%PDG", "jobs/2.pdf was edited")]
    [InlineData("index.csv", "Receipt 2", "Receipt 7", "index.csv was edited")]
    [InlineData("jobs.jsonl", "Receipt 2", "Receipt 7", "Job 2 was edited")]
    [InlineData("chain.txt", "0000", "0001", "Job 1 is not the job that the chain proof holds")]
    [InlineData("SHA256SUMS", null, null, "not among the bundle's sums")]
    public async Task A_changed_bundle_fails(string name, string? from, string? to, string fault)
    {
        await archive.Fill(3);
        using (var zip = ZipFile.Open(Export("zip"), ZipArchiveMode.Update))
        {
            string content;
            using (var reader = new StreamReader(zip.GetEntry(name)!.Open(), Encoding.Latin1, false))
                content = await reader.ReadToEndAsync();
            zip.GetEntry(name)!.Delete();
            if (from is not null)
                await zip.CreateEntry(name).Open().WriteAsync(Encoding.Latin1.GetBytes(content.Replace(from, to)));
        }

        Assert.Contains(fault, Verifier.CheckBundle(scratch["out.zip"]).Single().Faults[0]);
    }

    [FactWith("unzip")]
    public void A_zip_may_have_more_than_65535_files_and_empty_ones()
    {
        using (var file = File.Create(scratch["many.zip"]))
        using (var writer = new ZipWriter(file, Jobs.Noon))
        {
            for (var n = 0; n < 66_000; n++)
                writer.Add($"{n}", new MemoryStream(new byte[n % 3]));
            writer.Finish();
        }

        using var zip = ZipFile.OpenRead(scratch["many.zip"]);
        Assert.Equal((66_000, 2, Jobs.Noon), (zip.Entries.Count, zip.Entries[^1].Length, zip.Entries[^1].LastWriteTime.DateTime));
        Assert.StartsWith("No errors", Tools.Run("unzip", "-tq", scratch["many.zip"]));
    }

    [FactWith(Tools.Python, "unzip", "sha256sum")]
    public async Task The_manuals_recipe_checks_a_bundle_without_our_code()
    {
        await archive.Fill(3);
        Tools.Run("unzip", "-q", Export("zip"), "-d", scratch["x"]);
        var recipe = (await File.ReadAllTextAsync(Path.Combine(Tools.Repository, "docs", "archive-format.md")))
            .Split("```python")[1]
            .Split("```")[0];
        Assert.Equal(
            $"{archive.Head}\n",
            Tools.Run("sh", "-c", "cd \"$0\" && sha256sum --quiet -c SHA256SUMS && \"$1\" -c \"$2\"", scratch["x"], Tools.Python, recipe)
        );
    }

    [FactWith("pdftotext")]
    public async Task Masking_hides_the_number_in_text_search_pictures_and_exports()
    {
        static string Sale(string number) => $"'Paid {number}' 0A '.'*40 '{number}' 0A";
        var job = await archive.Add(Sale(Card));
        await archive.Add($"1D 28 6B 13 00 31 50 30 '{Card}' 1D 28 6B 03 00 31 51 30");
        await archive.Add($"'Never printed' 0A '{Card}'");
        await archive.Index.SetOcr(await archive.Add("1D 76 30 00 08 00 08 00 A5*64"), $"CARD {Card}");
        await archive.Fill(1);
        var reader = new JobReader(archive, masksCards: true);

        Assert.Equal([4, 3, 2, 1], reader.Find(new() { Card = true }).Numbers());
        Assert.Empty(reader.Find(new() { Text = new(Card) }));
        Assert.Empty(reader.Find(new() { Text = new("411111*") }));
        Assert.Equal([1], reader.Find(new() { Text = new("paid") }).Numbers());
        Assert.Equal(Render(Sale("************1111")).ToPng(), reader.Render(job).ToPng());
        Assert.All(["2", "4"], id =>
            Assert.NotEqual(new JobReader(archive, false).Render(archive.Get(id)!).ToPng(), reader.Render(archive.Get(id)!).ToPng())
        );
        Assert.Throws<WithheldException>(() => reader.Raw(job));

        using var zip = ZipFile.OpenRead(Export("zip", mask: true));
        string[] outputs =
        [
            Tools.Run("pdftotext", Export("pdf", true), "-"),
            await File.ReadAllTextAsync(Export("csv", true)),
            await File.ReadAllTextAsync(Export("jsonl", true)),
            .. zip.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()),
        ];
        Assert.DoesNotContain(outputs, output => output.Contains("41111111"));
        Assert.Equal(
            ["jobs/5.bin"],
            zip.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".bin", StringComparison.Ordinal))
        );
        Assert.True(Verifier.CheckBundle(scratch["out.zip"]).Single().Intact);
    }
}
