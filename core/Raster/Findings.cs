using System.Text.Unicode;

namespace VirtualPrinter.Raster;

/// <summary>Diagnostics that need the whole job.</summary>
internal static class Findings
{
    public const string DamagedFormat = "damaged (saved as UTF-8)";

    /// <returns>The name of the stream's format, if it is not sound in the printer's language.</returns>
    public static string? Review(ReadOnlySpan<byte> bytes, JobStart start, Interpreter printer, Layout layout, DiagnosticLog log)
    {
        if (!start.Settings.HexDump && start.Profile.Language.DetectForeign(bytes) is { } format)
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
        if (FindDamage(bytes, start) is { } offset)
        {
            log.AddAlways(offset, Problem.Damaged, "This capture was saved as UTF-8 text, which changed its bytes above 7F.");
            return DamagedFormat;
        }

        var model = start.Profile;
        var firstPage = model.MultiByteAtStart ? model.MultiByte : model.CodePage;
        if (printer.Text is { Doubtful: { } text, ChosePage: false } && CodePageGuess.Better([.. text], firstPage) is { } better)
            log.AddAlways(
                printer.Text.FirstDoubtfulOffset,
                Problem.CodePageHint,
                $"The text reads far better as {better.ToUpperInvariant()}. Try --code-page {better}."
            );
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
