using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Printing;

internal enum Justification
{
    Left,
    Centre,
    Right,
}

/// <summary>
/// Everything that commands set and later printing depends on. It is stored with each job, so a property is never
/// renamed, and a new one must mean "as before" when it is zero.
/// </summary>
internal sealed record PrintSettings
{
    public int Font { get; init; }
    public bool Bold { get; init; }
    public bool DoubleStrike { get; init; }
    public int UnderlineDots { get; init; }

    /// <summary>The thickness that was chosen last, which outlasts turning the underline off; zero if none was.</summary>
    public int ChosenUnderlineDots { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int OverlineDots { get; init; }
    public int WidthScale { get; init; }
    public int HeightScale { get; init; }
    public bool WideLine { get; init; }
    public bool Reverse { get; init; }
    public bool Rotated { get; init; }
    public bool UpsideDown { get; init; }
    public bool Red { get; init; }
    public bool UserCharacters { get; init; }

    public int CharacterSpacingDots { get; init; }
    public int LineSpacingDots { get; init; }
    public Justification Justification { get; init; }
    public int LeftMarginDots { get; init; }
    public int AreaWidthDots { get; init; }
    public ImmutableArray<int>? TabStopsDots { get; init; }
    public int UnitsPerInchX { get; init; }
    public int UnitsPerInchY { get; init; }

    public required string CodePage { get; init; }
    public int NationalSet { get; init; }
    public required string MultiByte { get; init; }
    public bool MultiByteOn { get; init; }
    public bool ShiftJis { get; init; }
    public bool Utf8 { get; init; }
    public int KanjiFont { get; init; }
    public int KanjiWidthScale { get; init; }
    public int KanjiHeightScale { get; init; }
    public int KanjiUnderlineDots { get; init; }

    /// <inheritdoc cref="ChosenUnderlineDots"/>
    public int ChosenKanjiUnderlineDots { get; init; }
    public int KanjiLeftDots { get; init; }
    public int KanjiRightDots { get; init; }

    public int BarcodeHeightDots { get; init; }
    public int BarcodeModuleDots { get; init; }
    public int BarcodeOffsetDots { get; init; }
    public bool BarcodeTextAbove { get; init; }
    public bool BarcodeTextBelow { get; init; }
    public int BarcodeFont { get; init; }
    public required SymbolSettings Symbols { get; init; }

    public Box PageArea { get; init; }

    /// <summary>How much wider than the paper the till asked the area to be.</summary>
    public int PageOverhangDots { get; init; }
    public int PageDirection { get; init; }
    public int PageCharacterSpacingDots { get; init; }
    public int PageLineSpacingDots { get; init; }

    public SerialCounter? Counter { get; init; }
    public BematechSettings? Bematech { get; init; }
    public StarSettings? Star { get; init; }
    public bool Deselected { get; init; }
    public bool HexDump { get; init; }
    public bool RealTimePulseOff { get; init; }

    public static PrintSettings PowerOn(Profile model) =>
        new()
        {
            Font = model.Quirks.StartFont,
            WidthScale = 1,
            HeightScale = 1,
            KanjiWidthScale = 1,
            KanjiHeightScale = 1,
            LineSpacingDots = model.LineSpacingDots,
            PageLineSpacingDots = model.LineSpacingDots,
            AreaWidthDots = model.WidthDots,
            UnitsPerInchX = model.UnitsPerInchX,
            UnitsPerInchY = model.UnitsPerInchY,
            CodePage = model.CodePage,
            MultiByte = model.MultiByte,
            MultiByteOn = model.MultiByteAtStart,
            Utf8 = model.MultiByteAtStart && model.MultiByte == CodePages.Utf8,
            BarcodeHeightDots = model.Barcodes.HeightDots,
            BarcodeModuleDots = model.Barcodes.ModuleDots,
            Symbols = SymbolSettings.PowerOn,
            PageArea = new(0, 0, model.WidthDots, Math.Min(model.DefaultPageHeightDots ?? model.PageHeightDots, model.PageHeightDots)),
        };
}

/// <summary>The options of the two-dimensional symbols. Zero means automatic wherever the command has that choice.</summary>
internal sealed record SymbolSettings
{
    public static readonly SymbolSettings PowerOn = new()
    {
        QrModel = 2,
        QrModuleDots = 3,
        PdfModuleDots = 3,
        PdfRowModules = 3,
        PdfRatio = 1,
        AztecModuleDots = 3,
        AztecPercent = 23,
        MatrixModuleDots = 3,
        DataBarModuleDots = 2,
    };

    /// <summary>1, 2, or 3 for Micro QR.</summary>
    public int QrModel { get; init; }
    public int QrModuleDots { get; init; }

    /// <summary>0 to 3 for L, M, Q and H.</summary>
    public int QrLevel { get; init; }
    public int QrVersion { get; init; }
    public int PdfColumns { get; init; }
    public int PdfRows { get; init; }
    public int PdfModuleDots { get; init; }
    public int PdfRowModules { get; init; }
    public int PdfLevel { get; init; }

    /// <summary>Correction in tenths of the data; 0 where <see cref="PdfLevel"/> applies.</summary>
    public int PdfRatio { get; init; }
    public bool PdfTruncated { get; init; }
    public bool AztecCompact { get; init; }
    public int AztecLayers { get; init; }
    public int AztecModuleDots { get; init; }
    public int AztecPercent { get; init; }
    public bool MatrixRectangle { get; init; }
    public int MatrixColumns { get; init; }
    public int MatrixRows { get; init; }
    public int MatrixModuleDots { get; init; }
    public int DataBarModuleDots { get; init; }

    /// <summary>The widest that DataBar Expanded Stacked may be; null until it is set, and 0 for the whole print area.</summary>
    public int? DataBarWidthDots { get; init; }

    /// <summary>What ESC Z prints: 0 PDF417, 1 Data Matrix, 2 QR; QR if GS Z never chose.</summary>
    public int? CloneType { get; init; }
}

/// <summary>The serial number counter of GS C and GS c.</summary>
internal sealed record SerialCounter(
    int Value = 1,
    int First = 1,
    int Last = 65535,
    int Step = 1,
    int Repeat = 1,
    int Printed = 0,
    int Digits = 0,
    int Padding = 0
);
