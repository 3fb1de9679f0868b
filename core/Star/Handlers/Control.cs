namespace VirtualPrinter.Star;

/// <summary>Resets, the self-test, and what is not understood.</summary>
internal static class Control
{
    /// <summary>ESC @ prints what waits, and keeps user-defined characters and the drawer's pulse.</summary>
    public static void Initialise(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        printer.PrintPendingLine();
        printer.PrintWaitingRows();
        Pages.Leave(printer, command);
        printer.Draw(new DiscardLine());
        printer.EndLine();
        var pulse = printer.Own.PulseMilliseconds;
        printer.Settings = printer.Profile.PowerOn;
        if (printer.Own.PulseMilliseconds != pulse)
            printer.Own = printer.Own with { PulseMilliseconds = pulse };
        printer.Forget(Slots.SymbolData(Symbology.Qr));
        printer.Forget(Slots.SymbolData(Symbology.Pdf417));
        printer.Forget(Slots.GraphicsBuffer);
    }

    /// <summary>CAN and ESC ACK CAN.</summary>
    public static void Cancel(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.HasPendingLine)
            printer.Report(Problem.Unprinted, "A reset discards a line that was never printed.");
        printer.EndLine();
        RasterMode.Discard(printer, command);
        Initialise(printer, command);
        StatusCommands.Cancelled(printer);
    }

    public static void SelfTest(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        Initialise(printer, command);
        printer.Memory = Store.Empty;
        printer.Expand(OwnPages.SelfTest(printer.Profile, []));
    }

    /// <summary>A symbol whose data is refused must not print with the data of the one before.</summary>
    public static void OutOfRange(StarInterpreter printer, ReadOnlySpan<byte> _)
    {
        var name = printer.Current.Name;
        if (name is "ESC GS y D 1" or "ESC GS y D 2")
            printer.Forget(Slots.SymbolData(Symbology.Qr));
        if (name is "ESC GS x D")
            printer.Forget(Slots.SymbolData(Symbology.Pdf417));
        printer.Report(Problem.BadParameter, $"{name} ends at a parameter that is out of range; what follows is ordinary data.");
    }

    public static void Unknown(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Diagnostics is not { IsFull: false })
            return;
        var name = Mnemonics.Spell(command[..Math.Min(command.Length, 4)]);
        var bytesAre = command.Length == 1 ? "byte is" : "bytes are";
        printer.Report(Problem.Unknown, $"{name} is not a known command; {command.Length} {bytesAre} skipped.");
        printer.Explain($"Unknown command {name}, skipped");
    }
}
