namespace VirtualPrinter.CaptureFiles;

/// <summary>An IP packet that carries TCP.</summary>
internal readonly ref struct IpPacket
{
    public UInt128 From { get; init; }
    public UInt128 To { get; init; }
    public ReadOnlySpan<byte> Payload { get; init; }

    /// <summary>Of the payload as it was sent, of which the capture may hold less.</summary>
    public int Length { get; init; }
}

/// <summary>Finds the TCP in frames, beneath their link and IP headers. Checksums are not checked: offloading leaves them wrong.</summary>
internal sealed class IpReader
{
    public const byte TcpProtocol = 6;
    public const ushort Ipv4EtherType = 0x0800;
    public const ushort Ipv6EtherType = 0x86DD;
    public const int Ipv4HeaderBytes = 20;
    public const int Ipv6HeaderBytes = 40;

    private const int FragmentUnitBytes = 8;

    private enum Ipv6Extension : byte
    {
        HopByHop = 0,
        Routing = 43,
        Fragment = 44,
        Authentication = 51,
        Destination = 60,
    }

    public IpFragments Fragments { get; } = new();

    /// <summary>The first kind of link met that is not understood.</summary>
    public LinkType? UnknownLink { get; private set; }

    public bool TryRead(in Frame frame, out IpPacket packet)
    {
        packet = default;
        var bytes = BeneathLink(frame.Link, frame.Bytes);
        if (bytes.Length >= Ipv4HeaderBytes && bytes[0] >> 4 == 4)
            return TryReadIpv4(bytes, frame.CutBytes, out packet);
        return bytes.Length >= Ipv6HeaderBytes && bytes[0] >> 4 == 6 && TryReadIpv6(bytes, frame.CutBytes, out packet);
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, int count) => bytes[Math.Min(count, bytes.Length)..];

    private static ReadOnlySpan<byte> BeneathEtherType(ReadOnlySpan<byte> bytes, int typeAt, int headerBytes)
    {
        const ushort Vlan = 0x8100;
        const ushort ProviderVlan = 0x88A8;
        const ushort OldProviderVlan = 0x9100;
        const int TagBytes = 4;
        while (bytes.Length >= headerBytes)
        {
            var type = ByteOrder.Network.U16(bytes, typeAt);
            if (type is not (Vlan or ProviderVlan or OldProviderVlan))
                return type is Ipv4EtherType or Ipv6EtherType ? bytes[headerBytes..] : [];
            headerBytes += TagBytes;
            typeAt = headerBytes - sizeof(ushort);
        }

        return [];
    }

    /// <summary>The total length leaves out Ethernet's padding.</summary>
    private static IpPacket Packet(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> addresses, int headerBytes, int totalBytes) =>
        new()
        {
            From = TcpEnd.AddressOf(addresses[..(addresses.Length / 2)]),
            To = TcpEnd.AddressOf(addresses[(addresses.Length / 2)..]),
            Payload = After(bytes[..Math.Min(totalBytes, bytes.Length)], headerBytes),
            Length = Math.Max(0, totalBytes - headerBytes),
        };

    private ReadOnlySpan<byte> BeneathLink(LinkType link, ReadOnlySpan<byte> bytes)
    {
        switch (link)
        {
            case LinkType.Ethernet:
                return BeneathEtherType(bytes, typeAt: 12, headerBytes: 14);
            case LinkType.LinuxCooked:
                return BeneathEtherType(bytes, typeAt: 14, headerBytes: 16);
            case LinkType.LinuxCooked2:
                return BeneathEtherType(bytes, typeAt: 0, headerBytes: 20);

            // The address family's number differs between systems, and IP tells its own version.
            case LinkType.BsdLoopback or LinkType.OpenBsdLoopback:
                return After(bytes, sizeof(uint));
            case LinkType.RawIp or LinkType.OldRawIp or LinkType.Ipv4 or LinkType.Ipv6:
                return bytes;
            default:
                UnknownLink ??= link;
                return [];
        }
    }

    private bool TryReadIpv4(ReadOnlySpan<byte> bytes, int cutBytes, out IpPacket packet)
    {
        const int MoreFragments = 0x2000;
        const int OffsetBits = 0x1FFF;
        packet = default;
        var headerBytes = (bytes[0] & 0x0F) * sizeof(uint);
        if (bytes[9] != TcpProtocol || headerBytes < Ipv4HeaderBytes)
            return false;

        // The length is zero where the network card was left to divide the packet.
        var declared = ByteOrder.Network.U16(bytes, 2);
        packet = Packet(bytes, addresses: bytes[12..20], headerBytes, declared == 0 ? bytes.Length + cutBytes : declared);
        var field = ByteOrder.Network.U16(bytes, 6);
        var place = new FragmentPlace(
            Id: ByteOrder.Network.U16(bytes, 4),
            Offset: (field & OffsetBits) * FragmentUnitBytes,
            IsLast: (field & MoreFragments) == 0
        );
        return place.IsWhole || Fragments.TryComplete(place, ref packet);
    }

    private bool TryReadIpv6(ReadOnlySpan<byte> bytes, int cutBytes, out IpPacket packet)
    {
        const int ShortestExtension = 8;
        packet = default;
        var place = new FragmentPlace(Id: 0, Offset: 0, IsLast: true);
        var next = bytes[6];
        var headerBytes = Ipv6HeaderBytes;
        while (next != TcpProtocol)
        {
            var extension = After(bytes, headerBytes);
            if (extension.Length < ShortestExtension || !place.IsWhole)
                return false;
            switch ((Ipv6Extension)next)
            {
                case Ipv6Extension.HopByHop or Ipv6Extension.Routing or Ipv6Extension.Destination:
                    headerBytes += ShortestExtension * (1 + extension[1]);
                    break;
                case Ipv6Extension.Authentication:
                    headerBytes += ShortestExtension + (sizeof(uint) * extension[1]);
                    break;
                case Ipv6Extension.Fragment:
                    var field = ByteOrder.Network.U16(extension, 2);
                    place = new(ByteOrder.Network.U32(extension, 4), (field >> 3) * FragmentUnitBytes, IsLast: (field & 1) == 0);
                    headerBytes += ShortestExtension;
                    break;
                default:
                    return false;
            }

            next = extension[0];
        }

        var declared = ByteOrder.Network.U16(bytes, 4);
        packet = Packet(bytes, addresses: bytes[8..40], headerBytes, declared == 0 ? bytes.Length + cutBytes : Ipv6HeaderBytes + declared);
        return place.IsWhole || Fragments.TryComplete(place, ref packet);
    }
}
