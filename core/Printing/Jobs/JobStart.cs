using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Printing;

/// <summary>All that a job depends on besides its own bytes.</summary>
internal sealed record JobStart(Profile Profile, PrintSettings Settings, Store Memory, Store NonVolatile)
{
    /// <summary>Bytes of the job before that left a line, a page or a macro unfinished. The state is that before them.</summary>
    public byte[] Prelude { get; init; } = [];

    /// <summary>How many bytes at the start are the rest of a command too large to hold.</summary>
    public long SkipBytes { get; init; }

    /// <summary>Set if the job is one document in this language, and no stream in the model's own.</summary>
    public IDocumentLanguage? Document { get; init; }

    public static JobStart PowerOn(Profile profile) => new(profile, profile.PowerOn, Store.Empty, Store.Empty);

    /// <summary>Rebuilds a start from its manifest's hash.</summary>
    public static JobStart Unpack(string hash, Func<string, byte[]> fetch, ProfileCatalog profiles)
    {
        var manifest = Manifest.Parse(fetch(hash));
        var slots = manifest
            .Memory.Select(slot => KeyValuePair.Create(slot.Key, new Blob(fetch(slot.Value))))
            .ToLookup(slot => Slots.IsNonVolatile(slot.Key));
        return new(profiles.FromStored(manifest.Profile, fetch), manifest.Settings, Store.Of(slots[false]), Store.Of(slots[true]))
        {
            Prelude = manifest.Prelude is null ? [] : fetch(manifest.Prelude),
            SkipBytes = manifest.SkipBytes,
            Document = manifest.Document is null ? null : profiles.DocumentLanguage(manifest.Document),
        };
    }

    /// <summary>A printer in this state. The prelude has not run yet.</summary>
    public Interpreter Interpreter() => Document?.Start(this) ?? Profile.Language.Start(this);

    /// <summary>The manifest, and then every blob that it names.</summary>
    public Blob[] Pack()
    {
        var prelude = Prelude.Length == 0 ? null : new Blob(Prelude);
        var slots = Memory.Items.Concat(NonVolatile.Items).ToList();
        var manifest = new Manifest(
            Profile.Stored.Hash,
            Settings,
            slots.ToDictionary(slot => slot.Key, slot => slot.Value.Hash),
            prelude?.Hash,
            SkipBytes
        )
        {
            Document = Document?.Name,
        };
        return
        [
            new(JsonSerializer.SerializeToUtf8Bytes(manifest, PrintingJson.Default.Manifest)),
            Profile.Stored,
            .. slots.Select(slot => slot.Value),
            .. prelude is null ? [] : new[] { prelude },
        ];
    }

    /// <summary>Drops the memory that a job never read, so that its record holds nothing of other receipts.</summary>
    public JobStart Keeping(IReadOnlySet<Blob> used) =>
        Memory.Items.IsEmpty && NonVolatile.Items.IsEmpty
            ? this
            : this with
            {
                Memory = Store.Of(Memory.Items.Where(slot => used.Contains(slot.Value))),
                NonVolatile = Store.Of(NonVolatile.Items.Where(slot => used.Contains(slot.Value))),
            };

    /// <summary>The same job as another model would take it from power-on, with the same memory.</summary>
    public JobStart Under(Profile profile) => this with { Profile = profile, Settings = profile.PowerOn };
}

/// <summary>A <see cref="JobStart"/> as stored: JSON that names its parts by hash.</summary>
internal sealed record Manifest(string Profile, PrintSettings Settings, Dictionary<string, string> Memory, string? Prelude, long SkipBytes)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Document { get; init; }

    public static Manifest Parse(byte[] json) =>
        JsonSerializer.Deserialize(json, PrintingJson.Default.Manifest) ?? throw new JsonException("The manifest is empty.");

    public IEnumerable<string> References() => [Profile, .. Memory.Values, .. Prelude is null ? [] : new[] { Prelude }];
}
