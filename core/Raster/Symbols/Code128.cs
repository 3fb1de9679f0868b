namespace VirtualPrinter.Raster;

/// <summary>Code 128 from symbol values. ZXing chooses sets itself, and a till's choice decides the bars.</summary>
internal static class Code128
{
    // The values for sets B and C follow A's: upwards for a start, downwards for a change of set.
    private const int StartA = 103;
    private const int ChangeToA = 101;
    private const int Stop = 106;
    private const int CheckModulus = 103;

    private static readonly string[] Patterns = """
        212222 222122 222221 121223 121322 131222 122213 122312 132212 221213 221312 231212 112232 122132 122231 113222
        123122 123221 223211 221132 221231 213212 223112 312131 311222 321122 321221 312212 322112 322211 212123 212321
        232121 111323 131123 131321 112313 132113 132311 211313 231113 231311 112133 112331 132131 113123 113321 133121
        313121 211331 231131 213113 213311 213131 311123 311321 331121 312113 312311 332111 314111 221411 431111 111224
        111422 121124 121421 141122 141221 112214 112412 122114 122411 142112 142211 241211 221114 413111 241112 134111
        111242 121142 121241 114212 124112 124211 411212 421112 421211 212141 214121 412121 111143 111341 131141 114113
        114311 411113 411311 113141 114131 311141 411131 211412 211214 211232 2331112
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private enum CodeSet
    {
        A,
        B,
        C,
    }

    public static List<int> Widths(List<int> values) =>
        [
            .. values
                .Append(values.Select((value, i) => value * Math.Max(1, i)).Sum() % CheckModulus)
                .Append(Stop)
                .SelectMany(value => Patterns[value])
                .Select(width => width - '0'),
        ];

    /// <summary>Set C for four digits or more, A for control codes, B for the rest; FNC4 before a byte above 127.</summary>
    public static List<int> ChooseSets(string text)
    {
        List<int> values = [];
        CodeSet? previous = null;
        for (var at = 0; at < text.Length; at++)
        {
            var set = SetFor(text.AsSpan(at).TrimStart(Gs1Text.Fnc1), previous);
            if (set != previous)
                values.Add(previous is null ? StartA + (int)set : ChangeTo(set));
            previous = set;
            if (text[at] == Gs1Text.Fnc1)
                values.Add(Code128Syntax.Fnc1);
            else if (set == CodeSet.C)
                values.Add(int.Parse(text.AsSpan(at++, 2)));
            else
            {
                // FNC4 has the value that would change to the set already in use.
                if (!char.IsAscii(text[at]))
                    values.Add(ChangeTo(set));
                var ascii = WithoutHighBit(text[at]);
                values.Add(ascii < ' ' ? ascii + 64 : ascii - ' ');
            }
        }

        return values;
    }

    private static CodeSet SetFor(ReadOnlySpan<char> ahead, CodeSet? current)
    {
        var digits = ahead.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : ahead.Length;
        if (current == CodeSet.C && digits >= 2)
            return CodeSet.C;
        if (digits >= 4 && (digits % 2 == 0 || current is null))
            return CodeSet.C;
        var ascii = ahead.IsEmpty ? ' ' : WithoutHighBit(ahead[0]);
        return ascii < ' ' || (current == CodeSet.A && ascii <= '_') ? CodeSet.A : CodeSet.B;
    }

    private static int ChangeTo(CodeSet set) => ChangeToA - (int)set;

    private static int WithoutHighBit(char character) => character & 0x7F;
}
