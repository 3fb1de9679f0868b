namespace VirtualPrinter.Capture.Controls;

/// <summary>A running printer, as its panel needs it. The viewer may use this namespace, and no other part of capture.</summary>
internal interface IPrinter
{
    /// <summary>Raised when anything in <see cref="View"/> changes. A listener must not wait.</summary>
    event Action? Changed;

    event Action<TrafficEntry>? TrafficAdded;

    string Name { get; }

    Profile Profile { get; }

    /// <summary>Its lasting memory: stored logos and the like.</summary>
    Store Memory { get; }

    PrinterView View();

    /// <summary>Recent traffic, oldest first.</summary>
    IReadOnlyList<TrafficEntry> Traffic();

    /// <summary>The user is named in the journal if the printer goes offline or online by it.</summary>
    void Change(StateChange change, string? user = null);

    Task Press(PanelButton button, string? user = null);

    /// <summary>Takes a stream as if a till had sent it, and returns its jobs once they are stored.</summary>
    Task<IReadOnlyList<StoredJob>> Print(byte[] bytes, string transport, string sender, JobStart? start = null);

    /// <summary>As <see cref="Print"/>, with each job keeping its part of the recording and the recording's time for it.</summary>
    Task<IReadOnlyList<StoredJob>> Import(ImportedCapture recording, string sender, JobStart start);

    /// <summary>Sends bytes to the real printer behind this one, and tells if they are known to be delivered; null if none.</summary>
    Task<bool>? Forward(byte[] bytes);

    Task StoreLogo(string slot, Bitmap image);

    /// <summary>Completes when the jobs that have been cut by now are in the archive.</summary>
    Task Settled();
}

/// <summary>The printer cannot do that in the state that it is in.</summary>
internal sealed class PrinterStateException(string message) : Exception(message);

/// <summary>A setting's value as the API, the config file and the command line write it: <c>near-end</c>.</summary>
internal static class EnumWords
{
    public static string Word<T>(T value)
        where T : Enum => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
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

internal sealed record PortView(string Transport, string Address, string? Fault, string? Note = null);

internal sealed record ConnectionView(string Transport, string Sender, DateTime Since, long Bytes);

internal sealed record ForwardView(string Address, string? Fault, bool Stalled);
