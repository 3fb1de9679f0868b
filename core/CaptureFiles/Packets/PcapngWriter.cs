using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.CaptureFiles;

/// <summary>
/// Writes a conversation as one TCP connection that Wireshark follows. The bytes, their order and their times are the
/// conversation's. The packets around them are made up, and the file's comment says so.
/// </summary>
internal sealed class PcapngWriter
{
    private const int SegmentBytes = 1440;
    private const byte HopLimit = 64;

    private readonly Stream output;
    private readonly Side till;
    private readonly Side printer;
    private DateTime now;

    private PcapngWriter(IPEndPoint tillEnd, IPEndPoint printerEnd, DateTime began, Stream output)
    {
        var isIpv6 = IsIpv6(tillEnd.Address) || IsIpv6(printerEnd.Address);
        till = new(tillEnd, isIpv6, id: 1);
        printer = new(printerEnd, isIpv6, id: 2);
        now = began;
        this.output = output;
    }

    /// <summary>Writes synchronously, and leaves the output open.</summary>
    public static void Write(Conversation conversation, IPEndPoint till, IPEndPoint printer, Stream output) =>
        new PcapngWriter(till, printer, conversation.Began ?? DateTime.UnixEpoch, output).Write(conversation.Exchanges);

    private static bool IsIpv6(IPAddress address) => address.AddressFamily == AddressFamily.InterNetworkV6 && !address.IsIPv4MappedToIPv6;

    private static byte[] U16(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] U32(long value) => [.. U16((int)(value >> 16)), .. U16((int)value)];

    private static byte[] Padded(ReadOnlySpan<byte> bytes) => [.. bytes, .. new byte[PcapngReader.Padded(bytes.Length) - bytes.Length]];

    /// <summary>The internet checksum, RFC 1071.</summary>
    private static byte[] Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = 0;
        for (var i = 0; i < bytes.Length; i++)
            sum += i % 2 == 0 ? bytes[i] << 8 : bytes[i];
        while (sum > ushort.MaxValue)
            sum = (sum >> 16) + (sum & ushort.MaxValue);
        return U16(~sum);
    }

    private static byte[] Tcp(Side from, Side to, TcpControl control, ReadOnlySpan<byte> payload)
    {
        const byte HeaderOfFiveWords = 0x50;
        var acknowledged = control.HasFlag(TcpControl.Ack) ? to.Sequence : 0;
        byte[] numbers = [.. U16(from.Port), .. U16(to.Port), .. U32(from.Sequence), .. U32(acknowledged)];
        byte[] beforeChecksum = [.. numbers, HeaderOfFiveWords, (byte)control, .. U16(ushort.MaxValue)];
        byte[] afterChecksum = [.. U16(0), .. payload];

        // IPv6 lays these fields out otherwise, but they add up to the same.
        byte[] pseudoHeader = [.. from.Address, .. to.Address, 0, IpReader.TcpProtocol, .. U16(TcpSegment.HeaderBytes + payload.Length)];
        return [.. beforeChecksum, .. Checksum([.. pseudoHeader, .. beforeChecksum, .. afterChecksum]), .. afterChecksum];
    }

    /// <returns>The EtherType and the IP header.</returns>
    private static byte[] IpHeader(Side from, Side to, int tcpBytes)
    {
        const byte Version6 = 0x60;
        const byte Version4OfFiveWords = 0x45;
        const int DoNotFragment = 0x4000;
        byte[] addresses = [.. from.Address, .. to.Address];
        if (from.Address.Length > sizeof(uint))
            return [.. U16(IpReader.Ipv6EtherType), Version6, 0, 0, 0, .. U16(tcpBytes), IpReader.TcpProtocol, HopLimit, .. addresses];
        var length = U16(IpReader.Ipv4HeaderBytes + tcpBytes);
        byte[] fields = [Version4OfFiveWords, 0, .. length, .. U16(0), .. U16(DoNotFragment), HopLimit, IpReader.TcpProtocol];
        return [.. U16(IpReader.Ipv4EtherType), .. fields, .. Checksum([.. fields, .. addresses]), .. addresses];
    }

    private void Write(IReadOnlyList<Exchange> exchanges)
    {
        var began = now;
        WriteHeaders();
        Send(till, TcpControl.Syn);
        Send(printer, TcpControl.Syn | TcpControl.Ack);
        Send(till, TcpControl.Ack);
        foreach (var exchange in exchanges)
        {
            if (began + exchange.At is { } time && time > now)
                now = time;
            var sender = exchange.Direction == Direction.In ? till : printer;
            foreach (var payload in exchange.Bytes.Chunk(SegmentBytes))
            {
                Send(sender, TcpControl.Push | TcpControl.Ack, payload);
                Send(Other(sender), TcpControl.Ack);
            }
        }

        Send(till, TcpControl.Fin | TcpControl.Ack);
        Send(printer, TcpControl.Fin | TcpControl.Ack);
        Send(till, TcpControl.Ack);
    }

    private void WriteHeaders()
    {
        const int CommentOption = 1;
        var comment = "Written by VirtualPrinter from a conversation. The Ethernet, IP and TCP headers are made up."u8;
        byte[] version = [.. U16(1), .. U16(0)];
        byte[] unknownLength = [.. U32(-1), .. U32(-1)];
        byte[] options = [.. U16(CommentOption), .. U16(comment.Length), .. Padded(comment), .. U32(0)];
        WriteBlock(PcapngBlock.Section, [.. U32(PcapngReader.ByteOrderMagic), .. version, .. unknownLength, .. options]);
        WriteBlock(PcapngBlock.Interface, [.. U16((int)LinkType.Ethernet), .. U16(0), .. U32(ushort.MaxValue)]);
    }

    private Side Other(Side side) => side == till ? printer : till;

    private void Send(Side from, TcpControl control, ReadOnlySpan<byte> payload = default)
    {
        var to = Other(from);
        var tcp = Tcp(from, to, control, payload);
        byte[] frame = [.. to.Mac, .. from.Mac, .. IpHeader(from, to, tcp.Length), .. tcp];
        var microseconds = Math.Max(0, (now - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond);
        byte[] time = [.. U32(microseconds >> 32), .. U32(microseconds)];
        WriteBlock(PcapngBlock.EnhancedPacket, [.. U32(0), .. time, .. U32(frame.Length), .. U32(frame.Length), .. Padded(frame)]);
        from.Sequence += (uint)payload.Length;
        if ((control & (TcpControl.Syn | TcpControl.Fin)) != 0)
            from.Sequence++;
    }

    private void WriteBlock(PcapngBlock type, ReadOnlySpan<byte> body)
    {
        var length = U32(PcapngReader.BlockFrameBytes + body.Length);
        output.Write([.. U32((uint)type), .. length, .. body, .. length]);
    }

    private sealed class Side(IPEndPoint end, bool isIpv6, byte id)
    {
        /// <summary>A locally administered address, which belongs to no maker.</summary>
        public byte[] Mac { get; } = [0x02, 0, 0, 0, 0, id];
        public byte[] Address { get; } = (isIpv6 ? end.Address.MapToIPv6() : end.Address.MapToIPv4()).GetAddressBytes();
        public int Port { get; } = end.Port;
        public uint Sequence { get; set; }
    }
}
