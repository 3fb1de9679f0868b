namespace VirtualPrinter.Capture;

/// <summary>
/// Takes what a connection's commands ask of the machine, and decides who answers and what each reply waits for.
/// A real-time reply waits for nothing, and a queued one for the replies before it. A confirmation also waits until all
/// before it is on disk, since a till that has one will not send the receipt again.
/// </summary>
internal sealed class Replier(Printer printer, StreamRunner runner, Recorder recorder, Relay? relay, Outbox outbox, SessionLog log)
    : IPrinterHost
{
    /// <summary>The one that the session began with. A new model or real printer gets another, which is not told its replies.</summary>
    private readonly IStatusBoard? board = printer.StatusDesk?.Board;

    public IResponder Responder { get; } = printer.NewResponder(log.Transport);

    public StepQueue Steps { get; } = new(printer.Gate);

    /// <summary>On a line with DTR/DSR control, what a queued reply waits for. Real-time and automatic status do not wait.</summary>
    public Func<Task>? WhenTillReady { get; set; }

    /// <summary>With a real printer behind us, our own replies are used only when it cannot give its own.</summary>
    public DeviceState State => relay is { RealPrinterAnswers: true } ? Printer.Unavailable(printer.State) : printer.State;

    /// <summary>A queued command has had its turn.</summary>
    public void Tell(HostRequest request)
    {
        if (request is AskAtOnce poll)
        {
            if (!runner.HasOvertaken)
                AnswerAtOnce(poll.Request);
            return;
        }

        if (Responder.Plan(request, State, Steps.IsEmpty) is { } step)
        {
            Queue(step);
            return;
        }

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

    /// <summary>
    /// Any reply of the real printer but real-time status may be a confirmation, so it waits for our disk too. So does status
    /// in which a count has risen, and since any connection may have raised that, it waits for them all.
    /// </summary>
    public void PassOn(Reply reply, bool isRealTime)
    {
        var outgoing = new Outgoing(reply, IsRealPrinters: true);
        if (board is not null && board.Confirms(reply.Bytes))
        {
            Reply Adopt()
            {
                board.Adopt(reply.Bytes);
                return reply;
            }

            outbox.Add(outgoing, Steps.Add(Adopt, printer.Sessions.WhenAllStored()));
            return;
        }

        board?.Adopt(reply.Bytes);
        if (isRealTime)
            outbox.AddNow(outgoing);
        else
            outbox.Add(outgoing, recorder.Confirmation(runner.HasContent));
    }

    public CounterReading Counter(MaintenanceCounter counter) => printer.Device.Counter(counter);

    public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => printer.SymbolSizes.Of(symbol, areaWidthDots);

    private void Queue(CountStep step)
    {
        // Polls that a fault held until their till had gone are run for their settings alone.
        if (step.Confirms && runner.WasAnsweredWhileHeld)
            return;
        if (relay is { RealPrinterAnswers: true })
        {
            if (step.Expected is { } offlineReply)
                relay.ExpectQueued(offlineReply);

            // Only the real printer may count work as finished.
            if (!step.Confirms)
                _ = Steps.Add(() => Take(step), Task.CompletedTask);
            return;
        }

        var stored = step.Confirms
            ? Task.WhenAll(recorder.Confirmation(runner.HasRunContent), printer.Sessions.WhenClosedStored())
            : Task.CompletedTask;
        var taken = Steps.Add(() => Take(step), stored);
        if (step.Expected is { } reply && !runner.WasAnsweredWhileHeld)
            outbox.Add(new(reply, Asked: runner.Splitter!.RunPosition + 1), WhenTillTakes(reply, taken), () => taken.Result ?? reply);
    }

    private Reply? Take(CountStep step)
    {
        var reply = step.Take(State);
        if (step.IsNews)
            foreach (var session in printer.Sessions)
                session.Notifier.NoteCount(countedBy: this);
        return reply;
    }

    private Task WhenDue(Reply reply) =>
        WhenTillTakes(reply, reply.Confirms ? recorder.Confirmation(runner.HasRunContent) : Task.CompletedTask);

    private Task WhenTillTakes(Reply reply, Task stored)
    {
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
