namespace VirtualPrinter.Service;

/// <summary>Tells of a config file that the running service does not follow.</summary>
internal static class ConfigDrift
{
    /// <summary>What has changed in the service's own file since it started; null if it has no file.</summary>
    public static Finding? SinceStart(SettingsView settings)
    {
        if (settings.ConfigFile is not { } path)
            return null;
        if (settings.ConfigFault is { } fault)
            return new(Severity.Problem, $"The service could not start again with its config file as it is now. {fault}");
        var keys = string.Join(", ", settings.Stale.Select(stale => stale.Key));
        return keys == ""
            ? new(Severity.Ok, $"No setting in {path} awaits a restart. Passwords and other secrets are not compared.")
            : new(Severity.Problem, $"The config file {path} differs from the running service in {keys}. A restart applies them.");
    }

    /// <summary>For a file that the service was not started with. Only the keys that the file sets are compared.</summary>
    public static Finding OfOtherFile(string path, DoctorReport running)
    {
        var file = ServiceConfig.Load(path);
        var unset = new ServiceConfig { Printers = [.. file.Printers.Select(printer => new PrinterConfig { Name = printer.Name })] };
        var differing = new RunSettings(file, null).Values.Except(new RunSettings(unset, null).Values).Except(running.Settings);
        var keys = string.Join(", ", differing.Select(setting => setting.Key));
        var started = $"The service was started with {running.ConfigFile ?? "no config file"}, not with {path}";
        return keys == ""
            ? new(Severity.Note, $"{started}.")
            : new(Severity.Problem, $"{started}, which differs from it in {keys}. A restart with that file applies them.");
    }
}
