using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>The flags of serve that describe one printer.</summary>
internal sealed class PrinterFlags
{
    private readonly Option<double?> idle = Flags.Number<double>(
        "--idle",
        "SECONDS",
        "End an uncut job after this long without print data; 2 if absent"
    );
    private readonly Option<string> tcp = Flags.Text(
        "--tcp",
        "ADDR:PORT",
        $"Where tills connect, or off; {PrinterConfig.DefaultTcp} if absent"
    );
    private readonly Option<string> status = Flags.Text(
        "--status",
        "ADDR:PORT",
        "A Star printer's status port, or off; 9101 if absent and --tcp is on 9100"
    );
    private readonly Option<string> serial = Flags.Text("--serial", "PORT", "A COM port or tty to listen on");
    private readonly Option<string> pty = Flags.Text("--pty", "LINK", "Make a virtual serial port at this path (Linux)");
    private readonly Option<int?> baud = Flags.Number<int>("--baud", "RATE", "9600 if absent");
    private readonly Option<string> parity = Flags.Text("--parity", "none|odd|even", "none if absent");
    private readonly Option<int?> dataBits = Flags.Number<int>("--data-bits", "7|8", "8 if absent");
    private readonly Option<int?> stopBits = Flags.Number<int>("--stop-bits", "1|2", "1 if absent");
    private readonly Option<string> flow = Flags.Text("--flow", "KIND", "rts-cts, dtr-dsr, xon-xoff or none; rts-cts if absent");
    private readonly Option<string> lpd = Flags.Text("--lpd", "ADDR:PORT", "Also take jobs by LPD");
    private readonly Option<string> epos = Flags.Text("--epos", "ADDR:PORT", "Also take ePOS-Print XML, as browser and tablet tills send");
    private readonly Option<string[]> eposOrigins = new("--epos-origin")
    {
        HelpName = "ORIGIN",
        Description = "Let only these sites' pages print by ePOS, such as https://shop.example.com; may be repeated",
    };
    private readonly Option<string> snmp = Flags.Text("--snmp", "ADDR:PORT", "Tell the printer's state by SNMP; spoolers ask on port 161");
    private readonly Option<string> community = Flags.Text("--snmp-community", "WORD", "Or env:NAME or file:PATH; public if absent");
    private readonly Option<bool> discovery = Flags.Switch("--discovery", "Answer tills that search for an Epson or Star printer");
    private readonly Option<string> forward = Flags.Text(
        "--forward",
        "URL",
        "Pass everything on to a real printer: tcp://HOST:PORT or serial://PORT"
    );
    private readonly Option<string[]> allow = new("--allow")
    {
        HelpName = "CIDR",
        Description = "Admit only these tills, such as 192.168.0.0/24 or 192.168.0; may be repeated",
    };
    private readonly Option<bool> pace = Flags.Switch("--pace", "Print no faster than the real model");
    private readonly Option<double?> drawer = Flags.Number<double>(
        "--drawer-seconds",
        "SECONDS",
        "How long a pulsed drawer stays open, or 0 until it is closed; 3 if absent"
    );

    public Option[] Ports => [tcp, status, lpd, epos, eposOrigins, serial, snmp, discovery];

    public Option[] All =>
        [
            idle, tcp, status, serial, pty, baud, parity, dataBits, stopBits, flow, lpd, epos, eposOrigins, snmp, community, discovery,
            forward, allow, pace, drawer,
        ];

    /// <summary>Lays the flags over the only printer, or over the one named "default".</summary>
    public IReadOnlyList<PrinterConfig> Apply(ParseResult parsed, Flags shared, IReadOnlyList<PrinterConfig> printers)
    {
        if (Target(printers) is { } target)
            return [.. printers.Select(printer => ReferenceEquals(printer, target) ? LayOver(printer, parsed, shared) : printer)];

        Option[] options = [.. All, shared.Profile, shared.CodePage];
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException(
                $"{given.Name} describes the printer named \"default\", and the config file has none. Put the setting in the file."
            );
        return printers;
    }

    /// <summary>Lays the flags over their printer, and notes which keys they fix, which the viewer must leave alone.</summary>
    public ServiceConfig Apply(ParseResult parsed, Flags shared, ServiceConfig config)
    {
        Option[] options = [.. All, shared.Profile, shared.CodePage];
        var given = options.Where(option => parsed.GetResult(option) is { Implicit: false }).ToDictionary(KeyOf, option => option.Name);
        return config with
        {
            Printers = Apply(parsed, shared, config.Printers),
            Sources = config.Sources with { FlaggedPrinter = Target(config.Printers)?.Name, FlagsByKey = given },
        };
    }

    private static PrinterConfig? Target(IReadOnlyList<PrinterConfig> printers) =>
        printers is [var only] ? only : printers.FirstOrDefault(printer => printer.Name == PrinterConfig.DefaultName);

    private string KeyOf(Option option) =>
        option == eposOrigins
            ? "eposOrigins"
            : PrinterKeys.All.Single(key => option.Name == $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(key)}");

    private PrinterConfig LayOver(PrinterConfig printer, ParseResult parsed, Flags shared)
    {
        var defaultTcp = printer is { Serial: null, Pty: null, Lpd: null, Epos: null } ? PrinterConfig.DefaultTcp : null;
        return printer with
        {
            Profile = parsed.GetValue(shared.Profile) ?? printer.Profile,
            CodePage = parsed.GetValue(shared.CodePage) ?? printer.CodePage,
            Idle = parsed.GetValue(idle) ?? printer.Idle,
            Tcp = parsed.GetValue(tcp) ?? printer.Tcp ?? defaultTcp,
            Status = parsed.GetValue(status) ?? printer.Status,
            Serial = parsed.GetValue(serial) ?? printer.Serial,
            SerialMustExist = parsed.GetValue(serial) is not null,
            Pty = parsed.GetValue(pty) ?? printer.Pty,
            Baud = parsed.GetValue(baud) ?? printer.Baud,
            Parity = parsed.GetValue(parity) ?? printer.Parity,
            DataBits = parsed.GetValue(dataBits) ?? printer.DataBits,
            StopBits = parsed.GetValue(stopBits) ?? printer.StopBits,
            Flow = parsed.GetValue(flow) ?? printer.Flow,
            Lpd = parsed.GetValue(lpd) ?? printer.Lpd,
            Epos = parsed.GetValue(epos) ?? printer.Epos,
            EposOrigins = parsed.GetValue(eposOrigins) is { Length: > 0 } origins ? origins : printer.EposOrigins,
            Snmp = parsed.GetValue(snmp) ?? printer.Snmp,
            SnmpCommunity = parsed.GetValue(community) ?? printer.SnmpCommunity,
            Discovery = parsed.GetValue(discovery) || printer.Discovery,
            Forward = parsed.GetValue(forward) ?? printer.Forward,
            Allow = parsed.GetValue(allow) is { Length: > 0 } networks ? networks : printer.Allow,
            Pace = parsed.GetValue(pace) || printer.Pace,
            DrawerSeconds = parsed.GetValue(drawer) ?? printer.DrawerSeconds,
        };
    }
}
