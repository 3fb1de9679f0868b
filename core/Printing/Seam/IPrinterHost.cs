namespace VirtualPrinter.Printing;

/// <summary>The machine around a live stream: its sensors, and the way back to the till.</summary>
internal interface IPrinterHost
{
    DeviceState State { get; }

    void Tell(HostRequest request);

    CounterReading Counter(MaintenanceCounter counter);

    /// <summary>A symbol's size in dots, or zeros if it cannot be made.</summary>
    (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots);
}

/// <summary>What a command asks of the machine. A language may add requests of its own, for its <see cref="IResponder"/>.</summary>
internal abstract record HostRequest
{
    /// <summary>Whether the till is waiting to hear something.</summary>
    public virtual bool BringsReply => false;
}

/// <summary>Bytes for the till. One that confirms goes out only when all before it is on disk.</summary>
internal sealed record Reply(byte[] Bytes, string Meaning, bool Confirms = false, bool IsAutomatic = false) : HostRequest
{
    /// <summary>Whether it is real-time status although it is longer than a byte.</summary>
    public bool IsStatus { get; init; }

    /// <summary>Which status was asked for, in the language's own numbers, where the bytes do not say.</summary>
    public int? Topic { get; init; }

    public override bool BringsReply => true;
}

/// <summary>A real-time command that is one only between other commands, and so is found by the interpreter.</summary>
internal sealed record AskAtOnce(RealTimeRequest Request) : HostRequest;

/// <summary>The till has asked something that this model does not answer.</summary>
internal sealed record Unanswered(string Message) : HostRequest;

/// <summary>Works the cutter, the drawer or the beeper.</summary>
internal sealed record Actuate(MarkKind Kind, int Times = 1) : HostRequest;

internal sealed record EnableFeedButton(bool IsEnabled) : HostRequest;

/// <summary>Chooses whether the printer goes offline as soon as the paper is near its end.</summary>
internal sealed record StopAtNearEnd(bool Stops) : HostRequest;

/// <summary>Chooses the sensors that raise a parallel port's paper-end line.</summary>
internal sealed record SignalPaperEnd(bool AtNearEnd, bool AtEnd) : HostRequest;

internal sealed record ResetCounter(MaintenanceCounter Counter) : HostRequest;

/// <summary>The printer is initialised: options go back to their defaults.</summary>
internal sealed record ResetOptions : HostRequest;

internal enum MaintenanceCounter
{
    Lines,
    HeadFirings,
    LinesOnThisHead,
    Cuts,
    Hours,
}

internal readonly record struct CounterReading(long SinceReset, long Lifetime);
