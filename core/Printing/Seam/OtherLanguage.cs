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
        var fresh = start with { Prelude = [], SkipBytes = 0 };
        foreach (var document in own.Catalog.Documents)
        {
            if (!document.Recognises(stream))
                continue;
            var advice = $"This is {document.Name}, and is drawn as such. A till must send it to the address of {document.Flag}.";
            return new(fresh.Under(own) with { Document = document }, advice);
        }

        if (own.Language.DetectForeign(stream) is not { } format || own.Catalog.LanguageNamed(format.Name) is not { } language)
            return null;
        var model = own.Catalog.Load(language.ModelFor(stream));
        var hint = $"This is {format.InWords}, not {own.Language.Name}, and is drawn as {model.Name} prints it. Set --profile {model.Name}.";
        return new(fresh.Under(model), hint);
    }

    /// <summary>The start that a stream is read from.</summary>
    public static JobStart StartFor(ReadOnlySpan<byte> stream, JobStart start) => Of(stream, start)?.Start ?? start;
}
