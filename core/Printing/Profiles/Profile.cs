using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Printing;

/// <summary>
/// A printer model. docs/profiles.md describes each field. The resolved profile is stored with each job, so a field is
/// never renamed, and a new one must mean "as before" when it is absent.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed class Profile
{
    public const string DefaultName = "generic-80";

    private HashSet<string>? commandNames;

    public required string Name { get; init; }
    public required string Description { get; init; }

    /// <summary>The name of its language; null for ESC/POS.</summary>
    [JsonPropertyName("language")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LanguageName { get; init; }

    /// <summary>Written by the catalog, whatever a file says. Null if the profile extends no built-in one.</summary>
    public ProfileOrigin? Origin { get; init; }
    public required int Dpi { get; init; }

    /// <summary>Rows to the inch, if that is not <see cref="Dpi"/>.</summary>
    public int? DpiDown { get; init; }
    public required int WidthDots { get; init; }
    public required int PageHeightDots { get; init; }

    /// <summary>The height of a page whose area was never set; null for the tallest.</summary>
    public int? DefaultPageHeightDots { get; init; }

    /// <summary>The distance from one black mark to the next; zero for plain paper.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int MarkPitchDots { get; init; }
    public required int SpeedMillimetresPerSecond { get; init; }
    public required IReadOnlyList<FontCell> Fonts { get; init; }
    public required int UnitsPerInchX { get; init; }
    public required int UnitsPerInchY { get; init; }
    public required int LineSpacingDots { get; init; }
    public required int DefaultSpacingDots { get; init; }
    public required BarcodeRanges Barcodes { get; init; }
    public required MemoryRanges Memory { get; init; }
    public required string CodePage { get; init; }
    public required string MultiByte { get; init; }
    public required bool MultiByteAtStart { get; init; }
    public required IReadOnlyDictionary<int, string> CodePages { get; init; }
    public required IReadOnlyList<string> Commands { get; init; }
    public required IReadOnlyDictionary<string, int> Lengths { get; init; }
    public required IReadOnlyDictionary<int, string> Identity { get; init; }
    public required IReadOnlyDictionary<string, string> Setup { get; init; }
    public required Quirks Quirks { get; init; }

    /// <summary>Null for a model that does not report in frames.</summary>
    public StatusHabits? Status { get; init; }

    /// <summary>Set by the catalog that read the profile.</summary>
    internal ILanguage Language { get; set; } = null!;

    /// <summary>The catalog that read the profile, which knows the other languages.</summary>
    internal ProfileCatalog Catalog { get; set; } = null!;

    /// <summary>One command feeds 40 inches at most.</summary>
    internal int LongestFeedDots => 40 * RowsPerInch;

    /// <summary>For a stored profile, the same model with the corrections made to its built-in one since; otherwise itself.</summary>
    internal Profile Corrected
    {
        get => field ?? this;
        set;
    }

    internal int RowsPerInch => DpiDown ?? Dpi;

    /// <summary>The width of a character of the font that the printer starts in.</summary>
    internal int ColumnDots => Fonts[Quirks.StartFont].Width;

    internal PrintSettings PowerOn => field ??= Language.PowerOn(PrintSettings.PowerOn(this));

    internal Blob Stored => field ??= new(JsonSerializer.SerializeToUtf8Bytes(this, PrintingJson.Default.Profile));

    /// <summary>Whether "commands" gives the model this command.</summary>
    public bool Lists(string command) => (commandNames ??= NameCommands()).Contains(command);

    /// <summary>An entry is a group such as "@epson", a command's name, or "-" and a name to take away.</summary>
    public IEnumerable<string> NamedBy(string entry) => Language.CommandsNamedBy(entry is ['-', not '@', ..] ? entry[1..] : entry);

    /// <summary>The lowest number that selects a code page; null if none does.</summary>
    public int? NumberOfPage(string name) => CodePages.Where(page => page.Value == name).Min(page => (int?)page.Key);

    private HashSet<string> NameCommands()
    {
        var names = new HashSet<string>();
        foreach (var entry in Commands)
        {
            if (entry.StartsWith('-'))
                names.ExceptWith(NamedBy(entry));
            else
                names.UnionWith(NamedBy(entry));
        }

        return names;
    }
}

/// <summary>A character cell; <paramref name="Baseline"/> counts the dots above the baseline.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record FontCell(int Width, int Height, int Baseline);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BarcodeRanges(int HeightDots, int ModuleDots, int NarrowestDots, int WidestDots, IReadOnlyList<int> Types);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MemoryRanges(
    int NvBytes,
    int NvImages,
    int NvWidthBytes,
    int NvHeightBytes,
    int DownloadedWidthBytes,
    int DownloadedBlocks,
    int ColumnImageColumns
);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Quirks
{
    public int PrintModeMask { get; init; }
    public bool PrintModeSizesMultiByte { get; init; }
    public int LastNationalSet { get; init; }
    public int LastRotation { get; init; }
    public int LastDrawerPin { get; init; }
    public int? UserKanjiLead { get; init; }
    public int EightDotImageScale { get; init; }
    public int StartFont { get; init; }
    public int? RowsPerPin { get; init; }
    public bool FsCSelectsEncoding { get; init; }
    public bool UnknownPageFallsBack { get; init; }
    public bool SharedDownloadMemory { get; init; }
    public bool Code128Plain { get; init; }
    public bool JoinsRasterStrips { get; init; }
    public bool CarriageReturnFeeds { get; init; }
    public bool FormFeedPrints { get; init; }
    public bool EscICutsFully { get; init; }
    public bool ShortDrawerPulse { get; init; }
    public bool StrictPulseTimes { get; init; }
    public bool FactoryResetKeepsLogos { get; init; }
    public bool SimpleStatus { get; init; }
    public bool BasicLights { get; init; }
    public bool OfflineResponse { get; init; }
    public bool ListedQueriesOnly { get; init; }
}
