using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>What we ask of Windows' programs, against stand-ins that answer as their documentation says.</summary>
public sealed class WindowsTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<string> calls = [];

    public void Dispose() => scratch.Dispose();

    private Com0com Setupc(bool isVersion3, string list = "")
    {
        return new("setupc.exe", (_, arguments) =>
        {
            calls.Add(string.Join(' ', arguments));
            list = arguments switch
            {
                ["--silent", "install", var a, var b] => list
                    + $"       CNCA1 {a}{(a.EndsWith('#') ? ",RealPortName=COM20" : "")}\r\n       CNCB1 {b}\r\n",
                ["--silent", "change", "CNCA0" or "CNCB0", var name] => list.Replace("PortName=-", name),
                ["--silent", "change", "CNCA1", var name] => list.Replace("RealPortName=COM20", name),
                _ => list,
            };
            return new(
                0,
                arguments[0] switch
                {
                    "list" => list,
                    "busynames" => "COM1\r\nCOM6\r\n",
                    "help" => isVersion3 ? "RealPortName=COM<n>" : "PortName=<portname>",
                    _ => "",
                }
            );
        });
    }

    private static string Script(string[] arguments) => Encoding.Unicode.GetString(Convert.FromBase64String(arguments[^1]));

    [Theory]
    [InlineData(false, "--silent install PortName=COM5 PortName=COM7")]
    [InlineData(true, "--silent install PortName=COM# PortName=COM7", "--silent change CNCA1 RealPortName=COM5")]
    public void A_pair_is_installed_in_each_versions_way_once(bool isVersion3, params string[] changes)
    {
        var driver = Setupc(isVersion3);
        Assert.Equal(new ComPair(1, "COM5", "COM7"), driver.Install("com5"));
        driver.Install("COM5");
        Assert.Equal(changes, calls.Where(call => call.StartsWith("--silent", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("CNCA0 PortName=COM5\r\nCNCB0 PortName=-\r\n", "CNCB0")]
    [InlineData("CNCA0 PortName=-\r\nCNCB0 PortName=com5\r\n", "CNCA0")]
    public void An_end_that_SerialPort_cannot_open_is_given_a_COM_name(string list, string end)
    {
        Assert.Equal("COM7", Setupc(false, list).Install("COM5").Opposite("COM5"));
        Assert.Contains($"--silent change {end} PortName=COM7", calls);
        Assert.Throws<PortException>(() => new Com0com("setupc.exe", (_, _) => new(0, list)).Install("COM5"));
    }

    [FactWith(Tools.Linux)]
    public void Rights_are_set_on_everything_in_the_data_folder_and_never_through_a_link()
    {
        var folder = Directory.CreateDirectory(scratch["data/logs"]).Parent!;
        scratch.Write("data/logs/planted", "");
        List<string> visited = [];
        FolderRights.Walk(folder, entry => visited.Add(entry.Name));
        Assert.Equal(["data", "logs", "planted"], visited);

        Directory.CreateSymbolicLink(scratch["data/link"], scratch.Folder);
        Assert.Throws<InputException>(() => FolderRights.Walk(folder, entry => visited.Add(entry.Name)));
        Assert.DoesNotContain("link", visited);
    }

    [Fact]
    public void Pairs_are_listed_and_removed()
    {
        var driver = Setupc(
            true,
            "       CNCA0 PortName=-\r\n       CNCB0 PortName=COM8,EmuBR=yes\r\n"
                + "       CNCA2 PortName=COM#,RealPortName=COM11\r\n       CNCB2 PortName=COM#,RealPortName=COM12\r\n"
        );
        Assert.Equal([new(0, "CNCA0", "COM8"), new ComPair(2, "COM11", "COM12")], driver.List());
        driver.Remove("COM12");
        Assert.Equal("--silent remove 2", calls[^1]);
        Assert.Throws<InputException>(() => driver.Remove("COM3"));
        Assert.Throws<InputException>(() => driver.Install("COM5,EmuOverrun=yes"));
        Assert.Contains("taken", Assert.Throws<PortException>(() => driver.Install("COM1")).Message);
    }

    [Fact]
    public void The_doctor_explains_a_missing_driver_and_Code_52()
    {
        var windows = new PowerShell((_, _) => new(0, "52\r\n52\r\n"));
        Assert.Contains(new Doctor(windows, null).ExamineMachine(), finding =>
            finding.Text.StartsWith("com0com is not installed", StringComparison.Ordinal)
        );
        Assert.Contains(
            "2.2.2.0",
            new Doctor(windows, Setupc(true))
                .ExamineMachine()
                .Single(finding => finding.Severity == Severity.Problem && finding.Text.Contains("Code 52"))
                .Text
        );
    }

    [Fact]
    public async Task The_doctor_explains_a_busy_port_and_a_listener_that_others_cannot_reach()
    {
        await using var rig = await Rig.Start();
        var doctor = new Doctor(new((_, _) => new(0, "0\r\n")), null);
        string Examine(string tcp) =>
            string.Join(
                '\n',
                doctor.Examine(
                    new ServiceConfig
                    {
                        Printers = [new() { Tcp = tcp }],
                        Web = new() { Listen = "off" },
                    }
                )
            );
        Assert.Contains("Problem, Text = " + rig.Tcp + " is already in use", Examine($"{rig.Tcp}"));
        Assert.Contains("other machines cannot reach it. For a till elsewhere, listen on 0.0.0.0", Examine("127.0.0.1:0"));

        var info = await System.Net.Http.Json.HttpClientJsonExtensions.GetFromJsonAsync<ServiceInfo>(
            rig.Http,
            "api/info",
            Call.JsonOptions
        );
        var exposed = new Panel(rig.Printer, []).View() with { Ports = [new("tcp", "192.0.2.7:9100", null)] };
        Assert.Contains(doctor.Examine(info!, [exposed]), finding =>
            finding.Text.StartsWith("No Windows Firewall rule admits port 9100", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Setup_opens_the_firewall_for_every_port_of_the_config_by_its_protocol()
    {
        scratch.Write(
            "vprinter.json",
            """
            { "printers": [
                { "name": "a", "tcp": "192.0.2.7:9100", "discovery": true, "snmp": "192.0.2.7", "epos": "192.0.2.7" },
                { "name": "b", "tcp": "192.0.2.8:9100", "discovery": true, "snmp": "127.0.0.1:1161", "profile": "tsp100" }
            ] }
            """
        );
        new WindowsSetup(
            scratch.Folder,
            (_, arguments) =>
            {
                calls.Add(string.Join(' ', arguments));
                return new(0, "");
            }
        ).Apply("", "", "");
        Assert.EndsWith("protocol=TCP localport=9100,80,9101,22222 remoteip=localsubnet", calls[^2]);
        Assert.EndsWith("protocol=UDP localport=161,3289,22222 remoteip=localsubnet", calls[^1]);
    }

    [Fact]
    public async Task The_doctor_tries_a_UDP_port_as_UDP()
    {
        await using var rig = await Rig.Start(new() { Snmp = "127.0.0.1:0" });
        var doctor = new Doctor(new((_, _) => new(0, "0\r\n")), null);
        var config = new ServiceConfig
        {
            Printers = [new() { Snmp = $"{rig.Udp("snmp")}" }],
            Web = new() { Listen = "off" },
        };
        Assert.Contains($"Problem, Text = {rig.Udp("snmp")} is already in use", string.Join('\n', doctor.Examine(config)));

        var info = await System.Net.Http.Json.HttpClientJsonExtensions.GetFromJsonAsync<ServiceInfo>(
            rig.Http,
            "api/info",
            Call.JsonOptions
        );
        var exposed = new Panel(rig.Printer, []).View() with { Ports = [new("discovery", "192.0.2.7:3289", null)] };
        Assert.Contains("protocol=UDP localport=3289", string.Join('\n', doctor.Examine(info!, [exposed])));
    }

    [Fact]
    public void A_queues_name_stays_text()
    {
        new PowerShell(
            (_, arguments) =>
            {
                calls.Add(Script(arguments));
                return new(0, "");
            }
        ).AddQueue("Joe's ’till’ $x", PrinterUrl.Parse("tcp://127.0.0.1", "--to"), null);
        Assert.Contains("-PrinterHostAddress '127.0.0.1' -PortNumber 9100", calls[0]);
        Assert.Contains("Add-Printer -Name 'Joe''s ’’till’’ $x' -DriverName 'Generic / Text Only'", calls[0]);
    }

    [Fact]
    public void Setup_opens_the_firewall_only_for_LAN_listening_and_keeps_an_edited_config()
    {
        var setup = new WindowsSetup(scratch.Folder, (program, arguments) =>
        {
            calls.Add($"{Path.GetFileName(program)} {string.Join(' ', arguments)}");
            return new(0, "");
        });
        setup.Apply("tp820", "", "");
        Assert.Contains(calls, call => call.StartsWith("sc.exe failure VirtualPrinter", StringComparison.Ordinal));
        Assert.DoesNotContain(calls, call => call.Contains("add rule"));

        var edited = "// mine\n" + File.ReadAllText(scratch["vprinter.json"]);
        scratch.Write("vprinter.json", edited);
        setup.Apply("", "", "");
        Assert.Throws<InputException>(() => setup.Apply("nonsense", "", ""));
        Assert.Equal(edited, File.ReadAllText(scratch["vprinter.json"]));

        setup.Apply("", "0.0.0.0:9101", "COM6");
        Assert.Contains("localport=9101 remoteip=localsubnet", calls[^1]);
        Assert.Equal(
            ("tp820", "COM6"),
            ServiceConfig.Load(scratch["vprinter.json"]).Printers[0] is var printer ? (printer.Profile, printer.Serial) : default
        );
    }
}
