namespace VirtualPrinter.Capture;

/// <summary>One till's bytes on their way to the real printer, cut into turns. It is used under the forwarder's lock.</summary>
/// <param name="forwarder">The real printer.</param>
/// <param name="relay">Takes its replies, and whether they are real-time status.</param>
/// <param name="answerInstead">Takes our own replies to queries that it cannot answer.</param>
internal sealed class ForwardLink(Forwarder forwarder, Action<byte[], bool> relay, Action<Reply> answerInstead)
{
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Query> queries = [];
    private int placedQueries;
    private bool mayHideQueries;
    private TaskCompletionSource? room;
    private Turn? turn;

    /// <summary>A job that has lost some bytes is not sent from the middle.</summary>
    private bool isDroppingJob;

    public DeliveryLedger Ledger { get; } = new();

    public ILanguage Language => forwarder.Language;

    public Action<byte[], bool> Relay => relay;

    /// <summary>The weight of its pieces that wait to be written.</summary>
    public long QueuedBytes { get; set; }

    /// <summary>How many bytes it has been given.</summary>
    public long Position { get; private set; }

    /// <summary>Whether its latest turn has come, or has been given up.</summary>
    public bool HasTurn => turn is { HasBegun: true };

    /// <summary>Whether more bytes would join its latest turn.</summary>
    public bool IsTurnOpen => turn is { IsOpen: true };

    public bool IsClosed { get; private set; }

    /// <summary>Whether the till expects the printer to report changes unasked, which needs the connection kept.</summary>
    public bool WatchesStatus { get; set; }

    /// <summary>Completes when the link is closed, all is delivered or given up, and the replies have come back.</summary>
    public Task Finished => finished.Task;

    public NewsListener NewListener() => new(Language, forwarder.Tell);

    /// <summary>The bytes about to be sent hold a query.</summary>
    public void Expect(Query query) => queries.Add(query);

    /// <summary>The commands have been read up to here, so the queries just expected end here.</summary>
    public void PlaceQueries(long end)
    {
        for (; placedQueries < queries.Count; placedQueries++)
            queries[placedQueries].End = end;
    }

    /// <summary>The bytes about to be sent may hold a query that we do not know of.</summary>
    public void ExpectUnknown() => mayHideQueries = true;

    public void Send(ReadOnlySpan<byte> bytes)
    {
        // A query that was held here while its bytes went on has been answered by now.
        var piece = new Piece(Position, bytes.ToArray(), queries.FindAll(query => !query.IsQueued || query.End > Position), mayHideQueries);
        Position = piece.To;
        queries.Clear();
        placedQueries = 0;
        mayHideQueries = false;

        if (isDroppingJob || !forwarder.Accepts)
        {
            EndTurn();
            turn = null;
            isDroppingJob = true;
            Drop(piece);
            return;
        }

        // Polls that are still waiting share their turn with what follows, or a long stall would pile up turns.
        if (turn is null or { IsOpen: false, HasContent: true } or { IsOpen: false, HasBegun: true })
            turn = forwarder.Queue.Begin(this);
        turn.IsOpen = true;
        forwarder.Queue.Add(turn, piece);
        if (forwarder.IsStalled)
            AnswerEarly(piece.Queries);
        forwarder.Wake();
    }

    /// <summary>Between jobs, another till may have its turn.</summary>
    public void SetBetweenJobs(bool between)
    {
        if (!between)
        {
            NoteContent();
            return;
        }

        isDroppingJob = false;
        EndTurn();
    }

    /// <summary>What was last sent is more than polls.</summary>
    public void NoteContent()
    {
        if (turn is { IsOpen: true })
            turn.HasContent = true;
    }

    /// <summary>A slow printer pushes back on the till. A stalled one does not, so that capture goes on.</summary>
    public Task WhenRoom() => HasRoom ? Task.CompletedTask : (room ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Close()
    {
        IsClosed = true;
        EndTurn();

        // A till may poll on thousands of connections during a stall, and all have had their answer.
        if (forwarder.IsStalled && turn is { HasContent: false, HasBegun: false } && forwarder.Queue.Next != turn)
            Abandon(turn);
        forwarder.Wake();
    }

    /// <summary>Gives up what is left of a turn, and the rest of its job.</summary>
    public void Abandon(Turn lost)
    {
        isDroppingJob |= lost.IsOpen;
        lost.IsOpen = false;
        lost.HasBegun = true;
        foreach (var piece in forwarder.Queue.Remove(lost))
            Drop(piece);
    }

    /// <summary>Gives up its latest turn, unless that has begun.</summary>
    public void GiveUpWaiting()
    {
        if (turn is { HasBegun: false })
            Abandon(turn);
    }

    /// <summary>Answers as an offline printer would, which gives no confirmation.</summary>
    public void AnswerInstead(IEnumerable<Query> unanswered)
    {
        foreach (var query in unanswered.Where(query => !query.IsAnswered && !query.IsConfirmation))
        {
            query.IsAnswered = true;
            answerInstead(query.OfflineReply);
        }
    }

    /// <summary>Answers for a stalled printer, which may yet answer too.</summary>
    public void AnswerEarly(IEnumerable<Query> unanswered) => AnswerInstead(unanswered.Where(query => query.MayBeAnsweredEarly));

    public void OfferRoom()
    {
        if (room is null || !HasRoom)
            return;
        room.SetResult();
        room = null;
    }

    public void Finish() => finished.TrySetResult();

    private bool HasRoom =>
        forwarder.IsStalled
        || QueuedBytes <= Capacity.PollBytes
        || (QueuedBytes <= Capacity.HeldBytes && !forwarder.Queue.IsFull);

    private void EndTurn()
    {
        if (turn is not { IsOpen: true })
            return;
        turn.IsOpen = false;
        forwarder.Wake();
    }

    private void Drop(Piece piece)
    {
        Ledger.NoteLost(piece.From, piece.To);
        AnswerInstead(piece.Queries);
    }
}
