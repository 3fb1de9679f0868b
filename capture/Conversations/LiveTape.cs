namespace VirtualPrinter.Capture;

/// <summary>A reply on its way to the till.</summary>
/// <param name="Reply">What is said.</param>
/// <param name="IsRealPrinters">Whether we only pass it on.</param>
/// <param name="Asked">A place in the query, counted from 1 in the connection's stream; null for the newest byte.</param>
internal readonly record struct Outgoing(Reply Reply, bool IsRealPrinters = false, long? Asked = null);

/// <summary>A session's <see cref="Tape"/>. It has its own lock: a reply that waited for the disk goes from another thread.</summary>
internal sealed class LiveTape(TimeProvider clock)
{
    private readonly Lock gate = new();
    private readonly Tape tape = new();
    private readonly long began = clock.GetTimestamp();

    /// <summary>The newest of the replies that wait in the outbox: those that no job has taken as due.</summary>
    private readonly Queue<Outgoing> waiting = new();
    private int takenAsDue;
    private bool tillHears = true;

    private TimeSpan Now => clock.GetElapsedTime(began);

    public void Hear(ReadOnlySpan<byte> bytes, bool mayBeginJob)
    {
        lock (gate)
            tape.Hear(bytes, Now, mayBeginJob);
    }

    /// <summary>From now on no reply reaches the till, so none is recorded.</summary>
    public void StopReplies()
    {
        lock (gate)
            tillHears = false;
    }

    public void NoteSent(Outgoing reply)
    {
        lock (gate)
            Say(reply, reply.IsRealPrinters ? StepKind.Real : StepKind.Out);
    }

    public void NoteWaiting(Outgoing reply)
    {
        lock (gate)
            waiting.Enqueue(reply with { Asked = reply.Asked ?? tape.Received });
    }

    /// <summary>The oldest waiting reply has been sent or given up.</summary>
    /// <param name="sent">What went out, if anything did.</param>
    public void NoteReleased(Reply? sent)
    {
        lock (gate)
        {
            if (takenAsDue > 0)
            {
                takenAsDue--;
                return;
            }

            var reply = waiting.Dequeue();
            if (sent is not null)
                NoteSent(reply with { Reply = sent });
        }
    }

    /// <inheritdoc cref="Tape.PassOver"/>
    public void PassOver(long position)
    {
        lock (gate)
            tape.PassOver(position);
    }

    /// <summary>The part of a job that has just ended, timed from the job's own time.</summary>
    public JobConversation Take(SplitJob job, DateTime jobTime)
    {
        lock (gate)
        {
            while (waiting.TryPeek(out var due) && due.Asked <= job.StreamEnd)
            {
                waiting.Dequeue();
                takenAsDue++;
                Say(due, due.IsRealPrinters ? StepKind.RealDue : StepKind.Due);
            }

            return tape.Take(job).TimedFrom(Now - (clock.GetUtcNow().UtcDateTime - jobTime));
        }
    }

    private void Say(Outgoing outgoing, StepKind kind)
    {
        if (!tillHears)
            return;
        var meaning = outgoing.IsRealPrinters ? "" : outgoing.Reply.Meaning;
        tape.Say(new(kind, Now, 0, outgoing.Reply.Bytes) { Meaning = meaning }, outgoing.Asked ?? tape.Received);
    }
}
