namespace VirtualPrinter.Capture;

/// <summary>A session's dealings with the real printer behind ours: the till's bytes go there, and its replies come back.</summary>
internal sealed class Relay
{
    private const int MostRepliesDescribed = 4;

    private readonly Printer printer;
    private readonly Forwarder forwarder;
    private readonly ILanguage language;
    private readonly Outbox outbox;
    private readonly Action<Reply, bool> passOn;

    /// <param name="passOn">Takes, under the printer's lock, a real reply and whether it is real-time status.</param>
    public Relay(Printer printer, Forwarder forwarder, Outbox outbox, Action<Reply, bool> passOn)
    {
        this.printer = printer;
        this.forwarder = forwarder;
        language = printer.Profile.Language;
        this.outbox = outbox;
        this.passOn = passOn;
        Link = forwarder.Link(Hear, AnswerInstead);
    }

    public ForwardLink Link { get; }

    /// <summary>While we cannot store we answer ourselves, so that the till hears that its printer is offline.</summary>
    public bool RealPrinterAnswers => printer.Archive.Writer.Fault is null;

    /// <param name="bytes">One read from the till.</param>
    /// <param name="wereRun">Whether we have run them, and so know the queries among them.</param>
    public void Send(ReadOnlySpan<byte> bytes, bool wereRun)
    {
        if (!wereRun || !RealPrinterAnswers)
            Link.ExpectUnknown();
        Link.Send(bytes);
    }

    public void ExpectRealTime(Reply offlineReply) => Link.Expect(new(offlineReply, isRealTime: true, isConfirmation: false));

    /// <summary>A model with simple status has no other way to say that it is offline, so its query may be answered for it.</summary>
    public void ExpectQueued(Reply offlineReply) =>
        Link.Expect(new(offlineReply, isRealTime: false, isConfirmation: offlineReply.Confirms && !printer.Profile.Quirks.SimpleStatus));

    /// <summary>Completes when the real printer has done with a closed link or has stalled, and the archive says which.</summary>
    public async Task Finish()
    {
        await forwarder.FinishedOrStalled(Link);
        await printer.Marks.Cleared;
    }

    private void Hear(byte[] bytes, bool isRealTime)
    {
        lock (printer.Gate)
        {
            if (isRealTime && !RealPrinterAnswers)
                return;
            var meanings = language.Split(bytes).Take(MostRepliesDescribed).Select(language.Describe);
            passOn(new(bytes, $"From the real printer: {string.Join("; ", meanings)}"), isRealTime);
        }

        outbox.Flush();
    }

    private void AnswerInstead(Reply reply)
    {
        outbox.AddNow(reply with { Meaning = $"{reply.Meaning} (the real printer is offline)" });
        outbox.Flush();
    }
}
