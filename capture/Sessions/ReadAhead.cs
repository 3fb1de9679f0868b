namespace VirtualPrinter.Capture;

/// <summary>
/// Reads through held bytes without acting on them. It tells print data from polls, finds the real-time commands that
/// stand between others, and gives the replies of models that answer while they have no paper.
/// </summary>
internal sealed class ReadAhead(JobSplitter splitter, Action<Reply> answer, Action<RealTimeRequest> answerAtOnce) : IPrinterHost
{
    private Interpreter? copy;
    private Effect effects;

    /// <summary>The end of the last whole command, in the connection's stream.</summary>
    public long Position { get; private set; }

    public bool HasContent => (effects & Effect.Content) != 0 || UnfinishedBytes > splitter.Printer.Profile.Language.PollBytes;

    /// <summary>Whether the till will be sent something once the bytes have run.</summary>
    public bool OwesReply { get; private set; }

    public DeviceState State => splitter.Printer.Host!.State;

    private long UnfinishedBytes => splitter.RunPosition + splitter.NotRun.Length - Position;

    public void Read()
    {
        if (copy is null || Position < splitter.RunPosition)
        {
            copy = splitter.Printer.Snapshot().Interpreter();
            copy.Host = this;
            Position = splitter.RunPosition;
        }

        var rest = splitter.NotRun[(int)(Position - splitter.RunPosition)..];
        while (!rest.IsEmpty && copy.TryFrame(rest, atEnd: false, out var command))
        {
            Position += command.Length;
            effects |= copy.Execute(command, rest[..command.Length], 0);
            rest = rest[command.Length..];
        }
    }

    public void Tell(HostRequest request)
    {
        if (request is AskAtOnce poll)
            answerAtOnce(poll.Request with { Overtakes = true });
        else if (request is Reply reply && splitter.Printer.Profile.Quirks.SimpleStatus && State.Offline)
            answer(reply);
        else
            OwesReply |= request.BringsReply;
    }

    public CounterReading Counter(MaintenanceCounter counter) => default;

    public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => default;
}
