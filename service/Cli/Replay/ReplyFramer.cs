namespace VirtualPrinter.Service;

/// <summary>One whole reply.</summary>
/// <param name="Offset">How many of the till's bytes had been sent when it came.</param>
/// <param name="Kind">How a host tells it from others.</param>
/// <param name="Bytes">The reply.</param>
internal sealed record Answer(int Offset, ReplyKind Kind, byte[] Bytes)
{
    /// <summary>Null if the conversation has no times.</summary>
    public TimeSpan? At { get; init; }

    public bool Says(Answer other) => Bytes.AsSpan().SequenceEqual(other.Bytes);
}

/// <summary>Gathers what a printer sends into whole replies, however it is cut into packets.</summary>
internal sealed class ReplyFramer(ILanguage language)
{
    /// <summary>Far above any real reply. What is no printer at all may never end one.</summary>
    private const int LongestReplyBytes = 64 << 10;

    private readonly IReplyReader reader = language.NewReplyReader();
    private readonly List<byte> begun = [];
    private ReplyKind begunKind;

    public List<Answer> Read(byte[] bytes, int offset)
    {
        List<Answer> whole = [];
        foreach (var next in bytes)
        {
            var kind = reader.Read(next);
            if (kind == ReplyKind.FlowControl)
            {
                whole.Add(new(offset, kind, [next]));
                continue;
            }

            if (kind != begunKind && begunKind != ReplyKind.Undecided)
                whole.AddRange(Flush(offset));
            begunKind = kind;
            begun.Add(next);
            if (reader.IsBetweenReplies || begun.Count == LongestReplyBytes)
                whole.AddRange(Flush(offset));
        }

        return whole;
    }

    /// <summary>The reply that has begun, if any, as far as it has come.</summary>
    public Answer[] Flush(int offset)
    {
        Answer[] rest = begun.Count == 0 ? [] : [new(offset, begunKind, [.. begun])];
        begun.Clear();
        return rest;
    }
}
