namespace VirtualPrinter.Raster;

/// <summary>GS1 DataBar Omnidirectional and Limited, after ISO/IEC 24724. Symbols begin with a space.</summary>
internal static class DataBar
{
    private static readonly Group[] Outer =
    [
        new(0, 12, 8, 1),
        new(161, 10, 6, 10),
        new(961, 8, 4, 34),
        new(2015, 6, 3, 70),
        new(2715, 4, 1, 126),
    ];
    private static readonly Group[] Inner = [new(0, 5, 2, 4), new(336, 7, 4, 20), new(1036, 9, 6, 48), new(1516, 11, 8, 81)];

    private static readonly Group[] LimitedGroups =
    [
        new(0, 17, 6, 28),
        new(183064, 13, 5, 728),
        new(820064, 9, 3, 6454),
        new(1000776, 15, 5, 203),
        new(1491021, 11, 4, 2408),
        new(1979845, 19, 8, 1),
        new(1996939, 7, 1, 16632),
    ];

    private static readonly int[][] Finders =
    [
        [3, 8, 2, 1, 1],
        [3, 5, 5, 1, 1],
        [3, 3, 7, 1, 1],
        [3, 1, 9, 1, 1],
        [2, 7, 4, 1, 1],
        [2, 5, 6, 1, 1],
        [2, 3, 8, 1, 1],
        [1, 5, 7, 1, 1],
        [1, 3, 9, 1, 1],
    ];

    // The 89 check patterns that Limited picks from the 441 possible.
    private static readonly int[] LimitedChecks =
    [
        .. Enumerable.Range(0, 44),
        45,
        52,
        57,
        63,
        64,
        65,
        66,
        73,
        74,
        75,
        76,
        77,
        78,
        79,
        82,
        126,
        127,
        128,
        129,
        130,
        132,
        141,
        142,
        143,
        144,
        145,
        146,
        210,
        211,
        212,
        213,
        214,
        215,
        216,
        217,
        220,
        316,
        317,
        318,
        319,
        320,
        322,
        323,
        326,
        337,
    ];

    public static List<int> Omnidirectional(long value)
    {
        var left = (int)(value / 4537077);
        var right = (int)(value % 4537077);
        int[][] characters =
        [
            .. ((int[])[left, right]).SelectMany(half =>
                (int[][])
                    [
                        Character(half / 1597, Outer, 16, 4, oddHasNarrow: false),
                        Character(half % 1597, Inner, 15, 4, oddHasNarrow: true, oddIsLow: true),
                    ]
            ),
        ];
        var check = Checksum(characters.SelectMany(widths => widths), 79);
        check += check >= 8 ? 1 : 0;
        check += check >= 72 ? 1 : 0;
        return
        [
            0,
            1,
            1,
            .. characters[0],
            .. Finders[check / 9],
            .. characters[1].Reverse(),
            .. characters[3],
            .. Finders[check % 9].Reverse(),
            .. characters[2].Reverse(),
            1,
            1,
        ];
    }

    public static List<int> Limited(long value)
    {
        var left = Character((int)(value / 2013571), LimitedGroups, 26, 7, oddHasNarrow: false);
        var right = Character((int)(value % 2013571), LimitedGroups, 26, 7, oddHasNarrow: false);
        var check = LimitedChecks[Checksum([.. left, .. right], 89)];
        return
        [
            0,
            1,
            1,
            .. left,
            .. Weave(Widths(check / 21, 8, 6, 3, false), Widths(check % 21, 8, 6, 3, false)),
            1,
            1,
            .. right,
            1,
            1,
            5,
        ];
    }

    /// <summary>A character's odd and even elements each number one way of sharing out their modules.</summary>
    public static int[] Character(int value, Group[] groups, int modules, int pairs, bool oddHasNarrow, bool oddIsLow = false)
    {
        var group = groups.Last(candidate => candidate.First <= value);
        var (high, low) = Math.DivRem(value - group.First, group.Divisor);
        return Weave(
            Widths(oddIsLow ? low : high, group.OddModules, pairs, group.WidestOdd, oddHasNarrow),
            Widths(oddIsLow ? high : low, modules - group.OddModules, pairs, 9 - group.WidestOdd, !oddHasNarrow)
        );
    }

    /// <summary>The widths weighted by the powers of 3, from the one given.</summary>
    public static int Checksum(IEnumerable<int> widths, int modulus, int firstPower = 0) =>
        widths.Select((width, i) => width * (int)System.Numerics.BigInteger.ModPow(3, firstPower + i, modulus)).Sum() % modulus;

    private static int[] Weave(int[] odd, int[] even) => [.. odd.Zip(even).SelectMany(pair => (int[])[pair.First, pair.Second])];

    // The value-th way, in dictionary order, to share the modules among the elements.
    private static int[] Widths(int value, int modules, int elements, int widest, bool needsNarrow)
    {
        if (elements == 1)
            return [modules];
        for (var width = 1; ; width++)
        {
            var ways = Ways(modules - width, elements - 1, widest, needsNarrow && width > 1);
            if (value < ways)
                return [width, .. Widths(value, modules - width, elements - 1, widest, needsNarrow && width > 1)];
            value -= ways;
        }
    }

    private static int Ways(int modules, int elements, int widest, bool needsNarrow)
    {
        if (modules < elements || modules > elements * widest)
            return 0;
        return elements == 0
            ? (needsNarrow ? 0 : 1)
            : Enumerable.Range(1, widest).Sum(width => Ways(modules - width, elements - 1, widest, needsNarrow && width > 1));
    }

    internal readonly record struct Group(int First, int OddModules, int WidestOdd, int Divisor);
}
