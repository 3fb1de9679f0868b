namespace VirtualPrinter.EscPos;

/// <summary>GS ( k, and the clones' commands for the same symbols.</summary>
internal static class SymbolCommands
{
    private const int MostDataBytes = 7089;

    public static void Run(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Length >= 7 && c[5] is >= 48 and <= 54, c.Length > 5 ? c[5] : 0))
            return;
        var (type, function) = (Symbology.Pdf417 + (c[5] - 48), c[6]);
        var data = c[7..];
        if (function != 82)
            p.Did(Effect.Setting);
        switch (function)
        {
            case 80 when data.Length is > 1 and <= MostDataBytes + 1:
                p.Remember(Slots.SymbolData(type), new(data[1..].ToArray()));
                p.Explain($"{type.Name()}: store {data.Length - 1} bytes");
                break;
            case 81:
                p.Did(Effect.Print);
                if (p.Recall(Slots.SymbolData(type)) is { } stored)
                    Print(p, type, stored.Bytes, p.Settings.Symbols);
                else
                    p.Report(Problem.NothingStored, $"No {type.Name()} data is stored.");
                break;
            case 82:
                SendSize(p, type);
                break;
            default:
                if (Configure(p.Settings.Symbols, type, function, data) is { } options)
                    p.Settings = p.Settings with { Symbols = options };
                else
                    p.Report(Problem.BadParameter, $"{type.Name()} function {function} is unknown, or does not take these parameters.");
                p.Explain(
                    $"{type.Name()}: set {OptionName(type, function)} to {string.Join(", ", data[..Math.Min(data.Length, 3)].ToArray())}"
                );
                break;
        }
    }

    public static void CloneType(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Require(c[2] <= 2, c[2]))
            p.Settings = p.Settings with { Symbols = p.Settings.Symbols with { CloneType = c[2] } };
    }

    /// <summary>ESC Z: three options whose meaning follows GS Z, then the data.</summary>
    public static void CloneSymbol(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var (defaults, scale) = (SymbolSettings.PowerOn, Math.Clamp((int)c[4], 1, 16));
        var level = "LMQH"u8.IndexOf(c[3]) is >= 0 and var letter ? letter : Math.Min(c.Choice(3), 3);
        var (type, options) = p.Settings.Symbols.CloneType switch
        {
            0 => (
                Symbology.Pdf417,
                defaults with
                {
                    PdfColumns = Math.Min((int)c[2], 30),
                    PdfLevel = Math.Min((int)c[3], 8),
                    PdfRatio = 0,
                    PdfRowModules = Math.Clamp(scale, 2, 8),
                    PdfModuleDots = p.Settings.BarcodeModuleDots,
                }
            ),
            1 => (Symbology.DataMatrix, defaults with { MatrixModuleDots = scale }),
            _ => (Symbology.Qr, defaults with { QrVersion = c[2], QrLevel = level, QrModuleDots = scale }),
        };
        Print(p, type, c[7..], options);
    }

    /// <summary>GS k 97 and 32: version, level 1 to 4, data. GS w gives the module.</summary>
    public static void CloneQr(EscPosInterpreter p, ReadOnlySpan<byte> c) =>
        Print(
            p,
            Symbology.Qr,
            c[2] == 97 ? c[7..] : c[5..].TrimEnd((byte)0),
            SymbolSettings.PowerOn with
            {
                QrVersion = c[3],
                QrLevel = Math.Clamp(c[4] - 1, 0, 3),
                QrModuleDots = p.Settings.BarcodeModuleDots,
            }
        );

    public static void PyramidQr(EscPosInterpreter p, ReadOnlySpan<byte> c) =>
        Print(p, Symbology.Qr, c[4..], SymbolSettings.PowerOn with { QrModuleDots = 8 });

    public static void BematechQr(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        ControlCommands.Bematech(p, c);
        Print(p, Symbology.Qr, c[9..], SymbolSettings.PowerOn with { QrLevel = c[3] & 3, QrModuleDots = Math.Clamp(c[4] / 2, 2, 8) });
    }

    private static void Print(EscPosInterpreter p, Symbology type, ReadOnlySpan<byte> data, SymbolSettings options)
    {
        if (!p.Require(data.Length is > 0 and <= MostDataBytes, data.Length))
            return;
        p.BeginBlock(100);
        if (p.Paper is not null)
            p.Draw(new PrintSymbol(type, data.ToArray(), options));
        p.Explain($"{type.Name()}: print {System.Text.Encoding.UTF8.GetString(data[..Math.Min(data.Length, 200)])}");
    }

    private static void SendSize(EscPosInterpreter p, Symbology type)
    {
        p.Explain($"{type.Name()}: send the symbol's size");
        if (!p.Answers() || p.Host is null)
            return;
        var room = Math.Min(p.Settings.AreaWidthDots, p.Profile.WidthDots - p.Settings.LeftMarginDots);
        var (width, height) = p.Recall(Slots.SymbolData(type)) is { } stored
            ? p.Host.Measure(new(type, stored.Bytes, p.Settings.Symbols), room)
            : default;
        var printable = width > 0 && width <= room;
        var identifier = ((ReadOnlySpan<byte>)[0x2F, 0x36, 0x37, 0x4F, 0x50, 0x58, 0x59])[type - Symbology.Pdf417];
        p.Reply(
            StatusBytes.Block(identifier, $"{width}\u001F{height}\u001F1\u001F{(printable ? 0 : 1)}"),
            $"symbol of {width} x {height} dots, {(printable ? "" : "not ")}printable"
        );
    }

    private static SymbolSettings? Configure(SymbolSettings o, Symbology type, int function, ReadOnlySpan<byte> d) =>
        (type, function) switch
        {
            (Symbology.Qr, 65) when d is [>= 49 and <= 51, ..] => o with { QrModel = d[0] - 48 },
            (Symbology.Qr, 67) when d is [>= 1 and <= 16] => o with { QrModuleDots = d[0] },
            (Symbology.Qr, 69) when d is [>= 48 and <= 51] => o with { QrLevel = d[0] - 48 },
            (Symbology.Pdf417, 65) when d is [<= 30] => o with { PdfColumns = d[0] },
            (Symbology.Pdf417, 66) when d is [0 or (>= 3 and <= 90)] => o with { PdfRows = d[0] },
            (Symbology.Pdf417, 67) when d is [>= 2 and <= 8] => o with { PdfModuleDots = d[0] },
            (Symbology.Pdf417, 68) when d is [>= 2 and <= 8] => o with { PdfRowModules = d[0] },
            (Symbology.Pdf417, 69) when d is [48, >= 48 and <= 56] => o with { PdfLevel = d[1] - 48, PdfRatio = 0 },
            (Symbology.Pdf417, 69) when d is [49, >= 1 and <= 40] => o with { PdfRatio = d[1] },
            (Symbology.Pdf417, 70) when d is [0 or 1] => o with { PdfTruncated = d[0] == 1 },
            (Symbology.Aztec, 66) when d is [0 or 1 or 48 or 49, <= 32] => o with { AztecCompact = d.Switch(0), AztecLayers = d[1] },
            (Symbology.Aztec, 67) when d is [>= 2 and <= 16] => o with { AztecModuleDots = d[0] },
            (Symbology.Aztec, 69) when d is [>= 5 and <= 95] => o with { AztecPercent = d[0] },
            (Symbology.DataMatrix, 66) when d is [0 or 1 or 48 or 49, <= 144, <= 144] => o with
            {
                MatrixRectangle = d.Switch(0),
                MatrixColumns = d[1],
                MatrixRows = d[2],
            },
            (Symbology.DataMatrix, 67) when d is [>= 2 and <= 16] => o with { MatrixModuleDots = d[0] },
            (Symbology.DataBarStacked or Symbology.Composite, 67) when d is [>= 2 and <= 8] => o with { DataBarModuleDots = d[0] },
            (Symbology.MaxiCode, 65) or (Symbology.DataBarStacked or Symbology.Composite, 71 or 72) => o,
            _ => null,
        };

    private static string OptionName(Symbology type, int function) =>
        (type, function) switch
        {
            (Symbology.Qr, 65) => "the model",
            (Symbology.Pdf417, 65) => "the columns",
            (Symbology.Pdf417, 66) => "the rows",
            (_, 66) => "the shape",
            (_, 67) => "the module size",
            (_, 68) => "the row height",
            (_, 69) => "the error correction",
            (_, 70) => "the truncated form",
            _ => $"option {function}",
        };
}
