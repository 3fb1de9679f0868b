using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Service;

/// <summary>A printer's or the viewer's key at the top of the config file, where the flags lead people to put it.</summary>
internal static class MisplacedKeys
{
    public static void Refuse(JsonObject config, string text, string path)
    {
        foreach (var (key, value) in config.Where(setting => !IsKeyOf<ServiceConfig>(setting.Key)))
        {
            var where = $"{path}, line {JsonFile.LineOfTopKey(text, key)}";
            var setting = $"\"{key}\": {Shown(key, value)}";
            if (IsKeyOf<PrinterConfig>(key))
                throw new InputException($"{where}: \"{key}\" belongs to a printer. Write \"printers\": [{{ {setting} }}].");
            if (IsKeyOf<WebConfig>(key))
                throw new InputException($"{where}: \"{key}\" belongs to the viewer. Write \"web\": {{ {setting} }}.");
        }
    }

    private static bool IsKeyOf<T>(string key) =>
        typeof(T).GetProperties().Any(property => property.Name.Equals(key, StringComparison.OrdinalIgnoreCase));

    /// <summary>The message goes to the system's log, so it leaves out what may be secret.</summary>
    private static string Shown(string key, JsonNode? value)
    {
        if (JsonFile.MayBeSecret(key) || value is not JsonValue)
            return "...";
        return value.GetValueKind() == JsonValueKind.String ? $"\"{Terminal.Safe($"{value}").Replace(@"\", @"\\")}\"" : $"{value}";
    }
}
