namespace VirtualPrinter.Tests;

public sealed class DoctorTests : IDisposable
{
    private const string First = """{ "ocr": false, "printers": [{ "tcp": "127.0.0.1:0", "idle": 3 }] }""";
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("\"ocr\": false", "/* tidied */ \"ocr\":false", "awaits a restart")]
    [InlineData("3 }]", "4 }], \"maskCards\": true", "in maskCards, printers.default.idle. A restart applies them")]
    [InlineData("\"tcp\"", "\"tpc\"", "could not start again")]
    public async Task An_edited_config_file_is_told_by_its_keys(string old, string edited, string expected)
    {
        var started = Write(First);
        await using var rig = await Rig.Start(started.Printers[0], started);
        await File.WriteAllTextAsync(path, First.Replace(old, edited, StringComparison.Ordinal));
        var findings = (await rig.Get("api/doctor"))["findings"]!.AsArray();
        Assert.Contains(expected, string.Join('\n', findings.Select(finding => finding!["text"])));
    }

    [Fact]
    public void A_file_that_the_service_never_read_is_compared_by_the_keys_that_it_sets()
    {
        var running = Write(First) with { MaskCards = true };
        var report = new DoctorReport([], null, new RunSettings(running, null).Values);
        Assert.Equal(Severity.Note, ConfigDrift.OfOtherFile(path, report).Severity);
        Write(First.Replace(":0", ":1", StringComparison.Ordinal));
        Assert.Contains("differs from it in printers.default.tcp. A restart with that file", ConfigDrift.OfOtherFile(path, report).Text);
    }

    private ServiceConfig Write(string json)
    {
        File.WriteAllText(path, json);
        return ServiceConfig.Load(path);
    }
}
