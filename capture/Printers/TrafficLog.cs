namespace VirtualPrinter.Capture;

/// <summary>A printer's recent traffic, in memory. A cycle that a till repeats, such as a status poll, is counted.</summary>
internal sealed class TrafficLog(string printer, TimeProvider clock)
{
    public const int ShownBytes = 64;
    private const int LongestCycle = 12;
    private const int Lookback = 128;
    private static readonly TimeSpan LongestGapInRead = TimeSpan.FromMilliseconds(100);

    private static long lastId;
    private readonly List<TrafficEntry> entries = [];

    public event Action<TrafficEntry>? Added;

    /// <param name="isData">Whether the bytes belong to a job. Such entries are never folded, and are hidden under card masking.</param>
    /// <param name="continues">Whether they go on with a command that the bytes before them began.</param>
    /// <param name="part">Where bytes from the till lie in their connection.</param>
    public void Add(
        string transport,
        string sender,
        TrafficKind kind,
        string meaning,
        ReadOnlySpan<byte> bytes = default,
        bool isData = false,
        bool continues = false,
        StreamPart? part = null
    )
    {
        var entry = new TrafficEntry(
            Interlocked.Increment(ref lastId),
            clock.GetUtcNow().UtcDateTime,
            printer,
            transport,
            sender,
            kind,
            bytes.Length,
            bytes[..Math.Min(bytes.Length, ShownBytes)].ToArray(),
            meaning,
            isData
        )
        {
            Part = part,
        };
        lock (entries)
        {
            if (entries is [.., var last] && (continues || (isData && last.IsData)) && FollowsClosely(entry, last))
            {
                entry = last with
                {
                    Length = last.Length + bytes.Length,
                    Last = entry.Time,
                    Bytes = last.Bytes.Length == ShownBytes ? last.Bytes : [.. last.Bytes.Concat(entry.Bytes).Take(ShownBytes)],
                    IsData = isData || last.IsData,
                    Part = last.Part is null ? null : last.Part with { To = part!.To },
                };
                entries[^1] = entry;
                if (last.IsData)
                    return;
            }
            else
            {
                if (entries.Count == TrafficEntry.MostKept)
                    entries.RemoveRange(0, TrafficEntry.MostKept / 10);
                entries.Add(entry);
            }

            if (!entry.IsData)
                Fold(sender);
        }

        Added?.Invoke(entry);
    }

    public List<TrafficEntry> Entries()
    {
        lock (entries)
            return entries.ConvertAll(entry => entry with { });
    }

    /// <summary>A slow line delivers a job, or even a poll, a few bytes at a time. Such reads make one entry.</summary>
    private static bool FollowsClosely(TrafficEntry entry, TrafficEntry last) =>
        last is { Kind: TrafficKind.In, Count: 1 }
        && last.Sender == entry.Sender
        && last.Part?.Stream == entry.Part?.Stream
        && entry.Time - last.Last < LongestGapInRead;

    private void Fold(string sender)
    {
        Span<int> own = stackalloc int[2 * LongestCycle];
        var count = 0;
        for (var at = entries.Count - 1; at >= Math.Max(0, entries.Count - Lookback) && count < own.Length; at--)
            if (entries[at].Sender == sender)
                own[count++] = at;

        for (var cycle = 1; cycle * 2 <= count; cycle++)
        {
            var same = 0;
            while (same < cycle && entries[own[same]].IsLike(entries[own[same + cycle]]))
                same++;

            // A cycle of whole connections begins where one opens.
            if (same < cycle || (cycle > 1 && entries[own[cycle - 1]].Kind == TrafficKind.Close))
                continue;
            for (var step = 0; step < cycle; step++)
            {
                var repeat = entries[own[step]];
                var earlier = entries[own[step + cycle]];
                earlier.Count += repeat.Count;
                earlier.Last = repeat.Last;
                entries.RemoveAt(own[step]);
            }

            return;
        }
    }
}
