namespace VirtualPrinter.CaptureFiles;

/// <summary>One pass over a capture, which sorts its packets into conversations and hands one of them to a recorder.</summary>
internal sealed class CaptureScan
{
    private const int MostUsbPipes = 4096;

    private readonly IpReader ip = new();
    private readonly TcpFlows flows = new();
    private readonly OrderedDictionary<UsbPipe, UsbFlow> pipes = [];
    private long unreadableSegments;
    private bool hasUnlistedPipes;
    private string? damage;

    public TcpRecorder? Tcp { get; init; }
    public UsbRecorder? Usb { get; init; }

    public int TcpCount => flows.Count;

    /// <summary>Each pipe to a device is a conversation.</summary>
    public List<UsbPipe> UsbConversations => [.. pipes.Keys.Where(pipe => !pipe.IsToHost)];

    public CaptureScan Run(Stream file)
    {
        using var input = new CaptureInput(file);
        var reader = ReaderOf(input) ?? throw new InputException("The input is not a pcap or pcapng file.");
        while (reader.Next(out var frame))
        {
            if (UsbTransfer.IsLink(frame.Link))
                AddUsb(frame);
            else if (ip.TryRead(frame, out var packet))
                AddTcp(packet, frame.Time);
        }

        damage = reader.Damage;
        return this;
    }

    /// <returns>Null if the input is neither kind of file.</returns>
    public static FrameReader? ReaderOf(CaptureInput input)
    {
        try
        {
            var start = input.Peek(PcapngReader.BlockFrameBytes);
            if (PcapngReader.Begins(start))
                return new PcapngReader(input);
            return PcapReader.Begins(start) ? new PcapReader(input) : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public List<CapturedStream> Streams() =>
        [.. flows.Listed.OrderBy(flow => flow.Number).Select(flow => flow.Summary()), .. UsbConversations.Select(UsbSummary)];

    /// <summary>What could not be read, whichever conversation it belonged to.</summary>
    public IEnumerable<string> Warnings()
    {
        if (damage is not null)
            yield return damage;
        if (ip.UnknownLink is { } link)
            yield return $"Packets of link type {(int)link} were not read. Capture on Ethernet, loopback, \"any\" or USB.";
        if (unreadableSegments > 0)
            yield return $"TCP packets whose headers are cut short or damaged were not read: {unreadableSegments}.";
        if (ip.Fragments.Incomplete > 0)
            yield return $"IP packets that lack a fragment were not read: {ip.Fragments.Incomplete}.";
        if (flows.HasUnlisted || hasUnlistedPipes)
            yield return "The capture has more conversations than can be listed. Those that look like printing were listed first.";
        if (flows.HasForgotten)
            yield return "With so many connections, stream numbers may differ from Wireshark's.";
    }

    private CapturedStream UsbSummary(UsbPipe pipe, int index)
    {
        var flow = pipes[pipe];
        var replyBytes = pipes.Where(other => other.Key.IsToHost && other.Key.SharesDevice(pipe)).Sum(other => other.Value.Bytes);
        return new(flows.Count + index, "usb", "host", pipe.ToString(), flow.Bytes, replyBytes, flow.Began, flow.Likeness);
    }

    private void AddTcp(in IpPacket packet, DateTime? time)
    {
        if (!TcpSegment.TryRead(packet, out var segment))
        {
            unreadableSegments++;
            return;
        }

        var flow = flows.Find(segment, time);
        var position = flow.Add(segment);
        if (position is not null)
            flows.List(flow, segment);
        if (flow.Number == Tcp?.Number)
            Tcp.Add(flow, segment, position, time);
    }

    private void AddUsb(in Frame frame)
    {
        if (!UsbTransfer.TryRead(frame, out var transfer))
            return;
        Usb?.Add(transfer, frame.Time);
        if (!transfer.CarriesData)
            return;
        if (pipes.Count < MostUsbPipes && !pipes.ContainsKey(transfer.Pipe))
            pipes.Add(transfer.Pipe, new(frame.Time));
        if (pipes.TryGetValue(transfer.Pipe, out var flow))
            flow.Add(transfer);
        else
            hasUnlistedPipes = true;
    }

    private sealed class UsbFlow(DateTime? began)
    {
        private PrintSigns signs;

        public DateTime? Began => began;
        public long Bytes { get; private set; }
        public StreamLikeness Likeness => signs.Likeness(isToPrinterPort: false);

        public void Add(in UsbTransfer transfer)
        {
            Bytes += transfer.Length ?? 0;
            signs.See(transfer.Payload);
        }
    }
}
