using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Printing;

/// <summary>Reads profiles from the built-in set or from files, follows "extends", and refuses bad ones by field.</summary>
/// <param name="languages">The first is that of a profile that names none.</param>
internal sealed class ProfileCatalog(IReadOnlyList<ILanguage> languages)
{
    private const int DeepestExtends = 8;

    private readonly ConcurrentDictionary<(string Name, string? CodePage), Profile> loaded = new();
    private readonly ConcurrentDictionary<string, Profile> byHash = new();

    public IReadOnlyList<string> BuiltInNames { get; } = [.. languages.SelectMany(language => language.ProfileNames)];

    public IReadOnlyList<Profile> All => field ??= [.. BuiltInNames.Select(name => Load(name))];

    public Profile Default => Load(Profile.DefaultName);

    /// <summary>The profile that a job was stored with.</summary>
    public Profile FromStored(string hash, Func<string, byte[]> fetch) =>
        byHash.GetOrAdd(hash, _ => Parse(fetch(hash), "a stored profile"));

    /// <param name="nameOrFile">A built-in profile, a JSON file, or null for the default.</param>
    /// <param name="codePage">If given, what the printer starts in and ESC @ returns to.</param>
    public Profile Load(string? nameOrFile, string? codePage = null)
    {
        nameOrFile ??= Profile.DefaultName;
        codePage = codePage is null ? null : CodePages.Resolve(codePage);
        var name = nameOrFile.ToLowerInvariant();
        return BuiltInNames.Contains(name)
            ? loaded.GetOrAdd((name, codePage), _ => Build(Resolve(name, 0), name, codePage))
            : Build(Resolve(nameOrFile, 0), nameOrFile, codePage);
    }

    public Profile WithCodePage(Profile profile, string codePage) =>
        Build(JsonNode.Parse(profile.Stored.Bytes)!.AsObject(), profile.Name, CodePages.Resolve(codePage));

    public Profile Parse(byte[] json, string source)
    {
        try
        {
            var profile = JsonSerializer.Deserialize(json, PrintingJson.Default.Profile)!;
            profile.Language = LanguageOf(profile, source);
            return ProfileRules.FirstFault(profile) is { } fault ? throw new InputException($"Profile {source}: {fault}.") : profile;
        }
        catch (JsonException e)
        {
            throw new InputException($"Profile {source}: {JsonFaults.Describe<Profile>(e)}", e);
        }
    }

    private ILanguage LanguageOf(Profile profile, string source)
    {
        if (languages.FirstOrDefault(language => profile.LanguageName is null || language.Name == profile.LanguageName) is { } named)
            return named;
        var names = string.Join(" or ", languages.Select(language => language.Name));
        throw new InputException($"Profile {source}: \"language\" must be {names}.");
    }

    private Profile Build(JsonObject json, string source, string? codePage)
    {
        if (codePage is not null)
        {
            json[CodePages.IsMultiByte(codePage) ? "multiByte" : "codePage"] = codePage;
            json["multiByteAtStart"] = CodePages.IsMultiByte(codePage);
        }

        return Parse(Encoding.UTF8.GetBytes(json.ToJsonString()), source);
    }

    private JsonObject Resolve(string source, int depth)
    {
        var own = JsonFaults.ParseObject(Read(source), $"Profile {source}");
        own.TryAdd("name", Path.GetFileNameWithoutExtension(source));
        if (!own.Remove("extends", out var parent))
            return own;
        if (parent?.GetValueKind() != JsonValueKind.String || depth > DeepestExtends)
            throw new InputException($"Profile {source}: \"extends\" must name another profile, without a loop.");
        var name = parent.GetValue<string>();
        var merged = Resolve(BuiltInNames.Contains(name) ? name : Path.Combine(Path.GetDirectoryName(source) ?? "", name), depth + 1);
        foreach (var (key, value) in own)
        {
            // Groups of single settings merge. Lists and tables replace.
            if (key is "barcodes" or "memory" or "quirks" && value is JsonObject group && merged[key] is JsonObject inherited)
                foreach (var (field, setting) in group)
                    inherited[field] = setting?.DeepClone();
            else
                merged[key] = value?.DeepClone();
        }

        return merged;
    }

    private string Read(string source)
    {
        if (!BuiltInNames.Contains(source) && !File.Exists(source))
            throw new InputException(
                $"\"{source}\" is neither a built-in profile nor a file. "
                    + $"Use one of {string.Join(", ", BuiltInNames)}, or the path of a JSON profile."
            );
        var owner = languages.FirstOrDefault(language => language.ProfileNames.Contains(source));
        var builtIn = owner?.GetType().Assembly.GetManifestResourceStream("profiles/" + source);
        using var reader = new StreamReader(builtIn ?? File.OpenRead(source));
        return reader.ReadToEnd();
    }
}
