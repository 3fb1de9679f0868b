namespace VirtualPrinter.Capture;

/// <summary>What a connection has sent that has not run.</summary>
internal enum Holding
{
    Nothing,

    /// <summary>Polls and settings, to which no reply is owed.</summary>
    Polls,

    /// <summary>Polls and settings, with a query that will be answered when they run.</summary>
    PollsOwedReply,

    /// <summary>Something that will be a job.</summary>
    PrintData,
}

/// <summary>One connection's bytes that wait for the printer to come online, or to catch up if it is paced.</summary>
internal sealed class HeldData(HoldQueue queue, Session session, Outbox outbox)
{
    private ReadAhead? ahead;
    private TaskCompletionSource? room;

    public int Bytes { get; private set; }

    public bool IsEmpty => Bytes == 0;

    public Holding State =>
        ahead switch
        {
            null => Holding.Nothing,
            { HasContent: true } => Holding.PrintData,
            { OwesReply: true } => Holding.PollsOwedReply,
            _ => Holding.Polls,
        };

    /// <summary>Whether the till will be sent something once the bytes have run.</summary>
    public bool OwesReply => ahead is { OwesReply: true };

    /// <summary>Queries before this point of the stream have had their answer.</summary>
    public long AnsweredThrough { get; private set; }

    /// <summary>Real-time commands before this point of the stream were answered as they overtook what is held.</summary>
    public long OvertakenThrough { get; private set; }

    /// <summary>Even a full printer takes a poll.</summary>
    public bool HasRoom => !queue.IsFull || Bytes <= Capacity.PollBytes;

    /// <summary>Holds all that the splitter has not run.</summary>
    public void Hold(JobSplitter splitter)
    {
        if (splitter.NotRun.IsEmpty)
        {
            Release();
            return;
        }

        var reader = ahead ??= new(splitter, AnswerNow, AnswerAtOnce);
        SetBytes(splitter.NotRun.Length);
        reader.Read();
    }

    public void Release()
    {
        ahead = null;
        SetBytes(0);
    }

    /// <summary>The queries that are held now will get no answer.</summary>
    public void Mute() => AnsweredThrough = ahead!.Position;

    /// <summary>Completes at the first <see cref="OfferRoom"/> that finds room.</summary>
    public Task WhenRoom() => (room ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void OfferRoom()
    {
        if (room is null || !HasRoom)
            return;
        room.SetResult();
        room = null;
    }

    private void AnswerNow(Reply reply)
    {
        Mute();
        outbox.AddNow(reply);
    }

    private void AnswerAtOnce(RealTimeRequest request)
    {
        if (ahead!.Position <= OvertakenThrough)
            return;
        OvertakenThrough = ahead.Position;
        session.AnswerAtOnce(request);
    }

    private void SetBytes(int bytes)
    {
        var before = Bytes;
        Bytes = bytes;
        if (bytes != before)
            queue.Change(session, before, bytes);
    }
}
