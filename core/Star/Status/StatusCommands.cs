namespace VirtualPrinter.Star;

/// <summary>The commands that ask for status or steer it.</summary>
internal static class StatusCommands
{
    public static void Enquire(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Query);

    public static void PaperStatus(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Query);

    public static void Frame(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Query);

    public static void EndOfBlock(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.PrintWaitingRows();

    public static void AutomaticStatus(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Handshake);

    public static void ClearCounter(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Handshake);

    public static void Document(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Query);

    public static void Model(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Query);

    public static void SymbolSize(StarInterpreter printer, ReadOnlySpan<byte> command) => printer.Did(Effect.Query);

    /// <summary>The status side of CAN and ESC ACK CAN, which clear the ETB counter.</summary>
    public static void Cancelled(StarInterpreter printer) => printer.Did(Effect.Handshake);
}
