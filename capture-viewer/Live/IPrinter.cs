namespace VirtualPrinter.Viewer;

/// <summary>A running printer, as its panel needs it.</summary>
internal interface IPrinter
{
    string Name { get; }

    Profile Profile { get; }

    TrafficLog Traffic { get; }

    /// <summary>Its lasting memory: stored logos and the like.</summary>
    Store Memory { get; }

    PrinterView View();

    void Change(StateChange change);

    Task Press(PanelButton button);

    /// <summary>Takes a stream as if a till had sent it, and returns its jobs once they are stored.</summary>
    Task<IReadOnlyList<StoredJob>> Print(byte[] bytes, string transport, string sender, JobStart? start = null);

    /// <summary>Sends bytes to the real printer behind this one, and tells if they are known to be delivered; null if none.</summary>
    Task<bool>? Forward(byte[] bytes);

    Task StoreLogo(string slot, Bitmap image);

    /// <summary>Completes when the jobs that have been cut by now are in the archive.</summary>
    Task Settled();
}

internal enum PanelButton
{
    Feed,
    SelfTest,
    FactoryReset,
}

/// <summary>Null leaves a thing as it is.</summary>
internal sealed record StateChange(
    PaperState? Paper = null,
    bool? CoverOpen = null,
    bool? DrawerOpen = null,
    ErrorState? Error = null,
    bool? Feeding = null,
    bool? HexDump = null
);

internal sealed record PrinterView(
    string Name,
    string Profile,
    bool Online,
    string Status,
    SensorView State,
    IReadOnlyDictionary<string, string> Lights,
    bool FeedEnabled,
    bool PaperEndSignal,
    IReadOnlyList<PortView> Ports,
    IReadOnlyList<ConnectionView> Connections,
    ForwardView? Forward,
    IReadOnlyList<string> Logos,
    long HeldBytes,
    IReadOnlyDictionary<string, long> Counters
);

internal sealed record SensorView(string Paper, string Cover, string Drawer, string Error, string Feed, bool HexDump);

internal sealed record PortView(string Transport, string Address, string? Fault);

internal sealed record ConnectionView(string Transport, string Sender, DateTime Since, long Bytes);

internal sealed record ForwardView(string Address, string? Fault, bool Stalled);
