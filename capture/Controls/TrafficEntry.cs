namespace VirtualPrinter.Capture.Controls;

internal enum TrafficKind
{
    Open,
    In,
    Out,
    Note,
    Close,
    Refused,
}

/// <summary>One thing that happened on a port, or several that were alike.</summary>
internal sealed record TrafficEntry(
    long Id,
    DateTime Time,
    string Printer,
    string Transport,
    string Sender,
    TrafficKind Kind,
    long Length,
    byte[] Bytes,
    string Meaning,
    bool IsData
)
{
    /// <summary>How many entries a printer keeps.</summary>
    public const int MostKept = 2000;

    public long Count { get; set; } = 1;

    public DateTime Last { get; set; } = Time;

    /// <summary>For bytes from the till, where they lie in their connection.</summary>
    public StreamPart? Part { get; init; }

    /// <summary>The jobs that its bytes have gone into so far. An entry that stands for several alike names none.</summary>
    public List<long> Jobs() => Part is { } part && Count == 1 ? part.Stream.Within(part.From, part.To) : [];

    public bool IsLike(TrafficEntry other) =>
        !IsData && !other.IsData && Kind == other.Kind && Meaning == other.Meaning && Bytes.AsSpan().SequenceEqual(other.Bytes);
}
