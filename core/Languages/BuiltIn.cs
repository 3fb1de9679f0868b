namespace VirtualPrinter.Languages;

/// <summary>The printer languages. This list is the only place outside a language's folder that can name it.</summary>
internal static class BuiltIn
{
    private static readonly ILanguage[] Languages = [new EscPos.EscPosLanguage(), new Star.StarLanguage()];

    /// <summary>A job in it starts from <c>JobStart.PowerOn(model) with { NonVolatile = logos, Document = BuiltIn.Epos }</c>.</summary>
    public static IDocumentLanguage Epos { get; } = new Epos.EposLanguage();

    public static ProfileCatalog Profiles { get; } = new(Languages) { Documents = [Epos] };

    public static IEnumerable<byte[]> TellingPrefixes => Languages.SelectMany(language => language.TellingPrefixes);

    /// <summary>The language that the bytes are a whole document in; null if there is none.</summary>
    public static string? DocumentName(byte[] bytes) => Profiles.Documents.FirstOrDefault(language => language.Recognises(bytes))?.Name;
}
