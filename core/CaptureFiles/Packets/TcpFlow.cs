namespace VirtualPrinter.CaptureFiles;

/// <summary>What is known of one TCP connection without keeping its bytes.</summary>
internal sealed class TcpFlow(int number, TcpEnd first, TcpEnd second, DateTime? began)
{
    private readonly TcpSide firstSide = new(first);
    private readonly TcpSide secondSide = new(second);
    private TcpSide? caller;
    private bool isClosed;

    public int Number => number;
    public DateTime? Began => began;
    public bool HasData => firstSide.Bytes + secondSide.Bytes > 0;
    public bool HasHandshake => caller is not null;

    /// <summary>Whether nothing but the amounts sent tells the till from the printer.</summary>
    public bool IsTillGuessed => KnownTill is null;

    public TcpSide Till => KnownTill ?? (firstSide.Bytes >= secondSide.Bytes ? firstSide : secondSide);
    public TcpSide Printer => Other(Till);
    public StreamLikeness Likeness => Till.Signs.Likeness(Printer.End.HasPrinterPort);

    private TcpSide? KnownTill
    {
        get
        {
            if (caller is not null)
                return caller;
            if (firstSide.End.HasPrinterPort != secondSide.End.HasPrinterPort)
                return firstSide.End.HasPrinterPort ? secondSide : firstSide;
            if (firstSide.Signs.HasCommands != secondSide.Signs.HasCommands)
                return firstSide.Signs.HasCommands ? firstSide : secondSide;
            return null;
        }
    }

    public TcpSide Sender(in TcpSegment segment) => segment.From == firstSide.End ? firstSide : secondSide;

    /// <summary>Whether the segment opens another connection between the same ports. Small devices reuse sequence numbers too.</summary>
    public bool IsReplacedBy(in TcpSegment segment)
    {
        if (!segment.Has(TcpControl.Syn) || Sender(segment).Initial is not { } initial)
            return false;
        return segment.Sequence != initial || (isClosed && HasData && !segment.Has(TcpControl.Ack));
    }

    /// <returns>Where the segment's payload belongs in what its sender sent. Null if it has none that counts.</returns>
    public long? Add(in TcpSegment segment)
    {
        isClosed |= segment.Has(TcpControl.Fin | TcpControl.Reset);

        // A reset's numbers may be anything, and its payload is not data.
        if (segment.Has(TcpControl.Reset))
            return null;
        var sender = Sender(segment);
        if (segment.Has(TcpControl.Syn))
            caller ??= segment.Has(TcpControl.Ack) ? Other(sender) : sender;
        if (segment.Has(TcpControl.Ack))
            Other(sender).Acknowledge(segment.Acknowledged, isOfSyn: segment.Has(TcpControl.Syn));
        return sender.Add(segment);
    }

    public CapturedStream Summary()
    {
        var transport = Printer.End.Port == TcpEnd.LpdPort ? "lpd" : "tcp";
        return new(number, transport, Till.End.ToString(), Printer.End.ToString(), Till.Bytes, Printer.Bytes, began, Likeness);
    }

    private TcpSide Other(TcpSide side) => side == firstSide ? secondSide : firstSide;
}

/// <summary>One direction of a connection. Its positions are sequence numbers that go on counting where those wrap round.</summary>
internal sealed class TcpSide(TcpEnd end)
{
    private PrintSigns signs;
    private long? latest;
    private long? opened;
    private long? finished;
    private long reach = long.MinValue;
    private long dataStart = long.MaxValue;
    private long dataEnd = long.MinValue;

    public TcpEnd End => end;
    public PrintSigns Signs => signs;

    /// <summary>The sequence number of its SYN or, without one, the number before its first segment.</summary>
    public uint? Initial { get; private set; }

    public long Bytes => dataEnd > dataStart ? dataEnd - dataStart : 0;

    /// <summary>The position of its first byte, whether or not that was captured.</summary>
    public long Start => opened ?? dataStart;

    /// <summary>The position after its last byte, whether or not that was captured.</summary>
    public long Stop => finished ?? reach;

    public void Acknowledge(uint sequence, bool isOfSyn)
    {
        var position = PositionOf(sequence);
        reach = Math.Max(reach, position);
        if (isOfSyn)
            opened ??= position;
    }

    /// <returns>The position of the payload, or null if there is none that counts.</returns>
    public long? Add(in TcpSegment segment)
    {
        var isSyn = segment.Has(TcpControl.Syn);
        Initial ??= isSyn ? segment.Sequence : segment.Sequence - 1;
        var position = PositionOf(segment.Sequence) + (isSyn ? 1 : 0);
        latest = position;
        if (isSyn)
            opened = position;
        if (segment.Has(TcpControl.Fin))
            finished = position + segment.Length;
        var isKeepAlive = IsKeepAlive(segment, position);
        reach = Math.Max(reach, position + segment.Length);
        if (segment.Length == 0 || isKeepAlive)
            return null;
        dataStart = Math.Min(dataStart, position);
        dataEnd = Math.Max(dataEnd, position + segment.Length);
        signs.See(segment.Payload);
        return position;
    }

    /// <summary>A keep-alive may carry a meaningless byte in the place of the last one sent, even one from before the capture.</summary>
    private bool IsKeepAlive(in TcpSegment segment, long position)
    {
        if (segment.Length != 1 || segment.Has(TcpControl.Push | TcpControl.Syn | TcpControl.Fin))
            return false;
        var isFirstSeen = reach == long.MinValue;
        return position + 1 == reach || (isFirstSeen && segment.Payload is [0]);
    }

    private long PositionOf(uint sequence)
    {
        var near = latest ??= sequence;
        return near + (int)(sequence - (uint)near);
    }
}
