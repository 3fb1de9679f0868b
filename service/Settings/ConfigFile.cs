using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>The config file as it was at one moment, with no flag laid over it.</summary>
internal sealed class ConfigFile
{
    private readonly Dictionary<string, JsonObject> written = [];

    /// <exception cref="InputException">It cannot be read, or is not a config file.</exception>
    public ConfigFile(string path)
    {
        JsonObject json;
        try
        {
            Config = ServiceConfig.Load(path);
            json = JsonFaults.ParseObject(JsonFile.Read(path, path), path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The config file {path} cannot be read. {e.Message}", e);
        }

        var entries = json.LastOrDefault(key => key.Key.Equals("printers", StringComparison.OrdinalIgnoreCase)).Value as JsonArray;
        foreach (var (printer, entry) in Config.Printers.Zip(entries?.OfType<JsonObject>() ?? []))
        {
            var values = PrinterKeys.ValuesOf(printer);
            var keys = entry.Select(pair => PrinterKeys.Find(pair.Key)).OfType<string>().Distinct();
            written[PrinterName.Key(printer.Name)] = new(keys.Select(key => KeyValuePair.Create(key, values[key]?.DeepClone())));
        }
    }

    public ServiceConfig Config { get; }

    /// <summary>Tells one state of a printer's entry from another, whatever the order of its keys.</summary>
    public static string HashOf(JsonObject keys)
    {
        var lines = keys.Select(key => $"{key.Key}={key.Value?.ToJsonString()}").Order(StringComparer.Ordinal);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))));
    }

    /// <summary>The keys that are written for a printer, in one spelling: 9100 and "9100" are the same.</summary>
    public JsonObject KeysOf(string printer) => written.GetValueOrDefault(PrinterName.Key(printer))?.DeepClone().AsObject() ?? [];
}
