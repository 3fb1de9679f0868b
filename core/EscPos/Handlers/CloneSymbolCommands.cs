namespace VirtualPrinter.EscPos;

/// <summary>The commands that compatible printers have in place of GS ( k.</summary>
internal static class CloneSymbolCommands
{
    private const int HighestQrLevel = 3;

    private enum SymbolType
    {
        Pdf417,
        DataMatrix,
        Qr,
    }

    // GS Z n
    public static void SelectType(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var type = command[2];
        if (printer.Require(type <= (int)SymbolType.Qr, type))
            printer.Settings = printer.Settings with { Symbols = printer.Settings.Symbols with { CloneType = type } };
    }

    // ESC Z m n k dL dH d1 ... dn. What m, n and k mean follows GS Z.
    public static void Print(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        int size = command[2];
        var level = command[3];
        var scale = Math.Clamp((int)command[4], 1, 16);
        var data = command[7..];
        switch ((SymbolType?)printer.Settings.Symbols.CloneType)
        {
            case SymbolType.Pdf417:
                var pdf = SymbolSettings.PowerOn with
                {
                    PdfColumns = Math.Min(size, 30),
                    PdfLevel = Math.Min((int)level, 8),
                    PdfRatio = 0,
                    PdfRowModules = Math.Clamp(scale, 2, 8),
                    PdfModuleDots = printer.Settings.BarcodeModuleDots,
                };
                SymbolCommands.Print(printer, Symbology.Pdf417, data, pdf);
                break;
            case SymbolType.DataMatrix:
                SymbolCommands.Print(printer, Symbology.DataMatrix, data, SymbolSettings.PowerOn with { MatrixModuleDots = scale });
                break;
            default:
                var qr = SymbolSettings.PowerOn with { QrVersion = size, QrLevel = QrLevel(level), QrModuleDots = scale };
                SymbolCommands.Print(printer, Symbology.Qr, data, qr);
                break;
        }
    }

    // GS k 97 v r nL nH d1 ... dn, or GS k 32 v r d1 ... dk NUL. The level r counts from 1, and GS w gives the module.
    public static void Qr(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isCounted = command[2] == 97;
        var data = isCounted ? command[7..] : command[5..].TrimEnd(ControlCodes.Nul);
        var options = SymbolSettings.PowerOn with
        {
            QrVersion = command[3],
            QrLevel = Math.Clamp(command[4] - 1, 0, HighestQrLevel),
            QrModuleDots = printer.Settings.BarcodeModuleDots,
        };
        SymbolCommands.Print(printer, Symbology.Qr, data, options);
    }

    // FS } % k d1 ... dk
    public static void PyramidQr(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        SymbolCommands.Print(printer, Symbology.Qr, command[4..], SymbolSettings.PowerOn with { QrModuleDots = 8 });

    // GS k 81, four options, nL nH d1 ... dn
    public static void BematechQr(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.InBematechMode)
            printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no GS k 81, which is Bematech's QR code.");
        var level = command[3] & HighestQrLevel;
        var moduleDots = Math.Clamp(command[4] / 2, 2, 8);
        var options = SymbolSettings.PowerOn with { QrLevel = level, QrModuleDots = moduleDots };

        // Some tills end the text with NUL and count the bytes after it too.
        var data = command[9..];
        if (data.IndexOf(ControlCodes.Nul) is > 0 and var end)
        {
            printer.Report(Problem.WrongSymbol, $"The QR code's data is taken to end at the NUL after {end} of its {data.Length} bytes.");
            data = data[..end];
        }

        SymbolCommands.Print(printer, Symbology.Qr, data, options);
    }

    // A level comes as its letter or as a number.
    private static int QrLevel(byte parameter)
    {
        var lettered = "LMQH"u8.IndexOf(parameter);
        return lettered >= 0 ? lettered : Math.Min(parameter.Choice(), HighestQrLevel);
    }
}
