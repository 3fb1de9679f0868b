namespace VirtualPrinter.Capture;

/// <summary>
/// Takes what a connection's commands ask of the machine, and decides who answers and what each reply waits for.
/// A real-time reply waits for nothing, and a queued one for the replies before it. A confirmation also waits until all
/// before it is on disk, since a till that has one will not send the receipt again.
/// </summary>
internal sealed class Replier(Printer printer, StreamRunner runner, Recorder recorder, Relay? relay, Outbox outbox, SessionLog log)
    : IPrinterHost
{
    public IResponder Responder { get; } = printer.Profile.Language.NewResponder(printer.Profile, printer.Device.Handle);

    /// <summary>On a line with DTR/DSR control, what a queued reply waits for. Real-time and automatic status do not wait.</summary>
    public Func<Task>? WhenTillReady { get; set; }

    /// <summary>With a real printer behind us, our own replies are used only when it cannot give its own.</summary>
    public DeviceState State => relay is { RealPrinterAnswers: true } ? Printer.Unavailable(printer.State) : printer.State;

    /// <summary>A queued command has had its turn.</summary>
    public void Tell(HostRequest request)
    {
        if (request is Unanswered unanswered)
            NoteUnanswered(unanswered.Message);
        if (Responder.Handle(request) is not { } reply || runner.WasAnsweredWhileHeld)
            return;
        if (relay is { RealPrinterAnswers: true })
            relay.ExpectQueued(reply);
        else
            outbox.Add(new(reply, Asked: runner.Splitter!.RunPosition + 1), WhenDue(reply));
    }

    public void AnswerAtOnce(RealTimeRequest request)
    {
        if (Responder.Answer(request, State, runner.Splitter!.Printer.Settings) is not { } reply)
            return;
        if (relay is { RealPrinterAnswers: true })
            relay.ExpectRealTime(reply);
        else
            outbox.AddNow(reply);
    }

    /// <summary>Any reply of the real printer but real-time status may be a confirmation, so it waits for our disk too.</summary>
    public void PassOn(Reply reply, bool isRealTime)
    {
        var outgoing = new Outgoing(reply, IsRealPrinters: true);
        if (isRealTime)
            outbox.AddNow(outgoing);
        else
            outbox.Add(outgoing, recorder.Confirmation(runner.HasContent));
    }

    public CounterReading Counter(MaintenanceCounter counter) => printer.Device.Counter(counter);

    public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => printer.SymbolSizes.Of(symbol, areaWidthDots);

    private Task WhenDue(Reply reply)
    {
        var stored = reply.Confirms ? recorder.Confirmation(runner.HasRunContent) : Task.CompletedTask;
        if (WhenTillReady is null || reply.IsAutomatic)
            return stored;
        return Task.WhenAll(stored, WhenTillReady());
    }

    private void NoteUnanswered(string message)
    {
        if (relay is not null)
        {
            relay.Link.ExpectUnknown();
            return;
        }

        printer.NoteUnanswered(message);
        log.AddNote(message);
    }
}
