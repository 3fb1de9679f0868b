namespace VirtualPrinter.Capture;

/// <summary>Picks what the real printer says of its own state out of one connection's replies.</summary>
internal sealed class NewsListener(ILanguage language, Action<StatusNews> tell)
{
    private readonly List<byte> automatic = [];

    /// <summary>From the answers since no poll was last waiting.</summary>
    private StatusNews unconfirmed;

    public void HearWhole(byte[] reply) => tell(language.NewsIn(reply, topic: null));

    public void HearAutomatic(byte next, bool isFirst, bool isLast)
    {
        // No status is so long, and a printer that sends noise must not fill the list.
        const int LongestBytes = 64;
        if (isFirst || automatic.Count == LongestBytes)
            automatic.Clear();
        automatic.Add(next);
        if (isLast)
            HearWhole([.. automatic]);
    }

    /// <summary>
    /// A byte of status does not say what it answers, and some printers pass over the polls that they do not know. So answers
    /// are believed only once there is one for every poll.
    /// </summary>
    public void HearAnswer(byte status, Query poll, bool isLastPoll)
    {
        unconfirmed = unconfirmed.Then(language.NewsIn([status], poll.OfflineReply.Topic));
        if (!isLastPoll)
            return;
        tell(unconfirmed);
        unconfirmed = default;
    }
}
