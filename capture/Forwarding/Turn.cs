namespace VirtualPrinter.Capture;

/// <summary>One till's bytes that reach the real printer with no other till's among them: a job, or polls between jobs.</summary>
internal sealed class Turn(ForwardLink link)
{
    public ForwardLink Link => link;

    /// <summary>What has not been written yet.</summary>
    public Queue<Piece> Pieces { get; } = new();

    /// <summary>Whether more may be added.</summary>
    public bool IsOpen { get; set; } = true;

    /// <summary>False while it holds only polls.</summary>
    public bool HasContent { get; set; }

    public bool HasBegun { get; set; }
}

/// <summary>The bytes of one read from a till.</summary>
/// <param name="From">Where they begin in the till's stream.</param>
/// <param name="Bytes">The bytes, unchanged.</param>
/// <param name="Queries">The queries that end in them.</param>
/// <param name="MayHideQueries">Whether the printer may answer something in them that is not among those.</param>
internal sealed record Piece(long From, byte[] Bytes, List<Query> Queries, bool MayHideQueries)
{
    private const int OverheadBytes = 128;

    public long To => From + Bytes.Length;

    /// <summary>Roughly the memory that it takes.</summary>
    public int Weight => Bytes.Length + OverheadBytes * (1 + Queries.Count);
}

/// <summary>A command that the real printer should answer.</summary>
/// <param name="offlineReply">What an offline printer says to it.</param>
/// <param name="isRealTime">Whether it is answered ahead of the printer's queue.</param>
/// <param name="isConfirmation">Whether its answer says that the job is printed, so that we never give one.</param>
internal sealed class Query(Reply offlineReply, bool isRealTime, bool isConfirmation)
{
    public Reply OfflineReply => offlineReply;

    /// <summary>Where it ends in the till's stream.</summary>
    public long End { get; set; }

    /// <summary>Whether the till has had our answer in place of the printer's.</summary>
    public bool IsAnswered { get; set; }

    public bool IsConfirmation => isConfirmation;

    public bool IsStatusPoll => isRealTime && (offlineReply.IsStatus || offlineReply.Bytes.Length == 1);

    /// <summary>Whether its one answer comes in order, after all the bytes before it have been read.</summary>
    public bool IsQueued => !isRealTime && !offlineReply.IsAutomatic;

    /// <summary>Whether the printer's own answer, should it come after ours, can be left out or does no harm.</summary>
    public bool MayBeAnsweredEarly => !IsQueued || offlineReply.Bytes.Length == 1;

    /// <summary>Whether it is answered in blocks that look like the answers to queued queries.</summary>
    public bool ConfusesAnswers(ILanguage language) =>
        !IsQueued && offlineReply is { IsStatus: false, Bytes.Length: > 1 } && language.KindOf(offlineReply.Bytes) != ReplyKind.Automatic;
}
