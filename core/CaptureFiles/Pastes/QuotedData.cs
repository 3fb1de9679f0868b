using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Hex or base64 in quotes, as in bytes.fromhex("1b40") or a JSON field.</summary>
internal static partial class QuotedData
{
    private const int LongestWrapping = 40;

    public static Reading? Read(Paste paste)
    {
        Range longest = default;
        var longestLength = 0;
        var count = 0;
        foreach (var match in Quoted().EnumerateMatches(paste.Text))
        {
            count++;
            if (match.Length <= longestLength)
                continue;
            longest = (match.Index + 1)..(match.Index + match.Length);
            longestLength = match.Length;
        }

        // Backslash escapes belong to code, of which one string is only a part.
        if (count == 0 || paste.Text.Replace(@"\/", "").Contains('\\'))
            return null;
        var inner = paste with { Text = paste.Text[longest].Replace(@"\/", "/") };
        Reading?[] readings = [NumberList.Read(inner), Base64Text.Read(inner)];
        var reading = readings.FirstOrDefault(one => one is { Fault: null, IsConvincing: true } && paste.Commands.AreIn(one.Span));
        if (count > 1 || paste.Text.Length > longestLength + LongestWrapping)
            reading?.Warn("Only the longest quoted string was read.");
        return reading;
    }

    [GeneratedRegex("""["'](?>[\w+/=\\ ;,-]{4,})(?=["'](?!\s?:))(?<!["'](?:hex|base64))""")]
    private static partial Regex Quoted();
}
