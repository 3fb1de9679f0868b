namespace VirtualPrinter.Capture;

/// <summary>The ports by which a printer is found and asked after.</summary>
internal static class FindingPorts
{
    public static bool Includes(IPort port) => port is UdpPort || port.Transport == DiscoveryAgent.StreamTransport;

    /// <summary>Opens those that the settings ask for.</summary>
    /// <param name="ports">The printer's ports so far. Each new one is added as it opens, so that a failure leaves none unowned.</param>
    /// <param name="printer">Whose they are.</param>
    /// <param name="config">Its settings, with the SNMP community itself in place of a reference to it.</param>
    /// <param name="log">For ports that are waited for.</param>
    /// <param name="waits">Whether an address that cannot be used now is something to wait for, and not an error.</param>
    public static void AddTo(List<IPort> ports, Printer printer, PrinterConfig config, ILogger log, bool waits)
    {
        var allowed = new AllowList(config.Allow);
        if (config.SnmpEndPoint() is { } snmp)
        {
            var rawPort = ports.OfType<TcpPort>().FirstOrDefault(port => port.Transport == "tcp");
            var agent = new SnmpAgent(printer, config.SnmpCommunity ?? SnmpAgent.UsualCommunity, rawPort);
            ports.Add(new UdpPort(printer, SnmpAgent.Transport, snmp, allowed, agent.Answer, log, waits));
        }

        if (config.DiscoveryEndPoint() is not { } address)
            return;
        ports.Add(new UdpPort(printer, DiscoveryAgent.Transport, address, allowed, new DiscoveryAgent(printer).Answer, log, waits));
        if (printer.Profile.Language.Discovery is { StreamQueryBytes: > 0 })
            ports.Add(new TcpPort(printer, DiscoveryAgent.StreamTransport, address, allowed, DiscoveryAgent.Serve, log, waits));
    }
}
