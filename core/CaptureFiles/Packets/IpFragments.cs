namespace VirtualPrinter.CaptureFiles;

internal readonly record struct FragmentPlace(uint Id, int Offset, bool IsLast)
{
    public bool IsWhole => Offset == 0 && IsLast;
}

/// <summary>Joins the fragments of IP packets. Only the latest few packets are waited for.</summary>
internal sealed class IpFragments
{
    private const int MostWaiting = 64;
    private const int MostFragments = 256;
    private const int MostHeldBytes = 2 * ushort.MaxValue;

    private readonly OrderedDictionary<(UInt128 From, UInt128 To, uint Id), List<Fragment>> waiting = [];
    private long abandoned;

    /// <summary>How many packets never came whole.</summary>
    public long Incomplete => abandoned + waiting.Count;

    /// <summary>Takes a fragment. If it was the last one lacking, the packet becomes the whole.</summary>
    public bool TryComplete(FragmentPlace place, ref IpPacket packet)
    {
        var key = (packet.From, packet.To, place.Id);
        if (!waiting.TryGetValue(key, out var fragments))
        {
            if (waiting.Count == MostWaiting)
            {
                waiting.RemoveAt(0);
                abandoned++;
            }

            waiting[key] = fragments = [];
        }

        var isCut = packet.Payload.Length < packet.Length;
        if (isCut || fragments.Count == MostFragments || fragments.Sum(held => held.Bytes.Length) + packet.Length > MostHeldBytes)
            return false;
        fragments.Insert(fragments.FindLastIndex(held => held.Place.Offset <= place.Offset) + 1, new(place, packet.Payload.ToArray()));
        if (Join(fragments) is not { } whole)
            return false;
        waiting.Remove(key);
        packet = packet with { Payload = whole, Length = whole.Length };
        return true;
    }

    private static byte[]? Join(List<Fragment> fragments)
    {
        var length = 0;
        foreach (var (place, bytes) in fragments)
        {
            if (place.Offset > length)
                return null;
            length = Math.Max(length, place.Offset + bytes.Length);
        }

        if (!fragments[^1].Place.IsLast)
            return null;
        var whole = new byte[length];
        foreach (var (place, bytes) in fragments)
            bytes.CopyTo(whole, place.Offset);
        return whole;
    }

    private sealed record Fragment(FragmentPlace Place, byte[] Bytes);
}
