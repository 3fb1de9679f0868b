using System.Text;
using System.Text.Unicode;

namespace VirtualPrinter.Printing;

/// <summary>Tells when text that never selected a page reads far better in another. It only ever gives a hint.</summary>
internal static class CodePageGuess
{
    public static string? Better(ReadOnlySpan<byte> text, string current)
    {
        var guess = Guess(text);
        return guess == current ? null : guess;
    }

    private static string? Guess(ReadOnlySpan<byte> text)
    {
        var high = text.ToArray().Count(code => code >= 0x80);
        if (high >= 2 && Utf8.IsValid(text))
            return CodePages.Utf8;
        if (high < 6)
            return null;
        if (IsCyrillic(text, high))
            return "cp866";
        return IsChinese(text, high) ? CodePages.Gbk : null;
    }

    // Russian words are runs of letters from the upper half, with vowels among them. Accents in Latin text stand alone.
    private static bool IsCyrillic(ReadOnlySpan<byte> text, int high)
    {
        var read = Encoding
            .Latin1.GetString(text)
            .Select(code => code < 0x80 ? code : CodePages.UpperHalf("cp866")![code - 0x80])
            .ToArray();
        var words = new string([.. read.Select(letter => letter is >= 'А' and <= 'я' or 'ё' or 'Ё' ? letter : ' ')])
            .Split(' ')
            .Where(word => word.Length >= 3)
            .ToList();
        var inWords = words.Sum(word => word.Length);
        var vowels = words.Sum(word => word.Count("аеиоуыэюяАЕИОУЫЭЮЯ".Contains));
        var rules = read.Count(character => character is '─' or '═' or '│' or '║');
        return inWords >= 6 && inWords >= 0.7 * (high - rules) && vowels >= 0.25 * inWords && vowels <= 0.6 * inWords;
    }

    // Everyday Chinese keeps to GB 2312's punctuation and first level. Box rules pair up too, but with little variety.
    private static bool IsChinese(ReadOnlySpan<byte> text, int high)
    {
        var pairs = 0;
        var varied = new HashSet<int>();
        for (var at = 0; at + 1 < text.Length; at++)
        {
            if (text[at] < 0x81)
                continue;
            var lead = text[at];
            at++;
            var trail = text[at];
            if (lead is not (0xA1 or 0xA3 or 0xA9 or (>= 0xB0 and <= 0xD7)) || trail is < 0xA1 or 0xFF)
                continue;
            pairs++;
            if (lead >= 0xB0 && lead != trail && !(IsRule(lead) && trail is >= 0xB3 and <= 0xDF) && !IsRule(trail))
                varied.Add((lead << 8) | trail);
        }

        return varied.Count >= 2 && pairs * 2 >= 0.85 * high;
    }

    private static bool IsRule(byte code) => code is 0xC4 or 0xCD;
}
