using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>Squares the viewer's stored settings with a config file that may have been edited, so that the service can start.</summary>
internal static class StartingSettings
{
    public static LayeredSettings Settle(LayeredSettings settings)
    {
        if (settings.File is not null)
            foreach (var stored in settings.Stored.Printers)
                settings = settings.With(LetFileWin(stored, settings));

        // Giving one printer's port up may put it on another's, so all are looked at again.
        while (RepairOne(settings) is { } repaired)
            settings = repaired;
        return settings;
    }

    private static StoredPrinter LetFileWin(StoredPrinter stored, LayeredSettings settings)
    {
        if (!settings.IsGiven(stored.Name))
            return stored.IsAdded ? stored : new(stored.Name);
        var inFile = settings.InFile(stored.Name);
        var edited = stored.Values.Where(pair => !JsonNode.DeepEquals(pair.Value.InFile, inFile[pair.Key])).Select(pair => pair.Key);
        return new(stored.Name)
        {
            RemovedFrom = stored.RemovedFrom == ConfigFile.HashOf(inFile) ? stored.RemovedFrom : null,
            Values = stored.Values.RemoveRange(edited),
        };
    }

    /// <returns>Null if nothing needs repair.</returns>
    private static LayeredSettings? RepairOne(LayeredSettings settings)
    {
        if (!settings.Names.Any() && settings.Given.Printers is [var first, ..])
            return GiveUp(settings, new(first.Name), "its removal", "It is the only printer left.");

        // Another printer's faults are found in its own turn.
        var usable = settings.Names.Select(name => Usable(settings, name)).OfType<PrinterConfig>().ToList();
        foreach (var stored in settings.Stored.Printers.Where(entry => settings.Has(entry.Name)))
        {
            var others = usable.FindAll(other => !PrinterName.Same(other.Name, stored.Name));
            if (FaultOf(settings, stored.Name, others) is not { } fault)
                continue;
            foreach (var key in stored.Values.Keys.Order(StringComparer.Ordinal))
            {
                var without = stored with { Values = stored.Values.Remove(key) };
                if (FaultOf(settings.With(without), stored.Name, others) is null)
                    return GiveUp(settings, without, $"its {key}", fault);
            }

            return GiveUp(settings, new(stored.Name), stored.IsAdded ? "the printer" : "each setting", fault);
        }

        return null;
    }

    private static string? FaultOf(LayeredSettings settings, string name, List<PrinterConfig> others)
    {
        try
        {
            SettingRules.CheckAmong(settings.Printer(name), others);
            return null;
        }
        catch (Exception e) when (e is InputException or PrinterStateException)
        {
            return e.Message;
        }
    }

    private static PrinterConfig? Usable(LayeredSettings settings, string name)
    {
        try
        {
            var printer = settings.Printer(name);
            printer.Check();
            return printer;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static LayeredSettings GiveUp(LayeredSettings settings, StoredPrinter left, string what, string why)
    {
        var warning = $"Printer {left.Name}: {what} as set in the viewer cannot be used, and is given up. {why}";
        return settings.With(left) with { GivenUp = settings.GivenUp.Add((left.Name, warning)) };
    }
}
