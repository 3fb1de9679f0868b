using System.Text.Unicode;

namespace VirtualPrinter.Raster;

/// <summary>Diagnostics that need the whole job.</summary>
internal static class Findings
{
    public const string DamagedFormat = "damaged (saved as UTF-8)";

    /// <returns>The name of the stream's format, if it is not sound in the printer's language.</returns>
    public static string? Review(ReadOnlySpan<byte> bytes, JobStart start, Interpreter printer, Layout layout, DiagnosticLog log)
    {
        var isStream = start.Document is null;
        if (isStream && !start.Settings.HexDump && start.Profile.Language.DetectForeign(bytes) is { } format)
        {
            var language = start.Profile.Language.Name;
            log.AddAlways(0, Problem.NotEscPos, $"This is {format.InWords}, not {language}. It is kept as it came.");

            // What looked like cuts and drawer pulses were other commands, or data.
            layout.List.Marks.Clear();
            return format.Name;
        }

        printer.Text.Finish(printer);
        var last = Math.Max(0, bytes.Length - 1);
        if (layout.HasUnprintedLine)
            log.AddAlways(last, Problem.Unprinted, "The job ends with a line that no feed has printed.");
        if (layout.HasUnprintedPage)
            log.AddAlways(last, Problem.Unprinted, "The job ends with a page that no FF has printed.");
        if (isStream && FindDamage(bytes, start) is { } offset)
        {
            log.AddAlways(offset, Problem.Damaged, "This capture was saved as UTF-8 text, which changed its bytes above 7F.");
            return DamagedFormat;
        }

        AddHints(bytes, start, printer, layout.List, log);
        return null;
    }

    /// <summary>Guesses at a printer that is set up otherwise than the till expects.</summary>
    private static void AddHints(ReadOnlySpan<byte> bytes, JobStart start, Interpreter printer, DisplayList list, DiagnosticLog log)
    {
        if (start.Document is null && BaudHint.For(bytes, start) is { } garbage)
        {
            log.AddAlways(0, Problem.BaudHint, garbage);
            return;
        }

        if (BetterPage(bytes, printer, list) is var (firstOffset, page))
        {
            var advice = $"The text reads far better as {page.ToUpperInvariant()}. Try --code-page {page}.";
            log.AddAlways(firstOffset, Problem.CodePageHint, advice);
        }

        if (PaperWidthHint.For(list, start.Profile) is var (offset, message))
            log.AddAlways(offset, Problem.PaperWidthHint, message);
    }

    private static (int Offset, string Page)? BetterPage(ReadOnlySpan<byte> bytes, Interpreter printer, DisplayList list)
    {
        if (printer.Text.ChosePage)
            return BetterDoubleBytePage(bytes, printer.Profile.MultiByte, list);
        var model = printer.Profile;
        var firstPage = model.MultiByteAtStart ? model.MultiByte : model.CodePage;
        if (printer.Text.Doubtful is { } text && CodePageGuess.Better([.. text], firstPage) is { } better)
            return (printer.Text.FirstDoubtfulOffset, better);
        return null;
    }

    /// <summary>A till can turn double-byte text on, but its language is the one that the printer was made for.</summary>
    private static (int Offset, string Page)? BetterDoubleBytePage(ReadOnlySpan<byte> bytes, string current, DisplayList list)
    {
        const int MostCharacters = 4096;
        var encoding = CodePages.MultiByteEncoding(current);
        var characters = list
            .Items.OfType<GlyphRun>()
            .SelectMany(run => run.Characters)
            .Where(character => character is { Wide: true, Length: 2, Offset: >= 0, UserGlyph: null })
            .Take(MostCharacters)
            .ToList();
        List<byte> text = [];
        foreach (var character in characters)
        {
            if (character.Offset + character.Length > bytes.Length)
                continue;
            var pair = bytes.Slice(character.Offset, character.Length);
            var wasReadSo = character.CodePoint == ' ' || character.CodePoint == encoding.GetString(pair)[0];
            if (wasReadSo)
                text.AddRange(pair);
        }

        if (text.Count > 0 && CodePageGuess.DoubleByte([.. text]) is { } better && better != current)
            return (characters[0].Offset, better);
        return null;
    }

    /// <summary>
    /// Saving bytes as text either replaces each high byte with EF BF BD or doubles it, behind C2 or C3. Real UTF-8 text
    /// has the doubled form too, but never among a command's parameters.
    /// </summary>
    private static int? FindDamage(ReadOnlySpan<byte> bytes, JobStart start)
    {
        if (!bytes.ContainsAny((byte)0xC2, (byte)0xC3, (byte)0xEF) || !Utf8.IsValid(bytes))
            return null;
        if (bytes.IndexOf("\uFFFD"u8) is >= 0 and var replaced)
            return replaced;
        var printer = start.Interpreter();
        for (var at = 0; at < bytes.Length;)
        {
            var command = printer.Step(bytes[at..], at).Command;
            if (!command.Kind.HoldsText && bytes.Slice(at, command.Length).IndexOfAny((byte)0xC2, (byte)0xC3) is >= 0 and var doubled)
                return at + doubled;
            at += command.Length;
        }

        return null;
    }
}
