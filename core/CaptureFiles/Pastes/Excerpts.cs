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

    [GeneratedRegex(@"^ {0,3}```[\w#+-]{0,20} ?\r?\n", RegexOptions.Multiline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\b1[BDbd](?: [0-9A-Fa-f]{2}){3}\b|\[2[79](?:, ?-?[0-9]{1,3}){3}")]
    private static partial Regex CommandInNumbers();
}
