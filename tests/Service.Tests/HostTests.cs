namespace VirtualPrinter.Tests;

/// <summary>Programs that we did not write, printing to us.</summary>
public sealed class HostTests : IDisposable
{
    private const string Backends = "/usr/lib/cups/backend/";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Task<string> Run(string program, params string[] arguments) => OwnThread.Run(() => Tools.Run(program, arguments).Trim());

    [TheoryWith("npm:receiptio", Tools.Linux)]
    [InlineData("", "", "success")]
    [InlineData("", "-p generic", "success")]
    [InlineData("cover=open", "-p escpos", "coveropen")]
    [InlineData("paper=out", "-p escpos", "paperempty")]
    [InlineData("", "-p escpos -q", "online")]
    [InlineData("", "-p escpos -q drawer", "drawerclosed")]
    [InlineData("drawer=open", "-p escpos -q drawer", "draweropen")]
    public async Task Receiptio(string state, string options, string result)
    {
        // It knows only port 9100, so the printer takes a loopback address of its own.
        var address = $"127.{1 + (Environment.ProcessId / 250 % 250)}.{Environment.ProcessId % 250}.9";
        await using var rig = await Rig.Start(new() { Tcp = address + ":9100", Profile = "tm-t88v" });
        await rig.Set(state);
        Assert.Equal(result, await Run("node", "tests/Service.Tests/Hosts/receiptio.mjs", "-d", address, "-c", "42", options));
        if (result == "success")
            Assert.Contains("Asparagus", (await rig.Job(1)).Text);
    }

    [FactWith("npm:node-thermal-printer")]
    public async Task Node_thermal_printer()
    {
        await using var rig = await Rig.Start();
        Assert.Equal("true", await Run("node", "tests/Service.Tests/Hosts/node-thermal-printer.mjs", $"{rig.Tcp}"));
        var job = await rig.Job(1);
        Assert.Matches(@"Łódź\s+Coffee +2\.50\s+\[QR: order-7\]", job.Text);
        Assert.Equal(1, job.Facts.Cuts);
    }

    [TheoryWith(Backends + "socket", Backends + "lpd")]
    [InlineData("socket", "tcp", "?snmp=false")]
    [InlineData("lpd", "lpd", "queue?reserve=none&snmp=false")]
    [InlineData("lpd", "lpd", "queue?reserve=none&snmp=false&order=data,control")]
    public async Task The_CUPS_back_ends(string backend, string transport, string options)
    {
        await using var rig = await Rig.Start(new() { Lpd = "127.0.0.1:0" });
        var bytes = Bytes("'From CUPS' 0A 1D 76 30 00 48 00 00 04 00*73728 1D 56 00");
        var file = scratch.Write("job.bin", bytes);

        // The scheduler gives a back end two more descriptors.
        var result = await OwnThread.Run(() =>
            Tools.Try(
                "sh",
                ["-c", "exec \"$0\" 1 user title 1 '' \"$1\" 3>/dev/null 4</dev/null", Backends + backend, file],
                ("DEVICE_URI", $"{backend}://{rig.Port(transport)}/{options}")
            )
        );
        Assert.True(result.Code == 0, result.Errors);
        Assert.Equal((Blob.HashOf(bytes), transport), rig.Jobs().Single().Facts is var facts ? (facts.Sha256, facts.Transport) : default);
    }

    [FactWith("py:serial")]
    public async Task Pyserial_on_the_pty_passes_every_byte_and_can_reopen()
    {
        await using var rig = await Rig.Start(new() { Pty = scratch["port"] });
        const string Script = """
            import serial, sys
            with serial.Serial(sys.argv[1], 9600, timeout=30, exclusive=True) as port:
                port.write(b"\x1dv0\x00\x10\x00\x10\x00" + bytes(range(256)) + b"\x1dV\x00\x10\x04\x01\x1dr\x01")
                print(port.read(2).hex())
                port.write(b"\x1dIB")
            """;
        for (var round = 1; round <= 3; round++)
        {
            // The reply that each round leaves unread must not reach the next.
            Assert.Equal("1600", await Run(Tools.Python, "-c", Script, scratch["port"]));
            Assert.Equal(Enumerable.Range(0, 256).Select(value => (byte)value), (await rig.Job(round)).InlineRaw![8..264]);
        }
    }

    [FactWith(Tools.Linux)]
    public async Task A_till_that_opens_the_pty_for_each_line_prints_one_receipt_with_its_line_feeds_unchanged()
    {
        await using var rig = await Rig.Start(new() { Pty = scratch["port"], Idle = 60 });
        await Run("sh", "-c", "echo A > \"$0\"", scratch["port"]);
        await Eventually(() => rig.Printer.Counts.ReceivedBytes == 2);
        await Run("sh", "-c", "printf 'B\\n\\035V0' > \"$0\"", scratch["port"]);
        Assert.Equal("41 0A 42 0A 1D 56 30", Hex((await rig.Job(1)).InlineRaw!));
    }

    [FactWith("socat")]
    public async Task A_serial_port_speaks_XON_XOFF_and_is_opened_again_when_it_returns()
    {
        async Task<System.Diagnostics.Process> Cable()
        {
            var socat = Tools.Start("socat", [$"pty,raw,echo=0,link={scratch["ours"]}", $"pty,raw,echo=0,link={scratch["till"]}"]);
            await Eventually(() => File.Exists(scratch["till"]));
            return socat;
        }

        await using var rig = await Rig.Start(
            new()
            {
                Serial = scratch["ours"],
                Flow = "xon-xoff",
                Baud = 19200,
            }
        );
        for (var round = 1; round <= 2; round++)
        {
            await Eventually(async () => !(await rig.Http.GetAsync("healthz")).IsSuccessStatusCode);
            using var cable = await Cable();
            try
            {
                await using var till = new FileStream(scratch["till"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
                Task<int> Next() => OwnThread.Run(till.ReadByte).WaitAsync(TimeSpan.FromSeconds(45));
                Assert.Equal(0x11, await Next());
                await rig.Set("paper=out");
                Assert.Equal(0x13, await Next());
                await rig.Set("paper=ok");
                Assert.Equal(0x11, await Next());
                till.Write(Bytes("1D 76 30 00 02 00 01 00 13 11 1D 56 00 10 04 01"));
                Assert.Equal(0x16, await Next());
                Assert.Equal("13 11", Hex((await rig.Job(round)).InlineRaw![8..10]));
            }
            finally
            {
                Tools.Run("sh", "-c", $"kill {cable.Id}");
                await cable.WaitForExitAsync();
            }
        }
    }

    [Theory]
    [InlineData("RtsCts")]
    [InlineData("DtrDsr")]
    public async Task Hardware_flow_control_drops_the_lines_while_busy(string flow)
    {
        await using var rig = await Rig.Start();
        List<bool> ready = [];
        using var control = new FlowControl(rig.Printer, new(Flow: Enum.Parse<Flow>(flow)), ready.Add, () => true);
        control.Attach(rig.Printer.Connect("serial", "COM1", System.IO.Pipelines.PipeWriter.Create(Stream.Null))!);
        await rig.Set("cover=open");
        await rig.Set("cover=closed");
        Assert.Equal([true, false, true], ready);
    }

    [Theory]
    [InlineData("DtrDsr", "14 00 00 0F 16")]
    [InlineData("RtsCts", "14 00 00 0F 63 00 16")]
    public async Task Only_under_DTR_DSR_do_queued_replies_wait_for_the_till(string flow, string atOnce)
    {
        await using var rig = await Rig.Start();
        var (line, tillIsReady) = (new MemoryStream(), false);
        using var control = new FlowControl(rig.Printer, new(Flow: Enum.Parse<Flow>(flow)), _ => { }, () => tillIsReady);
        var session = rig.Printer.Connect("serial", "COM1", System.IO.Pipelines.PipeWriter.Create(line))!;
        control.Attach(session);
        session.Receive(Bytes("1D 61 FF 1D 49 01 1D 72 01 10 04 01"));
        Assert.Equal(atOnce, Hex(line.ToArray()));
        tillIsReady = true;
        await Eventually(() => line.Length == 7);
        Assert.Contains("63 00", Hex(line.ToArray()));
    }

    [Fact]
    public async Task LPD_acknowledges_data_only_once_it_is_on_disk()
    {
        await using var rig = await Rig.Start(new() { Lpd = "127.0.0.1:0" });
        using var host = await Till.Connect(rig.Port("lpd"));
        Assert.Equal("00 00", await host.Ask("02 'raw' 0A 03 '4 dfA001host' 0A", 2));
        Assert.Equal("00", await host.Ask("'LPD' 0A 00"));
        await using (var crashed = await Rig.Start(disk: rig.Disk.AfterPowerCut()))
            Assert.Equal(["LPD"], crashed.Texts());

        // Windows with byte counting off names a size that it never reaches.
        Assert.Equal("00", await host.Ask("03 '125899906843000 dfA002host' 0A 'Windows' 0A"));
        await host.Finish();
        Assert.Equal(["LPD", "Windows"], rig.Texts());
        Assert.Equal("01", await Till.Print(rig.Port("lpd"), Bytes("1B 40 'Raw' 0A")));
        Assert.StartsWith(Hex("default is online"u8.ToArray()), await Till.Print(rig.Port("lpd"), Bytes("03 'raw' 0A")));
    }

    [FactWith("tesseract", Tools.Corpus)]
    public async Task A_CUPS_raster_job_is_found_by_OCR()
    {
        await using var rig = await Rig.Start(config: new());
        await Till.Print(rig.Tcp, CorpusFile.Named("zj-58/cups-zj80.bin").Bytes);
        Assert.Equal("ocr", (string?)(await rig.Get("api/jobs/next?q=Asparagus&after=0&timeout=60"))["textSource"]);
        Assert.True(rig.Archive.Verify().Intact);
    }
}
