namespace VirtualPrinter.Capture;

/// <summary>
/// Reads ahead through bytes that an offline printer has not run, without acting on them. It tells print data from
/// polls, and gives the replies of models that answer while they have no paper.
/// </summary>
internal sealed class HeldData(JobSplitter splitter, IPrinterHost real, Action<Reply> answer) : IPrinterHost
{
    private Interpreter? ahead;
    private long position;
    private Effect effects;

    public bool HasContent =>
        (effects & Effect.Content) != 0 || (ahead is not null && splitter.RunPosition + splitter.NotRun.Length - position > 3);

    /// <summary>Whether the till will be sent something once the bytes have run.</summary>
    public bool OwesReply { get; private set; }

    /// <summary>Queries before this point of the stream have had their answer.</summary>
    public long AnsweredThrough { get; private set; }

    public DeviceState State => real.State;

    public void Read()
    {
        if (ahead is null || position < splitter.RunPosition)
        {
            ahead = splitter.Printer.Snapshot().Interpreter();
            ahead.Host = this;
            position = splitter.RunPosition;
        }

        for (
            var rest = splitter.NotRun[(int)(position - splitter.RunPosition)..];
            !rest.IsEmpty && ahead.TryFrame(rest, atEnd: false, out var command);
            rest = rest[command.Length..]
        )
        {
            position += command.Length;
            effects |= ahead.Execute(command, rest[..command.Length], 0);
        }
    }

    public void Mute() => AnsweredThrough = position;

    public void Forget() => (ahead, effects, OwesReply) = (null, Effect.None, false);

    public void Tell(HostRequest request)
    {
        if (request is Reply reply && ahead!.Profile.Quirks.SimpleStatus && State.Offline)
        {
            AnsweredThrough = position;
            answer(reply);
        }
        else
            OwesReply |= request is Reply or ReplyInParts;
    }

    public long Counter(int number) => 0;

    public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => default;
}
