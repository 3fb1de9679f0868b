using System.Text;
using ZXing;
using ZXing.Common;
using ZXing.Datamatrix;
using ZXing.Datamatrix.Encoder;
using ZXing.PDF417;
using ZXing.PDF417.Internal;
using ZXing.QrCode.Internal;

namespace VirtualPrinter.Raster;

/// <summary>The two-dimensional symbols. Bytes reach ZXing as Latin-1 characters, which it passes through unchanged.</summary>
internal static class MatrixCodes
{
    private const int QrModel1 = 1;
    private const int QrModelMicro = 3;
    private const int LargestQrVersion = 40;

    // PDF417's sizes. A row's frame is its start and stop patterns and its row indicators.
    private const int PdfColumnModules = 17;
    private const int PdfFrameModules = 69;
    private const int PdfTruncatedFrameModules = 35;
    private const int PdfMostColumns = 30;
    private const int PdfFewestRows = 3;
    private const int PdfMostRows = 90;

    private static readonly ErrorCorrectionLevel[] QrLevels =
    [
        ErrorCorrectionLevel.L,
        ErrorCorrectionLevel.M,
        ErrorCorrectionLevel.Q,
        ErrorCorrectionLevel.H,
    ];

    // The most correction codewords that each PDF417 level from 1 stands for, when a ratio asks for them.
    private static readonly int[] PdfLevelLimits = [3, 10, 20, 45, 100, 200, 400];

    public static Encoded Encode(PrintSymbol symbol, int roomDots)
    {
        var options = symbol.Options;
        var text = Encoding.Latin1.GetString(symbol.Data);
        try
        {
            return symbol.Type switch
            {
                Symbology.Qr => AnyQr(symbol, text),
                Symbology.Pdf417 => Square(symbol, Pdf417(text, options, roomDots), options.PdfModuleDots) with
                {
                    ScaleY = options.PdfModuleDots * options.PdfRowModules,
                },
                Symbology.Aztec => Square(symbol, Aztec(symbol.Data, options), options.AztecModuleDots),
                Symbology.DataMatrix => Square(symbol, DataMatrix(text, options), options.MatrixModuleDots),
                Symbology.DataBarStacked => StackedDataBar.Encode(symbol, roomDots),
                _ => CrossedBox(symbol),
            };
        }
        catch (Exception e) when (e is WriterException or ArgumentException or InvalidOperationException or IndexOutOfRangeException)
        {
            // ZXing has no one way to say that data does not fit.
            return Encoded.Failure(symbol.Type.Name(), "the data does not fit a symbol of this size and level");
        }
    }

    private static Encoded Square(PrintSymbol symbol, Bitmap modules, int moduleDots) =>
        new(symbol.Type.Name(), modules, moduleDots, moduleDots, Encoded.Readable(symbol.Data));

    private static Encoded AnyQr(PrintSymbol symbol, string text)
    {
        var options = symbol.Options;
        if (options.QrModel == QrModelMicro && MicroQr.Encode(text, options.QrLevel) is { } micro)
            return Square(symbol, micro, options.QrModuleDots) with { Type = "Micro QR" };
        var model2 = Square(symbol, Qr(text, options), options.QrModuleDots);
        return options.QrModel switch
        {
            QrModelMicro => model2.StandingIn("The data is too long for Micro QR, and is drawn as QR model 2."),
            QrModel1 => model2.StandingIn("QR model 1 is drawn as model 2, with the same data."),
            _ => model2,
        };
    }

    private static Encoded CrossedBox(PrintSymbol symbol)
    {
        const int SideModules = 50;
        const int ModuleDots = 4;
        var headerBytes = symbol.Type == Symbology.Composite ? Math.Min(2, symbol.Data.Length) : 0;
        var payload = Encoded.Readable(symbol.Data.AsSpan(headerBytes));
        var box = new Encoded(symbol.Type.Name(), Encoded.Placeholder(SideModules, SideModules), ModuleDots, ModuleDots, payload);
        return box.StandingIn($"{box.Type} cannot be encoded here and is drawn as a crossed box.");
    }

    private static Bitmap Aztec(byte[] data, SymbolSettings options)
    {
        // ZXing takes a negative count of layers to mean a compact symbol.
        var layers = options.AztecCompact ? -options.AztecLayers : options.AztecLayers;
        return From(ZXing.Aztec.Internal.Encoder.encode(data, options.AztecPercent, layers).Matrix);
    }

    private static Bitmap Qr(string text, SymbolSettings options)
    {
        var code = ZXing.QrCode.Internal.Encoder.encode(text, QrLevels[options.QrLevel]);
        if (options.QrVersion <= LargestQrVersion && options.QrVersion > code.Version.VersionNumber)
            code = ZXing.QrCode.Internal.Encoder.encode(
                text,
                QrLevels[options.QrLevel],
                new Dictionary<EncodeHintType, object> { [EncodeHintType.QR_VERSION] = options.QrVersion }
            );
        return Bitmap.From(code.Matrix.Width, code.Matrix.Height, (x, y) => code.Matrix[x, y] == 1);
    }

    private static Bitmap Pdf417(string text, SymbolSettings options, int roomDots)
    {
        const int RowPixels = 4;
        var frameModules = options.PdfTruncated ? PdfTruncatedFrameModules : PdfFrameModules;
        var fitting = Math.Clamp(((roomDots / options.PdfModuleDots) - frameModules) / PdfColumnModules, 1, PdfMostColumns);

        // ZXing pads up to a given number of rows only if the columns are given too.
        for (var columns = 1; options is { PdfColumns: 0, PdfRows: > 0 }; columns++)
        {
            try
            {
                return Pdf417(text, options with { PdfColumns = columns }, roomDots);
            }
            catch (WriterException) when (columns < fitting)
            {
                // The data needs more columns.
            }
        }

        var wanted = (((text.Length * 6) + 9) / 10 * options.PdfRatio / 10.0) + 0.5;
        var hints = new Dictionary<EncodeHintType, object>
        {
            [EncodeHintType.MARGIN] = 0,
            [EncodeHintType.PDF417_COMPACT] = options.PdfTruncated,
            [EncodeHintType.ERROR_CORRECTION] = (PDF417ErrorCorrectionLevel)(
                options.PdfRatio == 0 ? options.PdfLevel : 1 + PdfLevelLimits.Count(most => (int)wanted > most)
            ),
            [EncodeHintType.PDF417_DIMENSIONS] = new Dimensions(
                Math.Max(1, options.PdfColumns),
                options.PdfColumns == 0 ? fitting : options.PdfColumns,
                Math.Max(PdfFewestRows, options.PdfRows),
                options.PdfRows == 0 ? PdfMostRows : options.PdfRows
            ),
        };

        // ZXing turns the symbol to match the shape asked for. Upright, its left edge is the start pattern's wide bar.
        var matrix = new PDF417Writer().encode(text, BarcodeFormat.PDF_417, 2, 1, hints);
        if (!Enumerable.Range(0, matrix.Height).All(y => matrix[0, y] && matrix[7, y]))
            matrix = new PDF417Writer().encode(text, BarcodeFormat.PDF_417, 1, 2, hints);
        return Bitmap.From(matrix.Width, matrix.Height / RowPixels, (x, y) => matrix[x, y * RowPixels]);
    }

    private static Bitmap DataMatrix(string text, SymbolSettings options)
    {
        var shape = options.MatrixRectangle ? SymbolShapeHint.FORCE_RECTANGLE : SymbolShapeHint.FORCE_SQUARE;
        var hints = new Dictionary<EncodeHintType, object>
        {
            [EncodeHintType.MARGIN] = 0,
            [EncodeHintType.DATA_MATRIX_SHAPE] = shape,
            [EncodeHintType.MIN_SIZE] = new Dimension(options.MatrixColumns, options.MatrixRows),
        };
        return From(new DataMatrixWriter().encode(text, BarcodeFormat.DATA_MATRIX, 0, 0, hints));
    }

    private static Bitmap From(BitMatrix matrix) => Bitmap.From(matrix.Width, matrix.Height, (x, y) => matrix[x, y]);
}
