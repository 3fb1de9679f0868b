using System.Text;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Printing;

/// <summary>Reads the text of a JSON file as editors save it, and refuses what a parser would take for something else.</summary>
internal static partial class JsonFile
{
    /// <summary>What is read in place of a byte that is not UTF-8.</summary>
    public const char Undecodable = '\uFFFD';

    /// <param name="path">The file.</param>
    /// <param name="source">What errors call it.</param>
    public static string Read(string path, string source)
    {
        var text = Decode(File.ReadAllBytes(path));
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException($"{source}: the file is empty. It must hold one JSON object, in {{ }}.");
        var key = "";
        foreach (Match token in Tokens().Matches(text))
        {
            if (token.Groups["text"] is not { Success: true } quoted)
                continue;
            if (token.Groups["colon"].Success)
                key = quoted.Value;
            else if (FaultIn(quoted.Value, key) is { } fault)
                throw new InputException($"{source}, line {LineAt(text, token.Index)}: {fault}");
        }

        return text;
    }

    /// <summary>The line that holds a key of the outermost object.</summary>
    public static int LineOfTopKey(string text, string key)
    {
        var depth = 0;
        foreach (Match token in Tokens().Matches(text))
        {
            if (token.Value == "{")
                depth++;
            else if (token.Value == "}")
                depth--;
            else if (depth == 1 && token.Groups["colon"].Success && token.Groups["text"].Value == key)
                return LineAt(text, token.Index);
        }

        return 1;
    }

    public static bool MayBeSecret(string key) => SecretKey().IsMatch(key);

    private static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    /// <summary>JSON begins with ASCII, so a zero among the first two bytes is UTF-16 that has no byte-order mark.</summary>
    private static string Decode(byte[] bytes)
    {
        var unlessMarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unlessMarked);

        // Some tools add a second mark, and DOS ends a file with Ctrl+Z.
        return reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>Finds a Windows path whose backslashes were not doubled. Any other value may hold any escape.</summary>
    /// <param name="written">A value as it stands between its quotes.</param>
    /// <param name="key">The key that it belongs to.</param>
    private static string? FaultIn(string written, string key)
    {
        var namesSecretsFile = MayBeSecret(key) && written.StartsWith("file:", StringComparison.Ordinal);
        if (!PathKey().IsMatch(key) && !namesSecretsFile)
            return null;
        var doubled = Backslashes().Replace(written, found => found.Length == 1 ? @"\\" : found.Value);
        if (doubled == written)
            return null;

        // Elsewhere than on Windows, a file's name may hold a tab or a line's end.
        if (!OperatingSystem.IsWindows() && !WindowsRoot().IsMatch(written) && WellEscaped().IsMatch(written))
            return null;
        if (written is ['\\', '\\', not '\\', ..])
            doubled = @"\\" + doubled;
        return $"JSON reads a single backslash as an escape, so a Windows path needs each one twice. Write \"{key}\": \"{doubled}\".";
    }

    /// <summary>Comments, braces and strings. A path on a drive ends at its first quote, even after a backslash.</summary>
    [GeneratedRegex("""//.*|/\*[\s\S]*?\*/|[{}]|"(?<text>(?:file:)?[A-Za-z]:\\[^"\n]*|(?:[^"\\\n]|\\.)*)"(?<colon>\s*:)?""")]
    private static partial Regex Tokens();

    /// <summary>An escape that is meant as one in a Windows path, or else a backslash alone.</summary>
    [GeneratedRegex("""\\(?:[\\/"]|u[0-9A-Fa-f]{4})?""")]
    private static partial Regex Backslashes();

    /// <summary>Text in which every backslash begins one of JSON's escapes.</summary>
    [GeneratedRegex("""\A(?:[^\\]|\\[\\/"bfnrt]|\\u[0-9A-Fa-f]{4})*\z""")]
    private static partial Regex WellEscaped();

    /// <summary>A drive or a share.</summary>
    [GeneratedRegex(@"\A(?:file:)?(?:[A-Za-z]:[\\/]|\\\\)")]
    private static partial Regex WindowsRoot();

    [GeneratedRegex(@"\A(?:data|copyTo|timestampCa|(?:epos)?(?:certificate|key)|serial|pty|profile|extends)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PathKey();

    [GeneratedRegex("password|secret|sessionKey|community|central|webhook|url", RegexOptions.IgnoreCase)]
    private static partial Regex SecretKey();
}
