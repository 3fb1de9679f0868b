namespace VirtualPrinter.Printing;

/// <summary>Prepares a job's bytes for printing again.</summary>
internal static class Reprints
{
    /// <summary>A copy of a receipt must not open the cash drawer, nor count as an opening.</summary>
    public static byte[] WithoutPulses(ReadOnlySpan<byte> bytes, JobStart start)
    {
        start = OtherLanguage.StartFor(bytes, start);
        var printer = start.Interpreter();
        var kept = new MemoryStream();
        printer.Run(start.Prelude);
        for (var at = 0; at < bytes.Length;)
        {
            var command = printer.Step(bytes[at..], at).Command;
            kept.Write(printer.WithoutPulses(command, bytes.Slice(at, command.Length)));
            at += command.Length;
        }

        return kept.ToArray();
    }
}
