using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

public class ConversationTests
{
    private const string Sale = "41 0A 1D 56 00";

    private static Task<JsonNode> Of(Rig rig, int job) => rig.Get($"api/jobs/{job}/conversation");

    /// <summary>Such as "0 in 10 04 01" and "5 out 16 x9 printer".</summary>
    private static string[] Lines(JsonNode conversation, string list = "events") => [.. conversation[list]!.AsArray().Select(Line)];

    private static string Line(JsonNode? e)
    {
        var repeats = e!["repeats"] is { } count ? $" x{count}" : "";
        var due = e["due"] is null ? "" : " due";
        return $"{e["atMs"] ?? "?"} {e["direction"]} {e["hex"]}{repeats}{due} {e["source"]}".TrimEnd();
    }

    /// <summary>As a client reads it that knows only "direction" and "hex".</summary>
    private static string Side(JsonNode conversation, string direction) =>
        string.Join(' ', conversation["events"]!.AsArray().Where(e => (string)e!["direction"]! == direction).Select(e => e!["hex"]));

    private static Task<IReadOnlyList<StoredJob>> Import(Rig rig, DateTime? began, params (int? Ms, Direction Way, string Spelled)[] parts)
    {
        var exchanges = parts.Select(part => new Exchange(part.Ms * TimeSpan.FromMilliseconds(1), part.Way, Bytes(part.Spelled)));
        return new Panel(rig.Printer, []).Import(new Conversation([.. exchanges], began), "till.pcap", PowerOn());
    }

    private static TimeSpan Ms(int count) => TimeSpan.FromMilliseconds(count);

    [Fact]
    public async Task Replies_and_pauses_are_kept_and_proved()
    {
        var clock = new FakeTimeProvider(Jobs.Noon);
        await using var rig = await Rig.Start(clock: clock);
        using var till = await rig.Connect();
        var status = await till.Ask("10 04 01");
        clock.Advance(Ms(250));
        var paper = await till.Ask($"{Sale} 1D 72 01");
        await till.Finish();

        var conversation = await Of(rig, 1);
        Assert.Equal(["0 in 10 04 01", $"0 out {status}", $"250 in {Sale} 1D 72 01", $"250 out {paper}"], Lines(conversation));
        Assert.Equal([0, 3, 3, 11], conversation["events"]!.AsArray().Select(e => (int)e!["offset"]!));
        Assert.Equal(Jobs.Noon, (DateTime)conversation["began"]!);
        Assert.Null(conversation["note"]);

        await rig.Archive.Edit(1, "entry", entry => entry.AsString.Replace($" out {status}", " out 7E"));
        Assert.False(rig.Archive.Verify().Intact);
        Assert.False((await rig.Http.GetAsync("api/jobs/1/conversation")).IsSuccessStatusCode);
    }

    [FactWith("tshark")]
    public async Task Wireshark_follows_the_download()
    {
        await using var rig = await Rig.Start();
        (int?, Direction, string)[] polls = [(0, Direction.In, "10 04 01"), (0, Direction.Out, "16")];
        await Import(rig, Jobs.Noon, [.. Enumerable.Repeat(polls, 9).SelectMany(round => round), (700, Direction.In, "'x'*3000 0A")]);
        using var scratch = new Scratch();
        var file = scratch.Write("job.pcapng", await rig.Http.GetByteArrayAsync("api/jobs/1/pcapng"));

        // The printer's side is indented.
        var followed = Tools.Run("tshark", "-r", file, "-q", "-z", "follow,tcp,raw,0").Split('\n');
        var data = followed
            .Where(line => line.Trim().All(char.IsAsciiHexDigit))
            .ToLookup(line => line.StartsWith('\t'), line => line.Trim());
        Assert.Equal(rig.Archive.Raw(rig.Jobs()[0]), Convert.FromHexString(string.Concat(data[false])));
        Assert.Equal(Bytes("16*9"), Convert.FromHexString(string.Concat(data[true])));
        var times = Tools.Run("tshark", "-r", file, "-Y", "tcp.len > 1000", "-T", "fields", "-e", "frame.time_epoch");
        Assert.StartsWith($"{new DateTimeOffset(Jobs.Noon).ToUnixTimeSeconds()}.700", times);
    }

    [Fact]
    public async Task A_reply_that_waits_for_its_own_job_is_due_and_is_in_no_later_job()
    {
        await using var rig = await Rig.Start(clock: new FakeTimeProvider(Jobs.Noon));
        using var till = await rig.Connect();
        var paper = await till.Ask($"{Sale} 1D 72 01 42 0A");
        await till.Finish();
        Assert.Equal([$"0 in {Sale} 1D 72 01", $"0 out {paper} due"], Lines(await Of(rig, 1)));
        Assert.Equal(["0 in 42 0A"], Lines(await Of(rig, 2)));
        Assert.Empty(Lines(await Of(rig, 2), "before"));

        var download = await rig.Post("api/inspect", await rig.Http.GetByteArrayAsync("api/jobs/1/pcapng"));
        Assert.Equal(paper, Side(download, "out"));
    }

    [Fact]
    public async Task Repeated_polls_are_folded_and_lose_no_byte()
    {
        await using var rig = await Rig.Start(clock: new FakeTimeProvider(Jobs.Noon));
        var sent = string.Concat(Enumerable.Repeat("10 04 01 10 04 04 ", 1000)) + Sale;
        var heard = await rig.Print(sent);
        var conversation = await Of(rig, 1);
        Assert.Equal(sent, Side(conversation, "in"));
        Assert.Equal(heard, Side(conversation, "out"));
        Assert.InRange(rig.Jobs()[0].Facts.Conversation!.Length, 1, 1500);
    }

    [Fact]
    public async Task Polls_that_went_into_no_job_stand_before_the_next()
    {
        var clock = new FakeTimeProvider(Jobs.Noon);
        await using var rig = await Rig.Start(new() { Idle = 2 }, clock: clock);
        using var till = await rig.Connect();
        var status = "";
        for (var poll = 0; poll < 20; poll++)
        {
            status = await till.Ask("10 04 01");
            clock.Advance(Ms(3000));
        }

        await till.Send(Sale);
        await till.Finish();
        var conversation = await Of(rig, 1);
        Assert.Equal(["-60000 in 10 04 01 x20", $"-3000 out {status} x20"], Lines(conversation, "before"));
        Assert.Equal([$"0 in {Sale}"], Lines(conversation));
    }

    [Fact]
    public async Task A_long_conversation_is_cut_and_says_so()
    {
        await using var rig = await Rig.Start();
        var sent = string.Concat(Enumerable.Range(0, 400).Select(line => $"'Line {line}' 0A 10 04 01 "));
        await rig.Print(sent);
        var conversation = await Of(rig, 1);
        Assert.Equal(Hex(Bytes(sent)), Side(conversation, "in"));
        Assert.Contains("cut at its limit", (string)conversation["note"]!);
        Assert.Contains("replies were not kept", (string)conversation["note"]!);
    }

    [Fact]
    public async Task An_LPD_host_hears_no_reply_so_none_is_recorded()
    {
        await using var rig = await Rig.Start(new() { Lpd = "127.0.0.1:0" });
        using var host = await Till.Connect(rig.Port("lpd"));
        Assert.Equal("00 00 00", await host.Ask($"02 'raw' 0A 03 '11 dfA001host' 0A 10 04 01 {Sale} 1D 72 01 00", 3));
        Assert.Equal($"10 04 01 {Sale} 1D 72 01", Side(await Of(rig, 1), "in"));
        Assert.Equal("", Side(await Of(rig, 1), "out"));
    }

    [Fact]
    public async Task A_real_printers_replies_are_kept_as_its_own()
    {
        using var real = new TcpListener(IPAddress.Loopback, 0);
        real.Start();
        await using var rig = await Rig.Start(new() { Forward = $"tcp://{real.LocalEndpoint}", Idle = 60 });
        using var till = await rig.Connect();
        await till.Send("41 0A 10 04 01");
        using (var printer = new Till(await real.AcceptSocketAsync()))
        {
            await printer.Read(5);
            await printer.Send("1A");
            Assert.Equal("1A", await till.Read(1));
            till.Socket.Shutdown(SocketShutdown.Send);
            await printer.ReadToEnd();
        }

        await rig.Job(1);
        Assert.EndsWith("out 1A printer", Lines(await Of(rig, 1))[^1]);
    }

    [Fact]
    public async Task A_job_without_one_gives_its_bytes_and_says_so()
    {
        await using var rig = await Rig.Start();
        await rig.Archive.Add(Sale);
        var conversation = await Of(rig, 1);
        Assert.Equal([$"0 in {Sale}"], Lines(conversation));
        Assert.False((bool)conversation["recorded"]!);
        Assert.StartsWith("No conversation was recorded", (string)conversation["note"]!);
    }

    [Fact]
    public async Task Masking_withholds_it_and_no_card_number_enters_an_entry()
    {
        await using var rig = await Rig.Start();
        await Import(rig, null, (0, Direction.In, "'VISA 4111111111111111' 0A"), (5, Direction.Out, "5F '4111111111111111' 00"));
        Assert.Equal("0 in 22|omitted", rig.Jobs()[0].Facts.Conversation);
        var refusal = (await rig.Http.GetAsync("api/jobs/1/raw?mask=true")).StatusCode;
        Assert.NotEqual(HttpStatusCode.OK, refusal);
        Assert.Equal(refusal, (await rig.Http.GetAsync("api/jobs/1/conversation?mask=true")).StatusCode);
        Assert.Equal(refusal, (await rig.Http.GetAsync("api/jobs/1/pcapng?mask=true")).StatusCode);
    }

    [Fact]
    public async Task An_import_gives_each_job_its_part_and_its_time()
    {
        await using var rig = await Rig.Start();
        await Import(
            rig,
            Jobs.Noon,
            (100, Direction.In, $"{Sale} 1D 72 01"),
            (900, Direction.Out, "00"),
            (60_000, Direction.In, "1B 40"),
            (60_005, Direction.In, Sale)
        );
        Assert.Equal([$"0 in {Sale} 1D 72 01", "800 out 00 printer"], Lines(await Of(rig, 1)));
        Assert.Equal([$"0 in 1B 40 {Sale}"], Lines(await Of(rig, 2)));
        Assert.Equal(Jobs.Noon.AddMilliseconds(100), (DateTime)(await rig.Get("api/jobs/1"))["capturedAt"]!);
        Assert.Equal(Jobs.Noon.AddMinutes(1), (DateTime)(await rig.Get("api/jobs/2"))["capturedAt"]!);
    }

    [Fact]
    public async Task A_real_printers_open_cover_is_not_described_as_no_trouble()
    {
        await using var rig = await Rig.Start();
        await Import(rig, null, (0, Direction.In, "41 0A 10 04 02"), (5, Direction.Out, "16"));
        Assert.Contains("cover open", (string)(await Of(rig, 1))["events"]![1]!["meaning"]!);
    }

    [Fact]
    public async Task A_capture_without_times_is_given_none()
    {
        await using var rig = await Rig.Start();
        await Import(rig, null, (null, Direction.In, Sale), (null, Direction.Out, "00"));
        Assert.Equal([$"? in {Sale}", "? out 00 printer"], Lines(await Of(rig, 1)));
        Assert.Null((await rig.Get("api/jobs/1"))["capturedAt"]);
    }

    [Fact]
    public async Task Traffic_names_the_jobs_that_its_bytes_went_into()
    {
        await using var rig = await Rig.Start(clock: new FakeTimeProvider(Jobs.Noon));
        await rig.Print("10 04 01");
        await rig.Print(Sale);
        await rig.Print($"{Sale} {Sale}");
        var reads = (await rig.Get("api/traffic"))["traffic"]!.AsArray().Where(entry => (string)entry!["kind"]! == "in");
        Assert.Equal(["-", "1-", "2-3"], reads.Select(entry => $"{entry!["job"]}-{entry["lastJob"]}"));
    }

    [Fact]
    public void Any_capture_gives_each_job_a_bounded_conversation_that_covers_its_bytes()
    {
        string[] pieces = ["10 04 01", "10 04 04", "1D 72 01", "1B 40", "41 0A", Sale, $"{Sale} 10 04 01", "'x'*50 0A", "1D"];
        var random = new Random(1);
        for (var round = 0; round < 40 * int.Parse(Environment.GetEnvironmentVariable("VPRINTER_FUZZ") ?? "1"); round++)
        {
            List<RecordedPart> parts = [];
            var at = TimeSpan.Zero;
            for (var run = 0; run < 30; run++)
            {
                var piece = Bytes(pieces[random.Next(pieces.Length)]);
                var reply = new byte[random.GetItems([0, 1, 1, 40, 2000], 1)[0]];
                for (var repeats = random.GetItems([1, 1, 9, 30], 1)[0]; repeats > 0; repeats--)
                {
                    at += Ms(random.Next(40));
                    parts.Add(new(at, IsReply: false, piece));
                    parts.Add(new(at, IsReply: true, reply));
                }
            }

            new CaptureImport(new(parts, Jobs.Noon), new(Jobs.Noon, "default", "import", "fuzz"), Check).Split(PowerOn());
        }

        void Check(JobDraft draft)
        {
            var text = draft.Read().Facts.Conversation!;
            Assert.InRange(text.Length, 0, JobConversation.MostCharacters + 50);
            Assert.Equal(text, JobConversation.Parse(text, draft.Bytes.Length)?.Write());

            // Damaged text is refused, or still covers the job's bytes.
            var damaged = text.Insert(random.Next(text.Length + 1), random.GetItems(["|", " ", "*", "-", "9", "99999999999", "in"], 1)[0]);
            if (JobConversation.Parse(damaged, draft.Bytes.Length) is { } parsed)
                Assert.Equal(draft.Bytes.Length, parsed.Steps.Sum(step => step.Length));
        }
    }
}
