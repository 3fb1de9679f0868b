namespace VirtualPrinter.Service;

/// <summary>A stretch of the till's bytes, and the replies that are due once it is sent.</summary>
internal sealed record Round(int End, IReadOnlyList<Question> Questions, IReadOnlyList<RecordedReply> Expected)
{
    /// <summary>XON and XOFF depend on the line's speed and not on the stream, so none is expected.</summary>
    public static IEnumerable<Round> AllOf(Script script)
    {
        var questions = new Queue<Question>(script.Questions);
        var due = script.Replies.Where(reply => reply.Answer.Kind != ReplyKind.FlowControl).ToLookup(reply => reply.DueAt);
        foreach (var end in due.Select(group => group.Key).Append(script.Sent.Length).Distinct().Order())
        {
            List<Question> asked = [];
            while (questions.TryPeek(out var next) && next.End <= end)
                asked.Add(questions.Dequeue());
            yield return new(end, asked, [.. due[end]]);
        }
    }
}

/// <summary>A reply that is not as recorded. It is missing if <paramref name="Now"/> is null, and extra if the other is.</summary>
internal sealed record Difference(Round Round, RecordedReply? Recorded, Answer? Now)
{
    /// <summary>The questions that it may concern.</summary>
    public IReadOnlyList<Question> Questions
    {
        get
        {
            if (Recorded?.Question is { } known)
                return [known];
            var kind = (Recorded?.Answer ?? Now!).Kind;
            return [.. Round.Questions.Where(question => question.Kind == kind).Except(Round.Expected.Select(reply => reply.Question!))];
        }
    }
}

/// <summary>Holds replies against the recorded ones a round at a time, so that one too few or too many shifts no other.</summary>
internal sealed class ReplyComparison
{
    public List<Difference> Differences { get; } = [];

    /// <summary>How many recorded replies came again as they were.</summary>
    public int Same { get; private set; }

    /// <summary>The round's replies that are still to come. One that no question in it asks for may have come already.</summary>
    public List<RecordedReply> Open(Round round)
    {
        List<RecordedReply> awaited = [];
        foreach (var reply in round.Expected)
        {
            var mayBeEarly = !round.Questions.Any(question => question.Kind == reply.Answer.Kind);
            if (!mayBeEarly || !Withdraw(extra => extra.Recorded is null && extra.Now!.Says(reply.Answer)))
                awaited.Add(reply);
        }

        return awaited;
    }

    public void Close(Round round, List<RecordedReply> awaited, List<Answer> heard)
    {
        List<RecordedReply> unmatched = [];
        List<Answer> left = [.. heard];
        foreach (var reply in awaited)
        {
            if (Take(left, reply.Answer.Says) is null)
                unmatched.Add(reply);
            else
                Same++;
        }

        // A reply that came too late for its round is no difference if it was as late in the recording.
        left.RemoveAll(late =>
            Withdraw(missing => missing is { Now: null, Recorded.Answer: var then } && then.Says(late) && then.Offset >= late.Offset)
        );

        // The earlier replies of a kind belong to earlier questions, so the awaited ones are the last.
        List<Difference> found = [];
        left.Reverse();
        unmatched.Reverse();
        foreach (var reply in unmatched)
            found.Add(new(round, reply, Take(left, answer => answer.Kind == reply.Answer.Kind)));
        found.AddRange(left.Select(extra => new Difference(round, null, extra)));
        found.Reverse();
        Differences.AddRange(found);
    }

    private static Answer? Take(List<Answer> answers, Predicate<Answer> fits)
    {
        var at = answers.FindIndex(fits);
        if (at < 0)
            return null;
        var taken = answers[at];
        answers.RemoveAt(at);
        return taken;
    }

    private bool Withdraw(Predicate<Difference> isExplained)
    {
        var at = Differences.FindLastIndex(isExplained);
        if (at < 0)
            return false;
        Differences.RemoveAt(at);
        Same++;
        return true;
    }
}
