using System.Text;
using static VirtualPrinter.Raster.Encoded;

namespace VirtualPrinter.Raster;

/// <summary>GS1 DataBar Expanded in one row. It leaves out the special compressions of weights and prices.</summary>
internal static class DataBarExpanded
{
    private const string Punctuation = "!\"%&'()*+,-./:;<=>?_ ";
    private static readonly DataBar.Group[] Groups =
    [
        new(0, 12, 7, 4),
        new(348, 10, 5, 20),
        new(1388, 8, 4, 52),
        new(2948, 6, 3, 104),
        new(3988, 4, 1, 204),
    ];
    private static readonly int[][] Finders =
    [
        [1, 8, 4, 1, 1],
        [3, 6, 4, 1, 1],
        [3, 4, 6, 1, 1],
        [3, 2, 8, 1, 1],
        [2, 6, 5, 1, 1],
        [2, 2, 9, 1, 1],
    ];
    private static readonly string[] FinderOrders =
    [
        "AA",
        "ABB",
        "ACBD",
        "AEBDC",
        "AEBDDF",
        "AEBDEFF",
        "AABBCCDD",
        "AABBCCDEE",
        "AABBCCDEFF",
        "AABBCDDEEFF",
    ];

    private enum Mode
    {
        Numeric,
        Capitals,
        Iso,
    }

    /// <summary>The widths as one row. With <paramref name="charactersPerRow"/> they are padded for cutting into such rows.</summary>
    public static List<int>? Widths(string data, int? charactersPerRow = null)
    {
        if (Values(data, charactersPerRow) is not { } values)
            return null;
        var order = FinderOrders[((values.Count + 2) / 2) - 2];
        List<int[]> characters =
        [
            [],
            .. values.Select(Character),
        ];

        // A character's weights follow from its finder, that finder's direction, and the side that it stands on.
        var checksum =
            Enumerable.Range(1, values.Count).Sum(i => DataBar.Checksum(characters[i], 211, 8 * ((4 * (order[i / 2] - 'A')) + (i % 4) - 1)))
            % 211;
        characters[0] = Character((211 * (characters.Count - 4)) + checksum);

        List<int> widths = [0, 1, 1];
        foreach (var (i, character) in characters.Index())
        {
            var finder = Finders[order[i / 2] - 'A'];
            widths.AddRange(i % 2 == 1 ? character.Reverse() : [.. character, .. i % 4 == 0 ? finder : finder.Reverse()]);
        }

        return [.. widths, 1, 1];
    }

    private static int[] Character(int value) => DataBar.Character(value, Groups, 17, 4, oddHasNarrow: true);

    private static List<int>? Values(string data, int? charactersPerRow)
    {
        var hasGtin =
            data is ['0', '1', ..] && data.Length >= 16 && data[..16].All(char.IsAsciiDigit) && data[15] == CheckDigit(data[2..15]);
        var body = new StringBuilder(
            hasGtin ? Bits(data[2] - '0', 4) + string.Concat(data[3..15].Chunk(3).Select(three => Bits(int.Parse(three), 10))) : ""
        );
        if (AppendField(body, hasGtin ? data[16..] : data) is not { } mode)
            return null;

        var head = hasGtin ? "01" : "000";
        var count = Math.Max(3, (head.Length + 2 + body.Length + 11) / 12);

        // A last row holds at least two characters. The check character counts as one.
        if ((count + 1) % charactersPerRow == 1)
            count++;
        var size = $"{(count + 1) % 2}{(count + 1 > 14 ? 1 : 0)}";
        var padding = (mode == Mode.Numeric ? "0000" : "") + string.Concat(Enumerable.Repeat("00100", 8));
        var bits = $"{head}{size}{body}{padding}";
        return count > 21 ? null : [.. bits.Chunk(12).Take(count).Select(twelve => Convert.ToInt32(new string(twelve), 2))];
    }

    private static Mode? AppendField(StringBuilder bits, string data)
    {
        static bool IsNumeric(char character) => char.IsAsciiDigit(character) || character == Gs1Text.Fnc1;
        static int Digit(char character) => character == Gs1Text.Fnc1 ? 10 : character - '0';
        var mode = Mode.Numeric;
        for (var at = 0; at < data.Length;)
        {
            var character = data[at];
            var after = at + 1 < data.Length ? data[at + 1] : Gs1Text.Fnc1;
            var (code, next, taken) = (mode, character) switch
            {
                (Mode.Numeric, _) when IsNumeric(character) && IsNumeric(after) && (character != after || character != Gs1Text.Fnc1) => (
                    Bits((11 * Digit(character)) + Digit(after) + 8, 7),
                    mode,
                    2
                ),
                (Mode.Numeric, _) => ("0000", Mode.Capitals, 0),
                (_, Gs1Text.Fnc1) => ("01111", Mode.Numeric, 1),
                _ when at + 6 <= data.Length && data[at..(at + 6)].All(char.IsAsciiDigit) => ("000", Mode.Numeric, 0),
                (_, >= '0' and <= '9') => (Bits(character - 43, 5), mode, 1),
                (Mode.Capitals, >= 'A' and <= 'Z') => (Bits(character - 33, 6), mode, 1),
                (Mode.Capitals, '*' or ',' or '-' or '.' or '/') => (Bits(58 + "*,-./".IndexOf(character), 6), mode, 1),
                (Mode.Capitals, _) => ("00100", Mode.Iso, 0),
                (_, >= 'A' and <= 'Z') => (Bits(character - 1, 7), mode, 1),
                (_, >= 'a' and <= 'z') => (Bits(character - 7, 7), mode, 1),
                _ => (Punctuation.Contains(character) ? Bits(232 + Punctuation.IndexOf(character), 8) : null, mode, 1),
            };
            if (code is null)
                return null;
            bits.Append(code);
            mode = next;
            at += taken;
        }

        return mode;
    }
}
