namespace VirtualPrinter.Capture;

/// <summary>
/// One connection's entries in the traffic log. What a read was is known only once it has run, yet it must stand before
/// its replies, so those are put off until then.
/// </summary>
internal sealed class SessionLog(Printer printer, string transport, string sender)
{
    private bool isReading;
    private List<(TrafficKind Kind, string Meaning, byte[] Bytes)>? putOff;

    public string Transport => transport;

    public void BeginRead() => isReading = true;

    /// <param name="bytes">What was read.</param>
    /// <param name="part">Where it lies in the connection.</param>
    /// <param name="isData">Whether it belongs to a job.</param>
    /// <param name="continues">Whether it goes on with a command that the read before began.</param>
    public void EndRead(ReadOnlySpan<byte> bytes, StreamPart part, bool isData, bool continues)
    {
        isReading = false;
        printer.Traffic.Add(transport, sender, TrafficKind.In, "", bytes, isData, continues, part);
        if (putOff is not { } entries)
            return;
        putOff = null;
        foreach (var entry in entries)
            Add(entry.Kind, entry.Meaning, entry.Bytes);
    }

    public void AddReply(Reply reply) => Add(TrafficKind.Out, reply.Meaning, reply.Bytes);

    public void AddNote(string message) => Add(TrafficKind.Note, message, []);

    private void Add(TrafficKind kind, string meaning, byte[] bytes)
    {
        // A reply that has waited for the disk comes from another thread, without the lock, and is no part of the read.
        if (printer.Gate.IsHeldByCurrentThread && isReading)
            (putOff ??= []).Add((kind, meaning, bytes));
        else
            printer.Traffic.Add(transport, sender, kind, meaning, bytes);
    }
}
