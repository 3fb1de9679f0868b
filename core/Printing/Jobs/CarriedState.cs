namespace VirtualPrinter.Printing;

/// <summary>The last state that was whole in itself, and the bytes run since. With them a job can start in mid-line or mid-page.</summary>
internal sealed class CarriedState(JobStart start)
{
    /// <summary>A list up to this size is worth keeping for the next line.</summary>
    private const int KeptBytes = 16 << 10;

    private PrintSettings settings = start.Settings;
    private Store memory = start.Memory;

    /// <summary>Null once they are too many.</summary>
    private List<byte>? sinceRest = [.. start.Prelude];

    public bool IsShortAsLine => sinceRest is { Count: <= Limits.CarriedLineBytes };

    public void BeforeCommand(Interpreter printer)
    {
        if (!printer.IsAtRest)
            return;
        settings = printer.Settings;
        memory = printer.Memory;
    }

    public void AfterCommand(Interpreter printer, ReadOnlySpan<byte> bytes)
    {
        if (printer.IsAtRest && sinceRest is { Capacity: <= KeptBytes })
            sinceRest.Clear();
        else if (printer.IsAtRest)
            sinceRest = [];
        else if (sinceRest is not null && sinceRest.Count + bytes.Length <= Limits.PreludeBytes)
            sinceRest.AddRange(bytes);
        else
            sinceRest = null;
    }

    /// <summary>The start of a job that begins with the printer's next command.</summary>
    public JobStart StartOf(Interpreter printer)
    {
        var now = printer.Snapshot();
        return printer.IsAtRest || sinceRest is null ? now : now with { Settings = settings, Memory = memory, Prelude = [.. sinceRest] };
    }
}
