namespace VirtualPrinter.Star;

/// <summary>The commands that ask for status or steer it.</summary>
internal static class StatusCommands
{
    /// <summary>Where ESC RS a, ESC RS E and ESC GS ETX have their first parameter.</summary>
    private const int ParameterAt = 3;

    private const int OnChangeBit = 1;
    private const int OnConnectingBit = 2;
    private const byte RestoreDefaults = 16;
    private const byte SendNow = 255;

    /// <summary>The s of ESC GS ETX.</summary>
    private enum DocumentFunction
    {
        ReadCounter,
        CountPrintEnd,
        ClearCounter,
        Start,
        End,
        DataTimeout,
    }

    public static void Enquire(StarInterpreter printer, ReadOnlySpan<byte> command) => Ask(printer, PollKind.Enquiry);

    public static void PaperStatus(StarInterpreter printer, ReadOnlySpan<byte> command) => Ask(printer, PollKind.Paper);

    public static void Frame(StarInterpreter printer, ReadOnlySpan<byte> command) => Ask(printer, PollKind.Frame);

    public static void EndOfBlock(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        printer.PrintWaitingRows();
        Tell(printer, new CountBlock());
    }

    public static void AutomaticStatus(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var parameter = command[ParameterAt];
        if (parameter == SendNow)
        {
            printer.Explain($"Send a status frame");
            printer.Did(Effect.Query);
            Tell(printer, new SendFrame());
            return;
        }

        var bits = parameter == RestoreDefaults ? 0 : parameter.Digit();
        if (!printer.Require(bits <= (OnChangeBit | OnConnectingBit), parameter))
            return;
        var choice = new ChooseAutomaticStatus((bits & OnChangeBit) != 0, (bits & OnConnectingBit) != 0);
        printer.Explain($"Status at every change {choice.OnChange.OnOrOff()}, on connecting {choice.OnConnecting.OnOrOff()}");
        Tell(printer, choice);
    }

    public static void ClearCounter(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Require(command[ParameterAt].Digit() == 0, command[ParameterAt]))
            Tell(printer, new ClearBlocks());
    }

    public static void Document(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        switch ((DocumentFunction)command[ParameterAt])
        {
            case DocumentFunction.ReadCounter:
                printer.Explain($"Send the print-end counter");
                Tell(printer, new ReadPrintEnds(command.ToArray(), AddsOne: false));
                break;
            case DocumentFunction.CountPrintEnd:
                printer.Explain($"Once all before is printed, add one to the print-end counter and send it");
                printer.PrintWaitingRows();
                Tell(printer, new ReadPrintEnds(command.ToArray(), AddsOne: true));
                break;
            case DocumentFunction.ClearCounter:
                printer.Explain($"Clear the print-end counter");
                Tell(printer, new ClearPrintEnds());
                break;
            case DocumentFunction.Start:
                printer.Explain($"Start a document, and initialise");
                printer.Did(Effect.Handshake);
                printer.Initialise();
                break;
            case DocumentFunction.End:
                printer.Explain($"End the document");
                break;
            case DocumentFunction.DataTimeout:
                printer.Explain($"Data timeout (no effect here)");
                break;
        }
    }

    public static void Model(StarInterpreter printer, ReadOnlySpan<byte> command) => Tell(printer, new SendModel());

    public static void SymbolSize(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Unanswered($"{printer.Current.Name} asks for a symbol's size, which no Star profile answers.");

    /// <summary>The status side of CAN and ESC ACK CAN, which clear the ETB counter.</summary>
    public static void Cancelled(StarInterpreter printer) => Tell(printer, new ClearBlocks());

    private static void Ask(StarInterpreter printer, PollKind kind) => Tell(printer, new AskAtOnce(new Poll(kind)));

    private static void Tell(StarInterpreter printer, HostRequest request)
    {
        if (printer.Has(printer.Current))
            printer.Host?.Tell(request);
    }
}
