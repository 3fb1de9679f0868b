using System.IO.Compression;

namespace VirtualPrinter.Tests;

/// <summary>The checker that docs/archive-format.md gives, which uses none of our code.</summary>
public sealed class CheckerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private (int Code, string Output, string Errors) Check(string bundle)
    {
        var folder = scratch[Path.GetRandomFileName()];
        ZipFile.ExtractToDirectory(bundle, folder);
        var page = File.ReadAllText(Path.Combine(Tools.Repository, "docs", "archive-format.md"));
        var checker = page.Split("```python")[1].Split("```")[0];
        return Tools.Try("sh", ["-c", "cd \"$0\" && \"$1\" -c \"$2\"", folder, Tools.Python, checker]);
    }

    /// <summary>Each of three entries has a job after it, and the second job is withheld.</summary>
    private async Task<Head> Export()
    {
        using var archive = new MemoryDisk().Open();
        foreach (var text in (string[])["TOTAL 950.00", "VISA 4111111111111111", "Last"])
        {
            await archive.Journal.Add(JournalKinds.Export, "auditor");
            await archive.Add($"'{text}' 0A");
        }

        using var file = File.Create(scratch["out.zip"]);
        Exporter.Write(new(archive, masksCards: true), new(), "zip", TimeZoneInfo.Utc, file);
        return archive.Head;
    }

    [TheoryWith(Tools.Python)]
    [InlineData("bundle-1.zip")]
    [InlineData("bundle-1-mended.zip")]
    [InlineData("bundle-1-masked.zip")]
    [InlineData("bundle-2.zip")]
    public void It_gives_the_head_of_each_kept_bundle(string name)
    {
        var path = FixtureTests.Fixture(name);
        Assert.Equal(Verifier.CheckBundle(path).Single().Head + "\n", Check(path).Output);
    }

    /// <summary>The jobs of this bundle saw only the first of its three entries.</summary>
    [FactWith(Tools.Python)]
    public void It_says_which_journal_entries_the_head_does_not_pin() =>
        Assert.Contains("Not proved: journal entries after 1,", Check(FixtureTests.Fixture("bundle-2.zip")).Errors);

    [FactWith(Tools.Python)]
    public async Task It_gives_the_head_of_a_bundle_with_a_journal()
    {
        var head = await Export();
        Assert.Equal($"{head}\n", Check(scratch["out.zip"]).Output);
    }

    [TheoryWith(Tools.Python)]
    [InlineData("jobs.jsonl", "950.00", "text of job 1")]
    [InlineData("jobs/1.bin", "950.00", "bytes of job 1")]
    [InlineData("journal.jsonl", "auditor", "journal entry 1")]
    public async Task It_names_an_edit(string file, string old, string fault)
    {
        await Export();
        var files = Forger.Unzip(scratch["out.zip"]);
        files[file] = System.Text.Encoding.UTF8.GetBytes(System.Text.Encoding.UTF8.GetString(files[file]).Replace(old, "other"));
        Assert.EndsWith($"AssertionError: {fault}\n", Check(Forger.Zip(files, scratch["edited.zip"])).Errors);
    }

    [TheoryWith(Tools.Python)]
    [InlineData(0, "journal entry 1")]
    [InlineData(2, "journal that job 3 saw")]
    public async Task It_misses_a_journal_entry(int line, string fault)
    {
        await Export();
        var files = Forger.Unzip(scratch["out.zip"]);
        files["journal.jsonl"] = Forger.Join(Forger.Lines(files["journal.jsonl"]).Where((_, at) => at != line));
        Assert.EndsWith($"AssertionError: {fault}\n", Check(Forger.Zip(files, scratch["cut.zip"])).Errors);
    }
}
