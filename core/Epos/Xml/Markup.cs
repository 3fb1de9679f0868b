using System.Net;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Epos;

/// <summary>Gets the words out of what no XML reader takes. It expands no entity that a document declares.</summary>
internal static partial class Markup
{
    /// <summary>The text between the tags, with a line for each element but text, and without images' data.</summary>
    public static string Words(string xml)
    {
        var text = Tags().Replace(xml, Gap);
        var lines = WebUtility.HtmlDecode(text).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return string.Join('\n', lines);
    }

    /// <summary>All of it, with references resolved, and without images' data.</summary>
    public static string Spelt(string xml) => WebUtility.HtmlDecode(Images().Replace(xml, "${tag}"));

    private static string Gap(Match tag)
    {
        if (!tag.Groups["joins"].Success)
            return "\n";
        return tag.ValueSpan.Contains(" x=", StringComparison.Ordinal) ? " " : "";
    }

    [GeneratedRegex(
        @"(?<joins></?text\b[^<>]*>|<!\[CDATA\[|\]\]>)|<image\b[^<>]*>[A-Za-z0-9+/=\s]*|<!--[^<>]*-->|</?[A-Za-z?!][^<>\[]*>",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Tags();

    [GeneratedRegex(@"(?<tag><image\b[^<>]*[^<>/]>)[A-Za-z0-9+/=\s]*", RegexOptions.NonBacktracking)]
    private static partial Regex Images();
}
