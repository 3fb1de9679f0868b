namespace VirtualPrinter.Capture;

/// <summary>
/// An unbroken stretch of one till's stream on one connection to the real printer. It turns what the printer does into
/// entries in that till's ledger. It is used under the forwarder's lock.
/// </summary>
internal sealed class Passage
{
    private readonly long from;

    /// <summary>Added to a count of the connection's bytes, gives a position in the till's stream.</summary>
    private readonly long offset;
    private long takenThrough;
    private long deliveredThrough;
    private long contentThrough;
    private long lastMoved = Now;
    private long lastContent = Now;
    private long owedSince = Now;

    public Passage(ForwardLink link, Downstream connection, long from)
    {
        Link = link;
        Connection = connection;
        Answers = new(link.Language, link.Relay, link.NewListener());
        this.from = from;
        offset = from - connection.Written;
        Through = takenThrough = deliveredThrough = contentThrough = from;
    }

    public ForwardLink Link { get; }

    public Downstream Connection { get; }

    public AnswerMatcher Answers { get; }

    public long Began { get; } = Now;

    /// <summary>How far in the till's stream it has been given bytes.</summary>
    public long Through { get; private set; }

    /// <summary>Whether the printer has been told that no more comes, and should close.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Whether the printer has gone on to a later connection, so that this one says nothing of its health.</summary>
    public bool IsOvertaken { get; set; }

    public bool WasHeard { get; private set; }

    public bool IsOver => Connection.Ended.IsCompleted;

    public bool IsTaken => takenThrough >= Through;

    public bool HasUnprovenContent => deliveredThrough < contentThrough;

    public bool AwaitsAnswer => Answers.AwaitsStatus || Answers.AwaitsQueued;

    /// <summary>How long the printer has had something to take, or a close to answer, and has not.</summary>
    public TimeSpan Still => TimeProvider.System.GetElapsedTime(lastMoved);

    public TimeSpan SinceContent => TimeProvider.System.GetElapsedTime(lastContent);

    /// <summary>How long the printer has owed an answer and has neither said anything nor been given more to print.</summary>
    public TimeSpan Silent => TimeProvider.System.GetElapsedTime(owedSince);

    private static long Now => TimeProvider.System.GetTimestamp();

    public void Add(Piece piece, bool isContent)
    {
        if (IsTaken)
            lastMoved = Now;
        if (!AwaitsAnswer || isContent)
            owedSince = Now;
        Answers.Expect(piece);
        Through = piece.To;
        if (!isContent)
            return;
        contentThrough = Through;
        lastContent = Now;
    }

    public void Hear(byte[] bytes)
    {
        WasHeard = true;
        owedSince = Now;
        Answers.Read(bytes);
    }

    public void Finish()
    {
        IsFinished = true;
        if (IsTaken)
            lastMoved = Now;
        Connection.FinishSending();
    }

    /// <summary>Looks at how far the bytes have come.</summary>
    public void Measure()
    {
        var taken = IsTaken ? Through : offset + Connection.Taken();
        if (taken > takenThrough)
        {
            takenThrough = taken;
            lastMoved = Now;
        }

        // No answer can be to a query that the printer has not had yet.
        var answered = Answers.AnsweredThrough <= takenThrough ? Answers.AnsweredThrough : from;
        var delivered = Math.Max(answered, offset + Connection.Delivered());
        if (delivered <= deliveredThrough)
            return;
        deliveredThrough = delivered;
        Link.Ledger.NoteDelivered(from, delivered);
    }

    /// <summary>Nothing more will be learnt.</summary>
    public void Conclude()
    {
        Measure();
        Link.Ledger.NoteLost(deliveredThrough, Through);
    }
}
