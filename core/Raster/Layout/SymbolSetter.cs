namespace VirtualPrinter.Raster;

/// <summary>Encodes a barcode or symbol and arranges it with its text. The bars stand on the baseline.</summary>
internal sealed class SymbolSetter(Profile model, LayoutReport report)
{
    private const int ModulesPerFailure = 400;
    private const int ModulesPerFailedByte = 4;

    private long modulesEncoded;

    /// <returns>The items, and the room that they take. A barcode that fails still feeds its height.</returns>
    public (List<Item> Items, int Width, int Height) Set(PaperOperation code, int roomDots)
    {
        var settings = code.Style;
        var failed = (new List<Item>(), 0, FeedsOnFailure(code) ? settings.BarcodeHeightDots : 0);
        if (modulesEncoded > Limits.SymbolModules)
        {
            report.Add(Problem.Limit, $"The job's symbols have over {Limits.SymbolModules:N0} modules; the rest are not drawn.");
            return failed;
        }

        var encoded = code is PrintBarcode barcode
            ? Barcodes.Encode(barcode, settings.BarcodeModuleDots, settings.BarcodeHeightDots)
            : MatrixCodes.Encode((PrintSymbol)code, roomDots);
        modulesEncoded += Cost(code, encoded);
        if (encoded.Note is { } note)
            report.Add(ProblemOf(encoded), note);
        if (encoded.Modules is null)
            return failed;

        var left = code is PrintBarcode ? settings.BarcodeOffsetDots : 0;
        var (width, height) = encoded.SizeDots;
        if (left + width > roomDots)
        {
            report.Add(
                Problem.TooWide,
                $"The {encoded.Type} symbol is {width} dots wide where {Math.Max(0, roomDots - left)} are free, and is not printed."
            );
            return failed;
        }

        var hasCaption = code is PrintBarcode && encoded.Caption.Length > 0;
        var above = hasCaption && settings.BarcodeTextAbove;
        var below = hasCaption && settings.BarcodeTextBelow;
        var style = new GlyphStyle(model.Fonts[settings.BarcodeFont], Wide: false);
        var caption = encoded.Caption[..Math.Min(encoded.Caption.Length, roomDots / style.Advance)];
        var captionWidth = caption.Length * style.Advance;
        var captionLeft = Math.Max(0, left + ((width - captionWidth) / 2));
        GlyphRun Caption(int row, int ascent) =>
            new(caption.Select(letter => new Character(letter, code.Source.Offset, 0, false)).ToArray(), style)
            {
                Box = new(captionLeft, 0, captionWidth, style.Height),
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

    /// <summary>A printer that abandons Code 128 for its code sets moves no paper.</summary>
    private static bool FeedsOnFailure(PaperOperation code) =>
        code is PrintBarcode and not PrintBarcode { Type: Symbology.Code128, IsAbandoned: true };

    private static Problem ProblemOf(Encoded encoded) =>
        encoded switch
        {
            { IsStandIn: true } => Problem.Substituted,
            { Modules: null } => Problem.BadSymbol,
            _ => Problem.WrongSymbol,
        };

    /// <summary>A failure takes time too, so it counts against the limit on modules.</summary>
    private static int Cost(PaperOperation code, Encoded encoded)
    {
        if (encoded.Modules is { } modules)
            return modules.Width * modules.Height;
        return ModulesPerFailure + (code is PrintSymbol symbol ? ModulesPerFailedByte * symbol.Data.Length : 0);
    }
}
