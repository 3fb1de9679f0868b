namespace VirtualPrinter.Capture;

/// <summary>A step, with what is needed to find its job.</summary>
/// <param name="Step">What was said.</param>
/// <param name="Position">In the connection's stream: where the till's bytes end, or a place in what a reply answers.</param>
internal sealed record PlacedStep(Step Step, long Position)
{
    /// <summary>For bytes of the till: when the last read among them came, and where in the stream that read began.</summary>
    public (TimeSpan? At, long Start) LastRead { get; init; }

    /// <summary>For a folded reply: the steps of one round.</summary>
    public Step[]? Round { get; init; }

    public long Start => Position - Step.Length;
}

/// <summary>Steps in order, with a round of polls and replies that comes again and again folded into two steps.</summary>
internal sealed class StepList
{
    /// <summary>Fewer rounds than this each keep their own times.</summary>
    private const int FewestRounds = 8;
    private const int LongestRound = 12;

    public List<PlacedStep> Items { get; } = [];

    public void Add(PlacedStep item)
    {
        Items.Add(item);
        if (item.Step is not { IsReply: true, Repeats: 1 })
            return;
        for (var length = 2; length <= Math.Min(LongestRound, Items.Count); length++)
        {
            if (ExtendFold(length) || BeginFold(length))
                return;
        }
    }

    private static bool AreAlike(Step first, Step second) =>
        first.Kind == second.Kind
        && first.Repeats == 1
        && second.Repeats == 1
        && first.Bytes.Length > 0
        && first.Bytes.AsSpan().SequenceEqual(second.Bytes)
        && first.Meaning == second.Meaning;

    /// <summary>Counts the last steps as one more round, if they follow a fold of such rounds.</summary>
    private bool ExtendFold(int length)
    {
        var first = Items.Count - length;
        if (first < 2 || Items[first - 1] is not { Round: { } round } replies || round.Length != length)
            return false;
        for (var index = 0; index < length; index++)
        {
            if (!AreAlike(round[index], Items[first + index].Step))
                return false;
        }

        var polls = Items[first - 2];
        var repeats = replies.Step.Repeats + 1;
        var added = polls.Step.Bytes.Length;
        var last = Items[^1];
        Items.RemoveRange(first, length);
        Items[^2] = new(polls.Step with { Length = polls.Step.Length + added, Repeats = repeats }, polls.Position + added)
        {
            LastRead = (null, polls.Position + added),
        };
        Items[^1] = replies with { Step = replies.Step with { At = last.Step.At, Repeats = repeats }, Position = last.Position };
        return true;
    }

    private bool BeginFold(int length)
    {
        var first = Items.Count - (length * FewestRounds);
        if (first < 0 || Items[first].Step.IsReply)
            return false;
        for (var index = Items.Count - 1; index >= first + length; index--)
        {
            if (!AreAlike(Items[index].Step, Items[index - length].Step))
                return false;
        }

        Step[] round = [.. Items.GetRange(first, length).Select(item => item.Step)];
        var replies = Array.FindAll(round, step => step.IsReply);
        byte[] asked = [.. round.Where(step => !step.IsReply).SelectMany(step => step.Bytes)];
        byte[] answered = [.. replies.SelectMany(step => step.Bytes)];
        if (answered.Length > JobConversation.LongestFoldedReply || replies.Any(reply => reply.Kind != replies[0].Kind))
            return false;

        var last = Items[^1];
        var polls = round[0] with { Length = asked.Length * FewestRounds, Bytes = asked, Repeats = FewestRounds };
        var end = Items[first].Start + polls.Length;
        var meaning = string.Join("; ", replies.Select(reply => reply.Meaning).Where(words => words.Length > 0));
        Items.RemoveRange(first, Items.Count - first);
        Items.Add(new(polls, end) { LastRead = (null, end) });
        Items.Add(last with { Step = last.Step with { Bytes = answered, Repeats = FewestRounds, Meaning = meaning }, Round = round });
        return true;
    }
}
