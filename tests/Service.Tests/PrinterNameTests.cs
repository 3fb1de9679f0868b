using System.Net.Sockets;
using System.Text;

namespace VirtualPrinter.Tests;

public sealed class PrinterNameTests
{
    // The expected forms are those of Python's unicodedata.
    [Theory]
    [InlineData("Ku\u0308che", "K\u00FCche")]
    [InlineData("e\u0302\u0323", "\u1EC7")]
    [InlineData("\u00EA\u0323", "\u1EC7")]
    [InlineData("a\u0305\u0301", "a\u0305\u0301")]
    [InlineData("\u110C\u116E\u1107\u1161\u11BC", "\uC8FC\uBC29")]
    [InlineData("\u30CF\u3099", "\u30D0")]
    [InlineData("\u212B\uF900", "\u00C5\u8C48")]
    [InlineData("\u0958", "\u0915\u093C")]
    [InlineData("\u0995\u09C7\u09BE", "\u0995\u09CB")]
    public void NamesAreKeptInNormalFormC(string typed, string kept) => Assert.Equal(kept, new PrinterConfig { Name = typed }.Name);

    [Theory]
    [InlineData("रसोई 2")]
    [InlineData("ห้องครัว")]
    [InlineData("\u0686\u0627\u06CC\u200C\u062E\u0627\u0646\u0647")]
    [InlineData("𠮷野家・レジ")]
    [InlineData("till-1_a.")]
    public void AnyScriptMayNameAPrinterButNotASite(string name)
    {
        Assert.Null(Record.Exception(new PrinterConfig { Name = name }.Check));
        Assert.Throws<InputException>(new ServiceConfig { Site = name + "ü" }.CheckForServing);
    }

    [Theory]
    [InlineData("", "1 to 64")]
    [InlineData("a/b", "\"/\"")]
    [InlineData("a\\b", "\"\\\"")]
    [InlineData("a:b", "\":\"")]
    [InlineData("..", "must start")]
    [InlineData("\u0308a", "must start")]
    [InlineData("a\nb", "U+000A")]
    [InlineData("a\u202Eb", "U+202E")]
    [InlineData("a\u200Db", "U+200D")]
    [InlineData("\u3164", "U+3164")]
    [InlineData("bar ", "single spaces")]
    public void ControlBidiAndPathCharactersAreRefused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(new PrinterConfig { Name = name }.Check).Message);

    [Fact]
    public void TwoSpellingsAreOneName()
    {
        var config = new ServiceConfig { Printers = [new() { Name = "Küche" }, new() { Name = "KU\u0308CHE" }] };
        Assert.Contains("two are named", Assert.Throws<InputException>(config.CheckForServing).Message);
    }

    [Fact]
    public async Task StoredLogosAndJobsKeepTheirPrinterOverARestart()
    {
        var disk = new MemoryDisk();
        await using (var before = await Rig.Start(new() { Name = "厨房 Ku\u0308che" }, disk: disk))
        {
            await before.Print("1C 71 01 01 00 01 00 FF*8");
            await before.Print("Soup\n");
        }

        await using var after = await Rig.Start(new() { Name = "厨房 Küche" }, disk: disk);
        Assert.Single((await after.Get("api/printers"))["printers"]![0]!["logos"]!.AsArray());
        Assert.Equal("厨房 Küche", after.Jobs()[^1].Facts.Printer);
    }

    [Theory]
    [InlineData("Küche 2", "KU\u0308CHE 2")]
    [InlineData("Кухня", "кУХНЯ")]
    [InlineData("Πάγκος", "ΠΆΓΚΟΣ")]
    [InlineData("厨房", "厨房")]
    public async Task ANameWorksWhereverItGoes(string name, string typed)
    {
        await using var rig = await Rig.Start(new() { Name = name, Lpd = "127.0.0.1:0" });
        await rig.Print("Soup\nTOTAL 4.50\n");
        var job = await rig.Job(1);
        var asked = Uri.EscapeDataString(typed);

        Assert.Equal(name, (string?)(await rig.Get($"api/printers/{asked}"))["name"]);
        Assert.Equal(name, (string?)(await rig.Get($"api/jobs?printer={asked}"))["jobs"]![0]!["printer"]);
        Assert.Subset(SearchKeys.Of(job).ToHashSet(), new JobQuery { Printer = typed }.Keys().ToHashSet());
        Assert.Equal(name, (string?)(await rig.Get($"api/report?printer={asked}"))["printers"]![0]!["printer"]);
        Assert.NotEmpty((await rig.Get($"api/traffic?printer={asked}"))["traffic"]!.AsArray());
        Assert.Contains($"vprinter_printer_online{{printer=\"{name}\"}} 1", await rig.Http.GetStringAsync("metrics"));

        using var lpq = new TcpClient();
        await lpq.ConnectAsync(rig.Port("lpd"));
        await lpq.GetStream().WriteAsync(Encoding.UTF8.GetBytes($"\u0003{name}\n"));
        using var answer = new StreamReader(lpq.GetStream());
        Assert.StartsWith($"{name} is ", await answer.ReadLineAsync());
    }
}
