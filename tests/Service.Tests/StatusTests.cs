using System.IO.Pipelines;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

public class StatusTests
{
    private const string AllStatus = "10 04 01 10 04 02 10 04 03 10 04 04";
    private readonly FakeTimeProvider clock = new();

    // Epson's bit tables, as DLE EOT 1 to 4, automatic status, and GS r 1 and 2, which are held while offline.
    [Theory]
    [InlineData("", "16 12 12 12", "14 00 00 0F", "00 01")]
    [InlineData("drawer=open", "12 12 12 12", "10 00 00 0F", "00 00")]
    [InlineData("paper=near-end", "16 12 12 1E", "14 00 03 0F", "03 01")]
    [InlineData("paper=out", "1E 32 12 7E", "1C 00 0F 0F", null)]
    [InlineData("cover=open", "1E 16 12 12", "3C 00 00 0F", null)]
    [InlineData("feed=held", "1E 1A 12 12", "5C 00 00 0F", null)]
    [InlineData("error=cutter", "1E 52 1A 12", "1C 08 00 0F", null)]
    [InlineData("error=overheat", "1E 52 52 12", "1C 40 00 0F", null)]
    [InlineData("error=unrecoverable", "1E 52 32 12", "1C 20 00 0F", null)]
    public async Task The_state_to_bytes_table(string state, string realTime, string automatic, string? queued)
    {
        await using var rig = await Rig.Start(new() { Profile = "tm-t88v" });
        using var till = await rig.Connect();
        var frame = await till.Ask("1D 61 FF", 4);
        await rig.Set(state);
        Assert.Equal(automatic, state == "" ? frame : await till.Read(4));
        Assert.Equal(realTime, await till.Ask(AllStatus, 4));
        await till.Send("1D 72 01 1D 72 02");
        Assert.Equal(queued ?? realTime[..2], queued is null ? await till.Ask("10 04 01") : await till.Read(2));
    }

    [Theory]
    [InlineData("tm-t88v", "1D 49 01 1D 49 32 1D 49 03", "20 02 64")]
    [InlineData("tm-t88v", "1D 49 42 1D 49 43 1D 49 45", "5F 'EPSON' 00 5F 'TM-T88V' 00 5F 00")]
    [InlineData("tm-t88v", "1B 76 1B 75 00 1D 72 31 1D 72 32", "00 01 00 01")]
    [InlineData("tm-t88v", "10 04 05 10 04 07 01 1D 72 04 1D 49 63 10 14 07 01 1B 06 01 1D 6A 01 10 14 02 01 08", "")]
    [InlineData("tm-t88v", "1D 28 44 03 00 14 02 01 10 14 02 01 08", "3B 30 00")]
    [InlineData("tm-t88v", "1D 28 44 05 00 14 01 00 02 01 10 14 02 01 08 1B 40 10 14 02 01 08", "3B 30 00")]
    [InlineData(
        "tm-t88v",
        "41 0A 0A 1D 67 30 00 16 00 1D 67 32 00 14 00 1D 67 32 00 16 00 1D 67 32 00 96 00",
        "5F 32 00 5F 30 00 5F 32 00"
    )]
    [InlineData("tm-t88v", "10 14 08 01 03 14 01 06 02 08 10 14 06 04 00 01 03 14 01 06 02 08", "37 25 00 37 5C 30 00")]
    [InlineData("tm-t88v", "10 14 03 00 00 00 01 00", "37 54 40 00")]
    [InlineData("tm-t88v", "1B 3D 02 1D 49 01 10 04 01", "16")]
    [InlineData(
        "tm-t88v",
        "1D 28 45 02 00 06 03 1D 28 45 02 00 04 01 1D 28 45 02 00 0C 01 1D 28 45 02 00 0E 01",
        "37 27 '3' 1F '6' 00 37 21 '00000000' 00 37 33 '1' 1F '9600' 00"
    )]
    [InlineData(
        "tm-t88v",
        "1D 28 45 03 00 01 'IN' 1D 28 45 04 00 05 06 09 00 1D 28 45 04 00 02 'OUT' 1D 28 45 02 00 06 06",
        "37 20 00 37 27 '6' 1F '9' 00"
    )]
    [InlineData("tm-t88v", "1D 28 4C 02 00 30 30 1D 28 4C 04 00 30 40 'KC'", "37 30 '262144' 00 37 72 40 00")]
    [InlineData(
        "tm-t88v",
        "1D 28 4C 0C 00 30 43 30 'AB' 01 02 00 01 00 31 C0 1D 28 4C 04 00 30 40 'KC' 15 06",
        "37 72 40 'AB' 00 37 72 40 'AB' 00"
    )]
    [InlineData("tm-t88v", "1D 28 6B 04 00 31 50 30 41 1D 28 6B 03 00 31 52 30", "37 36 '63' 1F '63' 1F '1' 1F '0' 00")]
    [InlineData(
        "tm-t88v",
        "41 0A 0A 1D 56 00 1D 67 32 00 14 00 1D 67 30 00 32 00 1D 67 32 00 32 00 1D 67 32 00 B2 00",
        "5F '2' 00 5F '0' 00 5F '1' 00"
    )]
    [InlineData("tm-t88v", "1C 67 31 00 02 00 00 00 02 00 'Hi' 1C 67 32 00 02 00 00 00 02 00", "5F 'Hi' 00")]
    [InlineData(
        "tm-t88v",
        "1D 28 43 07 00 00 01 00 'K1' 'Hi' 1D 28 43 05 00 00 02 00 'K1' 06 1D 28 43 03 00 00 05 00",
        "37 70 40 'Hi' 00 37 71 40 'K1' 00"
    )]
    [InlineData("tm-t20iii", "1D 49 43 1D 49 23", "5F 'TM-T20III' 00 3D 23 30 00")]
    [InlineData("generic-80", "10 14 07 01 1C 28 65 02 00 33 08 1D 49 6E", "14 00 00 0F 39 51 40 00 3D 6E 00")]
    [InlineData("tp820", "10 04 01 1D 72 01 1D 49 01 1D 61 FF 1B 76 1D 28 6B 03 00 31 52 30 10 14 08 01 03 14 01 06 02 08", "16")]
    [InlineData("yr0176", "10 04 01 1D 72 01 1D 61 FF 1B 76 1B 75 00", "00 01")]
    public async Task Each_model_answers_what_its_manual_lists(string profile, string queries, string replies)
    {
        await using var rig = await Rig.Start(new() { Profile = profile });
        Assert.Equal(Hex(Bytes(replies)), await rig.Print(queries));
    }

    [Fact]
    public async Task A_long_key_list_comes_in_parts()
    {
        await using var rig = await Rig.Start();
        var define = string.Concat(
            Enumerable.Range(0, 41).Select(key => $"1D 28 4C 0C 00 30 43 30 41 {0x30 + key:X2} 01 02 00 01 00 31 C0 ")
        );
        Assert.Matches("^37 72 41( ..){80} 00 37 72 40 41 58 00$", await rig.Print(define + "1D 28 4C 04 00 30 40 'KC' 06"));
    }

    [Fact]
    public async Task Automatic_status_follows_its_mask_and_ends_with_a_reset()
    {
        await using var rig = await Rig.Start();
        using var till = await rig.Connect();
        await till.Ask("1D 61 08", 4);
        await rig.Set("drawer=open");
        await rig.Set("paper=near-end");
        Assert.Equal("10 00 03 0F", await till.Read(4));
        await till.Ask("1B 40 10 04 02");
        await rig.Set("paper=ok");
        Assert.Equal("", await till.Finish());
    }

    [Theory]
    [InlineData("1B 70 00 19 19")]
    [InlineData("10 14 01 00 01")]
    public async Task A_pulse_opens_the_drawer_and_it_closes_by_itself(string pulse)
    {
        await using var rig = await Rig.Start(new() { DrawerSeconds = 5 }, clock: clock);
        Assert.Equal("12", await rig.Print(pulse + " 10 04 01"));
        clock.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal("16", await rig.Print("10 04 01"));
        Assert.Equal(("event", 1), rig.Jobs().Single().Facts is var facts ? (facts.Kind, facts.Pulses) : default);
    }

    [Fact]
    public async Task Offline_data_is_held_on_disk_and_prints_in_order_on_recovery()
    {
        await using var rig = await Rig.Start();
        await rig.Set("paper=out");
        await rig.Print("'First' 0A 1D 56 00");
        Assert.Equal("1E", await rig.Print("1B 40 1B 3D 01 10 04 01"));
        using var till = await rig.Connect();
        Assert.Equal("7E", await till.Ask("'Second' 0A 1D 56 00 1D 72 01 10 04 04"));
        await rig.Print("'Third' 0A 1D 56 00");
        Assert.Empty(rig.Jobs());
        await using (var crashed = await Rig.Start(disk: rig.Disk.AfterPowerCut()))
            Assert.Subset(crashed.Texts().ToHashSet(), new HashSet<string> { "First", "Third" });

        var finished = till.Finish();
        await Eventually(() =>
            rig.Printer.Traffic.Entries().Where(entry => entry.Kind == TrafficKind.Close).Sum(entry => entry.Count) == 4
        );
        await rig.Set("paper=ok");
        Assert.Equal("00", await finished);
        await rig.Job(3);
        Assert.Equal(["First", "Second", "Third"], rig.Texts());
        Assert.Empty(rig.Printer.Sessions);
    }

    [Fact]
    public async Task Polls_that_an_offline_printer_cannot_answer_do_not_pile_up_and_their_settings_count()
    {
        await using var rig = await Rig.Start(clock: clock);
        await rig.Set("paper=out");
        var poll = rig.Print("1B 74 11 1D 72 01");
        await Eventually(() => rig.Printer.Traffic.Entries().Exists(entry => entry.Kind == TrafficKind.Close));
        clock.Advance(Timing.RestOfCommand);
        Assert.Equal("", await poll);
        await rig.Set("paper=ok");
        await rig.Print("84 0A");
        Assert.Equal(["Д"], rig.Texts());
    }

    [Fact]
    public async Task A_full_buffer_pushes_back_and_drops_nothing()
    {
        await using var rig = await Rig.Start();
        await rig.Set("cover=open");
        var bytes = Enumerable.Repeat(Bytes("1D 76 30 00 48 00 00 10 AA*294912"), 70).SelectMany(strip => strip).ToArray();
        var sent = Till.Print(rig.Tcp, bytes);
        await Eventually(() => rig.Printer.IsFull);
        Assert.Equal("16", await rig.Print("10 04 02"));
        Assert.InRange(rig.Printer.HeldBytes, Capacity.HeldBytes, Capacity.HeldBytes + 100_000);
        await rig.Set("cover=closed");
        await sent;
        Assert.Equal(Blob.HashOf(bytes), Blob.HashOf([.. rig.Jobs().SelectMany(job => rig.Archive.Raw(job)!)]));
    }

    [Fact]
    public async Task The_YR0176_answers_with_no_paper_and_only_once()
    {
        await using var rig = await Rig.Start(new() { Profile = "yr0176" });
        await rig.Set("paper=out");
        using var till = await rig.Connect();
        Assert.Equal("04 01", await till.Ask("'A' 0A 1B 76 1B 75 00", 2));
        await rig.Set("paper=ok");
        await till.Send("1B 76");
        Assert.Equal("00", await till.Finish());
        Assert.Equal(["A"], rig.Texts());
    }

    [Theory]
    [InlineData("cutter", "10 05 01", "16", "close")]
    [InlineData("cutter", "10 05 02", "16", "cleared")]
    [InlineData("overheat", "10 05 01", "1E", "close")]
    public async Task DLE_ENQ_recovers_from_a_cutter_error_only(string error, string request, string status, string end)
    {
        await using var rig = await Rig.Start();
        await rig.Set($"error={error}");
        Assert.Equal(status, await rig.Print($"'Held' 0A {request} 10 04 01"));
        await rig.Set("error=none");
        Assert.Equal(("Held\n", end), await rig.Job(1) is var job ? (job.Text, job.Facts.End) : default);
    }

    [Fact]
    public async Task The_till_chooses_the_sensors_and_can_switch_FEED_off()
    {
        await using var rig = await Rig.Start(new() { Profile = "tp820" });
        await rig.Print("1B 63 35 01 1B 63 33 0C");
        Assert.Equal(409, (int)(await rig.Http.PostAsync("api/printers/default/feed", null)).StatusCode);
        await rig.Set("paper=near-end");
        Assert.False((bool)(await rig.Get("api/printers/default"))["paperEndSignal"]!);
        Assert.Equal("16 1E 32", await rig.Print("10 04 01 1B 63 34 03 10 04 01 10 04 02"));
    }

    [Theory]
    [InlineData("tp820", "error=cutter", "on fast-blink off")]
    [InlineData("tp820", "cover=open", "on on off")]
    [InlineData("tp820", "paper=near-end", "on off blink")]
    [InlineData("tp820", "paper=out", "on on on")]
    [InlineData("tp820", "error=overheat", "on blink off")]
    [InlineData("yr0176", "paper=out", "on off on")]
    [InlineData("yr0176", "error=overheat", "on blink off")]
    public async Task The_lights_are_as_in_the_manuals(string profile, string state, string lights)
    {
        await using var rig = await Rig.Start(new() { Profile = profile });
        await rig.Set(state);
        Assert.Equal(lights, string.Join(' ', (await rig.Get("api/printers/default"))["lights"]!.AsObject().Select(light => light.Value)));
    }

    [Fact]
    public async Task Self_test_hex_dump_beeper_and_factory_reset()
    {
        await using var rig = await Rig.Start(new() { Profile = "tp820" });
        await rig.Post("api/printers/default/self-test");
        await rig.Set("hexDump=true");
        await rig.Print("1B 40 'Hi' 0A");
        await rig.Set("hexDump=false");
        await rig.Print("1C 71 01 01 00 01 00 FF*8 07 1B 07 01 01 02 1D 07 02 01 01 1B 61 02");
        var reset = await rig.Post("api/printers/default/factory-reset");
        await rig.Print("1C 70 01 00 'Left' 0A");
        Assert.Contains($"Interface: tcp {rig.Tcp}", rig.Texts()[0]);
        Assert.Matches(@"^1B 40 48 69 0A +\.@Hi\.$", rig.Texts()[1]);
        Assert.Equal((5, 5), (rig.Jobs()[2].Facts.Beeps, (int)reset["counters"]!["beeps"]!));
        Assert.Contains("\nLeft\n", "\n" + rig.Jobs()[3].Text);
        Assert.Empty(rig.Jobs()[3].Reading.Diagnostics);
    }

    [Fact]
    public async Task Pacing_takes_the_models_own_time()
    {
        // 40 lines of 30 dots are 150 mm, which the YR0176 prints in three seconds.
        await using var rig = await Rig.Start(new() { Profile = "yr0176", Pace = true }, clock: clock);
        var line = rig.Printer.Connect("test", "till", PipeWriter.Create(Stream.Null))!;
        line.Receive(Bytes("410A*40 1B 76"));
        var steps = 0;
        for (; line.HeldBytes > 0; steps++)
            clock.Advance(TimeSpan.FromMilliseconds(10));
        Assert.InRange(steps, 299, 302);
        await line.Close(JobEnd.Close, false);
        Assert.Equal(82, rig.Jobs().Single().Facts.Length);
    }
}
