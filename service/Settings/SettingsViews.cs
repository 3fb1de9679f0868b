using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>The settings as the API shows them, with no secret among them.</summary>
internal static class SettingsViews
{
    private const string TurnedOff = "Settings cannot be changed here: the config file has \"viewerSettings\": false.";

    public static string? WhyNot(LayeredSettings settings) => settings.UsesStored ? null : TurnedOff;

    public static SettingsView Of(LayeredSettings settings)
    {
        var cards = SettingRules.OwnAddresses().Where(own => own.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(own));
        var view = new SettingsView(
            settings.UsesStored,
            WhyNot(settings),
            SettingRules.SerialPorts(),
            [.. cards.Select(address => $"{address}")],
            BuiltIn.Profiles.BuiltInNames,
            [.. CodePages.Names],
            [.. settings.Names.Select(name => Of(settings, name))],
            settings.Given.Sources.File,
            ConfigFault: null,
            Stale: [],
            [.. settings.Warnings]
        );
        try
        {
            return settings.File is { } read ? view with { Stale = [.. Stale(settings, read, new(view.ConfigFile!))] } : view;
        }
        catch (InputException e)
        {
            return view with { ConfigFault = e.Message };
        }
    }

    public static PrinterSettingsView Of(LayeredSettings settings, string name)
    {
        var values = PrinterKeys.ValuesOf(settings.Printer(name));
        SettingView Setting(string key)
        {
            var whyNot = WhyNot(settings) ?? WhyFixed(settings, name, key) ?? SettingRules.WhyNotEditable(key);
            var flag = settings.Given.Sources.FlagOf(name, key);
            return new(Shown(key, values[key]), settings.SourceOf(name, key), whyNot is null, flag, whyNot);
        }

        return new(name, PrinterKeys.All.ToDictionary(key => key, Setting));
    }

    public static JsonNode? Shown(string key, JsonNode? value) =>
        value is not null && key is "snmpCommunity" or "eposCertificatePassword" ? RunSettings.Hidden : value?.DeepClone();

    public static string? WhyFixed(LayeredSettings settings, string printer, string key) =>
        settings.Given.Sources.FlagOf(printer, key) is { } flag
            ? $"{key}: it is fixed by the flag {flag}. Start the service without that flag to change it here."
            : null;

    /// <summary>Leaves out the edits that a restart would not put in force: under a flag, or under a later change in the viewer.</summary>
    private static IEnumerable<StaleSetting> Stale(LayeredSettings settings, ConfigFile atStart, ConfigFile now)
    {
        bool IsOverruled(string printer, string key) =>
            settings.SourceOf(printer, key) switch
            {
                SettingSource.Flag => true,
                SettingSource.Viewer when settings.Stored.Of(printer).Values.TryGetValue(key, out var stored) =>
                    JsonNode.DeepEquals(stored.InFile, now.KeysOf(printer)[key]),
                _ => false,
            };
        var overruled = settings
            .Names.SelectMany(name => PrinterKeys.All.Where(key => IsOverruled(name, key)).Select(key => $"printers.{name}.{key}"))
            .ToHashSet();
        var inForce = new RunSettings(settings.Config, Centre(atStart));
        var edits = new RunSettings(now.Config, Centre(now)).ChangesSince(new(atStart.Config, Centre(atStart)));
        return edits
            .Where(edit => !overruled.Contains(edit.Key))
            .Select(edit => new StaleSetting(edit.Key, inForce.ValueOf(edit.Key), edit.New))
            .Where(stale => stale.Running != stale.File);
    }

    private static string? Centre(ConfigFile file) => file.Config.Central is null ? null : RunSettings.Hidden;
}
