namespace VirtualPrinter.Printing;

internal enum ReplyKind
{
    /// <summary>An answer to a real-time status poll.</summary>
    RealTime,

    /// <summary>Automatic status, which nothing asked for.</summary>
    Automatic,

    /// <summary>XON or XOFF, which may cut into another reply.</summary>
    FlowControl,

    /// <summary>An answer to a query that waited its turn.</summary>
    Queued,

    /// <summary>Any byte but the last of a reply whose kind only its end tells. As a whole reply's kind: it broke off.</summary>
    Undecided,
}

/// <summary>Follows what a printer sends, a byte at a time.</summary>
internal interface IReplyReader
{
    bool IsBetweenReplies { get; }

    /// <summary>The kind of reply that the next byte belongs to.</summary>
    ReplyKind Read(byte next);
}

internal static class Replies
{
    public static ReplyKind KindOf(this ILanguage language, byte[] reply) =>
        reply.Select(language.NewReplyReader().Read).FirstOrDefault(kind => kind != ReplyKind.Undecided, ReplyKind.Undecided);

    /// <summary>Splits what a printer sent back into its replies. The last may be incomplete.</summary>
    public static IEnumerable<byte[]> Split(this ILanguage language, byte[] replies)
    {
        var reader = language.NewReplyReader();
        var start = 0;
        for (var end = 1; end <= replies.Length; end++)
        {
            reader.Read(replies[end - 1]);
            if (!reader.IsBetweenReplies && end < replies.Length)
                continue;
            yield return replies[start..end];
            start = end;
        }
    }
}
