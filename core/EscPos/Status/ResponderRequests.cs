namespace VirtualPrinter.EscPos;

/// <summary>A list in parts; the till asks for each next one with ACK.</summary>
internal sealed record ReplyInParts(IReadOnlyList<Reply> Parts) : HostRequest
{
    public override bool BringsReply => true;
}

/// <summary>The till's ACK, NAK or CAN.</summary>
internal sealed record Acknowledge(byte Code) : HostRequest;

/// <summary>GS a: the changes that bring automatic status.</summary>
internal sealed record WatchStatus(StatusChanges Changes) : HostRequest;

internal sealed record SwitchFeature(ResponderFeature Feature, bool IsOn) : HostRequest;

/// <summary>The bits of GS a's parameter.</summary>
[Flags]
internal enum StatusChanges
{
    None = 0,
    Drawer = 0x01,
    Online = 0x02,
    Error = 0x04,
    Paper = 0x08,
    Button = 0x40,
}

[Flags]
internal enum ResponderFeature
{
    None = 0,

    /// <summary>FS ( e: a report on going on- or offline.</summary>
    ExtendedStatus = 1,

    /// <summary>GS ( H 49: a report on going offline.</summary>
    OfflineResponse = 2,

    /// <summary>GS ( D: whether DLE DC4 2 is obeyed.</summary>
    RealTimePowerOff = 4,
}
