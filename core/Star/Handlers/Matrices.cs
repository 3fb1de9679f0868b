using System.Text;

namespace VirtualPrinter.Star;

/// <summary>QR codes and PDF417: their options, their data, and printing them.</summary>
internal static class Matrices
{
    public const int MostQrBytes = 7089;
    public const int MostPdfBytes = 1024;
    public const int FewestPdfRows = 3;
    public const int MostPdfRows = 90;
    public const int MostPdfParts = 99;

    private const int RoughHeightDots = 120;
    private const int MostExplainedBytes = 200;
    private const int MostPdfColumns = 30;

    public static void QrModel(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetOption(printer, command, 1, 2, (options, model) => options with { QrModel = model });

    public static void QrLevel(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        const string Levels = "LMQH";
        SetOption(printer, command, 0, Levels.Length - 1, (options, level) => options with { QrLevel = level });
        printer.Explain($"QR error correction: {Levels[printer.Settings.Symbols.QrLevel]}");
    }

    public static void QrModule(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetOption(printer, command, 1, 8, (options, dots) => options with { QrModuleDots = dots });

    public static void PdfLevel(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetOption(printer, command, 0, 8, (options, level) => options with { PdfLevel = level });

    public static void PdfModule(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetOption(printer, command, 1, 10, (options, dots) => options with { PdfModuleDots = dots });

    public static void PdfRowHeight(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetOption(printer, command, 1, 10, (options, modules) => options with { PdfRowModules = modules });

    // ESC GS x S 0 n p1 p2
    public static void PdfShape(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isExact = command[5].Digit() == 1;
        if (isExact)
            SetPdfGrid(printer, rows: command[6], columns: command[7]);
        else
            SetPdfProportion(printer, new(HeightParts: command[6], WidthParts: command[7]));
    }

    public static void StoreQr(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        Store(printer, Symbology.Qr, command[8..], MostQrBytes);

    // ESC GS y D 2 a [m nL nH d1 ... dk]1 ... [m nL nH d1 ... dk]a
    public static void StoreQrBlocks(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        List<byte> data = [];
        for (var rest = command[StarLengths.QrBlocksHeader..]; !rest.IsEmpty; rest = rest[(StarLengths.QrBlockHeader + rest.Word(1))..])
            data.AddRange(rest.Slice(StarLengths.QrBlockHeader, rest.Word(1)));
        Store(printer, Symbology.Qr, data.ToArray(), MostQrBytes);
    }

    public static void StorePdf(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        Store(printer, Symbology.Pdf417, command[6..], MostPdfBytes);

    public static void PrintQr(StarInterpreter printer, ReadOnlySpan<byte> _) => Print(printer, Symbology.Qr);

    public static void PrintPdf(StarInterpreter printer, ReadOnlySpan<byte> _) => Print(printer, Symbology.Pdf417);

    /// <summary>The symbol that would print now; null if no data is stored.</summary>
    private static PrintSymbol? Stored(StarInterpreter printer, Symbology type)
    {
        if (printer.Recall(Slots.SymbolData(type)) is not { } stored)
            return null;
        var options = printer.Settings.Symbols;
        if (type != Symbology.Pdf417 || printer.Own.PdfShape is not { } shape)
            return new(type, stored.Bytes, options);
        var columns = ColumnsFor(shape, options, stored.Bytes.Length, printer.Settings.AreaWidthDots);
        return new(type, stored.Bytes, options with { PdfRows = 0, PdfColumns = columns });
    }

    private static void Print(StarInterpreter printer, Symbology type)
    {
        if (Stored(printer, type) is not { } symbol)
        {
            printer.Report(Problem.NothingStored, $"No {type.Name()} data is stored.");
            return;
        }

        printer.PrintPendingLine();
        printer.BeginBlock(RoughHeightDots);
        printer.Draw(symbol);
        printer.Explain($"{type.Name()}: print “{Excerpt(symbol.Data)}”");
    }

    private static void Store(StarInterpreter printer, Symbology type, ReadOnlySpan<byte> data, int mostBytes)
    {
        if (data.IsEmpty || data.Length > mostBytes)
        {
            printer.Forget(Slots.SymbolData(type));
            printer.Report(Problem.BadParameter, $"{type.Name()} stores 1 to {mostBytes:N0} bytes of data, not {data.Length:N0}.");
            return;
        }

        printer.Remember(Slots.SymbolData(type), new(data.ToArray()));
        printer.Explain($"{type.Name()}: store “{Excerpt(data)}”");
    }

    private static string Excerpt(ReadOnlySpan<byte> data) =>
        data.Length > MostExplainedBytes ? Encoding.UTF8.GetString(data[..MostExplainedBytes]) + "…" : Encoding.UTF8.GetString(data);

    private static void SetOption(
        StarInterpreter printer,
        ReadOnlySpan<byte> command,
        int least,
        int most,
        Func<SymbolSettings, int, SymbolSettings> change
    )
    {
        if (!printer.TryDigit(command[5], least, most, out var value))
            return;
        printer.Settings = printer.Settings with { Symbols = change(printer.Settings.Symbols, value) };
        printer.Explain($"{printer.Current.Summary}: {value}");
    }

    private static void SetPdfGrid(StarInterpreter printer, int rows, int columns)
    {
        if (!printer.Require(columns <= MostPdfColumns, columns))
            return;
        printer.Own = printer.Own with { PdfShape = null };
        printer.Settings = printer.Settings with { Symbols = printer.Settings.Symbols with { PdfRows = rows, PdfColumns = columns } };
        printer.Explain($"PDF417 of {rows} rows and {columns} columns, where 0 is as needed");
    }

    private static void SetPdfProportion(StarInterpreter printer, Proportion shape)
    {
        var (height, width) = shape;
        if (!printer.Require(width is > 0 and <= MostPdfParts, width))
            return;
        printer.Own = printer.Own with { PdfShape = shape };
        printer.Explain($"PDF417 with height to width as {height} to {width}");
    }

    /// <summary>The columns that fit the paper and come nearest to the proportion, reckoning a codeword for each byte.</summary>
    private static int ColumnsFor(Proportion shape, SymbolSettings options, int dataBytes, int roomDots)
    {
        const int ColumnModules = 17;
        const int FrameModules = 69;
        var codewords = 1 + dataBytes + (2 << options.PdfLevel);
        var most = Math.Clamp(((roomDots / options.PdfModuleDots) - FrameModules) / ColumnModules, 1, MostPdfColumns);
        var fewest = Math.Min(most, (codewords / MostPdfRows) + 1);
        double Misfit(int columns)
        {
            var height = Math.Max(FewestPdfRows, (codewords + columns - 1) / columns) * options.PdfRowModules;
            var width = FrameModules + (columns * ColumnModules);
            return Math.Abs(((double)height / width) - ((double)shape.HeightParts / shape.WidthParts));
        }

        return Enumerable.Range(fewest, most - fewest + 1).MinBy(Misfit);
    }
}
