using System.Globalization;
using System.Text;

namespace VirtualPrinter.Epos;

/// <summary>Barcodes and two-dimensional symbols. One that cannot be made prints nothing, and its job still succeeds.</summary>
internal static class SymbolElements
{
    private const int MostSymbolBytes = 7089;

    /// <summary>Stands for a symbol's height in pacing, since only layout knows the real one.</summary>
    private const int RoughHeightDots = 100;

    private static readonly Dictionary<string, Symbology> Barcodes = new()
    {
        ["upc_a"] = Symbology.UpcA,
        ["upc_e"] = Symbology.UpcE,
        ["ean13"] = Symbology.Ean13,
        ["jan13"] = Symbology.Ean13,
        ["ean8"] = Symbology.Ean8,
        ["jan8"] = Symbology.Ean8,
        ["code39"] = Symbology.Code39,
        ["itf"] = Symbology.Itf,
        ["codabar"] = Symbology.Codabar,
        ["code93"] = Symbology.Code93,
        ["code128"] = Symbology.Code128,
        ["code128_auto"] = Symbology.Code128Auto,
        ["gs1_128"] = Symbology.Gs1128,
        ["gs1_databar_omnidirectional"] = Symbology.DataBar,
        ["gs1_databar_truncated"] = Symbology.DataBarTruncated,
        ["gs1_databar_limited"] = Symbology.DataBarLimited,
        ["gs1_databar_expanded"] = Symbology.DataBarExpanded,
    };

    public static void Barcode(EposInterpreter printer, Element element)
    {
        if (!element.Requires("type") || element.OneOf("type", [.. Barcodes.Keys]) is not { } name)
        {
            TextElements.PassOver(printer, element.Content);
            return;
        }

        var barcode = new PrintBarcode(Barcodes[name], Unescape(element.Content));
        var text = element.OneOf("hri", "none", "above", "below", "both");
        printer.Explain($"{barcode.Type.Name()} barcode: {Element.Excerpt(element.Content)}");
        printer.Settings = printer.Settings with
        {
            BarcodeTextAbove = text is "above" or "both",
            BarcodeTextBelow = text is "below" or "both",
            BarcodeFont = Styles.Font(printer, element) ?? 0,
            BarcodeModuleDots = element.Number("width", 2, 6) ?? 3,
            BarcodeHeightDots = element.Number("height", 1, byte.MaxValue) ?? 162,
        };
        Print(printer, element, barcode, FaultOf(barcode));
    }

    public static void Symbol(EposInterpreter printer, Element element)
    {
        if (!element.Requires("type") || SymbolTypes.Read(element, Unescape(element.Content)) is not { } symbol)
        {
            TextElements.PassOver(printer, element.Content);
            return;
        }

        printer.Explain($"{symbol.Type.Name()}: {Element.Excerpt(element.Content)}");
        if (symbol.Type == Symbology.Qr && !Ascii.IsValid(element.Content))
            printer.Report(Problem.Substituted, "A printer turns the text of a QR code into Shift JIS. It is drawn in UTF-8.");
        var fits = symbol.Data.Length is > 0 and <= MostSymbolBytes;
        Print(printer, element, symbol, fits ? null : $"A symbol takes 1 to {MostSymbolBytes:N0} bytes of data.");
    }

    /// <summary>The data as UTF-8, where \xHH is a byte and \\ a backslash.</summary>
    public static byte[] Unescape(string content)
    {
        List<byte> data = [];
        for (var rest = Encoding.UTF8.GetBytes(content).AsSpan(); !rest.IsEmpty;)
        {
            if (rest is [(byte)'\\', (byte)'x', _, _, ..] && byte.TryParse(rest[2..4], NumberStyles.AllowHexSpecifier, null, out var code))
            {
                data.Add(code);
                rest = rest[4..];
                continue;
            }

            data.Add(rest[0]);
            rest = rest[(rest.StartsWith(@"\\"u8) ? 2 : 1)..];
        }

        return [.. data];
    }

    private static string? FaultOf(PrintBarcode barcode)
    {
        var (type, data) = barcode;
        if (data.Length > byte.MaxValue || !type.TakesLength(data.Length))
            return $"{type.Name()} does not take a length of {data.Length}.";
        if (!data.All(code => type.TakesCharacter((char)code)))
            return $"The data has a character that {type.Name()} does not take.";
        if (type == Symbology.Code128 && Code128Syntax.Parse(data).ValidBytes < data.Length)
            return "Code 128 data must begin with {A, {B or {C, and keep to the characters of that set.";
        return null;
    }

    private static void Print(EposInterpreter printer, Element element, PaperOperation code, string? fault)
    {
        printer.BeginBlock(fault is null ? RoughHeightDots : 0);
        Styles.SetPlacement(printer, element);
        if (fault is null)
        {
            printer.Draw(code);
            return;
        }

        printer.Report(Problem.BadSymbol, fault);
        printer.PassOver(code);
    }
}
