namespace VirtualPrinter.Raster;

/// <summary>Encodes a barcode or symbol and arranges it with its text. The bars stand on the baseline.</summary>
internal sealed class SymbolSetter(Profile model, LayoutReport report)
{
    private long modulesEncoded;

    /// <returns>The items, and the room that they take. A barcode that fails still feeds its height.</returns>
    public (List<Item> Items, int Width, int Height) Set(PaperOperation code, int roomDots)
    {
        var s = code.Style;
        var failed = (new List<Item>(), 0, code is PrintBarcode ? s.BarcodeHeightDots : 0);
        if (modulesEncoded > Limits.SymbolModules)
        {
            report.Add(code, Problem.Limit, $"The job's symbols have over {Limits.SymbolModules:N0} modules; the rest are not drawn.");
            return failed;
        }

        var encoded = code is PrintBarcode barcode
            ? Barcodes.Encode(barcode, s.BarcodeModuleDots, s.BarcodeHeightDots)
            : MatrixCodes.Encode((PrintSymbol)code, roomDots);
        modulesEncoded += encoded.Modules is { } made
            ? made.Width * made.Height
            : 4 * (code is PrintSymbol symbol ? symbol.Data.Length + 100 : 100);
        if (encoded.Note is { } note)
            report.Add(code, encoded.IsStandIn ? Problem.Substituted : Problem.BadSymbol, note);
        if (encoded.Modules is null)
            return failed;

        var left = code is PrintBarcode ? s.BarcodeOffsetDots : 0;
        var (width, height) = encoded.SizeDots;
        if (left + width > roomDots)
        {
            report.Add(
                code,
                Problem.TooWide,
                $"The {encoded.Type} symbol is {width} dots wide where {Math.Max(0, roomDots - left)} are free, and is not printed."
            );
            return failed;
        }

        var (above, below) = code is PrintBarcode && encoded.Caption.Length > 0 ? (s.BarcodeTextAbove, s.BarcodeTextBelow) : default;
        var style = new GlyphStyle(model.Fonts[s.BarcodeFont], Wide: false);
        var caption = encoded.Caption[..Math.Min(encoded.Caption.Length, roomDots / style.Advance)];
        GlyphRun Caption(int row, int ascent) =>
            new(caption.Select(c => new Character(c, code.Source.Offset, 0, false)).ToArray(), style)
            {
                Box = new(
                    Math.Max(0, left + ((width - (caption.Length * style.Advance)) / 2)),
                    0,
                    caption.Length * style.Advance,
                    style.Height
                ),
                Ascent = ascent,
                Source = code.Source,
                Reading = (row, 0),
            };

        List<Item> items = above ? [Caption(0, height + style.Height)] : [];
        items.Add(
            new SymbolPicture(encoded.Modules, encoded.ScaleX, encoded.ScaleY, encoded.Type, encoded.Payload)
            {
                Box = new(left, 0, width, height),
                Ascent = height,
                Source = code.Source,
                Reading = (items.Count, 0),
            }
        );
        if (below)
            items.Add(Caption(items.Count, 0));
        return (items, left + width, 0);
    }
}
