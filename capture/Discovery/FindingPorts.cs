namespace VirtualPrinter.Capture;

/// <summary>The ports by which a printer is found and asked after.</summary>
internal static class FindingPorts
{
    public static bool Includes(IPort port) => port is UdpPort || port.Transport == DiscoveryAgent.StreamTransport;
}
