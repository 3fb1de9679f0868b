using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>What has been set in the viewer. It is kept in the archive, so that a change and its journal entry are one commit.</summary>
internal sealed record StoredSettings(ImmutableList<StoredPrinter> Printers)
{
    private const string Key = "run/viewer-settings";

    public static StoredSettings Load(LocalArchive archive) =>
        RunNotes.Load<StoredSettings>(archive, Key) is { Printers: not null } stored ? stored : new([]);

    public void Save(Batch batch) => RunNotes.Save(batch, Key, this);

    /// <summary>An empty entry if nothing is stored.</summary>
    public StoredPrinter Of(string name) => Printers.Find(printer => PrinterName.Same(printer.Name, name)) ?? new(name);

    public StoredSettings With(StoredPrinter printer)
    {
        var index = Printers.FindIndex(other => PrinterName.Same(other.Name, printer.Name));
        var all = index < 0 ? Printers.Add(printer) : Printers.SetItem(index, printer);
        return new(all.RemoveAll(entry => entry is { IsAdded: false, RemovedFrom: null, Values.IsEmpty: true }));
    }
}

internal sealed record StoredPrinter(string Name)
{
    /// <summary>Whether it exists without the config file.</summary>
    public bool IsAdded { get; init; }

    /// <summary>Set if it was removed: a hash of its entry in the config file at that time, which may hold passwords.</summary>
    public string? RemovedFrom { get; init; }

    public ImmutableDictionary<string, StoredValue> Values { get; init; } = [];
}

/// <param name="Value">The viewer's.</param>
/// <param name="InFile">The config file's when that was set, or null if it had none. Once the file's is another, it wins.</param>
internal sealed record StoredValue(JsonNode? Value, JsonNode? InFile);
