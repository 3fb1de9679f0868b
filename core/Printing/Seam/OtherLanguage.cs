namespace VirtualPrinter.Printing;

/// <summary>How to read a stream that is plainly in another built-in language than its printer's.</summary>
/// <param name="Start">The printer that it was meant for.</param>
/// <param name="Hint">What it is, and what to set.</param>
internal sealed record OtherLanguage(JobStart Start, string Hint)
{
    /// <returns>Null if the stream is in the printer's own language, or in none that is known.</returns>
    public static OtherLanguage? Of(ReadOnlySpan<byte> stream, JobStart start)
    {
        if (start.Document is not null || start.Settings.HexDump)
            return null;
        var own = start.Profile;
        foreach (var document in own.Catalog.Documents)
        {
            if (!document.Recognises(stream))
                continue;
            var advice = $"This is {document.Name}, and is drawn as such. A till must send it to the address of {document.Flag}.";
            return new(Afresh(start, own) with { Document = document }, advice);
        }

        if (own.Language.DetectForeign(stream) is not { } format || own.Catalog.LanguageNamed(format.Name) is not { } language)
            return null;

        // A stream that each language takes for the other's is plainly in neither.
        if (language.DetectForeign(stream) is not null)
            return null;
        var model = own.Catalog.Load(language.ModelFor(stream, own.Catalog));
        var what = $"This is {format.InWords}, not {own.Language.Name}.";
        return new(Afresh(start, model), $"{what} It is drawn as {model.Name} prints it. Set --profile {model.Name}.");
    }

    /// <summary>The start that a stream is read from.</summary>
    public static JobStart StartFor(ReadOnlySpan<byte> stream, JobStart start) => Of(stream, start)?.Start ?? start;

    private static JobStart Afresh(JobStart start, Profile model) => start.Under(model) with { Prelude = [], SkipBytes = 0 };
}
