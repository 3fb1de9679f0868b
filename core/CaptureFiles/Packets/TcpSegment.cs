using System.Buffers.Binary;
using System.Net;

namespace VirtualPrinter.CaptureFiles;

[Flags]
internal enum TcpControl : byte
{
    None = 0,
    Fin = 0x01,
    Syn = 0x02,
    Reset = 0x04,
    Push = 0x08,
    Ack = 0x10,
}

/// <summary>One end of a TCP connection. An IPv4 address is held mapped into IPv6.</summary>
internal readonly record struct TcpEnd(UInt128 Address, ushort Port)
{
    public const int LpdPort = 515;

    private const ulong MappedIpv4 = 0xFFFF_0000_0000;

    /// <summary>Raw printing is on 9100, and on the next few where a print server has several printers.</summary>
    public bool HasPrinterPort => Port is LpdPort or (>= 9100 and <= 9109);

    public static UInt128 AddressOf(ReadOnlySpan<byte> bytes) =>
        bytes.Length == sizeof(uint) ? MappedIpv4 | ByteOrder.Network.U32(bytes, 0) : BinaryPrimitives.ReadUInt128BigEndian(bytes);

    public override string ToString()
    {
        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bytes, Address);
        var address = new IPAddress(bytes);
        return new IPEndPoint(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, Port).ToString();
    }
}

internal readonly ref struct TcpSegment
{
    public const int HeaderBytes = 20;

    public TcpEnd From { get; init; }
    public TcpEnd To { get; init; }
    public uint Sequence { get; init; }
    public uint Acknowledged { get; init; }
    public TcpControl Control { get; init; }
    public ReadOnlySpan<byte> Payload { get; init; }

    /// <summary>Of the payload as it was sent, of which the capture may hold less.</summary>
    public int Length { get; init; }

    public bool Has(TcpControl flags) => (Control & flags) != 0;

    public static bool TryRead(in IpPacket packet, out TcpSegment segment)
    {
        segment = default;
        var bytes = packet.Payload;
        if (bytes.Length < HeaderBytes)
            return false;
        var headerBytes = (bytes[12] >> 4) * sizeof(uint);
        if (headerBytes < HeaderBytes || headerBytes > packet.Length)
            return false;
        segment = new()
        {
            From = new(packet.From, ByteOrder.Network.U16(bytes, 0)),
            To = new(packet.To, ByteOrder.Network.U16(bytes, 2)),
            Sequence = ByteOrder.Network.U32(bytes, 4),
            Acknowledged = ByteOrder.Network.U32(bytes, 8),
            Control = (TcpControl)bytes[13],
            Payload = bytes[Math.Min(headerBytes, bytes.Length)..],
            Length = packet.Length - headerBytes,
        };
        return true;
    }
}
