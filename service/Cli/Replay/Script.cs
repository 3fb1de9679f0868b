namespace VirtualPrinter.Service;

/// <summary>A reply in a recording.</summary>
internal sealed class RecordedReply(Answer answer)
{
    public Answer Answer => answer;

    /// <summary>What it answers; null if nothing asked for it, or the recording leaves a choice.</summary>
    public Question? Question { get; set; }

    /// <summary>How many bytes a replay sends before it waits for this reply.</summary>
    public int DueAt => Question?.End ?? answer.Offset;
}

/// <summary>A conversation, with its replies made whole and paired with the questions that they answer.</summary>
internal sealed class Script
{
    public Script(Conversation conversation, Profile model)
    {
        Sent = conversation.Sent();
        Questions = Question.AllIn(Sent, model);
        var framer = new ReplyFramer(model.Language);
        var offset = 0;
        TimeSpan? before = null;
        foreach (var exchange in conversation.Exchanges)
        {
            if (exchange.Direction == Direction.Out)
                Replies.AddRange(framer.Read(exchange.Bytes, offset).Select(answer => new RecordedReply(answer with { At = exchange.At })));
            else
            {
                if (exchange.At - before is { Ticks: > 0 } pause)
                    Pauses[offset] = pause;
                offset += exchange.Bytes.Length;
            }

            before = exchange.At ?? before;
        }

        Replies.AddRange(framer.Flush(offset).Select(answer => new RecordedReply(answer with { At = before })));
        foreach (var kind in Enum.GetValues<ReplyKind>())
            Pair(kind);
    }

    public byte[] Sent { get; }

    public List<Question> Questions { get; }

    public List<RecordedReply> Replies { get; } = [];

    /// <summary>How long the line was quiet before the till sent the byte at each offset.</summary>
    public Dictionary<int, TimeSpan> Pauses { get; } = [];

    /// <summary>
    /// Replies of one kind come in the order of their questions, so they pair off whenever there have been as many of one as
    /// of the other. Once a question has gone unanswered, a reply is paired only if just one was asked since the last reply.
    /// </summary>
    private void Pair(ReplyKind kind)
    {
        var coming = new Queue<Question>(Questions.Where(question => question.Kind == kind));
        List<Question> asked = [];
        List<RecordedReply> given = [];
        foreach (var reply in Replies.Where(reply => reply.Answer.Kind == kind))
        {
            var askedBefore = asked.Count;
            while (coming.TryPeek(out var next) && next.End <= reply.Answer.Offset)
                asked.Add(coming.Dequeue());
            if (asked.Count == 0)
                continue;
            if (asked.Count == askedBefore + 1)
                reply.Question = asked[^1];
            given.Add(reply);
            if (given.Count < asked.Count)
                continue;
            foreach (var (answered, question) in given.Zip(asked))
                answered.Question = question;
            asked.Clear();
            given.Clear();
        }
    }
}
