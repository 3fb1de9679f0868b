using System.Text;
using System.Text.Unicode;

namespace VirtualPrinter.Printing;

/// <summary>Tells when text that never selected a page reads far better in another. It only ever gives a hint.</summary>
internal static class CodePageGuess
{
    public static string? Better(ReadOnlySpan<byte> text, string current)
    {
        var high = text.Length - Count(text, b => b < 0x80);
        var guess =
            high >= 2 && Utf8.IsValid(text) ? CodePages.Utf8
            : high < 6 ? null
            : IsCyrillic(text, high) ? "cp866"
            : IsChinese(text, high) ? CodePages.Gbk
            : null;
        return guess == current ? null : guess;
    }

    private static int Count(ReadOnlySpan<byte> text, Func<byte, bool> test) => text.ToArray().Count(test);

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
        var (pairs, varied) = (0, new HashSet<int>());
        for (var at = 0; at + 1 < text.Length; at++)
        {
            if (text[at] < 0x81)
                continue;
            var (lead, trail) = (text[at], text[++at]);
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
