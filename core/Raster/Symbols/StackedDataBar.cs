using System.Text;

namespace VirtualPrinter.Raster;

/// <summary>The stacked forms of GS1 DataBar, after ISO/IEC 24724: the one-row symbol cut into rows, with separators between.</summary>
internal static class StackedDataBar
{
    private const byte Stacked = 72;
    private const byte StackedOmnidirectional = 73;
    private const byte ExpandedStacked = 76;

    /// <summary>The widest that Expanded Stacked may be until a till sets it.</summary>
    private const int DefaultWidthDots = 141;

    // A pair is a character of 8 elements, a finder of 5, and another character.
    private const int PairElements = 21;
    private const int FinderStart = 8;
    private const int FinderEnd = 13;
    private const int ExpandedPairModules = 49;
    private const int MostPairs = 11;

    /// <summary>A guard has two elements of one module, at each end of a row.</summary>
    private const int GuardElements = 2;

    /// <summary>The light modules at each end of a separator.</summary>
    private const int SeparatorMargin = 4;

    private static readonly Element Guard = new(1, IsFinder: false);

    /// <summary>The first byte of the data is the kind of DataBar.</summary>
    public static Encoded Encode(PrintSymbol symbol, int roomDots)
    {
        var name = symbol.Type.Name();
        if (symbol.Data is not [(Stacked or StackedOmnidirectional or ExpandedStacked) and var kind, _, ..])
            return Encoded.Failure(name, "the type must be 72, 73 or 76");
        var text = Encoding.Latin1.GetString(symbol.Data.AsSpan(1));
        var moduleDots = symbol.Options.DataBarModuleDots;
        if (kind == ExpandedStacked)
        {
            var pairs = PairsPerRow(symbol.Options, roomDots);
            return Gs1Text.Parse(text) is { } gs1 && DataBarExpanded.Widths(gs1.Data, charactersPerRow: 2 * pairs) is { } widths
                ? new(name, Draw(Expanded(Elements(widths), pairs)), moduleDots, moduleDots, gs1.Caption)
                : Encoded.Failure(name, "the data has a character or a length that this symbol does not take");
        }

        if (!Symbology.DataBar.TakesLength(text.Length) || !text.All(char.IsAsciiDigit))
            return Encoded.Failure(name, "the data must be 13 digits");
        var elements = Elements(DataBar.Omnidirectional(long.Parse(text)));
        var top = Row.Of([Guard, Guard, .. elements[..PairElements], Guard, Guard], startsDark: false);
        var bottom = Row.Of([Guard, Guard, .. elements[PairElements..], Guard, Guard], startsDark: true);
        var bands = kind == Stacked ? Low(top, bottom) : Tall(top, bottom, elements[PairElements..]);
        return new(name, Draw(bands), moduleDots, moduleDots, text + Encoded.CheckDigit(text));
    }

    private static int PairsPerRow(SymbolSettings options, int roomDots)
    {
        var widestDots = options.DataBarWidthDots ?? DefaultWidthDots;
        var modules = (widestDots == 0 ? roomDots : widestDots) / options.DataBarModuleDots;
        return Math.Clamp((modules - (2 * GuardElements)) / ExpandedPairModules, 1, MostPairs);
    }

    /// <summary>A one-row symbol's elements, without its guards and the empty bar that its widths begin with.</summary>
    private static Element[] Elements(List<int> widths) =>
        [
            .. widths[(1 + GuardElements)..^GuardElements]
                .Select((width, i) => new Element(width, IsFinder: i % PairElements is >= FinderStart and < FinderEnd)),
        ];

    /// <summary>One separator serves both rows: their opposite where they agree, and alternating where they differ.</summary>
    private static List<Band> Low(Row top, Row bottom)
    {
        const int TopModules = 5;
        const int BottomModules = 7;
        var separator = new bool[top.Modules.Length];
        for (var x = 1; x < separator.Length; x++)
            separator[x] = top.Modules[x] == bottom.Modules[x] ? !top.Modules[x] : !separator[x - 1];
        return [new(top.Modules, TopModules), Separator(separator), new(bottom.Modules, BottomModules)];
    }

    private static List<Band> Tall(Row top, Row bottom, Element[] rightPair)
    {
        const int RowModules = 33;

        // Over the finder with value 3, the standard moves the one dark module a step to the right.
        const int DarkOverFinder3 = 28;
        var overBottom = bottom.Opposite.ToArray();
        if (rightPair[FinderStart..FinderEnd].Select(element => element.Width).SequenceEqual([1, 1, 9, 1, 3]))
        {
            overBottom[DarkOverFinder3] = false;
            overBottom[DarkOverFinder3 + 1] = true;
        }

        return
        [
            new(top.Modules, RowModules),
            Separator(top.Opposite),
            Chequers(top.Modules.Length),
            Separator(overBottom),
            new(bottom.Modules, RowModules),
        ];
    }

    private static List<Band> Expanded(Element[] elements, int pairsPerRow)
    {
        const int RowModules = 34;
        List<Band> bands = [];
        Row? above = null;
        foreach (var (index, part) in elements.Chunk(pairsPerRow * PairElements).Index())
        {
            var row = ExpandedRow(part, isEvenRow: index % 2 == 1, pairsPerRow);
            if (above is not null)
                bands.AddRange(Separator(above.Opposite), Chequers(above.Modules.Length), Separator(row.Opposite));
            bands.Add(new(row.Modules, RowModules));
            above = row;
        }

        return bands;
    }

    /// <summary>Even rows begin with a bar. With an even number of pairs to a row, they are mirrored to do so.</summary>
    private static Row ExpandedRow(Element[] part, bool isEvenRow, int pairsPerRow)
    {
        Element[] guarded = [Guard, Guard, .. part, Guard, Guard];
        if (!isEvenRow || pairsPerRow % 2 == 1)
            return Row.Of(guarded, startsDark: isEvenRow);
        var row = Row.Of(guarded, startsDark: false);
        var finders = (part.Length + PairElements - 1) / PairElements;
        if (finders % 2 == 0)
            return new([.. row.Modules.Reverse()], [.. row.Opposite.Reverse()]);

        // A short last row that mirroring would begin with a space is moved a module to the right instead.
        var opposite = row.Opposite.Select((isDark, x) => isDark && x >= SeparatorMargin);
        return new([false, .. row.Modules], [false, .. opposite]);
    }

    private static Band Chequers(int width) => Separator([.. Enumerable.Range(0, width).Select(x => x % 2 == 1)]);

    private static Band Separator(bool[] pattern) =>
        new([.. pattern.Select((isDark, x) => isDark && x >= SeparatorMargin && x < pattern.Length - SeparatorMargin)], Height: 1);

    private static Bitmap Draw(List<Band> bands)
    {
        var lines = bands.SelectMany(band => Enumerable.Repeat(band.Modules, band.Height)).ToList();
        return Bitmap.From(lines.Max(line => line.Length), lines.Count, (x, y) => x < lines[y].Length && lines[y][x]);
    }

    private readonly record struct Element(int Width, bool IsFinder);

    private sealed record Band(bool[] Modules, int Height);

    /// <param name="Modules">True for dark.</param>
    /// <param name="Opposite">The pattern that borders the row: its negative, but alternating along a finder's spaces.</param>
    private sealed record Row(bool[] Modules, bool[] Opposite)
    {
        public static Row Of(Element[] elements, bool startsDark)
        {
            List<bool> modules = [];
            List<bool> opposite = [];
            var isDark = startsDark;
            foreach (var element in elements)
            {
                for (var x = 0; x < element.Width; x++)
                {
                    modules.Add(isDark);
                    opposite.Add(!isDark && (!element.IsFinder || x % 2 == 0));
                }

                isDark = !isDark;
            }

            return new([.. modules], [.. opposite]);
        }
    }
}
