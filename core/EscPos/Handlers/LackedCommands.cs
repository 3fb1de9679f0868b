namespace VirtualPrinter.EscPos;

/// <summary>
/// A command that the model lacks is carried out, so that what it prints is not lost. One that could hide, erase or overprint
/// content is not: the real printer would have printed that content.
/// </summary>
internal static class LackedCommands
{
    /// <summary>Reports the command, and gives the handler to run for it.</summary>
    public static Handler? HandlerFor(EscPosInterpreter printer, CommandSpec spec)
    {
        if (printer.Diagnostics is not null && spec.Effect != Effect.Query)
            printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no {spec.Name}.");
        return spec.Name switch
        {
            "ESC =" or "ESC L" or "FS L" or "CAN" or "DLE DC4 8" or "GS ( A" => Skip,
            "FF" or "ESC FF" or "ESC K" or "ESC e" or "GS T" when !printer.InPageMode => PrintLineOnly,
            _ => spec.Run,
        };
    }

    private static void Skip(EscPosInterpreter printer, ReadOnlySpan<byte> _) =>
        printer.Explain($"Ignored: {printer.Profile.Name} lacks this command, and it could hide content");

    private static void PrintLineOnly(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        printer.PrintPendingLine();
        printer.Explain($"Only prints a waiting line: {printer.Profile.Name} lacks this command");
    }
}
