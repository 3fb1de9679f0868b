namespace VirtualPrinter.Capture;

/// <summary>What a document would do to the printer, found by running it without the printer's lock.</summary>
internal sealed class Rehearsal : IPrinterHost
{
    private readonly Printer printer;
    private readonly List<Actuate> actions = [];
    private readonly long dotsFed;

    /// <summary>The lasting memory afterwards, if the document changes it.</summary>
    private readonly Store? memory;

    public Rehearsal(Printer printer, byte[] document, JobStart start)
    {
        this.printer = printer;
        var interpreter = start.Interpreter();
        interpreter.Host = this;
        interpreter.Run(document);
        dotsFed = interpreter.DotsFed;
        memory = interpreter.NonVolatile == start.NonVolatile ? null : interpreter.NonVolatile;
    }

    public bool Cuts => actions.Exists(action => action.Kind is MarkKind.FullCut or MarkKind.PartialCut);

    public DeviceState State => printer.State;

    /// <summary>Works the cutter, the drawer and the beeper. The caller holds the printer's lock.</summary>
    public void Perform()
    {
        actions.ForEach(printer.Device.Handle);
        printer.Feed(dotsFed);
        if (memory is not null)
            _ = printer.KeepMemory(memory);
    }

    /// <summary>A reply has no way back to the till, and a document's options end with it.</summary>
    public void Tell(HostRequest request)
    {
        if (request is Actuate action)
            actions.Add(action);
    }

    // These two only go into replies.
    public CounterReading Counter(MaintenanceCounter counter) => default;

    public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => default;
}
