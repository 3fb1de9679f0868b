namespace VirtualPrinter.Languages;

/// <summary>The printer languages. This list is the only place outside a language's folder that can name it.</summary>
internal static class BuiltIn
{
    private static readonly ILanguage[] Languages = [new EscPos.EscPosLanguage(), new Star.StarLanguage()];

    public static ProfileCatalog Profiles { get; } = new(Languages);

    public static IEnumerable<byte[]> TellingPrefixes => Languages.SelectMany(language => language.TellingPrefixes);
}
