namespace VirtualPrinter.Capture;

/// <summary>Pairs what the real printer sends with the queries that were written to it, and passes it on to the till.</summary>
/// <param name="language">The real printer's.</param>
/// <param name="relay">Takes replies, and whether they are real-time status.</param>
/// <param name="news">Hears the status among them.</param>
internal sealed class AnswerMatcher(ILanguage language, Action<byte[], bool> relay, NewsListener? news = null)
{
    private readonly Queue<Query> polls = new();
    private readonly Queue<Query> queued = new();
    private readonly IReplyReader reader = language.NewReplyReader();

    /// <summary>The beginning of a reply whose kind is not known yet.</summary>
    private readonly List<byte> undecided = [];

    /// <summary>False once the printer may answer more than we have counted. If it answers less, we only prove less.</summary>
    private bool isInStep = true;

    /// <summary>The end of the last queued query that the printer is known to have answered.</summary>
    public long AnsweredThrough { get; private set; }

    public bool AwaitsStatus => polls.Count > 0;

    public bool AwaitsQueued => queued.Count > 0;

    public IEnumerable<Query> Unanswered => polls.Concat(queued);

    public void Expect(Piece piece)
    {
        if (piece.MayHideQueries || piece.Queries.Exists(query => query.ConfusesAnswers(language)))
            isInStep = false;
        foreach (var query in piece.Queries)
        {
            if (query.IsStatusPoll)
                polls.Enqueue(query);
            else if (query.IsQueued)
                queued.Enqueue(query);
        }
    }

    public void Read(byte[] bytes)
    {
        List<byte> ordinary = [];
        void PassOn()
        {
            if (ordinary.Count > 0)
                relay([.. ordinary], false);
            ordinary.Clear();
        }

        foreach (var next in bytes)
        {
            // Only as much status skips the wait for our disk as was asked for: a clone's other replies can look like it.
            var beginsReply = reader.IsBetweenReplies;
            var kind = reader.Read(next);
            if (kind == ReplyKind.Undecided || (undecided.Count > 0 && kind != ReplyKind.FlowControl))
            {
                PassOn();
                Gather(next, kind);
                continue;
            }

            if (kind == ReplyKind.Automatic)
                news?.HearAutomatic(next, isFirst: beginsReply, isLast: reader.IsBetweenReplies);
            if (kind == ReplyKind.RealTime && polls.TryDequeue(out var poll))
            {
                news?.HearAnswer(next, poll, isLastPoll: !AwaitsStatus);
                PassOn();
                if (!poll.IsAnswered)
                    relay([next], true);
                continue;
            }

            var endsAnswer = kind is ReplyKind.Queued or ReplyKind.RealTime && reader.IsBetweenReplies;
            var query = endsAnswer ? Match(kind, isOneByte: beginsReply) : null;
            if (query is not { IsAnswered: true } || !beginsReply)
                ordinary.Add(next);
        }

        PassOn();
    }

    /// <summary>Passes a reply on whole once its kind is known. Status that no poll asked for is automatic, and answers nothing.</summary>
    private void Gather(byte next, ReplyKind kind)
    {
        undecided.Add(next);
        if (kind == ReplyKind.Undecided)
            return;
        byte[] reply = [.. undecided];
        undecided.Clear();
        news?.HearWhole(reply);
        Query? query = null;
        if (kind == ReplyKind.Queued)
            query = Match(kind, isOneByte: false);
        else if (kind == ReplyKind.RealTime)
            polls.TryDequeue(out query);
        if (query is not { IsAnswered: true })
            relay(reply, query is { IsStatusPoll: true });
    }

    private Query? Match(ReplyKind kind, bool isOneByte)
    {
        if (!queued.TryDequeue(out var query))
        {
            isInStep = false;
            return null;
        }

        // A status that nothing asked for, or a clone's odd answer to a poll, must not pass for this query's answer.
        var fits = kind == ReplyKind.Queued && isOneByte == (query.OfflineReply.Bytes.Length == 1);
        if (isInStep && fits && !AwaitsStatus)
            AnsweredThrough = query.End;
        return query;
    }
}
