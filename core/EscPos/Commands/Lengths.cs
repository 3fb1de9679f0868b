using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.EscPos;

/// <summary>
/// The length rules of commands that carry data. Where a parameter is out of range the command ends with it, and what
/// follows is ordinary data. Each comment spells the command, so its bytes can be counted.
/// </summary>
internal static class Lengths
{
    private const int MostTabStops = 32;

    /// <summary>A header that ends in a 16-bit count of units.</summary>
    public static LengthRule Counted(int header, int unitBytes = 1) =>
        (command, _) => command.Length < header ? header : header + (command.Word(header - 2) * unitBytes);

    /// <summary>A header that ends in two 8-bit factors.</summary>
    public static LengthRule Product(int unitBytes) => (command, _) => command is [_, _, var x, var y, ..] ? 4 + (x * y * unitBytes) : 4;

    // GS v 0 m xL xH yL yH, and GS Q 0 likewise
    public static long Area(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        const int Header = 8;
        if (command.Length < Header)
            return Header;
        long width = command.Word(4);
        long height = command.Word(6);
        return Header + (width * height);
    }

    // GS 8 L p1 p2 p3 p4
    public static long LongGraphics(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        const long Header = GraphicsCommands.LongHeader;
        return command.Length < Header ? Header : Header + BitConverter.ToUInt32(command[3..]);
    }

    // GS D m fn a kc1 kc2 b c, and a file that begins with "BM" and its own size
    public static long WindowsBitmap(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        const int Header = 9;
        const int FileStart = 6;
        if (command.Length < Header + FileStart)
            return Header + FileStart;
        long fileSize = BitConverter.ToUInt32(command[(Header + 2)..]);
        return Header + Math.Max(FileStart, fileSize);
    }

    // DLE EOT n [a]
    public static long RealTimeStatus(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        const byte Ink = 7;
        const byte Peripheral = 8;
        const byte Interface = 18;
        return command is [_, _, Ink or Peripheral or Interface, ..] ? 4 : 3;
    }

    // GS V m [n]
    public static long Cut(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        var isFunctionBCOrD = command is [_, _, 65 or 66 or 97 or 98 or 103 or 104, ..];
        return isFunctionBCOrD ? 4 : 3;
    }

    // FS a 0 n, FS a 1, FS a 2
    public static long Cheque(ReadOnlySpan<byte> command, EscPosInterpreter _) => command is [_, _, (byte)'0', ..] ? 4 : 3;

    // FS } % k
    public static long ShortCounted(ReadOnlySpan<byte> command, EscPosInterpreter _) => command is [_, _, _, var count, ..] ? 4 + count : 4;

    // FS 2 c1 c2, and a square of dots
    public static long UserKanji(ReadOnlySpan<byte> _, EscPosInterpreter printer)
    {
        var side = KanjiCommands.CellDots(printer.Settings.KanjiFont);
        return 4 + (side * side / 8);
    }

    // US ESC US item. No manual names the items.
    public static long VendorSetup(ReadOnlySpan<byte> command, EscPosInterpreter _) =>
        command switch
        {
            [_, _, _, 0xFC or 0x80, ..] => 8,
            [_, _, _, 0xE0, ..] => 10,
            [_, _, _, 0x93, ..] => 12,
            _ => 4,
        };

    // US DC1 item [value]
    public static long PortableSetup(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        if (command.Length < 3)
            return 3;
        var takesNoValue = command[2] is (>= 0x07 and <= 0x09) or 0x0E or (>= 0x11 and <= 0x13);
        return takesNoValue ? 3 : 4;
    }

    // ESC * m nL nH
    public static long ColumnImage(ReadOnlySpan<byte> command, EscPosInterpreter printer)
    {
        if (command.Length < 3 || ImageCommands.ColumnDots(mode: command[2]) is not { } columnDots)
            return 3;
        if (command.Length < 5)
            return 5;
        var columns = command.Word(3);
        return columns > printer.Profile.Memory.ColumnImageColumns ? 5 : 5 + (columns * columnDots / 8);
    }

    // ESC D n1 ... nk NUL. A stop too many, or one that does not ascend, is ordinary data.
    public static long TabStops(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        var stops = command[2..];
        for (var i = 0; i < stops.Length; i++)
        {
            if (stops[i] == Nul)
                return 2 + i + 1;
            if (i == MostTabStops || (i > 0 && stops[i] <= stops[i - 1]))
                return 2 + i;
        }

        return command.Length + 1;
    }

    // ESC & y c1 c2, and for each character x and its columns
    public static long UserCharacters(ReadOnlySpan<byte> command, EscPosInterpreter printer)
    {
        // Impact models have two bytes a column; the length stays right for them.
        if (command is not [_, _, (2 or 3) and var columnBytes, ..])
            return 3;
        if (command is not [_, _, _, var firstCode, ..] || !firstCode.IsPrintable())
            return 4;
        if (command is not [_, _, _, _, var lastCode, ..] || lastCode < firstCode || !lastCode.IsPrintable())
            return 5;
        var at = 5;
        for (int code = firstCode; code <= lastCode; code++)
        {
            if (at >= command.Length)
                return at + 1;
            var columns = command[at];
            if (columns > UserCharacterCommands.MostColumns(printer))
                return at + 1;
            at += 1 + (columns * columnBytes);
        }

        return at;
    }

    // FS q n, and for each image xL xH yL yH and its columns
    public static long NvImages(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        const int ImageHeader = 4;
        if (command is not [_, _, var count, ..])
            return 3;
        long at = 3;
        for (var image = 0; image < count && at <= Limits.JobBytes; image++)
        {
            if (at + ImageHeader > command.Length)
                return at + ImageHeader;
            var widthBytes = command.Word((int)at);
            var heightBytes = command.Word((int)at + 2);
            at += ImageHeader + (8L * widthBytes * heightBytes);
        }

        return at;
    }

    // GS C function ...
    public static long Counter(ReadOnlySpan<byte> command, EscPosInterpreter _)
    {
        if (command.Length < 3)
            return 3;
        return (CounterFunction)command[2] switch
        {
            CounterFunction.PrintMode or CounterFunction.SetValue => 5,
            CounterFunction.CountModeA => 9,
            CounterFunction.CountModeB => CounterFields(command),
            _ => 3,
        };
    }

    // GS k m d1 ... dk NUL, or GS k m n d1 ... dn
    public static long Barcode(ReadOnlySpan<byte> command, EscPosInterpreter printer)
    {
        if (command is not [_, _, var system, ..] || BarcodeCommands.TypeOf(system) is not { } type || printer.HasPendingLine)
            return 3;
        if (system < BarcodeCommands.FirstCounted)
            return 3 + BarcodeData.TerminatedLength(type, command[3..]);
        if (command is not [_, _, _, var count, .. var data] || !BarcodeData.TakesCount(printer, type, count))
            return 4;
        return 4 + BarcodeData.CountedLength(printer, type, count, data);
    }

    // GS k 32 v r d1 ... dk NUL
    public static long CloneQrToNul(ReadOnlySpan<byte> command, EscPosInterpreter _) =>
        command.Length < 5 ? 5 : UpToNul(command, 5, SymbolCommands.MostDataBytes);

    // GS C ; sa ; sb ; sn ; sr ; sc ;
    private static int CounterFields(ReadOnlySpan<byte> command)
    {
        const int Fields = 5;
        const int LastDigitAt = 32;
        var ended = 0;
        for (var at = 3; at < command.Length; at++)
        {
            var character = (char)command[at];
            if (character == ';')
                ended++;
            else if (!char.IsAsciiDigit(character) || at > LastDigitAt)
                return at + 1;
            if (ended == Fields)
                return at + 1;
        }

        return command.Length + 1;
    }

    private static int UpToNul(ReadOnlySpan<byte> command, int start, int most)
    {
        var end = command[start..Math.Min(command.Length, start + most)].IndexOf(Nul);
        return end >= 0 ? start + end + 1 : start + most;
    }
}
