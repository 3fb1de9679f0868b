using System.Net;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

/// <summary>The SNMP agent, as net-snmp and CUPS see it.</summary>
public sealed class SnmpTests : IDisposable
{
    private const string Backends = "/usr/lib/cups/backend/";
    private const string Status = "1.3.6.1.2.1.25.3.2.1.5.1 1.3.6.1.2.1.25.3.5.1.1.1 1.3.6.1.2.1.25.3.5.1.2.1";
    private const string SysName = "1.3.6.1.2.1.1.5.0";

    // A v1 GET of sysName, and a v2c GETBULK of 127 rows from 1.3.
    private const string GetName =
        "30 26 02 01 00 04 06 'public' A0 19 02 01 07 02 01 00 02 01 00 30 0E 30 0C 06 08 2B 06 01 02 01 01 05 00 05 00";
    private const string GetAll =
        "30 26 02 01 01 04 06 'public' A5 19 02 01 07 02 01 00 02 01 7F 30 0E 30 05 06 01 2B 05 00 30 05 06 01 2B 05 00";

    private static readonly PrinterConfig Agent = new() { Snmp = "127.0.0.1:0", Profile = "tm-t88v" };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TheoryWith("snmpget")]
    [InlineData("", "2 3 00")]
    [InlineData("paper=near-end", "3 3 80")]
    [InlineData("paper=out", "5 1 42")]
    [InlineData("cover=open", "5 1 0A")]
    [InlineData("error=cutter", "5 1 06")]
    [InlineData("error=unrecoverable paper=near-end", "5 1 83")]
    public async Task Status_follows_the_sensors(string state, string expected)
    {
        await using var rig = await Rig.Start(Agent);
        await rig.Set(state);
        Assert.Equal(expected, await StatusOf(rig));
    }

    [FactWith("snmpget")]
    public async Task It_is_printing_during_a_job_and_offline_on_a_full_disk()
    {
        await using var rig = await Rig.Start(Agent with { Idle = 600 });
        using var till = await rig.Connect();
        await till.Ask("'Tea' 0A 1D 72 01");
        Assert.Equal("2 4 00", await StatusOf(rig));
        rig.Disk.IsFull = true;
        await till.Send("'Cake' 0A 1D 56 00");
        await Eventually(() => rig.Printer.State.Offline);
        Assert.Equal("5 1 02", await StatusOf(rig));
        rig.Disk.IsFull = false;
    }

    [FactWith("snmpget")]
    public async Task It_is_offline_once_the_real_printer_is_known_to_be_down()
    {
        // Bound and not listening, so that it refuses.
        using var down = new System.Net.Sockets.Socket(System.Net.Sockets.SocketType.Stream, System.Net.Sockets.ProtocolType.Tcp);
        down.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        await using var rig = await Rig.Start(Agent with { Forward = $"tcp://127.0.0.1:{((IPEndPoint)down.LocalEndPoint!).Port}" });
        await rig.Print("10 04 01");
        await Eventually(() => rig.Printer.Forwarder!.Fault is not null);
        Assert.Equal("5 1 02", await StatusOf(rig));
    }

    [FactWith("snmpget")]
    public async Task It_shows_what_the_real_printer_last_told_a_till()
    {
        using var real = new RealPrinter { Status = "7E" };
        await using var rig = await Rig.Start(Agent with { Forward = real.Url });
        using var till = await rig.Connect();
        Assert.Equal("7E", await till.Ask("10 04 04"));
        Assert.Equal("5 1 42", await StatusOf(rig));
        real.Status = "12";
        Assert.Equal("12", await till.Ask("10 04 04"));
        Assert.Equal("2 3 00", await StatusOf(rig));
    }

    [FactWith("snmpwalk", "snmpbulkwalk")]
    public async Task Every_kind_of_walk_gives_the_same_objects_and_one_line_of_traffic()
    {
        await using var rig = await Rig.Start(Agent);
        async Task<string[]> Walk(string program, string version)
        {
            var lines = (await NetSnmp(rig, program, $"-v{version} -On", "1.3")).Split('\n');
            return [.. lines.Where(line => line.Contains(": ") && !line.Contains("Timeticks"))];
        }

        var objects = await Walk("snmpwalk", "1");
        Assert.Contains(".1.3.6.1.2.1.25.3.2.1.2.1 = OID: .1.3.6.1.2.1.25.3.1.5", objects);
        Assert.Contains(".1.3.6.1.2.1.43.10.2.1.4.1.1 = Counter32: 0", objects);
        Assert.Contains(".1.3.6.1.4.1.2699.1.2.1.2.1.1.3.1 = STRING: \"MFG:EPSON;CMD:ESC/POS;MDL:TM-T88V;CLS:PRINTER;\"", objects);
        Assert.Equal($".1.3.6.1.4.1.2699.1.2.1.3.1.1.4.1.1 = STRING: \"socket://{rig.Tcp}\"", objects[^1]);
        Assert.Equal(objects, await Walk("snmpwalk", "2c"));
        Assert.Equal(objects, await Walk("snmpbulkwalk", "2c"));
        Assert.Equal("SNMP query answered: online", Assert.Single(rig.Printer.Traffic.Entries()).Meaning);
    }

    [TheoryWith("snmpget", "snmpset")]
    [InlineData("snmpget", "-v1", SysName + " 1.3.6.1.9", "Failed object: .1.3.6.1.9")]
    [InlineData("snmpget", "-v2c", "1.3.6.1.9", "No Such Object")]
    [InlineData("snmpget", "-v2c", "1.3.6.1.2.1.1.5.1", "No Such Instance")]
    [InlineData("snmpset", "-v1", SysName + " s other", "noSuchName")]
    [InlineData("snmpset", "-v2c", SysName + " s other", "noAccess")]
    public async Task What_cannot_be_done_gets_its_error(string program, string version, string objects, string expected)
    {
        await using var rig = await Rig.Start(Agent);
        Assert.Contains(expected, await NetSnmp(rig, program, version + " -On", objects));
    }

    [FactWith("snmpget")]
    public async Task Replies_fit_one_frame()
    {
        await using var rig = await Rig.Start(Agent);
        Assert.Contains("tooBig", await NetSnmp(rig, "snmpget", "-v2c", string.Join(' ', Enumerable.Repeat("1.3.6.1.2.1.1.1.0", 50))));
        using var asker = new Asker(rig.Udp("snmp"));
        var manyColumns = "30 81 A6 02 01 01 04 06 'public' A5 81 98 02 01 07 02 01 00 02 01 7F 30 81 8C";
        var reply = await asker.Ask(Bytes(manyColumns + string.Concat(Enumerable.Repeat(" 30 05 06 01 2B 05 00", 20))));
        Assert.InRange(reply.Length, 1400, 1472);
    }

    [Fact]
    public async Task A_wrong_community_and_a_sender_off_the_list_get_silence()
    {
        await using var rig = await Rig.Start(Agent with { SnmpCommunity = "sesame", Allow = ["127.0.0.1"] });
        using var stranger = new Asker(rig.Udp("snmp"), from: "127.0.0.2");
        using var asker = new Asker(rig.Udp("snmp"));
        var rightWord = GetName.Replace("public", "sesame");
        stranger.Send(Bytes(rightWord));
        asker.Send(Bytes(GetName));
        var expected =
            "30 2D 02 01 00 04 06 'sesame' A2 20 02 01 07 02 01 00 02 01 00 30 15 30 13 06 08 2B 06 01 02 01 01 05 00 04 07 'default'";
        Assert.Equal(Hex(Bytes(expected)), await asker.Ask(rightWord));
        Assert.False(stranger.HasReply || asker.HasReply);
        Assert.Equal(
            ["Refused: the address is not on the allow list", "Refused: the SNMP community is wrong", "SNMP query answered: online"],
            rig.Printer.Traffic.Entries().Select(entry => entry.Meaning)
        );
        Assert.DoesNotContain("sesame", (await rig.Get("api/journal")).ToJsonString());
    }

    [Fact]
    public async Task A_sender_that_has_had_its_share_waits_for_the_next_period_and_others_do_not()
    {
        var clock = new FakeTimeProvider();
        await using var rig = await Rig.Start(Agent, clock: clock);
        using var greedy = new Asker(rig.Udp("snmp"));
        using var other = new Asker(rig.Udp("snmp"), from: "127.0.0.2");
        for (var received = 0; received < UdpPort.BytesEach;)
            received += (await greedy.Ask(Bytes(GetAll))).Length;
        greedy.Send(Bytes(GetAll));
        await other.Ask(GetName);
        Assert.False(greedy.HasReply);
        Assert.Contains(rig.Printer.Traffic.Entries(), entry => entry.Meaning == "Refused: too many queries");
        clock.Advance(RateLimit.Period);
        Assert.EndsWith(Hex(Bytes("'default'")), await greedy.Ask(GetName));
    }

    [Fact]
    public void Many_senders_together_get_no_more_than_the_whole_ration_and_are_not_all_remembered()
    {
        var limit = new RateLimit(new FakeTimeProvider(), UdpPort.BytesEach, UdpPort.BytesInAll);
        foreach (var sender in Enumerable.Range(1, 10_000).Select(number => new IPAddress(number)).Where(limit.HasRoomFor))
            limit.Charge(sender);
        Assert.Equal(2048, limit.Senders);
    }

    [Fact]
    public async Task No_datagram_fails_the_agent_or_brings_an_oversized_reply()
    {
        await using var rig = await Rig.Start(Agent);
        var agent = new SnmpAgent(rig.Printer, "public", null);
        var place = new NetworkPlace(IPAddress.Loopback, IPAddress.Broadcast, IPAddress.Any);
        var answered = 0;
        byte[][] samples = [Bytes(GetName), Bytes(GetAll), Bytes(GetName.Replace("A0", "A1")), Bytes(GetName.Replace("A0", "A3"))];
        Mutations.Check(
            8000,
            samples,
            datagram =>
            {
                if (agent.Answer(new(datagram, IPAddress.Loopback, place)) is not { } reply)
                    return;
                answered++;
                Assert.InRange(reply.Length, 1, SnmpMessage.LongestBytes);
                Assert.Null(agent.Answer(new(reply, IPAddress.Loopback, place)));
            }
        );
        Assert.True(answered > 100, $"Only {answered} were answered.");
    }

    // Without an address this back end would broadcast.
    [FactWith(Backends + "snmp", Tools.LowPorts)]
    public async Task CUPS_finds_the_printer()
    {
        var address = Asker.OwnAddress(61);
        await using var rig = await Rig.Start(Agent with { Snmp = address, Tcp = address + ":0" });
        scratch.Write("snmp.conf", "Community public\nHostNameLookups off\n");
        var (_, found, _) = await OwnThread.Run(() => Tools.Try(Backends + "snmp", [address], ("CUPS_SERVERROOT", scratch.Folder)));
        Assert.StartsWith($"network socket://{rig.Tcp} \"EPSON TM-T88V\"", found, StringComparison.OrdinalIgnoreCase);
    }

    [FactWith(Backends + "socket", Tools.LowPorts)]
    public async Task CUPS_reads_the_state_while_it_prints()
    {
        var address = Asker.OwnAddress(62);
        await using var rig = await Rig.Start(Agent with { Snmp = address, Tcp = address + ":0" });
        await rig.Set("paper=out cover=open");
        var job = scratch.Write("job.bin", Bytes("'From CUPS' 0A 1D 56 00"));
        var (code, _, log) = await OwnThread.Run(() =>
            Tools.Try(
                "sh",
                ["-c", "exec \"$0\" 1 user title 1 '' \"$1\" 3>/dev/null 4</dev/null", Backends + "socket", job],
                ("DEVICE_URI", $"socket://{rig.Tcp}"),
                ("PPD", scratch.Write("queue.ppd", "*PPD-Adobe: \"4.3\"\n"))
            )
        );
        Assert.Equal(0, code);
        Assert.Contains("STATE: +media-empty-warning", log);
        Assert.Contains("STATE: +door-open-report", log);
        Assert.Contains("Paper roll", log);

        // CUPS ends once its bytes are in the spool. They become a job when the printer can print.
        Assert.Empty(rig.Texts());
        await rig.Set("paper=ok cover=closed");
        Assert.Equal("From CUPS", (await rig.Job(1)).Text.Trim());
    }

    private async Task<string> StatusOf(Rig rig)
    {
        var values = await NetSnmp(rig, "snmpget", "-v1 -Oqvx", Status);
        return string.Join(' ', values.Split(['\n', '"', ' '], StringSplitOptions.RemoveEmptyEntries));
    }

    private async Task<string> NetSnmp(Rig rig, string program, string options, string objects)
    {
        string[] arguments = [.. $"{options} -m : -c public -t 30 -r 0 {rig.Udp("snmp")} {objects}".Split(' ')];
        var (_, output, errors) = await OwnThread.Run(() => Tools.Try(program, arguments, ("SNMP_PERSISTENT_DIR", scratch.Folder)));
        var complaints = errors.Split('\n').Where(line => !line.StartsWith("Created directory", StringComparison.Ordinal));
        return output + string.Join('\n', complaints);
    }
}
