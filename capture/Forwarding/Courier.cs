namespace VirtualPrinter.Capture;

/// <summary>
/// Carries the queue's turns to the real printer, and decides when a connection to it opens and ends. It never waits:
/// <see cref="Advance"/> does what can be done now, under the forwarder's lock.
/// </summary>
internal sealed class Courier(Forwarder forwarder, Dialer dialer)
{
    private const int MostUnclosed = 256;

    /// <summary>How long a till that stays connected must pause before the printer is asked, by a half-close, to prove its jobs.</summary>
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StatusTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PrintTime = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan TcpLastWords = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan SerialLastWords = TimeSpan.FromMilliseconds(100);

    /// <summary>Connections that the printer has acknowledged and not closed. They stay open, since it may still be reading.</summary>
    private readonly List<Passage> unclosed = [];
    private Task<Downstream?>? opening;
    private Task work = Task.CompletedTask;
    private Downstream? serialLine;
    private Passage? current;
    private long lastHeard;

    /// <summary>Whether the printer serves new connections and leaves old ones open, so that an open one is no sign of a stall.</summary>
    private bool neverCloses;

    /// <summary>Whether the last attempt to connect failed while the printer was busy with an earlier connection.</summary>
    private bool isRetrying;
    private bool wasBusyAtOpening;

    public bool IsIdle => current is null && opening is null && unclosed.Count == 0 && forwarder.Queue.Next is null;

    public bool IsStalled
    {
        get
        {
            if (current is { IsTaken: false } && current.Still >= forwarder.StallTime)
                return true;
            return TimeProvider.System.GetElapsedTime(lastHeard) >= forwarder.StallTime
                && unclosed.Exists(passage => ShouldClose(passage) && passage.Still >= forwarder.StallTime);
        }
    }

    /// <summary>The passages that the printer may still answer on.</summary>
    public IEnumerable<Passage> Passages => current is null ? unclosed : unclosed.Append(current);

    /// <summary>Whether it has anything left to write or to wait for on a link's behalf, late closes apart.</summary>
    public bool IsServing(ForwardLink link) => current?.Link == link;

    public void Advance()
    {
        foreach (var passage in unclosed.FindAll(passage => passage.IsOver))
        {
            unclosed.Remove(passage);
            End(passage);
        }

        while (Step()) { }
        if (current is null && opening is null && work.IsCompleted)
            dialer.ProbeIfDue();
    }

    /// <summary>Gives up every connection, with what is known by now.</summary>
    public void Stop()
    {
        foreach (var passage in Passages)
        {
            passage.Conclude();
            passage.Connection.Dispose();
        }

        serialLine?.Dispose();
        opening?.ContinueWith(opened => opened.Result?.Dispose(), TaskScheduler.Default);
    }

    /// <returns>Whether there may be more to do at once.</returns>
    private bool Step()
    {
        current?.Measure();
        if (current is { IsOver: true })
        {
            EndCurrent();
            return true;
        }

        if (!work.IsCompleted)
            return false;
        if (current is { IsFinished: true })
            return TryLeave(current);

        var turn = forwarder.Queue.Next;
        if (turn is { IsOpen: false, Pieces.Count: 0 })
        {
            forwarder.Queue.Remove(turn);
            return true;
        }

        if (current is null)
            return TryBegin(turn);
        if (turn is null ? IsDueToFinish(current) : !Continues(turn, current))
        {
            current.Finish();
            return true;
        }

        if (turn is not { Pieces.Count: > 0 })
            return false;
        var piece = forwarder.Queue.Take(turn);
        turn.HasBegun = true;
        current.Add(piece, turn.HasContent);
        WaitFor(current.Connection.Write(piece.Bytes));
        return true;
    }

    private static bool Continues(Turn turn, Passage passage) =>
        turn.Link == passage.Link && (!turn.Pieces.TryPeek(out var piece) || piece.From == passage.Through);

    private bool ShouldClose(Passage passage) => !neverCloses && !passage.IsOvertaken;

    private void WaitFor(Task task)
    {
        work = task;
        if (!task.IsCompleted)
            WakeAfter(task);
    }

    private void WakeAfter(Task task) => task.ContinueWith(_ => forwarder.Wake(), TaskScheduler.Default);

    private bool TryBegin(Turn? turn)
    {
        if (serialLine is { Ended.IsCompleted: true })
        {
            serialLine.Dispose();
            serialLine = null;
        }

        if (serialLine is null && opening is null)
        {
            if (turn is null)
                return false;
            wasBusyAtOpening = unclosed.Exists(ShouldClose);
            var evenIfSilent = isRetrying;
            opening = Task.Run(() => dialer.Open(evenIfSilent));
            WaitFor(opening);
            return true;
        }

        var connection = serialLine ?? opening!.Result;
        opening = null;
        if (connection is SerialDownstream)
            serialLine = connection;
        if (turn is null)
        {
            if (connection != serialLine)
                connection?.Dispose();
            return false;
        }

        // Many printers take one connection at a time, or few, so one that is busy is not given up.
        isRetrying = connection is null && wasBusyAtOpening;
        if (connection is not null)
            Begin(turn, connection);
        else if (isRetrying)
            WaitFor(Task.Delay(Dialer.ProbeEvery));
        else
            turn.Link.Abandon(turn);
        return true;
    }

    private void Begin(Turn turn, Downstream connection)
    {
        var passage = new Passage(turn.Link, connection, turn.Pieces.Peek().From);
        current = passage;
        connection.OnReply = bytes =>
        {
            lock (forwarder.Gate)
            {
                NoteLife(passage);
                passage.Hear(bytes);
                if (unclosed.Contains(passage))
                    passage.Measure();
            }

            forwarder.Wake();
        };
        if (connection != serialLine)
            WakeAfter(connection.Ended);
    }

    /// <summary>Whether, with no turn waiting, the time has come to tell the printer that no more comes.</summary>
    private bool IsDueToFinish(Passage passage)
    {
        if (passage.Link.IsClosed || forwarder.IsStopping)
            return true;

        // Some printers drop the answers that they owe when the connection is half-closed.
        var isPatient = passage.Answers.AwaitsQueued || passage.Link.WatchesStatus;
        if (passage.AwaitsAnswer && passage.Silent >= (isPatient ? forwarder.StallTime : StatusTime))
            return true;
        if (!passage.HasUnprovenContent || passage.Link.WatchesStatus || passage.Answers.AwaitsStatus || serialLine is not null)
            return false;
        return passage.SinceContent >= (passage.Answers.AwaitsQueued ? PrintTime : QuietTime);
    }

    /// <summary>Moves on from a finished passage that the printer has not closed, once it has taken all of it.</summary>
    private bool TryLeave(Passage passage)
    {
        if (!passage.IsTaken)
            return false;
        if (serialLine is not null)
        {
            // On a serial line only the replies tell when the printer has done.
            var owedFor = passage.Answers.AwaitsQueued ? forwarder.StallTime : StatusTime;
            if (passage.Still < (passage.AwaitsAnswer ? owedFor : SerialLastWords))
                return false;
            passage.Conclude();
            current = null;
            return true;
        }

        var owesNothing = passage.WasHeard && !passage.HasUnprovenContent && !passage.AwaitsAnswer;
        var isBrief = owesNothing || forwarder.IsStalled || (neverCloses && !passage.AwaitsAnswer);
        if (passage.Still < (isBrief ? TcpLastWords : forwarder.StallTime))
            return false;
        current = null;
        if (owesNothing || (!passage.HasUnprovenContent && unclosed.Exists(ShouldClose)))
            Release(passage);
        else
            unclosed.Add(passage);

        // Of those that may still close, the newest goes: a printer that comes back reads the oldest first.
        if (unclosed.Count > MostUnclosed)
        {
            var spare = unclosed.Find(old => !ShouldClose(old)) ?? passage;
            unclosed.Remove(spare);
            Release(spare);
        }

        return true;
    }

    private void EndCurrent()
    {
        var passage = current!;
        current = null;
        End(passage);
        var isLoss = passage.HasUnprovenContent;
        if (forwarder.Queue.Next is { HasBegun: true } turn)
        {
            isLoss |= turn.Pieces.Count > 0;
            turn.Link.Abandon(turn);
        }

        if (isLoss)
            dialer.Report($"The connection to {forwarder.Address} was lost.");
    }

    private void End(Passage passage)
    {
        Release(passage);
        if (passage.Connection.Ended.Result)
        {
            NoteLife(passage);
            neverCloses = false;
        }
        else
            passage.Link.AnswerInstead(passage.Answers.Unanswered);
    }

    private static void Release(Passage passage)
    {
        passage.Conclude();
        passage.Connection.Dispose();
    }

    /// <summary>The printer has replied or closed.</summary>
    private void NoteLife(Passage passage)
    {
        lastHeard = TimeProvider.System.GetTimestamp();
        foreach (var older in unclosed.Where(other => other.Began < passage.Began && !other.IsOvertaken))
        {
            older.IsOvertaken = true;
            neverCloses = true;
        }
    }
}
