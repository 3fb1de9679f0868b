namespace VirtualPrinter.Epos;

/// <summary>The types of the symbol element, and what its attributes mean for each.</summary>
internal static class SymbolTypes
{
    // The first byte of a stacked DataBar's data says which kind it is.
    private const byte Stacked = 72;
    private const byte StackedOmnidirectional = 73;
    private const byte ExpandedStacked = 76;

    private const int MicroQr = 3;
    private const int QrLevelM = 1;

    private static readonly SymbolSettings Defaults = SymbolSettings.PowerOn;

    private static readonly Dictionary<string, Func<Element, byte[], PrintSymbol>> Types = new()
    {
        ["qrcode_model_1"] = (element, data) => Qr(element, data, model: 1),
        ["qrcode_model_2"] = (element, data) => Qr(element, data, model: 2),
        ["qrcode_micro"] = (element, data) => Qr(element, data, MicroQr),
        ["pdf417_standard"] = (element, data) => Pdf417(element, data, isTruncated: false),
        ["pdf417_truncated"] = (element, data) => Pdf417(element, data, isTruncated: true),
        ["azteccode_fullrange"] = (element, data) => Aztec(element, data, isCompact: false),
        ["azteccode_compact"] = (element, data) => Aztec(element, data, isCompact: true),
        ["datamatrix_square"] = (element, data) => DataMatrix(element, data, rows: 0),
        ["datamatrix_rectangle_8"] = (element, data) => DataMatrix(element, data, rows: 8),
        ["datamatrix_rectangle_12"] = (element, data) => DataMatrix(element, data, rows: 12),
        ["datamatrix_rectangle_16"] = (element, data) => DataMatrix(element, data, rows: 16),
        ["gs1_databar_stacked"] = (element, data) => DataBar(element, data, Stacked),
        ["gs1_databar_stacked_omnidirectional"] = (element, data) => DataBar(element, data, StackedOmnidirectional),
        ["gs1_databar_expanded_stacked"] = (element, data) => DataBar(element, data, ExpandedStacked),
        ["maxicode_mode_2"] = MaxiCode,
        ["maxicode_mode_3"] = MaxiCode,
        ["maxicode_mode_4"] = MaxiCode,
        ["maxicode_mode_5"] = MaxiCode,
        ["maxicode_mode_6"] = MaxiCode,
    };

    /// <returns>Null if the type is unknown.</returns>
    public static PrintSymbol? Read(Element element, byte[] data) =>
        element.OneOf("type", [.. Types.Keys]) is { } type ? Types[type](element, data) : null;

    /// <summary>Tills send 0 for a size that they leave to the printer.</summary>
    private static int? Size(Element element, string attribute, int least, int most) =>
        element[attribute] is "0" or "default" ? null : element.Number(attribute, least, most);

    private static int? Level(Element element, params string[] levels) =>
        element["level"] == "default" ? null : element.Choice("level", levels);

    private static PrintSymbol Qr(Element element, byte[] data, int model)
    {
        var options = Defaults with
        {
            QrModel = model,
            QrLevel = Level(element, "level_l", "level_m", "level_q", "level_h") ?? QrLevelM,
            QrModuleDots = Size(element, "width", 1, 16) ?? Defaults.QrModuleDots,
        };
        return new(Symbology.Qr, data, options);
    }

    private static PrintSymbol Pdf417(Element element, byte[] data, bool isTruncated)
    {
        var level = Level(element, [.. Enumerable.Range(0, 9).Select(number => $"level_{number}")]);
        var options = Defaults with
        {
            PdfTruncated = isTruncated,
            PdfLevel = level ?? 0,
            PdfRatio = level is null ? Defaults.PdfRatio : 0,
            PdfModuleDots = Size(element, "width", 2, 8) ?? Defaults.PdfModuleDots,
            PdfRowModules = Size(element, "height", 2, 8) ?? Defaults.PdfRowModules,
            PdfColumns = Size(element, "size", 1, 30) ?? 0,
        };
        return new(Symbology.Pdf417, data, options);
    }

    private static PrintSymbol Aztec(Element element, byte[] data, bool isCompact)
    {
        var options = Defaults with
        {
            AztecCompact = isCompact,
            AztecPercent = Size(element, "level", 5, 95) ?? Defaults.AztecPercent,
            AztecModuleDots = Size(element, "width", 2, 16) ?? Defaults.AztecModuleDots,
        };
        return new(Symbology.Aztec, data, options);
    }

    private static PrintSymbol DataMatrix(Element element, byte[] data, int rows)
    {
        var options = Defaults with
        {
            MatrixRectangle = rows > 0,
            MatrixRows = rows,
            MatrixModuleDots = Size(element, "width", 2, 16) ?? Defaults.MatrixModuleDots,
        };
        return new(Symbology.DataMatrix, data, options);
    }

    private static PrintSymbol DataBar(Element element, byte[] data, byte kind)
    {
        var options = Defaults with
        {
            DataBarModuleDots = Size(element, "width", 2, 8) ?? Defaults.DataBarModuleDots,
            DataBarWidthDots = element.Dots("size") ?? 0,
        };
        return new(Symbology.DataBarStacked, [kind, .. data], options);
    }

    private static PrintSymbol MaxiCode(Element _, byte[] data) => new(Symbology.MaxiCode, data, Defaults);
}
