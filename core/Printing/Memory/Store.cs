using System.Collections.Immutable;

namespace VirtualPrinter.Printing;

/// <summary>A printer's memory at one moment: named blobs. A change gives a new store, so a snapshot costs nothing.</summary>
internal sealed class Store
{
    public static readonly Store Empty = new(ImmutableSortedDictionary.Create<string, Blob>(StringComparer.Ordinal), 0);

    private Store(ImmutableSortedDictionary<string, Blob> items, long size)
    {
        Items = items;
        Size = size;
    }

    public ImmutableSortedDictionary<string, Blob> Items { get; }

    public long Size { get; }

    public Blob? this[string slot] => Items.GetValueOrDefault(slot);

    public static Store Of(IEnumerable<KeyValuePair<string, Blob>> items) =>
        items.Aggregate(Empty, (store, item) => store.With(item.Key, item.Value));

    public Store With(string slot, Blob blob) => new(Items.SetItem(slot, blob), Size - (this[slot]?.Bytes.Length ?? 0) + blob.Bytes.Length);

    public Store Without(string slot) => this[slot] is { } old ? new(Items.Remove(slot), Size - old.Bytes.Length) : this;

    public Store WithoutAll(string prefix) =>
        Items.IsEmpty ? this : SlotsUnder(prefix).Aggregate(this, (store, slot) => store.Without(slot));

    public IEnumerable<string> SlotsUnder(string prefix) => Items.Keys.Where(slot => slot.StartsWith(prefix, StringComparison.Ordinal));
}

/// <summary>The names of memory slots. They are stored with jobs.</summary>
internal static class Slots
{
    /// <summary>Slots that ESC @ clears.</summary>
    public const string Transient = "ram/";
    public const string UserCharacters = "ram/char/";
    public const string DownloadedImage = "ram/image";
    public const string GraphicsBuffer = "ram/graphics";
    public const string Macro = "kept/macro";
    public const string DownloadedGraphics = "kept/graphics/";
    public const string NvImages = "nv/image/";
    public const string NvGraphics = "nv/graphics/";
    public const string NvRecords = "nv/record/";
    public const string NvSetup = "nv/setup/";
    public const string NvUserMemory = "nv/user";

    /// <summary>Follows an image's slot to name its second colour.</summary>
    public const string Red = "/red";

    public static bool IsNonVolatile(string slot) => slot.StartsWith("nv/", StringComparison.Ordinal);

    public static string UserCharacter(int font, int code) => $"{UserCharacters}{font}/{code:X2}";

    public static string UserKanji(int code) => $"ram/kanji/{code:X4}";

    public static string SymbolData(Symbology type) => $"ram/symbol/{type}";

    public static string Keyed(string prefix, ReadOnlySpan<byte> key) => prefix + (char)key[0] + (char)key[1];
}
