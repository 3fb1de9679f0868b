using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Service;

/// <summary>A run's settings by keys such as <c>printers.bar.profile</c>, with no secret among them.</summary>
internal sealed partial class RunSettings
{
    public const string Hidden = "(secret)";
    private const string Key = "run/settings";

    private readonly Dictionary<string, string> values = [];

    /// <param name="config">The file and the flags together.</param>
    /// <param name="centre">Where the centre is, in place of the connection that holds its password.</param>
    public RunSettings(ServiceConfig config, string? centre) =>
        Add("", JsonSerializer.SerializeToNode(config with { Data = null, Central = centre }, JsonSerializerOptions.Web));

    public IReadOnlyDictionary<string, string> Values => values;

    /// <summary>The zone that the archive's last run was set to; null if it used its machine's.</summary>
    public static string? LastTimeZone(LocalArchive archive) =>
        RunNotes.Load<Dictionary<string, string>>(archive, Key)?.GetValueOrDefault("timeZone") is { Length: > 0 } name ? name : null;

    /// <summary>None at an archive's first run.</summary>
    public List<SettingChange> ChangesSinceLastRun(LocalArchive archive) =>
        ChangesFrom(RunNotes.Load<Dictionary<string, string>>(archive, Key) ?? values);

    public List<SettingChange> ChangesSince(RunSettings earlier) => ChangesFrom(earlier.values);

    public string? ValueOf(string key) => values.GetValueOrDefault(key);

    public void Save(Batch batch) => RunNotes.Save(batch, Key, values);

    /// <summary>A web address may hold a secret anywhere but in its host.</summary>
    private static string WithoutSecrets(string key, string value)
    {
        if (SecretKey().IsMatch(key))
            return Hidden;
        if (Uri.TryCreate(value, UriKind.Absolute, out var url) && (url.Scheme is "http" or "https" || url.UserInfo != ""))
            return url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        return value;
    }

    [GeneratedRegex(@"(password|secret|token|community|sessionKey)[^.]*\z", RegexOptions.IgnoreCase)]
    private static partial Regex SecretKey();

    private List<SettingChange> ChangesFrom(Dictionary<string, string> before) =>
        [
            .. before
                .Keys.Union(values.Keys)
                .Order(StringComparer.Ordinal)
                .Select(key => new SettingChange(key, before.GetValueOrDefault(key), values.GetValueOrDefault(key)))
                .Where(change => change.Old != change.New),
        ];

    private void Add(string key, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject section:
                foreach (var (name, value) in section)
                    Add(key == "" ? name : $"{key}.{name}", value);
                break;
            case JsonArray list when list.All(item => item is JsonObject):
                foreach (var (index, item) in list.Index())
                    Add($"{key}.{item!["name"] ?? index}", item);
                break;
            case JsonArray list:
                values[key] = string.Join(", ", list.Select(item => WithoutSecrets(key, $"{item}")));
                break;
            case JsonValue value:
                values[key] = WithoutSecrets(key, $"{value}");
                break;
        }
    }
}
