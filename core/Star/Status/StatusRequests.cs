namespace VirtualPrinter.Star;

internal enum PollKind
{
    /// <summary>ESC ACK SOH.</summary>
    Frame,

    /// <summary>ENQ.</summary>
    Enquiry,

    /// <summary>EOT.</summary>
    Paper,
}

internal sealed record Poll(PollKind Kind) : RealTimeRequest(BufferAction.None);

/// <summary>ETB.</summary>
internal sealed record CountBlock : HostRequest
{
    public override bool BringsReply => true;
}

internal sealed record ClearBlocks : HostRequest;

/// <summary>ESC GS ETX 0 and 1, whose reply repeats the command.</summary>
internal sealed record ReadPrintEnds(byte[] Command, bool AddsOne) : HostRequest
{
    public override bool BringsReply => true;
}

internal sealed record ClearPrintEnds : HostRequest;

/// <param name="OnChange">Star's ASB: a frame at every change.</param>
/// <param name="OnConnecting">Star's NSB: a frame to each new connection.</param>
internal sealed record ChooseAutomaticStatus(bool OnChange, bool OnConnecting) : HostRequest;

internal sealed record SendFrame : HostRequest
{
    public override bool BringsReply => true;
}

internal sealed record SendModel : HostRequest
{
    public override bool BringsReply => true;
}
