using System.Text.Json.Nodes;
using static VirtualPrinter.Tests.CliTests;

namespace VirtualPrinter.Tests;

/// <summary>Pastes and packet captures, through the commands that read them.</summary>
public sealed class CaptureFileCliTests : IDisposable
{
    private const string Sale = "10 04 04|<72|1B 40 'Tea 2.50' 0A 1D 56 00|1D 49 42|<5F 'EPSON' 00";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>A packet a second, from noon. Packets are parted by "|", and a reply begins with "&lt;".</summary>
    private string Capture(string name, string spelled, string addresses = "192.0.2.1,192.0.2.2")
    {
        static string Packet(string part, int second) =>
            $"{(part[0] == '<' ? 'O' : 'I')} 2024-05-06T12:00:{second:00}Z\n0000 {Hex(Bytes(part.TrimStart('<')))}\n";
        var packets = spelled.Split('|').Select(Packet);
        var dump = scratch.Write(name + ".txt", string.Concat(packets));
        Tools.Run("text2pcap", "-D", "-t", "ISO", "-4", addresses, "-T", "50000,9100", dump, scratch[name]);
        return scratch[name];
    }

    private string TwoPrinters()
    {
        var second = Capture("b.pcapng", "1B 40 'Cake 3.00' 0A 1D 56 00", "192.0.2.1,192.0.2.3");
        Tools.Run("mergecap", "-a", "-w", scratch["two.pcapng"], Capture("a.pcapng", Sale), second);
        return scratch["two.pcapng"];
    }

    [FactWith(Tools.Pastes)]
    public async Task Every_example_paste_prints_the_same_receipt_and_says_how_it_was_read()
    {
        var (_, receipt, quiet) = await Run([], "render", Path.Combine(Tools.PastesFolder, "receipt.bin"));
        Assert.Contains("TOTAL 12.50", receipt);
        Assert.Empty(quiet);
        var pastes = Directory.GetFiles(Tools.PastesFolder).Where(path => Path.GetExtension(path) is not (".md" or ".bin")).ToList();
        Assert.NotEmpty(pastes);
        foreach (var paste in pastes)
        {
            var (code, text, notes) = await Run([], "render", paste);
            Assert.Equal((paste, 0, receipt), (paste, code, text));
            Assert.StartsWith("note: ", notes);
        }
    }

    [Theory]
    [InlineData("import a b --hex --binary", "--hex or --binary, not both")]
    [InlineData("import a b --as hex --binary", "--as or --binary, not both")]
    [InlineData("import a b --as klingon", "--as takes one of")]
    [InlineData("import a b --stream 1 --all-streams", "not both")]
    [InlineData("render a --stream 1", "not a packet capture")]
    [InlineData("decode a --streams", "not a packet capture")]
    [InlineData("send a --id 1", "Leave out the file")]
    [InlineData("send a --max-pause -1", "--max-pause takes 0 to")]
    public async Task A_clash_is_reported_once(string arguments, string message)
    {
        var words = arguments.Split(' ').Select(word => word is "a" or "b" ? scratch.Write(word, "Tea\n") : word);
        string[] data = arguments.StartsWith("import", StringComparison.Ordinal) ? ["--data", scratch["data"]] : [];
        var (code, _, error) = await Run([], [.. words, .. data]);
        Assert.Equal((2, 1), (code, error.Count('\n'.Equals)));
        Assert.Contains(message, error);
    }

    [FactWith("text2pcap")]
    public async Task Decode_shows_the_replies_between_the_commands()
    {
        var capture = Capture("sale.pcapng", Sale);
        Assert.Matches(
            @"0  10 04 04 .*\n +<-  72 +reply .*paper out.*at 1\.000 s\n +3  1B 40 (.*\n)+.*1D 49 42 .*\n +<-  5F .*""EPSON""",
            await Ok("decode", capture)
        );
        var (_, json, _) = await Run(await File.ReadAllBytesAsync(capture), "decode", "-", "--json");
        var replies = JsonNode.Parse(json)!["replies"]!.AsArray();
        Assert.Equal(["3 1000 72", "20 4000 5F 45 50 53 4F 4E 00"], replies.Select(r => $"{r!["offset"]} {r["atMs"]} {r["hex"]}"));
    }

    [FactWith("text2pcap", "mergecap")]
    public async Task An_unclear_choice_lists_the_conversations()
    {
        var capture = TwoPrinters();
        var (code, _, error) = await Run([], "render", capture);
        Assert.Equal(2, code);
        Assert.Contains(await Ok("decode", capture, "--streams"), error);
        var streams = JsonNode.Parse(await Ok("decode", capture, "--streams", "--json"))!["streams"]!.AsArray();
        Assert.Equal(2, streams.Count);
        Assert.Equal("Cake 3.00", (await Ok("render", capture, "--stream", $"{streams[1]!["number"]}")).Trim());
        Assert.Equal(2, (await Run([], "render", capture, "--stream", "99")).Code);
    }

    [FactWith("text2pcap")]
    public async Task A_capture_may_be_larger_than_any_other_file()
    {
        // A pcapng reader skips a block of a type that it does not know.
        var filler = new byte[64 << 10];
        BitConverter.TryWriteBytes(filler, 0x80000001);
        BitConverter.TryWriteBytes(filler.AsSpan(4), filler.Length);
        BitConverter.TryWriteBytes(filler.AsSpan(^4), filler.Length);
        var capture = Capture("large.pcapng", Sale);
        await using (var file = new FileStream(capture, FileMode.Append))
            while (file.Length <= CaptureFiles.StreamFile.LargestBytes)
                await file.WriteAsync(filler);
        Assert.Contains("Tea 2.50", await Ok("render", capture));
        Assert.Contains("Imported 1 job", await Ok("import", capture, "--data", scratch["data"]));
    }

    [FactWith("text2pcap")]
    public async Task The_exit_code_of_a_replay_says_whether_replies_differ()
    {
        await using var rig = await Rig.Start(new() { Profile = "tm-t88v" });
        string[] send = ["send", "--to", $"tcp://{rig.Tcp}", "--max-pause", "0", "--wait", "60"];
        var (code, report, _) = await Run([], [.. send, Capture("out.pcapng", Sale)]);
        Assert.Equal(1, code);
        Assert.Matches("recorded  72 .*paper out\n  now       12 .*paper ok\nReplies: 1 as recorded, 1 different", report);
        Assert.Contains("2 as recorded, 0 different", await Ok([.. send, Capture("ok.pcapng", Sale.Replace("<72", "<12"))]));
        Assert.Equal(["Tea 2.50", "Tea 2.50"], rig.Texts());
    }

    [FactWith("text2pcap", "mergecap")]
    public async Task Import_keeps_a_captures_time_and_replies_and_the_job_replays()
    {
        Task<string> Do(params string[] arguments) => Ok([.. arguments, "--data", scratch["data"]]);
        Assert.Contains("Imported 2 jobs from 1 file", await Do("import", TwoPrinters(), "--all-streams"));
        var job = JsonNode.Parse(await Do("jobs", "--id", "1", "--json"))!;
        Assert.StartsWith("2024-05-06T12:00:0", $"{job["capturedAt"]}");

        await using var rig = await Rig.Start(new() { Profile = "tm-t88v" });
        string[] send = ["send", "--to", $"tcp://{rig.Tcp}", "--max-pause", "0", "--wait", "60"];
        var (code, report, _) = await Run([], [.. send, "--id", "1", "--data", scratch["data"]]);
        Assert.Equal(1, code);
        Assert.Matches("recorded  72 .*\n  now       12 ", report);
        Assert.Equal(["Tea 2.50"], rig.Texts());
    }

    [FactWith("text2pcap")]
    public async Task A_replay_does_not_await_a_late_reply_to_the_job_before()
    {
        await using var rig = await Rig.Start(new() { Profile = "tm-t88v" });
        await Ok("import", Capture("late.pcapng", "<00|1B 40 'Tea' 0A 10 04 04|<12"), "--data", scratch["data"]);
        var report = await Ok("send", "--id", "1", "--data", scratch["data"], "--to", $"tcp://{rig.Tcp}", "--max-pause", "0");
        Assert.Contains("1 as recorded, 0 different, 0 missing, 0 extra", report);
    }

    [FactWith("text2pcap", "mergecap")]
    public async Task The_import_route_takes_a_stream_and_a_form()
    {
        await using var rig = await Rig.Start();
        var capture = TwoPrinters();
        var second = JsonNode.Parse(await Ok("decode", capture, "--streams", "--json"))!["streams"]![1]!["number"];
        await rig.Post($"api/import?stream={second}", await File.ReadAllBytesAsync(capture));
        await rig.Post("api/import?as=hex", "41 42 0A"u8.ToArray());
        await rig.Post("api/import?as=binary", "41 42 0A\n"u8.ToArray());
        Assert.Equal(["Cake 3.00", "AB", "41 42 0A"], rig.Texts());
    }
}
