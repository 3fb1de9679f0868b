using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>What the literals within a pair of brackets are.</summary>
internal enum Scope
{
    /// <summary>Outside any brackets.</summary>
    Statement,

    /// <summary>All are bytes: a list, or chr(27).</summary>
    List,

    /// <summary>The first argument is sent. The others are lengths and encodings.</summary>
    Write,

    /// <summary>None is sent: a delay, an address, an encoding.</summary>
    Setting,

    /// <summary>A function that may do anything with them.</summary>
    Unknown,
}

/// <summary>The few words of programs that bear on which bytes they send.</summary>
internal static partial class CodeWords
{
    public static Scope ScopeOfCall(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty || MakesList().IsMatch(name))
            return Scope.List;
        if (IsSetting().IsMatch(name))
            return Scope.Setting;
        return Writes().IsMatch(name) ? Scope.Write : Scope.Unknown;
    }

    /// <summary>The bytes of a constant that every program means the same by; null for any other word.</summary>
    public static byte[]? Constant(ReadOnlySpan<char> word) =>
        word.TrimStart('$') switch
        {
            "vbCrLf" or "vbNewLine" or "CRLF" => [0x0D, 0x0A],
            "vbLf" or "PHP_EOL" => [0x0A],
            "vbCr" => [0x0D],
            "vbTab" => [0x09],
            "vbNullChar" => [0],
            "esc" => [0x1B],
            "gs" => [0x1D],
            var name when !name.ContainsAnyInRange('a', 'z') && ControlNames.TryFind(name, out var code) => [code],
            _ => null,
        };

    [GeneratedRegex("^(?:for|foreach|while|if|switch|loop)$", RegexOptions.IgnoreCase)]
    public static partial Regex Branches();

    [GeneratedRegex("write|send|raw", RegexOptions.IgnoreCase)]
    public static partial Regex Sends();

    [GeneratedRegex("^(?:println|WriteLine|writeln|puts)$")]
    public static partial Regex EndsLine();

    [GeneratedRegex(
        @"^(?:chr[wb$]?|c?char|c?byte|to(?:char|byte)|u?int8|fromCharCode|\w{0,12}of|array|list|pack|append|push)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MakesList();

    [GeneratedRegex("encod|charset|delay|sleep|open|connect|socket|client|begin|close|flush|sizeof|len$", RegexOptions.IgnoreCase)]
    private static partial Regex IsSetting();

    [GeneratedRegex("(?i)write|send|print|append|add|put|raw|bytes|array|from$|data|buffer|concat|extend|string$|ord$")]
    private static partial Regex Writes();
}
