using System.Net;

namespace VirtualPrinter.Service;

/// <summary>One port that a printer's settings call for. While its plan stays equal, a port stays open.</summary>
/// <param name="Transport">A printer has one port of each at most.</param>
/// <param name="EndPoint">Null for a serial line.</param>
/// <param name="Details">The other settings that the port takes when it opens, as text to compare.</param>
internal sealed record PortPlan(string Transport, IPEndPoint? EndPoint, string Details)
{
    public const string Raw = "tcp";
    public const string Serial = "serial";
    private const string Spooler = "lpd";
    private const string Pty = "pty";

    public static List<PortPlan> Of(PrinterConfig config)
    {
        var allow = string.Join(',', config.Allow);
        string DetailsOf(string transport) =>
            transport switch
            {
                EposService.Transport => $"{allow} {string.Join(',', config.EposOrigins ?? ["(all)"])}",
                SnmpAgent.Transport => $"{allow} {config.TcpEndPoint()} {config.SnmpCommunity}",
                DiscoveryAgent.Transport => allow,
                _ => "",
            };
        var plans = Listener.Of(config).ConvertAll(port => new PortPlan(port.Transport, port.Address, DetailsOf(port.Transport)));
        var line = config.Line();
        if (config.Serial is not null)
            plans.Add(new(Serial, null, $"{config.Serial} {line}"));

        // A pseudo-terminal has no speed or framing.
        if (config.Pty is not null)
            plans.Add(new(Pty, null, $"{line.Flow} {line.BusyWhenOffline}"));
        return plans;
    }

    /// <param name="printer">Whose it is.</param>
    /// <param name="config">The settings that this plan is of.</param>
    /// <param name="rawPort">The printer's raw TCP port, which SNMP tells of.</param>
    /// <param name="log">For a port that is waited for.</param>
    /// <param name="waits">Whether a port that cannot be used now is something to wait for, and not an error.</param>
    public IPort Open(Printer printer, PrinterConfig config, TcpPort? rawPort, ILogger log, bool waits)
    {
        var allowed = new AllowList(config.Allow);
        IPort Tcp(TcpPort.Protocol protocol) => new TcpPort(printer, Transport, EndPoint!, allowed, protocol, log, waits);
        IPort Udp(UdpPort.Protocol protocol) => new UdpPort(printer, Transport, EndPoint!, allowed, protocol, log, waits);
        string Community() => ServiceConfig.Secret(config.SnmpCommunity, "snmpCommunity") ?? SnmpAgent.UsualCommunity;
        return Transport switch
        {
            Raw => Tcp(Connection.Serve),
            Spooler => Tcp(Lpd.Serve),
            StatusPort.Transport => Tcp(StatusPort.Serve),
            DiscoveryAgent.StreamTransport => Tcp(DiscoveryAgent.Serve),
            DiscoveryAgent.Transport => Udp(new DiscoveryAgent(printer).Answer),
            SnmpAgent.Transport => Udp(new SnmpAgent(printer, Community(), rawPort).Answer),
            EposService.Transport => new EposPort(printer, EndPoint!, config, log, waits),
            Serial => new ComPort(printer, config.Serial!, config.Line(), mustExist: !waits, log),
            Pty when OperatingSystem.IsLinux() => new PtyPort(printer, config.Pty!, config.Line()),
            _ => throw new PortException($"This machine has no {Transport} ports."),
        };
    }
}
