using System.Text.Json.Nodes;

namespace VirtualPrinter.Capture.Controls;

/// <summary>
/// The printers' settings, by the keys of the config file. A change is in force and on disk when its task completes. One that
/// throws has changed nothing: <see cref="InputException"/> for a bad value, <see cref="PrinterStateException"/> for a conflict.
/// </summary>
internal interface IPrinterSettings
{
    /// <summary>Why nothing may be changed, or null.</summary>
    string? WhyNot { get; }

    SettingsView View();

    /// <summary>A key that is null goes back to the file's value or the default.</summary>
    Task<PrinterSettingsView> Change(string printer, JsonObject keys, string? user);

    Task<PrinterSettingsView> Add(JsonObject keys, string? user);

    Task Remove(string printer, string? user);

    /// <summary>Asks for the status of whatever is at that address, and prints nothing.</summary>
    Task<ForwardTest> TestForward(string printer, string forward);
}

internal enum SettingSource
{
    Default,
    File,
    Flag,
    Viewer,
}

/// <summary>"Flag" names the one that fixes it, and "WhyNot" says why it is not editable.</summary>
internal sealed record SettingView(JsonNode? Value, SettingSource Source, bool Editable, string? Flag, string? WhyNot);

internal sealed record PrinterSettingsView(string Name, IReadOnlyDictionary<string, SettingView> Settings);

/// <summary>A key, such as <c>printers.bar.tcp</c>, that was edited in the config file after the service read it.</summary>
internal sealed record StaleSetting(string Key, string? Running, string? File);

/// <summary>"ConfigFault" says why the config file cannot be read now. "Warnings" are of stored settings that were given up.</summary>
internal sealed record SettingsView(
    bool Editable,
    string? WhyNot,
    IReadOnlyList<string> SerialPorts,
    IReadOnlyList<string> Addresses,
    IReadOnlyList<string> Profiles,
    IReadOnlyList<string> CodePages,
    IReadOnlyList<PrinterSettingsView> Printers,
    string? ConfigFile,
    string? ConfigFault,
    IReadOnlyList<StaleSetting> Stale,
    IReadOnlyList<string> Warnings
);

/// <summary>"Reachable": the connection or the port opened. "Answers": a printer's status came back.</summary>
internal sealed record ForwardTest(bool Reachable, bool Answers, string Message);
