using System.Collections.ObjectModel;

namespace VirtualPrinter.CaptureFiles;

/// <summary>How much a conversation looks like printing, least first.</summary>
internal enum StreamLikeness
{
    /// <summary>Nothing points to a printer.</summary>
    Other,

    /// <summary>To a printer's port or in its commands, with nothing seen to print: status polls, say.</summary>
    Queries,
    Printing,
}

/// <summary>One conversation in a packet capture.</summary>
/// <param name="Number">Wireshark's tcp.stream. USB conversations follow the last of those.</param>
/// <param name="Transport">"tcp", "lpd" or "usb".</param>
/// <param name="Till">Its address and port, or "host".</param>
/// <param name="Printer">Its address and port, or its bus, device and endpoint.</param>
/// <param name="SentBytes">By the till, with repeats counted once. For LPD, the protocol's own bytes count too.</param>
/// <param name="ReplyBytes">By the printer.</param>
/// <param name="Began">UTC.</param>
/// <param name="Likeness">A guess from its port and first bytes.</param>
internal sealed record CapturedStream(
    int Number,
    string Transport,
    string Till,
    string Printer,
    long SentBytes,
    long ReplyBytes,
    DateTime? Began,
    StreamLikeness Likeness
)
{
    public override string ToString() => $"{Number}: {Transport} {Till} to {Printer}, {SentBytes} bytes sent and {ReplyBytes} back";
}

/// <summary>A capture's conversations that carry data, by number.</summary>
internal sealed class CapturedStreams(IList<CapturedStream> streams, string? note) : ReadOnlyCollection<CapturedStream>(streams)
{
    /// <summary>Set if the file is damaged, or some of it was not read or not listed.</summary>
    public string? Note => note;
}

/// <summary>Watches what one side sends for signs of printing.</summary>
internal struct PrintSigns
{
    private const byte Dle = 0x10;
    private const byte Esc = 0x1B;
    private const byte Gs = 0x1D;

    /// <summary>A till sends its queries in shorter bursts than this.</summary>
    private const int LongerThanQueries = 32;

    /// <summary>Further on, any binary data would begin like a command sooner or later.</summary>
    private const int PacketsExamined = 4;

    private int packets;

    public bool HasCommands { get; private set; }
    public bool HasContent { get; private set; }

    public void See(ReadOnlySpan<byte> payload)
    {
        HasContent = HasContent || payload.Length >= LongerThanQueries || payload.Contains((byte)'\n');
        if (packets == PacketsExamined)
            return;
        packets++;
        HasCommands |=
            payload
                is [Esc, (byte)'@', ..]
                    or [Esc, (byte)'=' or (byte)'a' or (byte)'t' or (byte)'E', <= 2, ..]
                    or [Dle, 0x04, <= 4, ..]
                    or [Gs, (byte)'v', (byte)'0', ..];
    }

    public readonly StreamLikeness Likeness(bool isToPrinterPort)
    {
        if (packets == 0 || !(isToPrinterPort || HasCommands))
            return StreamLikeness.Other;
        return HasContent ? StreamLikeness.Printing : StreamLikeness.Queries;
    }
}
