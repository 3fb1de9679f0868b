namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Takes the link, IP and TCP headers, or a USB capture's, off the parts of a paste that are whole frames.</summary>
internal static class FrameHeaders
{
    private const int LongestHeaders = 160;
    private const int MostPadding = 32;
    private const int UsbPcapHeader = 27;
    private const int UsbmonHeader = 64;
    private const int ShortUsbmonHeader = 48;

    /// <summary>None, loopback, Ethernet, Linux cooked, one VLAN tag, Linux cooked 2, two VLAN tags.</summary>
    private static readonly int[] LinkHeaders = [0, 4, 14, 16, 18, 20, 22];

    public static bool IsFrame(ReadOnlySpan<byte> start) =>
        FromIp(new(null, Direction.In, start[..Math.Min(start.Length, LongestHeaders)].ToArray())) is not null;

    /// <summary>Null if no part is a frame.</summary>
    public static List<Exchange>? Strip(List<Exchange> parts, Reading reading, CommandPrefixes commands)
    {
        var segments = parts.Select(part => FromIp(part) ?? FromUsb(part)).OfType<Segment>().ToList();
        if (segments.Count == 0)
            return null;
        if (segments.Count < parts.Count)
            reading.Warn("Packets that are neither TCP nor USB bulk transfers were left out.");
        segments.RemoveAll(segment => segment.Payload.Length == 0);
        var flows = segments.GroupBy(segment => (segment.From, segment.To)).ToList();
        var till = flows.MaxBy(flow => (flow.Any(one => commands.AreIn(one.Payload)), flow.Sum(one => (long)one.Payload.Length)));
        if (till is null)
            throw new InputException("The dump holds only packets' headers, and no data. Use --binary if it is plain text.");

        var back = (till.Key.To, till.Key.From);
        var sent = InOrder(till, reading);
        var replies = InOrder(segments.Where(segment => (segment.From, segment.To) == back), reading);
        List<Exchange> exchanges = [];
        foreach (var segment in segments)
        {
            if ((segment.From, segment.To) == till.Key)
                exchanges.Add(new(segment.At, Direction.In, sent.Dequeue()));
            else if ((segment.From, segment.To) == back)
                exchanges.Add(new(segment.At, Direction.Out, replies.Dequeue()));
            else
                reading.Warn("The dump holds several connections, and only the likeliest was read. A pcap file lets you choose.");
        }

        return exchanges.FindAll(exchange => exchange.Bytes.Length > 0);
    }

    /// <summary>One payload for each segment, sorted, and without what was sent twice.</summary>
    private static Queue<byte[]> InOrder(IEnumerable<Segment> flow, Reading reading)
    {
        var segments = flow.ToList();
        var origin = segments.FirstOrDefault()?.Sequence;
        Queue<byte[]> payloads = [];
        long? next = null;
        foreach (var segment in segments.OrderBy(segment => (int?)(segment.Sequence - origin)))
        {
            long start = (int?)(segment.Sequence - origin) ?? next ?? 0;
            if (start > next)
                reading.Warn($"A packet is missing: {start - next} bytes of the stream are not in the dump.");
            if (segment.IsCutShort)
                reading.WarnCutShort("a packet is shorter than its header says");
            var repeated = (int)Math.Clamp((next ?? start) - start, 0, segment.Payload.Length);
            payloads.Enqueue(segment.Payload[repeated..]);
            next = Math.Max(next ?? start, start + segment.Payload.Length);
        }

        return payloads;
    }

    private static Segment? FromIp(Exchange frame)
    {
        foreach (var link in LinkHeaders.Where(link => LooksLikeIp(frame.Bytes, link)))
        {
            var ip = new Frame { Link = LinkType.RawIp, Order = ByteOrder.Network, Bytes = frame.Bytes.AsSpan(link) };
            if (!new IpReader().TryRead(ip, out var packet) || !TcpSegment.TryRead(packet, out var tcp))
                continue;
            var hasWholeHeader = packet.Length - tcp.Length <= packet.Payload.Length;
            var isCutShort = tcp.Payload.Length < tcp.Length;
            if (hasWholeHeader)
                return new(tcp.From.ToString(), tcp.To.ToString(), tcp.Sequence, tcp.Payload.ToArray(), frame.At, isCutShort);
        }

        return null;
    }

    /// <summary>A dump does not name its link, so the bytes around the end of a link header of this length must tell.</summary>
    private static bool LooksLikeIp(ReadOnlySpan<byte> frame, int link)
    {
        if (frame.Length < link + IpReader.Ipv6HeaderBytes)
            return false;
        var ip = frame[link..];
        var isVersion4 = ip is [>= 0x45 and <= 0x4F, _, _, _, _, _, 0 or 0x40, 0, _, IpReader.TcpProtocol, ..];
        if (!isVersion4 && ip is not [>= 0x60 and <= 0x6F, _, _, _, _, _, IpReader.TcpProtocol, ..])
            return false;
        var etherType = isVersion4 ? IpReader.Ipv4EtherType : IpReader.Ipv6EtherType;
        var isAnnounced = link >= 14 && ByteOrder.Network.U16(frame, link == 20 ? 0 : link - 2) == etherType;
        var declared = ByteOrder.Network.U16(ip, isVersion4 ? 2 : 4);

        // A network card that splits segments itself leaves the length at zero.
        if (declared == 0)
            return isAnnounced && isVersion4;
        var padding = ip.Length - declared - (isVersion4 ? 0 : IpReader.Ipv6HeaderBytes);
        return isAnnounced || (link <= 4 && (padding is >= 0 and <= MostPadding || ip[0] == 0x45));
    }

    private static Segment? FromUsb(Exchange frame)
    {
        if (UsbLinkOf(frame.Bytes) is not { } link)
            return null;
        if (!UsbTransfer.TryRead(new() { Link = link, Order = ByteOrder.Little, Bytes = frame.Bytes }, out var transfer))
            return null;
        var device = $"{transfer.Pipe.Bus}.{transfer.Pipe.Device}";
        var isCutShort = transfer.CarriesData && transfer.Payload.Length < transfer.Length;
        return transfer.Pipe.IsToHost
            ? new(device, "host", null, transfer.Payload.ToArray(), frame.At, isCutShort)
            : new("host", device, null, transfer.Payload.ToArray(), frame.At, isCutShort);
    }

    /// <summary>A dump does not name its link, so the header's fixed fields and its length must tell.</summary>
    private static LinkType? UsbLinkOf(ReadOnlySpan<byte> bytes)
    {
        const int BulkFunction = 9;
        if (bytes is [UsbPcapHeader, 0, ..] && bytes.Length >= UsbPcapHeader)
        {
            var missing = ByteOrder.Little.U32(bytes, 23) - (long)(bytes.Length - UsbPcapHeader);
            return missing == 0 || (missing > 0 && ByteOrder.Little.U16(bytes, 14) == BulkFunction) ? LinkType.UsbPcap : null;
        }

        if (bytes.Length < ShortUsbmonHeader || (char)bytes[8] is not ('S' or 'C'))
            return null;
        long captured = ByteOrder.Little.U32(bytes, 36);
        var hasNoSetup = bytes[14] == '-';

        // The long header goes on with an interval and a start frame, which are zero in a bulk transfer.
        var isLong = bytes.Length >= UsbmonHeader && ByteOrder.Little.U64(bytes, ShortUsbmonHeader) == 0;
        if (captured == bytes.Length - UsbmonHeader || (hasNoSetup && isLong && captured > bytes.Length - UsbmonHeader))
            return LinkType.UsbmonMapped;
        return hasNoSetup && captured >= bytes.Length - ShortUsbmonHeader ? LinkType.Usbmon : null;
    }

    private sealed record Segment(string From, string To, uint? Sequence, byte[] Payload, TimeSpan? At, bool IsCutShort = false);
}
