namespace VirtualPrinter.Star;

/// <summary>Stored logos. The commands are ESC/POS's behind an ESC, and use the same memory as uploaded logos do.</summary>
internal static class StoredLogos
{
    // ESC FS p n m
    public static void Print(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int WideBit = 1;
        const int TallBit = 2;
        var number = command[3];
        if (!StoredImages.RequireNumber(printer, number) || !printer.TryDigit(command[4], 0, WideBit | TallBit, out var mode))
            return;
        printer.PrintPendingLine();
        var scale = (X: (mode & WideBit) != 0 ? 2 : 1, Y: (mode & TallBit) != 0 ? 2 : 1);
        StoredImages.Print(printer, Slots.NvImages + number, $"Logo {number}", scale);
    }

    // ESC FS q n [xL xH yL yH d1 ... dk]1 ... [xL xH yL yH d1 ... dk]n
    public static void Define(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var count = command[3];
        if (!printer.DropsOutput && StoredImages.Define(printer, count, command[StarLengths.LogosHeader..]))
            printer.Explain($"Replace the stored logos with {count}");
    }

    // ESC GS ( L pL pH m fn [parameters], or ESC GS 8 L with a count of four bytes
    public static void Graphics(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command[(command[2] == '8' ? 8 : 6)..];
        if (body is not [(byte)'0', var function, .. var data])
            printer.Refuse(body.IsEmpty ? 0 : body[0]);
        else if (!printer.DropsOutput)
            StoredGraphics.Run(printer, function, data);
    }
}
