namespace VirtualPrinter.EscPos;

/// <summary>The functions of GS ( k that set an option. A number's meaning depends on the symbol.</summary>
internal static class SymbolOptions
{
    private const int QrModel = 65;
    private const int PdfColumns = 65;
    private const int MaxiCodeMode = 65;
    private const int PdfRows = 66;
    private const int Shape = 66;
    private const int ModuleSize = 67;
    private const int PdfRowHeight = 68;
    private const int ErrorCorrection = 69;
    private const int PdfTruncation = 70;
    private const int ExpandedStackedWidth = 71;
    private const int HriFont = 72;

    // The two ways to give PDF417's error correction
    private const byte ByLevel = 48;
    private const byte ByRatio = 49;

    public static void Set(EscPosInterpreter printer, Symbology type, int function, ReadOnlySpan<byte> parameters)
    {
        var options = printer.Settings.Symbols;
        var changed = type switch
        {
            Symbology.Qr => ForQr(options, function, parameters),
            Symbology.Pdf417 => ForPdf417(options, function, parameters),
            Symbology.Aztec => ForAztec(options, function, parameters),
            Symbology.DataMatrix => ForDataMatrix(options, function, parameters),
            Symbology.DataBarStacked => ForDataBar(options, function, parameters),

            // A composite symbol is drawn as a box, so its options are only checked.
            Symbology.Composite when function == HriFont || ForDataBar(options, function, parameters) is not null => options,
            Symbology.MaxiCode when function == MaxiCodeMode => options,
            _ => null,
        };
        if (changed is null)
            printer.Report(Problem.BadParameter, $"{type.Name()} function {function} is unknown, or does not take these parameters.");
        else
            printer.Settings = printer.Settings with { Symbols = changed };
        if (printer.Explains)
            printer.Explain($"{type.Name()}: set {Name(type, function)} to {Value(type, function, parameters)}");
    }

    private static string Value(Symbology type, int function, ReadOnlySpan<byte> parameters) =>
        (type, function) switch
        {
            (Symbology.Qr, QrModel) when parameters is [(byte)'3', ..] => "Micro QR",
            (Symbology.Qr, QrModel) when parameters is [var model, ..] => $"{model.Choice()}",
            (Symbology.Qr, ErrorCorrection) when parameters is [>= (byte)'0' and <= (byte)'3' and var level] => $"{"LMQH"[level - '0']}",
            (Symbology.Pdf417, ErrorCorrection) when parameters is [ByLevel, var level] => $"level {level.Choice()}",
            (Symbology.Pdf417, ErrorCorrection) when parameters is [ByRatio, var tenths] => $"{tenths * 10}%",
            (_, ExpandedStackedWidth) when parameters.Length == 2 => $"{parameters.Word(0)} dots",
            _ => string.Join(", ", parameters[..Math.Min(parameters.Length, 3)].ToArray()),
        };

    private static SymbolSettings? ForQr(SymbolSettings options, int function, ReadOnlySpan<byte> parameters) =>
        function switch
        {
            QrModel when parameters is [>= (byte)'1' and <= (byte)'3' and var model, ..] => options with { QrModel = model - '0' },
            ModuleSize when parameters is [>= 1 and <= 16 and var dots] => options with { QrModuleDots = dots },
            ErrorCorrection when parameters is [>= (byte)'0' and <= (byte)'3' and var level] => options with { QrLevel = level - '0' },
            _ => null,
        };

    private static SymbolSettings? ForPdf417(SymbolSettings options, int function, ReadOnlySpan<byte> parameters) =>
        function switch
        {
            PdfColumns when parameters is [<= 30 and var columns] => options with { PdfColumns = columns },
            PdfRows when parameters is [(0 or (>= 3 and <= 90)) and var rows] => options with { PdfRows = rows },
            ModuleSize when parameters is [>= 2 and <= 8 and var dots] => options with { PdfModuleDots = dots },
            PdfRowHeight when parameters is [>= 2 and <= 8 and var modules] => options with { PdfRowModules = modules },
            ErrorCorrection when parameters is [ByLevel, >= (byte)'0' and <= (byte)'8' and var level] => options with
            {
                PdfLevel = level - '0',
                PdfRatio = 0,
            },
            ErrorCorrection when parameters is [ByRatio, >= 1 and <= 40 and var tenths] => options with { PdfRatio = tenths },
            PdfTruncation when parameters is [0 or 1] => options with { PdfTruncated = parameters.Switch(0) },
            _ => null,
        };

    private static SymbolSettings? ForAztec(SymbolSettings options, int function, ReadOnlySpan<byte> parameters) =>
        function switch
        {
            Shape when parameters is [var mode, <= 32 and var layers] && mode.Choice() <= 1 => options with
            {
                AztecCompact = mode.Choice() == 1,
                AztecLayers = layers,
            },
            ModuleSize when parameters is [>= 2 and <= 16 and var dots] => options with { AztecModuleDots = dots },
            ErrorCorrection when parameters is [>= 5 and <= 95 and var percent] => options with { AztecPercent = percent },
            _ => null,
        };

    private static SymbolSettings? ForDataMatrix(SymbolSettings options, int function, ReadOnlySpan<byte> parameters) =>
        function switch
        {
            Shape when parameters is [var form, <= 144 and var columns, <= 144 and var rows] && form.Choice() <= 1 => options with
            {
                MatrixRectangle = form.Choice() == 1,
                MatrixColumns = columns,
                MatrixRows = rows,
            },
            ModuleSize when parameters is [>= 2 and <= 16 and var dots] => options with { MatrixModuleDots = dots },
            _ => null,
        };

    private static SymbolSettings? ForDataBar(SymbolSettings options, int function, ReadOnlySpan<byte> parameters) =>
        function switch
        {
            ModuleSize when parameters is [>= 2 and <= 8 and var dots] => options with { DataBarModuleDots = dots },
            ExpandedStackedWidth when parameters.Length == 2 && parameters.Word(0) is (0 or (>= 106 and <= 3952)) and var dots =>
                options with { DataBarWidthDots = dots },
            _ => null,
        };

    private static string Name(Symbology type, int function) =>
        (type, function) switch
        {
            (Symbology.Qr, QrModel) => "the model",
            (Symbology.Pdf417, PdfColumns) => "the columns",
            (Symbology.Pdf417, PdfRows) => "the rows",
            (_, Shape) => "the shape",
            (_, ModuleSize) => "the module size",
            (_, PdfRowHeight) => "the row height",
            (_, ErrorCorrection) => "the error correction",
            (_, ExpandedStackedWidth) => "the greatest width",
            (_, PdfTruncation) => "the truncated form",
            _ => $"option {function}",
        };
}
