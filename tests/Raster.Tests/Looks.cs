namespace VirtualPrinter.Tests;

/// <summary>Ways to look at a receipt's dots.</summary>
internal static class Looks
{
    /// <summary>Defines "A" as a solid 12 x 24 cell and selects it, so that positions can be read off the dots.</summary>
    public const string Solid = "1B 26 03 41 41 0C FF*36 1B 25 01 ";

    public static Bitmap Dots(this Receipt receipt) => Rasterizer.Draw(receipt.List).Black;

    public static IEnumerable<(int X, int Y)> Inked(this Bitmap dots) =>
        Enumerable.Range(0, dots.Height).SelectMany(y => Enumerable.Range(0, dots.Width).Where(x => dots[x, y]).Select(x => (x, y)));

    /// <summary>The rectangles around each patch of ink, as "x,y wxh", from the top and then from the left.</summary>
    public static string Patches(this Receipt receipt)
    {
        var left = receipt.Dots().Inked().ToHashSet();
        var patches = new List<Box>();
        while (left.Count > 0)
        {
            var open = new Stack<(int X, int Y)>([left.First()]);
            var box = new Box(left.First().X, left.First().Y, 1, 1);
            while (open.TryPop(out var dot))
            {
                if (!left.Remove(dot))
                    continue;
                box = box.Union(new(dot.X, dot.Y, 1, 1));
                for (var i = 0; i < 9; i++)
                    open.Push((dot.X - 1 + (i % 3), dot.Y - 1 + (i / 3)));
            }

            patches.Add(box);
        }

        return string.Join(" | ", patches.OrderBy(box => (box.Y, box.X)).Select(box => $"{box.X},{box.Y} {box.Width}x{box.Height}"));
    }

    /// <summary>A corner of the paper as rows of # and dots, separated by spaces.</summary>
    public static string Art(this Bitmap dots, int width, int height, int x = 0, int y = 0) =>
        string.Join(
            ' ',
            Enumerable
                .Range(y, height)
                .Select(row => string.Concat(Enumerable.Range(x, width).Select(column => dots[column, row] ? '#' : '.')))
        );

    public static string Codes(this Receipt receipt) => string.Join(' ', receipt.Diagnostics.Select(diagnostic => diagnostic.Code));

    /// <summary>What scanners that are not ours read from each symbol, cut out of the paper with a margin.</summary>
    public static List<string> Scan(this Receipt receipt)
    {
        using var scratch = new Scratch();
        var dots = receipt.Dots();
        return
        [
            .. receipt
                .List.Items.OfType<SymbolPicture>()
                .Select(symbol =>
                {
                    var cut = new Bitmap(symbol.Box.Width + 80, symbol.Box.Height + 80);
                    cut.Paste(dots, 40 - symbol.Box.X, 40 - symbol.Box.Y, symbol.Box with { X = 40, Y = 40 });
                    var file = scratch.Write("symbol.png", PngWriter.Write(new(cut, null), cut.Bounds(), 203));

                    // zbar finds short ITF by chance in the modules of other symbols.
                    var itf = symbol.Type == "ITF" ? "-Si25.min-length=2" : "-Si25.disable";
                    if (
                        Tools.Try("zbarimg", ["-q", "--raw", "--nodbus", "-Supca.enable", "-Supce.enable", itf, file]) is
                        (0, var read, _)
                    )
                        return read.TrimEnd('\n');
                    var line = Tools
                        .Run("ZXingReader", file)
                        .Split('\n')
                        .FirstOrDefault(text => text.StartsWith("Text:", StringComparison.Ordinal));
                    return line is null ? "" : line[(line.IndexOf('"') + 1)..^1];
                }),
        ];
    }
}
