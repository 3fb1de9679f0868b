namespace VirtualPrinter.Capture;

/// <summary>Tells a till what it has asked to hear of without polling.</summary>
internal sealed class Notifier(Replier replier, StreamRunner runner, HeldData held, Outbox outbox, bool hasRealPrinter)
{
    /// <summary>Our own state has changed. With a real printer behind us, only our errors are the till's concern.</summary>
    public void NoteOwnState(DeviceState before, DeviceState after)
    {
        if (!hasRealPrinter || before.Error != after.Error)
            Send(before, after);
    }

    /// <summary>Tells a till that asked for automatic status of a change.</summary>
    public void Send(DeviceState before, DeviceState after)
    {
        foreach (var notice in replier.Responder.Notices(before, after))
            outbox.AddNow(notice);
        outbox.Flush();
    }

    /// <summary>Work has been counted. A till with a job in hand is not told of another's, which it would take for its own.</summary>
    public void NoteCount(Replier countedBy)
    {
        if (countedBy == replier || runner.HasContent || !held.IsEmpty || !replier.Steps.IsEmpty)
            return;
        if (replier.Responder.NoticeOfCount(replier.State) is not { } notice)
            return;
        outbox.AddNow(notice);
        outbox.Flush();
    }
}
