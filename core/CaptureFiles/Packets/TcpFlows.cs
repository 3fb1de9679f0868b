using Ends = (VirtualPrinter.CaptureFiles.TcpEnd Low, VirtualPrinter.CaptureFiles.TcpEnd High);

namespace VirtualPrinter.CaptureFiles;

/// <summary>
/// Numbers TCP connections in the order of their first packets, as Wireshark does. Memory is bounded: the connections
/// that are listed are remembered to the end, and any other until very many have come since its last packet.
/// </summary>
internal sealed class TcpFlows
{
    public const int MostLikePrinting = 20_000;
    public const int MostOthers = 5_000;
    public const int GenerationSize = 20_000;

    private readonly HashSet<TcpFlow> listed = [];
    private readonly Dictionary<Ends, TcpFlow> lasting = [];
    private Dictionary<Ends, TcpFlow> recent = [];
    private Dictionary<Ends, TcpFlow> older = [];
    private int listedOthers;

    public int Count { get; private set; }
    public IEnumerable<TcpFlow> Listed => listed;
    public bool HasUnlisted { get; private set; }
    public bool HasForgotten { get; private set; }

    public TcpFlow Find(in TcpSegment segment, DateTime? time)
    {
        var ends = EndsOf(segment);
        var isHeld = lasting.TryGetValue(ends, out var flow) || recent.TryGetValue(ends, out flow);
        flow ??= older.GetValueOrDefault(ends);
        if (flow is null || flow.IsReplacedBy(segment))
        {
            flow = new(Count++, segment.From, segment.To, time);
            lasting.Remove(ends);
            isHeld = false;
        }

        if (!isHeld)
            Remember(ends, flow);
        return flow;
    }

    /// <summary>Lists a connection that has carried data, if there is room. Other traffic cannot crowd out printing.</summary>
    public void List(TcpFlow flow, in TcpSegment segment)
    {
        if (listed.Contains(flow))
            return;
        var isOther = flow.Likeness == StreamLikeness.Other;
        if (isOther ? listedOthers == MostOthers : listed.Count - listedOthers == MostLikePrinting)
        {
            HasUnlisted = true;
            return;
        }

        listed.Add(flow);
        lasting[EndsOf(segment)] = flow;
        if (isOther)
            listedOthers++;
    }

    private static Ends EndsOf(in TcpSegment segment)
    {
        var from = segment.From;
        var to = segment.To;
        var isAscending = from.Address == to.Address ? from.Port < to.Port : from.Address < to.Address;
        return isAscending ? (from, to) : (to, from);
    }

    private void Remember(Ends ends, TcpFlow flow)
    {
        if (recent.Count == GenerationSize)
        {
            HasForgotten |= older.Count > 0;
            (recent, older) = (older, recent);
            recent.Clear();
        }

        recent[ends] = flow;
    }
}
