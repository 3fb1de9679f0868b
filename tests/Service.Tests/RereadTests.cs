using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Serilog;
using static VirtualPrinter.Tests.CliTests;

namespace VirtualPrinter.Tests;

/// <summary>Rereading as users meet it, through the API and the command line.</summary>
public sealed class RereadTests : IDisposable
{
    /// <summary>ИТОГО in code page 866, which is êÆÄâÄ in 437.</summary>
    private const string Total = "88 92 8E 83 8E ' 12.50' 0A";

    /// <summary>In GB 18030, 81 30 81 34 is one character, so the number's first digit is swallowed.</summary>
    private const string SwallowedCard = "81 30 81 '4111111111111111' 0A";

    /// <summary>FF is a no-break space in code page 437, and a letter in 1252.</summary>
    private const string SpacedCard = "'4111' FF '1111' FF '1111' FF '1111' 0A";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<string> Found(Rig rig, string words) =>
        string.Join(' ', (await rig.Get($"api/jobs?q={words}"))["jobs"]!.AsArray().Select(job => job!["id"]));

    [Fact]
    public async Task Every_form_of_a_job_follows_a_reread_and_says_so_until_it_is_undone()
    {
        await using var rig = await Rig.Start();
        for (var i = 0; i < 3; i++)
            await rig.Print(Total);
        var before = await rig.Get("api/jobs/2");
        var capturedPng = await rig.Http.GetByteArrayAsync("api/jobs/2/png");

        Assert.Equal(2, (int)(await rig.Post("api/reread?codePage=866&first=2&dryRun=true"))["jobs"]!);
        Assert.Equal("", await Found(rig, "итого"));
        await rig.Post("api/reread?codePage=866&first=2&last=2");
        Assert.Equal("2", await Found(rig, "итого"));
        Assert.Equal((string?)before["hash"], (string?)(await rig.Get("api/jobs/2"))["hash"]);
        Assert.Equal("[Reread as cp866]\nИТОГО 12.50\n", await rig.Http.GetStringAsync("api/jobs/2/text"));
        using var png = await rig.Http.GetAsync("api/jobs/2/png");
        Assert.Equal(["as cp866"], png.Headers.GetValues("X-Reread"));
        Assert.Equal(Receipt.Render(Bytes(Total), codePage: "cp866").ToPng(), await png.Content.ReadAsByteArrayAsync());
        using var pdf = await rig.Http.GetAsync("api/jobs/2/pdf");
        Assert.Equal(["as cp866"], pdf.Headers.GetValues("X-Reread"));
        Assert.Equal("cp866", (string?)(await rig.Get("api/jobs/2/commands"))["reread"]!["codePage"]);
        Assert.Matches("ИТОГО.*as cp866", await rig.Http.GetStringAsync("api/export?format=csv"));
        Assert.Matches("ИТОГО.*\"codePage\":\"cp866\"", await rig.Http.GetStringAsync("api/export?format=jsonl"));
        var comparison = await rig.Get("api/jobs/1/compare/2");
        Assert.Equal("Job 2 is reread as cp866.", (string?)comparison["notes"]![0]);
        Assert.True((long)comparison["differentDots"]! > 0);

        Assert.Equal("êÆÄâÄ 12.50\n", (string?)(await rig.Get("api/jobs/2?asCaptured=true"))["text"]);
        Assert.Equal(capturedPng, await rig.Http.GetByteArrayAsync("api/jobs/2/png?asCaptured=true"));
        Assert.Equal("ИТОГО 12.50\n", (string?)(await rig.Post("api/jobs/2/reprint"))["jobs"]![0]!["text"]);

        Assert.Equal(1, (int)(await rig.Post("api/reread?undo=true&all=true"))["jobs"]!);
        var after = await rig.Get("api/jobs/2");
        after["reprints"]!.AsArray().Clear();
        Assert.Equal(before.ToJsonString(), after.ToJsonString());
        Assert.True((bool)(await rig.Get("api/verify"))["intact"]!);
    }

    [Theory]
    [InlineData("codePage=cp866", "No filter is given")]
    [InlineData("codePage=cp866&site=shop-12", "No filter is given")]
    [InlineData("codePage=cp866&printre=bar", "No filter is given")]
    [InlineData("all=true", "Name the code page or the profile")]
    [InlineData("all=true&undo=true&codePage=cp866", "Undoing takes no code page")]
    [InlineData("all=true&codePage=klingon", "not a known code page")]
    [InlineData("all=true&profile=own.json", "must be one of")]
    [InlineData("first=3&last=2&codePage=cp866", "is after the last")]
    [InlineData("first=0&codePage=cp866", "whole number from 1")]
    public async Task A_reread_that_is_not_clear_is_refused(string query, string reason)
    {
        await using var rig = await Rig.Start(config: new() { Ocr = false, Site = "shop-12" });
        await rig.Print(Total);
        using var response = await rig.Http.PostAsync($"api/reread?{query}", null);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(reason, await response.Content.ReadAsStringAsync());
        Assert.Empty(rig.Archive.Journal.Rereads.Entries);
    }

    [Theory]
    [InlineData(SwallowedCard, "cp437", "gbk", true)]
    [InlineData(SpacedCard, "cp437", "cp1252", true)]
    [InlineData(SpacedCard, "cp1252", "cp437", false)]
    public async Task A_card_that_one_reading_obscures_is_masked_in_both(string job, string captured, string reread, bool foundAtFirst)
    {
        await using var rig = await Rig.Start(new() { CodePage = captured }, new() { Ocr = false, MaskCards = true });
        await rig.Print(job);
        Assert.Equal(foundAtFirst, (await rig.Job(1)).Facts.Card);
        await rig.Post($"api/reread?all=true&codePage={reread}");

        const string EightOfItsDigits = "1111.?1111";
        foreach (var path in new[] { "jobs/1/text", "jobs/1/text?asCaptured=true", "jobs/1?asCaptured=true", "export?format=csv" })
            Assert.DoesNotMatch(EightOfItsDigits, await rig.Http.GetStringAsync($"api/{path}"));
        Assert.Equal("", await Found(rig, "*4111*"));

        // The reading that does not see the number has no digit left on its paper.
        var starred = Bytes(Regex.Replace(job, "'[0-9]+'", digits => $"'{new string('*', digits.Length - 2)}'"));
        if (job == SpacedCard)
        {
            var png = await rig.Http.GetByteArrayAsync($"api/jobs/1/png?asCaptured={!foundAtFirst}");
            Assert.Equal(Receipt.Render(starred, codePage: "cp1252").ToPng(), png);
        }

        using var reprint = await rig.Http.PostAsync("api/jobs/1/reprint", null);
        Assert.Equal(foundAtFirst ? HttpStatusCode.Conflict : HttpStatusCode.OK, reprint.StatusCode);
        Assert.DoesNotMatch(EightOfItsDigits, await rig.Http.GetStringAsync("api/jobs"));
    }

    [Fact]
    public async Task A_masked_bundle_says_that_only_the_pdf_of_a_withheld_job_follows_its_reread()
    {
        await using var rig = await Rig.Start(new(), new() { Ocr = false, MaskCards = true });
        await rig.Print($"'4111111111111111' 0A {Total}");
        await rig.Post("api/reread?all=true&codePage=cp866");
        var path = scratch.Write("masked.zip", await rig.Http.GetByteArrayAsync("api/export?format=zip&mask=true"));

        using var bundle = new Bundle(path);
        Assert.Contains("as cp866 (the PDF; the text is as captured)", bundle.Lines(BundleFiles.Index).Last());
        Assert.Contains("reread as cp866, as its PDF", await Ok("jobs", "--id", "1", "--json", "--data", path));
        Assert.Empty(Verifier.CheckBundle(path).Single().Faults);
        Assert.EndsWith(": all jobs.", (string?)(await rig.Get("api/journal"))["entries"]![0]!["sentence"]);
    }

    [Fact]
    public async Task A_bundle_is_not_finished_if_its_jobs_were_reread_meanwhile()
    {
        await using var rig = await Rig.Start();
        await rig.Print(Total);
        var reader = new JobReader(rig.Archive, masksCards: false);
        using var writer = new BundleWriter(reader, TimeZoneInfo.Utc, new MemoryStream());
        writer.Add(reader.Get("1")!);
        await rig.Post("api/reread?all=true&codePage=cp866");
        Assert.Contains("Export it again", Assert.Throws<ArchiveException>(() => writer.Finish(CancellationToken.None)).Message);
    }

    [Fact]
    public async Task The_journal_words_rereads_and_warns_when_its_end_is_lost()
    {
        await using var rig = await Rig.Start();
        await rig.Print(Total);
        await rig.Post("api/reread?all=true&codePage=cp866");
        await rig.Post("api/reread?all=true&undo=true");
        await rig.Print(Total);
        var journal = await rig.Get("api/journal");
        Assert.StartsWith("Job 1 was put back to the code page and profile of capture", (string?)journal["entries"]![0]!["sentence"]);
        Assert.StartsWith("Job 1 was reread in code page cp866", (string?)journal["entries"]![1]!["sentence"]);
        Assert.Empty(journal["warnings"]!.AsArray());

        var last = (int)rig.Archive.Journal.Head.Sequence;
        await rig.Archive.Writer.Write(batch => batch.Db.GetCollection(Documents.Journal).Delete(last));
        Assert.StartsWith($"Jobs name journal entry {last},", (string?)(await rig.Get("api/journal"))["warnings"]![0]);
    }

    [Fact]
    public async Task Ocr_text_counts_only_while_the_current_reading_is_a_picture()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1D 76 30 00 01 00 08 00 FF*8 FF 0A");
        await rig.Archive.Index.SetOcr(await rig.Job(1), "espresso");
        Assert.Equal("1", await Found(rig, "espresso"));

        // The blank under the picture becomes a letter.
        await rig.Post("api/reread?all=true&codePage=cp1252");
        Assert.Equal("bytes", (string?)(await rig.Get("api/jobs/1"))["textSource"]);
        Assert.Equal("", await Found(rig, "espresso"));
        await rig.Post("api/reread?all=true&undo=true");
        Assert.Equal("1", await Found(rig, "espresso"));
    }

    [Fact]
    public async Task The_command_rereads_a_stopped_archive_and_refuses_a_bundle_and_the_centre()
    {
        Task<string> Do(params string[] arguments) => Ok([.. arguments, "--data", scratch["data"]]);
        var file = scratch.Write("a.bin", Bytes(Total));
        await Do("import", file, file);
        Assert.StartsWith("Would reread 1 job (job 2) as cp866.", await Do("reread", "--first", "2", "--code-page", "866", "--dry-run"));
        Assert.StartsWith("No job matches", await Do("reread", "tea", "--code-page", "866"));
        Assert.Contains("that is every job", await Do("reread", "--code-page", "866"));
        Assert.Contains("[reread as cp866] ИТОГО", await Do("jobs", "итого"));
        Assert.EndsWith("differs]\nêÆÄâÄ 12.50\n", await Do("jobs", "--id", "1", "--as-captured"));
        Assert.Contains("replaces an earlier reread of 1 job", await Do("reread", "--last", "1", "--profile", "generic-58"));

        await Do("export", "-o", scratch["all.zip"]);
        Assert.Contains("[reread as cp866] ИТОГО", await Ok("jobs", "итого", "--data", scratch["all.zip"]));
        Assert.Contains("A bundle cannot be changed", (await Run([], "reread", "--undo", "--data", scratch["all.zip"])).Error);
        Assert.Contains("The centre cannot be changed", (await Run([], "reread", "--undo", "--central", "env:UNSET")).Error);

        Assert.StartsWith("Undid the reread of 2 jobs", await Do("reread", "--undo"));
        Assert.StartsWith("No job matches", await Do("jobs", "итого"));
        Assert.StartsWith("Intact", await Do("verify"));
        Assert.Contains("knows nothing of earlier outages", (await Run([], "journal", "--outages", "--data", scratch["data"])).Error);
    }

    [Theory]
    [InlineData("n", 0)]
    [InlineData("y", 1)]
    public async Task On_a_terminal_the_command_asks_before_it_takes_every_job(string typed, int rereads)
    {
        await Ok("import", scratch.Write("a.bin", Bytes(Total)), "--data", scratch["data"]);
        var error = new StringWriter();
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(typed)), () => Stream.Null, TextWriter.Null, error);
        await Cli.Run(["reread", "--code-page", "cp866", "--data", scratch["data"]], terminal with { IsInteractive = true });
        Assert.Contains("takes every job", error.ToString());
        using var archive = ArchiveFolder.Open(scratch["data"], readOnly: true);
        Assert.Equal(rereads, archive.Journal.Rereads.Entries.Count());
    }

    [Fact]
    public async Task The_log_follows_a_rebuild_with_a_line_a_minute()
    {
        var sink = new Rig();
        var clock = new FakeTimeProvider();
        RebuildProgress? progress = null;
        var log = new RebuildLog(() => progress, clock, new LoggerConfiguration().WriteTo.Sink(sink).CreateLogger());
        foreach (var done in new long?[] { null, 100, 200, 300, null, null })
        {
            progress = done is null ? null : new(done.Value, 400);
            await log.Step(CancellationToken.None);
            clock.Advance(TimeSpan.FromSeconds(40));
        }

        Assert.Matches("^.*100 of 400.*\n.*300 of 400.*\n.*has ended $", sink.Log);
    }

    [Fact]
    public async Task The_log_names_a_block_that_keeps_failing_once_a_minute()
    {
        var sink = new Rig();
        var clock = new FakeTimeProvider();
        var log = new RebuildLog(() => null, clock, new LoggerConfiguration().WriteTo.Sink(sink).CreateLogger())
        {
            Failure = () => new("the ledger of jobs 1 to 256", new IOException("Bad page")),
        };
        for (var look = 0; look < 3; look++)
        {
            await log.Step(CancellationToken.None);
            clock.Advance(TimeSpan.FromSeconds(40));
        }

        Assert.Matches("^.*jobs 1 to 256.*Bad page.*\n.*jobs 1 to 256.*Bad page.*$", sink.Log);
    }
}
