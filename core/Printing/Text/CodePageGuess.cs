using System.Text.Unicode;

namespace VirtualPrinter.Printing;

/// <summary>Tells when text that never selected a page reads far better in another. It only ever gives a hint.</summary>
internal static class CodePageGuess
{
    private const string Cyrillic = "cp866";
    private const int UpperHalfStart = 0x80;

    /// <summary>The score of three frequent characters. A language must reach it, and beat every other by as much.</summary>
    private const int Convincing = 6;

    /// <summary>A few double-byte characters can be sound UTF-8 by chance. They are believed down to this score.</summary>
    private const int Passable = -2;

    public static string? Better(byte[] text, string current)
    {
        var upperHalf = Array.FindAll(text, code => code >= UpperHalfStart);
        var currentScore = DoubleByteLanguage.All.FirstOrDefault(language => language.Page == current)?.Score(text);
        if (upperHalf.Length >= 2 && Utf8.IsValid(text))
            return current == CodePages.Utf8 || currentScore >= Passable ? null : CodePages.Utf8;
        if (currentScore > 0 || IsOwnAlphabet(upperHalf, current))
            return null;
        var guess = DoubleByte(text) ?? (IsRussian(text, upperHalf.Length) ? Cyrillic : null);
        return guess == current ? null : guess;
    }

    /// <summary>The double-byte encoding that the text is plainly in, if any.</summary>
    public static string? DoubleByte(byte[] text)
    {
        var ranked = DoubleByteLanguage.All.Select(language => (language.Page, Score: language.Score(text))).ToList();
        ranked.Sort((one, other) => other.Score.CompareTo(one.Score));
        return ranked[0].Score >= Math.Max(0, ranked[1].Score) + Convincing ? ranked[0].Page : null;
    }

    /// <summary>Whether the page makes letters of Greek, Hebrew, Thai or the like out of nearly all of the bytes.</summary>
    private static bool IsOwnAlphabet(byte[] upperHalf, string page)
    {
        const char FirstPastLatin = '\u0370';
        const char FirstSign = '\u2000';
        if (CodePages.IsMultiByte(page) || CodePages.UpperHalf(page) is not { } table)
            return false;
        var read = upperHalf.Select(code => table[code - UpperHalfStart]).Where(character => !IsRule(character)).ToList();
        var letters = read.Count(character => character is >= FirstPastLatin and < FirstSign);
        return letters >= 0.97 * read.Count;
    }

    // Russian words are runs of letters from the upper half, with vowels among them. Accents in Latin text stand alone.
    private static bool IsRussian(byte[] text, int upperHalfCount)
    {
        var table = CodePages.UpperHalf(Cyrillic)!;
        var read = Array.ConvertAll(text, code => code < UpperHalfStart ? (char)code : table[code - UpperHalfStart]);
        var words = new string([.. read.Select(letter => letter is >= 'А' and <= 'я' or 'ё' or 'Ё' ? letter : ' ')])
            .Split(' ')
            .Where(word => word.Length >= 3)
            .ToList();
        var inWords = words.Sum(word => word.Length);
        var vowels = words.Sum(word => word.Count("аеиоуыэюяАЕИОУЫЭЮЯ".Contains));
        var ruled = read.Count(IsRule);
        if (inWords < 6 || inWords < 0.7 * (upperHalfCount - ruled))
            return false;

        // Greek and Hebrew pages have their letters in the same place, but other ones are common.
        var common = words.Sum(word => word.ToLowerInvariant().Count("оеаинтсрвлкмп".Contains));
        return common >= 0.65 * inWords && vowels >= 0.25 * inWords && vowels <= 0.6 * inWords;
    }

    private static bool IsRule(char character) => character is '─' or '═' or '│' or '║';
}
