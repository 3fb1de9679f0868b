using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Bytes amid prose, as in a bug report.</summary>
internal static partial class Excerpts
{
    /// <summary>What stands in Markdown's first code block, which may lack its end.</summary>
    public static Paste? FirstFenced(Paste paste)
    {
        if (Fence().Match(paste.Text) is not { Success: true } opening)
            return null;
        var start = opening.Index + opening.Length;
        var end = paste.Text.IndexOf("```", start, StringComparison.Ordinal);
        return paste with { Text = end < 0 ? paste.Text[start..] : paste.Text[start..end] };
    }

    /// <summary>For text that no form fits.</summary>
    public static string? Doubt(Paste paste) =>
        CommandInNumbers().Match(paste.Text) is { Success: true } run
            ? $"Read as plain text, though {paste.Quote(run.Index, run.Length)} looks like bytes. Paste them without the words round them."
            : null;

    /// <summary>A dump that is quoted in a reply or a log has something before its offsets, and so is not read as a dump.</summary>
    public static void WarnOfOffsets(Reading reading, Paste paste)
    {
        if (reading.Span is [0, 0, ..] && FirstOffset().IsMatch(paste.Text))
            reading.Warn("What look like offsets were read as bytes. Remove what stands before them on each line.");
    }

    [GeneratedRegex(@"^ {0,3}```[\w#+-]{0,20} ?\r?\n", RegexOptions.Multiline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\s0{4,8} {1,2}[0-9a-fA-F]{2} ")]
    private static partial Regex FirstOffset();

    [GeneratedRegex(@"\b1[BDbd](?: [0-9A-Fa-f]{2}){3}\b|\b1[Bb]40[0-9A-Fa-f]{12}|\[2[79](?:, ?-?[0-9]{1,3}){3}")]
    private static partial Regex CommandInNumbers();
}
