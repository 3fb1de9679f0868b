using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>The settings in force: the defaults, under the config file, under the viewer's, under the flags.</summary>
/// <param name="Given">The config file and the flags.</param>
/// <param name="File">The config file alone, as it was at the start.</param>
/// <param name="Stored">The viewer's.</param>
internal sealed record LayeredSettings(ServiceConfig Given, ConfigFile? File, StoredSettings Stored)
{
    /// <summary>Which of the viewer's settings were given up at the start, and why.</summary>
    public ImmutableList<(string Printer, string Text)> GivenUp { get; init; } = [];

    public IEnumerable<string> Warnings => GivenUp.Select(warning => warning.Text);

    /// <summary>While the viewer's settings are turned off, the stored ones are kept and not used.</summary>
    public bool UsesStored => Given.ViewerSettings != false;

    public List<PrinterConfig> Printers => [.. Names.Select(Printer)];

    public ServiceConfig Config => Given with { Printers = Printers };

    public IEnumerable<string> Names
    {
        get
        {
            var given = Given.Printers.Select(printer => printer.Name);
            if (!UsesStored)
                return given;
            var kept = given.Where(name => Stored.Of(name).RemovedFrom is null || Given.Sources.AnyFlagOf(name) is not null);
            var added = Stored.Printers.Where(printer => printer.IsAdded).Select(printer => printer.Name);
            return kept.UnionBy(added, PrinterName.Key);
        }
    }

    /// <summary>What a service that started now on this archive would use. It writes nothing.</summary>
    public static LayeredSettings Load(ServiceConfig given, LocalArchive archive)
    {
        var settings = new LayeredSettings(given, given.Sources.File is { } path ? new(path) : null, StoredSettings.Load(archive));
        return settings.UsesStored ? StartingSettings.Settle(settings) : settings;
    }

    /// <summary>For a command that hosts the service itself: the printers' names, models and code pages, and no port.</summary>
    public static LayeredSettings ForCommand(ServiceConfig given, LocalArchive archive)
    {
        var settings = Load(given, archive);

        // With no config file to name them, a printer that has been changed in the viewer is known by that alone.
        var known = settings.File is null && settings.UsesStored ? settings.Stored.Printers.Where(entry => !entry.Values.IsEmpty) : [];
        PrinterConfig WithoutPorts(string name)
        {
            var printer = settings.Printer(name);
            var typedProfile = settings.File is null ? settings.Base(name).Profile : null;
            return new() { Name = name, Profile = typedProfile ?? printer.Profile, CodePage = printer.CodePage };
        }

        var printers = settings.Names.UnionBy(known.Select(entry => entry.Name), PrinterName.Key).Select(WithoutPorts);
        return new(given with { Printers = [.. printers] }, null, new([]));
    }

    public bool Has(string name) => Names.Any(other => PrinterName.Same(other, name));

    /// <summary>The printer as the config file and the flags have it, removed or not; null if they do not name it.</summary>
    public PrinterConfig? AsGiven(string name) => Given.Printers.FirstOrDefault(printer => PrinterName.Same(printer.Name, name));

    public bool IsGiven(string name) => AsGiven(name) is not null;

    public PrinterConfig Printer(string name)
    {
        var values = Stored.Of(name).Values.Where(pair => SourceOf(name, pair.Key) == SettingSource.Viewer).ToList();
        if (values.Count == 0)
            return Base(name);
        return PrinterKeys.With(Base(name), values.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.Value)));
    }

    public SettingSource SourceOf(string printer, string key)
    {
        var stored = Stored.Of(printer);
        if (Given.Sources.FlagOf(printer, key) is not null)
            return SettingSource.Flag;
        if (UsesStored && (stored.Values.ContainsKey(key) || (key == PrinterKeys.Name && stored.IsAdded)))
            return SettingSource.Viewer;
        return InFile(printer)[key] is null ? SettingSource.Default : SettingSource.File;
    }

    /// <summary>A port that was chosen in the viewer must not keep the service, and so the viewer, from starting.</summary>
    public bool IsPortOfViewer(string printer, string transport)
    {
        string[] keys = transport switch
        {
            StatusPort.Transport => ["status", "tcp", "profile"],
            DiscoveryAgent.Transport or DiscoveryAgent.StreamTransport => ["discovery", "tcp", "profile"],
            _ => [transport],
        };
        return keys.Any(key => SourceOf(printer, key) == SettingSource.Viewer);
    }

    public JsonObject InFile(string printer) => File?.KeysOf(printer) ?? [];

    public LayeredSettings With(StoredPrinter printer) => this with { Stored = Stored.With(printer) };

    private PrinterConfig Base(string name) => AsGiven(name) ?? new() { Name = name };
}
