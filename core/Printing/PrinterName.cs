using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>What a printer may be called, in any script, and when two spellings are one name.</summary>
internal static class PrinterName
{
    public const int Longest = 64;

    // The last three are parts of words in Catalan, Japanese and Tibetan.
    private const string Punctuation = " ._-\u00B7\u30FB\u0F0B";

    // Persian and the Indic scripts are spelled with these.
    private const string Joiners = "\u200C\u200D";

    // Hangul's fillers count as letters, and show as nothing.
    private const string Fillers = "\u115F\u1160\u3164\uFFA0";

    /// <summary>The spelling that is stored. Text far too long for a name is not worth the work, and stays as it is.</summary>
    [return: NotNullIfNotNull(nameof(name))]
    public static string? Normal(string? name) => name is { Length: <= 4 * Longest } ? Composition.Nfc(name) : name;

    public static bool Same(string? one, string? other) => string.Equals(Normal(one), Normal(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>Equal for names that are the same. Lower case alone would keep Greek's two sigmas apart.</summary>
    public static string Key(string name) => Normal(name).ToUpperInvariant().ToLowerInvariant();

    /// <summary>Refuses what would not be safe in a path, an address, a log or a line of text.</summary>
    public static void Require(string name)
    {
        const string Rule = "Use letters and digits of any script, with spaces, dots, dashes or underscores between them.";
        if (name.Length is 0 or > Longest)
            throw new InputException($"name: a printer's name must be 1 to {Longest} characters long.");
        if (name.Contains(JsonFile.Undecodable))
            throw new InputException("name: its letters cannot be told, since it is not in UTF-8. Save the file as UTF-8.");
        var previous = new Rune(' ');
        foreach (var rune in name.EnumerateRunes())
        {
            // The name is not quoted, since the character may be one that steers a terminal.
            if (!MayFollow(rune, previous))
                throw new InputException($"name: a printer's name cannot hold {Shown(rune)}. {Rule}");
            previous = rune;
        }

        if (!Rune.IsLetterOrDigit(Rune.GetRuneAt(name, 0)))
            throw new InputException($"name: \"{name}\" must start with a letter or digit.");
        if (name.EndsWith(' ') || name.Contains("  ", StringComparison.Ordinal))
            throw new InputException($"name: \"{name}\" may hold only single spaces, between its words.");
    }

    private static bool MayFollow(Rune rune, Rune previous)
    {
        if (IsIn(Joiners, rune))
            return !previous.IsAscii;
        var isMark = Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
        var isIdeographicZero = rune.Value == '\u3007';
        return isMark || isIdeographicZero || IsIn(Punctuation, rune) || (Rune.IsLetterOrDigit(rune) && !IsIn(Fillers, rune));
    }

    private static bool IsIn(string characters, Rune rune) => rune.IsBmp && characters.Contains((char)rune.Value);

    private static string Shown(Rune rune) =>
        Rune.IsPunctuation(rune) || Rune.IsSymbol(rune) ? $"\"{rune}\"" : $"the character U+{rune.Value:X4}";
}
