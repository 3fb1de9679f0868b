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

    public bool IsLike(TrafficEntry other) =>
        !IsData && !other.IsData && Kind == other.Kind && Meaning == other.Meaning && Bytes.AsSpan().SequenceEqual(other.Bytes);
}
