namespace VirtualPrinter.Printing;

/// <summary>The machine around a live stream: its sensors, and the way back to the till.</summary>
internal interface IPrinterHost
{
    DeviceState State { get; }

    void Tell(HostRequest request);

    /// <summary>A maintenance counter by its GS g number.</summary>
    long Counter(int number);

    /// <summary>A symbol's size in dots, or zeros if it cannot be made.</summary>
    (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots);
}

internal abstract record HostRequest;

/// <summary>Bytes for the till. One that confirms goes out only when all before it is on disk.</summary>
internal sealed record Reply(byte[] Bytes, string Meaning, bool Confirms = false, bool IsAutomatic = false) : HostRequest;

/// <summary>A list in parts; the till asks for each next one with ACK.</summary>
internal sealed record ReplyInParts(IReadOnlyList<Reply> Parts) : HostRequest;

/// <summary>The till's ACK, NAK or CAN.</summary>
internal sealed record Acknowledge(byte Code) : HostRequest;

internal sealed record Unanswered(string Message) : HostRequest;

internal sealed record Actuate(MarkKind Kind) : HostRequest;

internal sealed record SetOption(DeviceOption Option, int Value) : HostRequest;

/// <summary>ESC @: options go back to their defaults.</summary>
internal sealed record ResetOptions : HostRequest;

internal enum DeviceOption
{
    AutomaticStatus,
    ExtendedStatus,
    OfflineResponse,
    RealTimePulse,
    RealTimePowerOff,
    SignalSensors,
    StopSensors,
    ButtonDisabled,
    ResetCounter,
}
