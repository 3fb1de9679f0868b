namespace VirtualPrinter.EscPos;

/// <summary>Images that print from the command's own data.</summary>
internal static class ImageCommands
{
    private const int AreaHeader = 8;
    private const int FullRowBytes = 48;

    private enum ColumnMode
    {
        EightDotSingleDensity = 0,
        EightDotDoubleDensity = 1,
        TwentyFourDotSingleDensity = 32,
        TwentyFourDotDoubleDensity = 33,
    }

    private enum ScaleMode
    {
        Normal,
        DoubleWidth,
        DoubleHeight,
        Quadruple,
    }

    /// <summary>The height of a column of ESC *, or null if there is no such mode.</summary>
    public static int? ColumnDots(byte mode) =>
        (ColumnMode)mode switch
        {
            ColumnMode.EightDotSingleDensity or ColumnMode.EightDotDoubleDensity => 8,
            ColumnMode.TwentyFourDotSingleDensity or ColumnMode.TwentyFourDotDoubleDensity => 24,
            _ => null,
        };

    // ESC * m nL nH d1 ... dk. Framing ends the command at a parameter that is out of range.
    public static void Columns(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int Header = 5;
        var mode = command[2];
        if (!printer.Require(command.Length >= Header, mode))
            return;
        var columns = command.Word(3);
        var dots = command[Header..];
        if (!printer.Require(columns > 0 && !dots.IsEmpty, columns))
            return;
        var rows = mode < (int)ColumnMode.TwentyFourDotSingleDensity ? 8 : 24;
        var isDoubleDensity = command.Switch(2);
        var scaleX = isDoubleDensity ? 1 : 2;
        var scaleY = rows == 8 ? printer.Profile.Quirks.EightDotImageScale : 1;
        printer.FillLine();
        if (printer.Paper is not null)
            printer.Draw(new PrintImage(Bitmap.FromColumns(dots, columns, rows), scaleX, scaleY, InLine: true));
        printer.Explain($"Column image of {columns * scaleX} x {rows * scaleY} dots, in the line");
    }

    // GS v 0 m xL xH yL yH d1 ... dk, which may be truncated
    public static void Raster(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (command.Length < AreaHeader || !TryScale(printer, mode: command[3], out var scale))
            return;
        var rowBytes = command.Word(4);
        var rows = command.Word(6);
        if (printer.Require(rowBytes > 0 && rows > 0, 0))
            PrintRows(printer, command[AreaHeader..], rowBytes, scale);
    }

    // GS Q 0 m xL xH yL yH d1 ... dk
    public static void TallColumns(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!TryScale(printer, mode: command[3], out var scale) || !printer.Require(command.Length > AreaHeader, 0))
            return;
        var width = command.Word(4);
        var height = command.Word(6) * 8;
        printer.BeginBlock(height * scale.Y);
        if (printer.Paper is not null)
            printer.Draw(new PrintImage(Bitmap.FromColumns(command[AreaHeader..], width, height), scale.X, scale.Y));
    }

    // DC2 * r n d1 ... dk
    public static void ShortRaster(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        PrintRows(printer, command[4..], rowBytes: command[3], scale: (1, 1));

    // DC2 V nL nH d1 ... dk, and DC2 v likewise
    public static void FullRaster(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var isLowestBitFirst = command[1] != 'V';
        var dots = command[4..];
        if (isLowestBitFirst && printer.Paper is not null)
            dots = Array.ConvertAll(dots.ToArray(), ReverseBits);
        PrintRows(printer, dots, FullRowBytes, scale: (1, 1));
    }

    /// <summary>Reads the mode byte that most image commands share.</summary>
    public static bool TryScale(EscPosInterpreter printer, byte mode, out (int X, int Y) scale)
    {
        var isValid = printer.TryChoice(mode, last: (int)ScaleMode.Quadruple, out var choice);
        scale = (ScaleMode)choice switch
        {
            ScaleMode.DoubleWidth => (2, 1),
            ScaleMode.DoubleHeight => (1, 2),
            ScaleMode.Quadruple => (2, 2),
            _ => (1, 1),
        };
        return isValid;
    }

    // The product makes five copies, the mask picks each bit at its mirrored place, and the remainder gathers them.
    private static byte ReverseBits(byte bits) => (byte)(((bits * 0x0202020202UL) & 0x010884422010UL) % 1023);

    private static void PrintRows(EscPosInterpreter printer, ReadOnlySpan<byte> dots, int rowBytes, (int X, int Y) scale)
    {
        if (dots.IsEmpty)
            return;
        var width = rowBytes * 8;
        var rows = (dots.Length + rowBytes - 1) / rowBytes;
        printer.BeginBlock(rows * scale.Y);
        if (printer.Paper is not null)
            printer.Draw(new PrintImage(Bitmap.FromRows(dots, width, rows), scale.X, scale.Y));
        printer.Explain($"Raster image of {width * scale.X} x {rows * scale.Y} dots");
    }
}
