using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>Reprints: their links, their mark, and the jobs that a real printer missed.</summary>
public sealed class CopyTests
{
    private const string Missed = "api/printers/default/missed";

    internal static string Sale(string item) => $"1B 40 1B 70 00 19 19 '{item}' 0A 'TOTAL 2.50' 0A 1D 56 00";

    /// <summary>A service whose real printer was off for these sales, and the address where that is expected back.</summary>
    internal static async Task<(Rig Rig, string Real)> AfterOutage(params string[] items)
    {
        string url;
        using (var gone = new RealPrinter())
            url = gone.Url;
        var rig = await Rig.Start(new() { Forward = url });
        foreach (var item in items)
            await rig.Print(Sale(item));
        return (rig, url["tcp://".Length..]);
    }

    internal static async Task<Rig> BringBack(Rig rig, string real)
    {
        var back = await Rig.Start(new() { Tcp = real });
        await Eventually(() => rig.Printer.Forwarder!.Fault is null);
        return back;
    }

    internal static string[] Items(Rig rig) => [.. rig.Texts().Select(text => text.Split('\n')[0])];

    private static async Task<string> Refusal(Rig rig, string path, HttpStatusCode status)
    {
        using var answer = await rig.Http.PostAsync(path, null);
        Assert.Equal(status, answer.StatusCode);
        return $"{JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["detail"]}";
    }

    [Fact]
    public async Task A_copy_and_its_original_name_each_other_also_in_a_bundle()
    {
        await using var rig = await Rig.Start();
        await rig.Print(Sale("Tea"));
        Assert.Empty((await rig.Get("api/jobs/1"))["reprints"]!.AsArray());
        var copy = (await rig.Post("api/jobs/1/reprint?mark=true"))["jobs"]![0]!;
        Assert.Equal("*** COPY ***\nTea\nTOTAL 2.50\n", $"{copy["text"]}");
        Assert.Equal(("1", 0), ($"{copy["copyOf"]}", (int)copy["pulses"]!));
        Assert.Contains("\"copyOf\":1", rig.Jobs()[1].Entry);
        var reprint = (await rig.Get("api/jobs"))["jobs"]![1]!["reprints"]!.AsArray().Single()!;
        Assert.Equal(("2", true), ($"{reprint["copies"]![0]}", (bool)reprint["marked"]!));
        Assert.Equal("2.50", $"{(await rig.Get("api/report"))["days"]![0]!["total"]}");

        using var scratch = new Scratch();
        await File.WriteAllBytesAsync(scratch["all.zip"], await rig.Http.GetByteArrayAsync("api/export?format=zip"));
        using var bundle = new Bundle(scratch["all.zip"]);
        Assert.Equal(["2"], bundle.ReprintsOf(bundle.Jobs[0]).Single().Copies);
    }

    [Theory]
    [InlineData("generic-80", "1B 40 1B 74 11 1B 61 01 88 92 8E 83 8E 0A 1D 56 00")]
    [InlineData("generic-80", "1B 40 1D 28 4C 0C 00 30 70 30 01 01 31 08 00 02 00 FF 81 1D 28 4C 02 00 30 32 1D 56 00")]
    [InlineData("generic-80", "1B 4C 'Page' 0C 1D 56 00")]
    [InlineData("tsp650", "1B 40 07 'Tea' 0A 1B 64 03")]
    [InlineData("tsp100", "1B 2A 72 41 1B 2A 72 50 30 00 62 02 00 FF 81 62 02 00 0F F0 1B 2A 72 42")]
    [InlineData("generic-80", "1B 2A 72 52 1B 2A 72 41 1B 2A 72 50 30 00 62 02 00 FF 81 62 02 00 0F F0 1B 2A 72 42")]
    public void The_mark_goes_above_the_same_dots(string profile, string spelled)
    {
        var start = JobStart.PowerOn(BuiltIn.Profiles.Load(profile));
        var plain = new Receipt(Bytes(spelled), start);
        var marked = new Receipt(CopyMark.AddTo(Bytes(spelled), start), start);
        var below = Rasterizer.Draw(plain.List).Black;
        var whole = Rasterizer.Draw(marked.List).Black;
        var markBytes = (whole.Height - below.Height) * whole.Stride;
        Assert.Contains(whole.Bits[..markBytes], dots => dots != 0);
        Assert.Equal(below.Bits, whole.Bits[markBytes..]);
        Assert.Equal(plain.Cuts, marked.Cuts);
        Assert.Equal(plain.Diagnostics.Select(found => found.Code), marked.Diagnostics.Select(found => found.Code));
    }

    [Fact]
    public async Task Each_sheet_of_an_ePOS_job_is_marked()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        await till.Send("<pulse/>" + EposTill.Receipt("Tea") + EposTill.Receipt("Cake"));
        var copy = (await rig.Post("api/jobs/1/reprint?mark=1"))["jobs"]![0]!;
        Assert.Matches(@"(?s)^\*\*\* COPY \*\*\*\nTea\n.*\*\*\* COPY \*\*\*\nCake\n", $"{copy["text"]}");
        Assert.Empty(copy["diagnostics"]!.AsArray());
    }

    [Fact]
    public async Task A_job_that_prints_nothing_is_not_marked()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1B 70 00 19 19");
        Assert.Contains("cannot be marked", await Refusal(rig, "api/jobs/1/reprint?mark=true", HttpStatusCode.Conflict));
    }

    [Fact]
    public async Task A_reprint_that_names_no_original_is_matched_by_its_bytes()
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
        {
            (string Transport, string Spelled)[] jobs =
            [
                ("tcp", Sale("Tea")),
                ("tcp", Sale("Tea cake")),
                ("reprint", Sale("Tea").Replace("1B 70 00 19 19 ", "")),
            ];
            var start = JobStart.PowerOn(BuiltIn.Profiles.Default);
            foreach (var (transport, spelled) in jobs)
                await archive.Add(new(new(DateTime.UtcNow, "default", transport, "till"), Bytes(spelled), start, "cut"));
        }

        await using var rig = await Rig.Start(disk: disk);
        Assert.Equal("""["1"]""", (await rig.Get("api/jobs/3/unlinked-copies"))["originals"]!.ToJsonString());
        Assert.Equal("""["3"]""", (await rig.Get("api/jobs/1/unlinked-copies"))["copies"]!.ToJsonString());
        Assert.Empty((await rig.Get("api/jobs/2/unlinked-copies"))["copies"]!.AsArray());
    }

    [Theory]
    [InlineData("/print?first=one")]
    [InlineData("/print?last=2.5")]
    [InlineData("/leave-out?last=latest")]
    public async Task A_missed_job_is_named_by_its_number(string request)
    {
        await using var rig = await Rig.Start();
        Assert.Contains("must be a whole number from 1", await Refusal(rig, Missed + request, HttpStatusCode.BadRequest));
    }

    [Fact]
    public async Task Missed_jobs_print_once_and_in_order_whoever_asks()
    {
        var (rig, real) = await AfterOutage("Old", "Tea", "Cake", "Soup");
        await using var _ = rig;
        Assert.Contains("Nothing was printed", await Refusal(rig, Missed + "/print", HttpStatusCode.BadGateway));
        Assert.Equal(4, (int)(await rig.Get(Missed))["count"]!);
        await rig.Post(Missed + "/leave-out?last=1");

        await using var back = await BringBack(rig, real);
        var answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => rig.Http.PostAsync(Missed + "/print", null)));
        Assert.All(answers, answer => Assert.True(answer.StatusCode is HttpStatusCode.OK or HttpStatusCode.Conflict));
        Assert.Empty((await rig.Post(Missed + "/print"))["jobs"]!.AsArray());
        Assert.Equal(["Tea", "Cake", "Soup"], Items(back));
        Assert.All(back.Jobs(), job => Assert.Equal(0, job.Facts.Pulses));
        Assert.Equal([true, false, false, false], rig.Jobs().Select(job => job.Unforwarded));
        Assert.Equal("10.00", $"{(await rig.Get("api/report"))["days"]![0]!["total"]}");
        var journal = await rig.Http.GetStringAsync("api/journal");
        Assert.Contains("Job 4, which the real printer behind default had missed, was ordered printed", journal);
        Assert.Contains("Job 1, which the real printer behind default had missed, was left out", journal);
    }

    [Fact]
    public async Task A_job_that_has_lost_its_bytes_is_named_and_stops_the_rest()
    {
        var (rig, real) = await AfterOutage("Tea");
        await using var _ = rig;
        var noise = new byte[40_000];
        new Random(1).NextBytes(noise);
        await Till.Print(rig.Tcp, [.. Bytes("1D 76 30 00 28 00 E8 03"), .. noise, .. Bytes("1D 56 00")]);
        await rig.Print(Sale("Soup"));
        Assert.True(await rig.Archive.Writer.Write(batch => batch.Db.GetCollection(Documents.Raw).Delete(2L)));

        await using var back = await BringBack(rig, real);
        Assert.Contains("Job 2 has lost its bytes", await Refusal(rig, "api/jobs/2/reprint", HttpStatusCode.ServiceUnavailable));
        Assert.Matches("1 of 3 printed.*lost its bytes", await Refusal(rig, Missed + "/print", HttpStatusCode.ServiceUnavailable));
        Assert.Equal(["Tea"], Items(back));
        Assert.Equal([false, true, true], rig.Jobs().Select(job => job.Unforwarded));
    }

    [Fact]
    public async Task A_printer_that_fails_again_stops_the_rest()
    {
        var (rig, real) = await AfterOutage("Tea", "Cake", "Soup");
        await using var _ = rig;
        using var listener = new TcpListener(IPEndPoint.Parse(real));
        listener.Start();
        async Task FailAtCake()
        {
            while (true)
            {
                using var connection = await listener.AcceptSocketAsync();
                using var reader = new StreamReader(new NetworkStream(connection));

                // The connection that only looks for the printer may end in a reset.
                var reading = reader.ReadToEndAsync();
                await Task.WhenAny(reading);
                if (reading.IsFaulted || !(await reading).Contains("Cake"))
                    continue;
                connection.Close(timeout: 0);
                return;
            }
        }

        var failing = FailAtCake();
        await Eventually(() => rig.Printer.Forwarder!.Fault is null);
        Assert.Contains("Stopped at job 2, with 1 of 3", await Refusal(rig, Missed + "/print", HttpStatusCode.BadGateway));
        await failing;
        Assert.Equal([false, true, true], rig.Jobs().Select(job => job.Unforwarded));
    }

    [Fact]
    public async Task A_job_that_is_still_on_its_way_is_not_sent_again()
    {
        using var real = new RealPrinter { IsStalled = true };
        await using var rig = await Rig.Start(new() { Forward = real.Url });
        using var till = await rig.Connect();
        await till.Send(Sale("Tea"));
        Assert.True((await rig.Job(1)).Unforwarded);
        var printing = rig.Post(Missed + "/print");
        await Eventually(async () => (bool)(await rig.Get(Missed))["printing"]!);
        real.IsStalled = false;
        Assert.Empty((await printing)["jobs"]!.AsArray());
        Assert.Equal(Bytes(Sale("Tea")), real.Received);
    }

    [Fact]
    public async Task A_tills_job_and_a_missed_one_are_not_mixed()
    {
        var (rig, real) = await AfterOutage("Tea", "Cake");
        await using var _ = rig;
        await using var back = await BringBack(rig, real);
        using var till = await rig.Connect();
        await till.Send("'Live' 0A");
        await Eventually(() => back.Printer.Counts.ReceivedBytes > 0);
        var printing = rig.Post(Missed + "/print?last=2");
        await till.Send("'sale' 0A 1D 56 00");
        await till.Finish();
        await printing;
        Assert.Equal(["Live\nsale", "Tea\nTOTAL 2.50", "Cake\nTOTAL 2.50"], back.Texts());
    }
}
