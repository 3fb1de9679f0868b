using System.Text;

namespace VirtualPrinter.Star;

/// <summary>ESC b n1 n2 n3 n4 data RS: the type, the caption, the widths and the height come with every barcode.</summary>
internal static class Bars
{
    private const int WidestGs1Dots = 6;

    private static readonly Symbology[] Types =
    [
        Symbology.UpcE,
        Symbology.UpcA,
        Symbology.Ean8,
        Symbology.Ean13,
        Symbology.Code39,
        Symbology.Itf,
        Symbology.Code128,
        Symbology.Code93,
        Symbology.Codabar,
        Symbology.Gs1128,
        Symbology.DataBar,
        Symbology.DataBarTruncated,
        Symbology.DataBarLimited,
        Symbology.DataBarExpanded,
    ];

    /// <summary>By n2, from 1.</summary>
    private static readonly Caption[] Captions =
    [
        new(Above: false, Below: false, Font: 0, Feeds: true),
        new(Above: false, Below: true, Font: 0, Feeds: true),
        new(Above: false, Below: false, Font: 0, Feeds: false),
        new(Above: false, Below: true, Font: 0, Feeds: false),
        .. WithAndWithoutFeed(above: true, below: false, font: 0),
        .. WithAndWithoutFeed(above: true, below: true, font: 0),
        .. WithAndWithoutFeed(above: false, below: true, font: 1),
        .. WithAndWithoutFeed(above: true, below: false, font: 1),
        .. WithAndWithoutFeed(above: true, below: true, font: 1),
    ];

    // The narrow and the wide bar in dots, by n3 from 1.
    private static readonly (int Narrow, int Wide)[] Code39Widths =
        [(2, 6), (3, 9), (4, 12), (2, 5), (3, 8), (4, 10), (2, 4), (3, 6), (4, 8)];
    private static readonly (int Narrow, int Wide)[] ItfWidths =
        [(2, 5), (4, 10), (6, 15), (2, 4), (4, 8), (6, 12), (2, 6), (3, 9), (4, 12)];
    private static readonly (int Narrow, int Wide)[] ModuleWidths = [(2, 2), (3, 3), (4, 4)];
    private static readonly (int Narrow, int Wide)[] Gs1Widths = [.. Enumerable.Range(1, WidestGs1Dots).Select(dots => (dots, dots))];

    public static void Print(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (command.Length <= StarLengths.BarcodeHeader)
            return;
        var rest = command[StarLengths.BarcodeHeader..];
        var isEnded = rest[^1] == StarLengths.BarcodeEnd;
        var sent = isEnded ? rest[..^1] : rest;
        if (!isEnded)
            printer.Report(Problem.BadParameter, "ESC b lacks the RS that ends its data, so what follows it is not printed.");
        if (!isEnded || !TryPrint(printer, command, Encoding.Latin1.GetString(sent)))
            printer.PassOver(sent);
    }

    /// <returns>False if a parameter is out of range.</returns>
    private static bool TryPrint(StarInterpreter printer, ReadOnlySpan<byte> command, string sent)
    {
        if (!printer.TryDigit(command[2], 0, Types.Length - 1, out var number))
            return false;
        var type = Types[number];
        var widths = WidthsOf(type);
        var heightDots = command[5];
        if (!printer.TryDigit(command[3], 1, Captions.Length, out var captionMode))
            return false;
        if (!printer.TryDigit(command[4], 1, widths.Length, out var widthMode) || !printer.Require(heightDots > 0, heightDots))
            return false;
        if (!printer.Profile.Barcodes.Types.Contains(number))
            printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no {type.Name()}.");
        if (BarcodeSpelling.Respell(type, sent) is not { Length: > 0 } data)
        {
            Refuse(printer, type, sent);
            return true;
        }

        var caption = Captions[captionMode - 1];
        var (narrow, wide) = widths[widthMode - 1];
        printer.Settings = printer.Settings with
        {
            BarcodeHeightDots = heightDots,
            BarcodeModuleDots = narrow,
            BarcodeTextAbove = caption.Above,
            BarcodeTextBelow = caption.Below,
            BarcodeFont = Math.Min(caption.Font, printer.Profile.Fonts.Count - 1),
        };
        printer.FillLine();
        printer.Draw(new PrintBarcode(type, Encoding.Latin1.GetBytes(data)) { WideDots = wide, InLine = true });
        if (caption.Feeds)
            Motion.Feed(printer, new FeedLines(1), heightDots);
        printer.Explain($"{type.Name()} barcode “{sent}”, {heightDots} dots tall, with bars from {narrow} dots");
        return true;
    }

    /// <summary>The data is still noted as sent, so that it can be found.</summary>
    private static void Refuse(StarInterpreter printer, Symbology type, string sent)
    {
        printer.Report(Problem.BadSymbol, $"{type.Name()}: the data has a character or a length that this barcode does not take.");
        printer.Paper?.Apply(
            new PrintBarcode(type, Encoding.Latin1.GetBytes(sent))
            {
                Style = printer.Settings,
                Source = printer.Source,
                IsDropped = true,
            }
        );
        printer.Explain($"Ignored: {type.Name()} does not take “{sent}”");
    }

    private static Caption[] WithAndWithoutFeed(bool above, bool below, int font) =>
        [new(above, below, font, Feeds: true), new(above, below, font, Feeds: false)];

    private static (int Narrow, int Wide)[] WidthsOf(Symbology type) =>
        type switch
        {
            Symbology.Code39 or Symbology.Codabar => Code39Widths,
            Symbology.Itf => ItfWidths,
            >= Symbology.Gs1128 => Gs1Widths,
            _ => ModuleWidths,
        };

    private sealed record Caption(bool Above, bool Below, int Font, bool Feeds);
}
