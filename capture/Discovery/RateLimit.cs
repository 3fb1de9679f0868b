using System.Net;

namespace VirtualPrinter.Capture;

/// <summary>
/// Rations what a UDP port sends, since a datagram's sender may be forged. Everything is forgotten at the end of each period, and
/// every datagram costs something, so the senders that are remembered are few.
/// </summary>
internal sealed class RateLimit(TimeProvider clock, int bytesEach, int bytesInAll)
{
    public const int LeastCost = 64;
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(4);

    private readonly Dictionary<IPAddress, int> spent = [];
    private long began = clock.GetTimestamp();
    private int spentInAll;

    public int Senders => spent.Count;

    public bool HasRoomFor(IPAddress sender)
    {
        if (clock.GetElapsedTime(began) >= Period)
        {
            began = clock.GetTimestamp();
            spent.Clear();
            spentInAll = 0;
        }

        return spentInAll < bytesInAll && spent.GetValueOrDefault(sender) < bytesEach;
    }

    public void Charge(IPAddress sender, int bytes = 0)
    {
        var cost = Math.Max(bytes, LeastCost);
        spent[sender] = spent.GetValueOrDefault(sender) + cost;
        spentInAll += cost;
    }
}
