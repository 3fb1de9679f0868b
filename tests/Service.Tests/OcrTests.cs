using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>OCR with a shell script in Tesseract's place, and with the real one where its habits matter.</summary>
public sealed class OcrTests : IDisposable
{
    private const string Picture = "1D 76 30 00 01 00 08 00 FF*8";
    private const string TallPicture = "1D 76 30 00 01 00 C8 00 FF*200";

    /// <summary>Byte 23 of a PNG is the low byte of its height, which for the tall picture is 200 and two margins.</summary>
    private const string IsTall = "[ $(od -An -tu1 -j23 -N1) = 232 ]";

    private readonly Scratch scratch = new();
    private readonly FakeTimeProvider clock = new();
    private readonly LocalArchive archive;
    private int searches;

    public OcrTests() => archive = new MemoryDisk().Open(clock);

    public void Dispose()
    {
        archive.Dispose();
        scratch.Dispose();
    }

    private IEnumerable<string?> Results() => archive.Walk(null, 1).Select(job => job.Ocr?.Trim());

    private void TesseractDoes(string script) => scratch.Write("script", script);

    private OcrWorker Worker(int patienceSeconds = 120)
    {
        // Written by another process: a file that this one holds open while any test forks cannot be run.
        var program = scratch["tesseract"];
        Tools.Run("sh", "-c", $"printf '#!/bin/sh\\n. {scratch["script"]}\\n' > {program}; chmod +x {program}");
        Tesseract Find()
        {
            searches++;
            return new(program, "eng") { Patience = TimeSpan.FromSeconds(patienceSeconds) };
        }

        return new(archive, isOn: true, Find, new(), Logger.None);
    }

    [TheoryWith(Tools.Linux)]
    [InlineData("echo Half; exit 1", "exit code 1")]
    [InlineData("kill -9 $$", "exit code 137")]
    [InlineData(@"printf '\377\376'", "not text")]
    [InlineData(@"printf 'a\0b'", "not text")]
    [InlineData("exit 0", "no text in a sample")]
    public async Task A_broken_Tesseract_is_reported_and_its_pictures_are_read_once_it_is_mended(string script, string reason)
    {
        await archive.Add(Picture);
        TesseractDoes(script);
        var worker = Worker();
        await worker.Step(default);
        Assert.Contains(reason, worker.Warning);
        Assert.Contains(reason, worker.Reason);
        Assert.Equal([null], Results());
        Assert.Equal(0, archive.OcrThrough);

        TesseractDoes("echo Tea");
        await worker.Step(default);
        Assert.Equal(["Tea"], Results());
        Assert.Null(worker.Warning);
    }

    [FactWith(Tools.Linux)]
    public async Task One_that_hangs_is_given_up()
    {
        await archive.Add(Picture);
        TesseractDoes("sleep 600");
        var worker = Worker(patienceSeconds: 1);
        await worker.Step(default);
        Assert.Contains("did not finish", worker.Warning);
        Assert.Equal([null], Results());
    }

    [TheoryWith("tesseract")]
    [InlineData("xyz")]
    [InlineData("eng+xyz")]
    public async Task A_missing_language_shows_in_the_log_the_health_check_and_the_note(string language)
    {
        await using var rig = await Rig.Start(config: new() { OcrLanguage = language });
        await rig.Print(Picture);
        const string Reason = "Tesseract lacks the language xyz";
        await Eventually(async () => (await rig.Get("healthz")).ToJsonString().Contains(Reason));
        Assert.Contains(Reason, rig.Log);
        Assert.Contains(Reason, (string?)(await rig.Get("api/jobs/1"))["textNote"]);
        Assert.Null((await rig.Job(1)).Ocr);
    }

    [FactWith("tesseract")]
    public async Task A_picture_without_text_is_recorded_as_that()
    {
        await archive.Add("1D 76 30 00 01 00 08 00 00*7 01");
        var worker = new OcrWorker(archive, isOn: true, () => new(Tesseract.Find()!, "eng"), new(), Logger.None);
        await worker.Step(default);
        Assert.Equal([""], Results());
    }

    [FactWith(Tools.Linux)]
    public async Task A_picture_that_always_fails_holds_up_nothing_and_is_not_forgotten()
    {
        await archive.Add(TallPicture);
        await archive.Add(Picture);
        TesseractDoes($"{IsTall} && exit 1; echo Tea");
        var worker = Worker();
        await worker.Step(default);
        Assert.Equal([null, "Tea"], Results());
        Assert.StartsWith("OCR failed on job 1 (", worker.Warning);
        Assert.Equal(0, archive.OcrThrough);

        for (var retry = 0; retry < 2; retry++)
        {
            clock.Advance(TimeSpan.FromMinutes(1));
            await worker.Step(default);
        }

        Assert.Equal(2, archive.OcrThrough);
        Assert.Equal(1, searches);

        TesseractDoes("echo Cake");
        await Worker().Step(default);
        Assert.Equal(["Cake", "Tea"], Results());
    }

    [FactWith(Tools.Linux)]
    public async Task A_damaged_job_is_named_and_passed()
    {
        await archive.Add(Picture);
        await archive.Add(Picture);
        await archive.Edit(1, "raw", _ => LiteDB.BsonValue.Null);
        TesseractDoes("echo Tea");
        var worker = Worker();
        await worker.Step(default);
        Assert.Equal([null, "Tea"], Results());
        Assert.StartsWith("OCR failed on job 1 (", worker.Warning);
    }

    [FactWith(Tools.Linux)]
    public async Task Empty_results_of_an_earlier_version_get_one_more_try()
    {
        await archive.Index.SetOcr(await archive.Add(Picture), "");
        await archive.Index.SetOcr(await archive.Add(TallPicture), "");
        archive.AdvanceOcr(2);
        TesseractDoes($"{IsTall} || echo Tea");
        await Worker().Step(default);
        Assert.Equal(["Tea", ""], Results());

        TesseractDoes("echo Cake");
        await Worker().Step(default);
        Assert.Equal(["Tea", ""], Results());
    }
}
