using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>A double-byte encoding, with enough of its language to judge whether bytes are text in it.</summary>
internal sealed class DoubleByteLanguage(string page, string frequent, (int First, int Last) signs, (int First, int Last) everyday)
{
    // Points for a character: roughly the bits by which it is likelier in real text than in another encoding's bytes.
    private const int Frequent = 2;
    private const int Everyday = -1;
    private const int Rare = -5;
    private const int Broken = -8;

    private const int UpperHalfStart = 0x80;
    private const int FirstHighTrail = 0xA1;

    private readonly Encoding encoding = CodePages.MultiByteEncoding(page);

    /// <summary>The ranges are each standard's rows of punctuation, and its first level of characters.</summary>
    public static IReadOnlyList<DoubleByteLanguage> All { get; } =
    [
        new(CodePages.Gbk, FrequentCharacters.Chinese, signs: (0xA1A1, 0xA3FE), everyday: (0xB0A1, 0xD7F9)),
        new("big5", FrequentCharacters.Chinese + FrequentCharacters.Traditional, signs: (0xA140, 0xA343), everyday: (0xA440, 0xC67E)),
        new("euc-kr", FrequentCharacters.Korean, signs: (0xA1A1, 0xA3FE), everyday: (0xB0A1, 0xC8FE)),
        new(CodePages.ShiftJis, FrequentCharacters.Japanese, signs: (0x8140, 0x829A), everyday: (0x829F, 0x9872)),
    ];

    public string Page => page;

    /// <summary>Above zero if the text looks like this language. A character counts once, so that a ruled line proves nothing.</summary>
    public int Score(ReadOnlySpan<byte> text)
    {
        var seen = new HashSet<int>();
        var score = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (StandsAlone(text[at]))
                continue;
            var pair = text.Slice(at, Math.Min(2, text.Length - at));
            var code = (pair[0] << 8) | pair[^1];
            if (seen.Add(code))
                score += Points(code, encoding.GetString(pair));
            at++;
        }

        return score;
    }

    /// <summary>Shift JIS has half-width katakana as single bytes.</summary>
    private bool StandsAlone(byte code) => code < UpperHalfStart || (page == CodePages.ShiftJis && code is >= 0xA1 and <= 0xDF);

    private int Points(int code, string read)
    {
        if (read is not [var character] || !CodePages.IsAssigned(character))
            return Broken;
        if (frequent.Contains(character))
            return Frequent;

        // GBK and Windows' Korean put their rare characters between the standard's rows.
        if (page is CodePages.Gbk or "euc-kr" && (byte)code < FirstHighTrail)
            return Rare;
        var isRule = character is >= '─' and <= '╿';
        if (isRule || (code >= signs.First && code <= signs.Last))
            return 0;
        return code >= everyday.First && code <= everyday.Last ? Everyday : Rare;
    }
}
