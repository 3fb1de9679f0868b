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
    private const string StoredSource = "a stored profile";

    private readonly ConcurrentDictionary<(string Name, string? CodePage), Profile> loaded = new();
    private readonly ConcurrentDictionary<string, Profile> byHash = new();

    public IReadOnlyList<string> BuiltInNames { get; } = [.. languages.SelectMany(language => language.ProfileNames)];

    public IReadOnlyList<Profile> All => field ??= [.. BuiltInNames.Select(name => Load(name))];

    public Profile Default => Load(Profile.DefaultName);

    /// <summary>The languages that print on any model.</summary>
    public IReadOnlyList<IDocumentLanguage> Documents { get; init; } = [];

    public ILanguage? LanguageNamed(string name) => languages.FirstOrDefault(language => language.Name == name);

    public IDocumentLanguage DocumentLanguage(string name) =>
        Documents.FirstOrDefault(language => language.Name == name)
        ?? throw new InputException($"The job is in {name}, which needs a newer VirtualPrinter.");

    /// <summary>The profile that a job was stored with.</summary>
    public Profile FromStored(string hash, Func<string, byte[]> fetch) => byHash.GetOrAdd(hash, _ => ParseStored(fetch(hash)));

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
            profile.Catalog = this;
            profile.Language = LanguageOf(profile, source);
            return ProfileRules.FirstFault(profile) is { } fault ? throw new InputException($"Profile {source}: {fault}.") : profile;
        }
        catch (JsonException e)
        {
            throw new InputException($"Profile {source}: {JsonFaults.Describe<Profile>(e)}", e);
        }
    }

    private Profile ParseStored(byte[] json)
    {
        var profile = Parse(json, StoredSource);
        var stored = JsonNode.Parse(json)!.AsObject();
        var origin = profile.Origin ?? ProfileOrigin.Recognise(stored, name => Resolve(name, 0));
        if (origin is { OwnKeys: not null } && BuiltInNames.Contains(origin.BuiltIn))
            profile.Corrected = Remake(stored, origin) ?? profile;
        return profile;
    }

    /// <returns>Null if the shop's own values do not go with today's built-in profile.</returns>
    private Profile? Remake(JsonObject stored, ProfileOrigin origin)
    {
        var today = Resolve(origin.BuiltIn, 0);
        origin.CopyOwnValues(stored, today);
        try
        {
            return Build(today, StoredSource, codePage: null);
        }
        catch (InputException)
        {
            return null;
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
            var key = CodePages.IsMultiByte(codePage) ? "multiByte" : "codePage";
            json[key] = codePage;
            json["multiByteAtStart"] = CodePages.IsMultiByte(codePage);
            ProfileOrigin.In(json)?.Setting([key, "multiByteAtStart"]).WriteTo(json);
        }

        return Parse(Encoding.UTF8.GetBytes(json.ToJsonString()), source);
    }

    private JsonObject Resolve(string source, int depth)
    {
        var json = JsonFaults.ParseObject(Read(source), $"Profile {source}");
        json.TryAdd("name", Path.GetFileNameWithoutExtension(source));

        // A copy of a printed profile is the shop's own in every key.
        json.Remove(ProfileOrigin.Key);
        if (json.Remove("extends", out var parent))
            json = Merge(json, ResolveParent(parent, source, depth));
        if (BuiltInNames.Contains(source))
            new ProfileOrigin(source, []).WriteTo(json);
        return json;
    }

    private JsonObject ResolveParent(JsonNode? parent, string source, int depth)
    {
        if (parent?.GetValueKind() != JsonValueKind.String || depth > DeepestExtends)
            throw new InputException($"Profile {source}: \"extends\" must name another profile, without a loop.");
        var name = parent.GetValue<string>();
        return Resolve(BuiltInNames.Contains(name) ? name : Path.Combine(Path.GetDirectoryName(source) ?? "", name), depth + 1);
    }

    /// <summary>Groups of single settings merge. Lists and tables replace.</summary>
    private static JsonObject Merge(JsonObject own, JsonObject parent)
    {
        List<string> ownKeys = [];
        foreach (var (key, value) in own)
        {
            if (key is "barcodes" or "memory" or "quirks" or "status" && value is JsonObject group && parent[key] is JsonObject inherited)
            {
                foreach (var (field, setting) in group)
                    inherited[field] = setting?.DeepClone();
                ownKeys.AddRange(group.Select(setting => $"{key}.{setting.Key}"));
            }
            else
            {
                parent[key] = value?.DeepClone();
                ownKeys.Add(key);
            }
        }

        ProfileOrigin.In(parent)?.Setting(ownKeys).WriteTo(parent);
        return parent;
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
        if (builtIn is null)
            return JsonFile.Read(source, $"Profile {source}");
        using var reader = new StreamReader(builtIn);
        return reader.ReadToEnd();
    }
}
