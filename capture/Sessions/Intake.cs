namespace VirtualPrinter.Capture;

/// <summary>Puts a till's bytes through the printer: real-time commands at once, and the rest in their turn.</summary>
internal sealed class Intake(Printer printer, StreamRunner runner, HeldData held, Replier replier, LiveTape tape, ForwardLink? link)
{
    /// <summary>Stops at each real-time command, so that it acts after the bytes before it however they were cut into reads.</summary>
    public void Run(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var length = replier.Responder.Scan(bytes, out var realTime);
            tape.Hear(bytes[..length], mayBeginJob: runner.Waiting == Waiting.BytesAfterCut || !held.IsEmpty);
            runner.Append(bytes[..length]);
            bytes = bytes[length..];
            RunCommands();
            if (realTime is not null)
                RunRealTime(realTime);
        }
    }

    public void RunCommands(bool evenOffline = false)
    {
        runner.Run(evenOffline);
        link?.WatchesStatus = replier.Responder.SendsUnasked;
    }

    private void RunRealTime(RealTimeRequest request)
    {
        var recovers = printer.Device.Sensors.Error == ErrorState.Cutter && request.Action != BufferAction.None;
        if (request.Action == BufferAction.Clear || (recovers && request.Action == BufferAction.RecoverAndClear))
            runner.Discard();
        if (recovers)
            printer.Device.Change(new(Error: ErrorState.None));
        replier.AnswerAtOnce(request);
    }
}
