using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>
/// What the MSI cannot do by itself: the config file, the data folder's rights, restart on failure, and the firewall.
/// A technician can run it again to change the installed service. It never deletes anything in the data folder.
/// </summary>
internal sealed class WindowsSetup(string folder, RunProgram run)
{
    public const string ServiceName = "VirtualPrinter";
    public const string ConfigFile = "vprinter.json";

    private const string FirstConfig = $$"""
        { "printers": [{ "name": "default", "profile": "{{Profile.DefaultName}}", "tcp": "{{PrinterConfig.DefaultTcp}}" }] }
        """;

    public string ConfigPath => Path.Combine(folder, ConfigFile);

    public static string NameOf(ProtocolType protocol) => protocol.ToString().ToUpperInvariant();

    public void Apply(string? profile, string? listen, string? serial)
    {
        Directory.CreateDirectory(folder);
        if (OperatingSystem.IsWindows())
            FolderRights.TakeOver(folder, ConfigPath);
        WriteConfig(
            new()
            {
                ["profile"] = profile,
                ["tcp"] = listen,
                ["serial"] = serial,
            }
        );
        RunSystem("sc", "failure", ServiceName, "reset=", "86400", "actions=", "restart/5000/restart/5000/restart/60000");
        RunSystem("sc", "failureflag", ServiceName, "1");
        var printers = ServiceConfig.Load(ConfigPath).Printers;
        OpenFirewall([.. printers.SelectMany(Listener.Of).Where(listener => !IPAddress.IsLoopback(listener.Address.Address))]);
    }

    /// <summary>Replaces our rules with one for each protocol. They share a name, so one command deletes them all.</summary>
    public void OpenFirewall(IReadOnlyList<Listener> listeners)
    {
        RunSystem("netsh", "advfirewall", "firewall", "delete", "rule", $"name={ServiceName}");
        foreach (var ports in listeners.GroupBy(listener => listener.Protocol, listener => listener.Address.Port))
            RunSystem(
                "netsh",
                "advfirewall",
                "firewall",
                "add",
                "rule",
                $"name={ServiceName}",
                "dir=in",
                "action=allow",
                $"protocol={NameOf(ports.Key)}",
                $"localport={string.Join(',', ports.Distinct())}",
                "remoteip=localsubnet"
            );
    }

    /// <summary>An existing file is rewritten only if a setting changes, so that an upgrade keeps its comments.</summary>
    private void WriteConfig(Dictionary<string, string?> changes)
    {
        var exists = File.Exists(ConfigPath);
        var json = JsonFaults.ParseObject(exists ? JsonFile.Read(ConfigPath, ConfigPath) : FirstConfig, ConfigPath);
        var before = json.ToJsonString();
        foreach (var (key, value) in changes.Where(change => !string.IsNullOrEmpty(change.Value)))
        {
            json["printers"] ??= new JsonArray(new JsonObject());
            if (json["printers"] is not JsonArray { Count: > 0 } printers || printers[0] is not JsonObject printer)
                throw new InputException($"{ConfigPath}: \"printers\" must list a printer.");
            if (key == "serial" && value == Addresses.Off)
                printer.Remove(key);
            else
                printer[key] = value;
        }

        if (exists && json.ToJsonString() == before)
            return;
        var draft = ConfigPath + ".new";
        try
        {
            File.WriteAllText(draft, json.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
            ServiceConfig.Load(draft).CheckForServing();
            if (exists)
                File.Copy(ConfigPath, ConfigPath + ".old", overwrite: true);
            File.Move(draft, ConfigPath, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // Deleting a rule that is not there fails, and so does a firewall that is switched off. `doctor` reports what matters.
    private void RunSystem(string program, params string[] arguments) =>
        run(Path.Combine(Environment.SystemDirectory, program + ".exe"), arguments);
}
