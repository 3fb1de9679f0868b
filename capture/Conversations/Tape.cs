namespace VirtualPrinter.Capture;

/// <summary>
/// Both sides of one connection, from which each job takes its part as it ends. It has no clock and no lock: its owner
/// gives the times, which are null for a capture that has none.
/// </summary>
internal sealed class Tape
{
    private const int MostSteps = 256;
    private const int LongestReply = 1024;

    /// <summary>So few bytes may be a poll, and are copied until it is known whether they go into a job.</summary>
    private const int LongestPoll = 32;

    /// <summary>Enough for the longest round of polls to be folded.</summary>
    private const int MostEarlierSteps = 128;
    private const int EarlierStepsInJob = 16;

    /// <summary>Reads that are closer together are one step.</summary>
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(20);

    private readonly StepList open = new();

    /// <summary>What was said since the last job, and is in none.</summary>
    private readonly StepList earlier = new();

    /// <summary>The bytes up to here have left <see cref="open"/>.</summary>
    private long settled;

    /// <summary>The stretch of the stream in which replies were left out.</summary>
    private (long First, long Last)? omitted;

    public long Received { get; private set; }

    /// <param name="bytes">What the till sent.</param>
    /// <param name="at">When.</param>
    /// <param name="mayBeginJob">Whether a job may have begun in the read before, which must then keep its own time.</param>
    public void Hear(ReadOnlySpan<byte> bytes, TimeSpan? at, bool mayBeginJob)
    {
        if (bytes.IsEmpty)
            return;
        var kind = open.Items.Count < MostSteps ? StepKind.In : StepKind.Rest;
        var copy = kind == StepKind.In && bytes.Length <= LongestPoll ? bytes.ToArray() : [];
        var read = new PlacedStep(new(kind, at, bytes.Length, copy), Received + bytes.Length) { LastRead = (at, Received) };
        Received = read.Position;
        if (open.Items is [.., var last] && Continues(last, read) && (kind == StepKind.Rest || !mayBeginJob))
            open.Items[^1] = Joined(last, read);
        else
            open.Add(read);
    }

    /// <param name="reply">What the till was sent, or is due.</param>
    /// <param name="asked">A place in the stream, counted from 1, within the job that it belongs to.</param>
    public void Say(Step reply, long asked)
    {
        if (reply.Bytes.Length == 0)
            return;
        if (open.Items.Count >= MostSteps || reply.Bytes.Length > LongestReply)
            Omit(asked);
        else
            open.Add(new(reply, asked));
    }

    /// <summary>No job that is still to come has any byte before this position.</summary>
    public void PassOver(long position)
    {
        if (position <= settled)
            return;
        foreach (var item in Remove(position))
        {
            // What is kept must lead up to the job without a gap.
            if (item.Step.Bytes.Length == 0)
                earlier.Items.Clear();
            else
                earlier.Add(item.Step.IsReply ? item : item with { Step = item.Step with { Kind = StepKind.Poll } });
        }

        KeepLast(earlier.Items, MostEarlierSteps);
    }

    /// <summary>The part of a job that has just ended, with the times that the tape was given.</summary>
    public JobConversation Take(SplitJob job)
    {
        var start = job.StreamEnd - job.Bytes.Length;
        PassOver(start);
        KeepLast(earlier.Items, EarlierStepsInJob);
        List<PlacedStep> items = [.. earlier.Items];
        earlier.Items.Clear();
        foreach (var item in Remove(job.StreamEnd))
        {
            if (items is [.., var last] && Continues(last, item))
                items[^1] = Joined(last, item);
            else
                items.Add(item);
        }

        var omitsReplies = omitted is var (first, latest) && first <= job.StreamEnd && latest > start;
        if (omitted?.Last <= job.StreamEnd)
            omitted = null;
        return new(items.ConvertAll(item => item.Step), omitsReplies);
    }

    /// <summary>Never parts a folded reply from its polls.</summary>
    private static void KeepLast(List<PlacedStep> items, int most)
    {
        if (items.Count <= most)
            return;
        var firstKept = items.FindIndex(items.Count - most, item => !item.Step.IsReply || item.Step.Repeats == 1);
        items.RemoveRange(0, firstKept);
    }

    private static bool Continues(PlacedStep last, PlacedStep next)
    {
        if (!last.Step.IsOfJob || last.Step.Kind != next.Step.Kind || last.Step.Repeats > 1 || next.Step.Repeats > 1)
            return false;
        var hasNoTimes = next.Step.At is null && last.LastRead.At is null;
        return next.Step.Kind == StepKind.Rest || hasNoTimes || next.Step.At - last.LastRead.At < ShortestPause;
    }

    private static PlacedStep Joined(PlacedStep first, PlacedStep second)
    {
        var length = first.Step.Length + second.Step.Length;
        var isCopied = length <= LongestPoll && first.Step.Bytes.Length + second.Step.Bytes.Length == length;
        byte[] copy = isCopied ? [.. first.Step.Bytes, .. second.Step.Bytes] : [];
        return second with { Step = first.Step with { Length = length, Bytes = copy } };
    }

    /// <summary>The second part has a time only if it is known which read brought its first byte.</summary>
    private static (PlacedStep Before, PlacedStep After) Divided(PlacedStep item, long position)
    {
        var step = item.Step with { Repeats = 1 };
        var length = position - item.Start;
        var isCopied = step.Bytes.Length == step.Length;
        var before = step with { Length = length, Bytes = isCopied ? step.Bytes[..(int)length] : [] };
        var after = step with
        {
            At = position >= item.LastRead.Start ? item.LastRead.At : null,
            Length = step.Length - length,
            Bytes = isCopied ? step.Bytes[(int)length..] : [],
        };
        return (item with { Step = before, Position = position }, item with { Step = after });
    }

    /// <summary>Takes out the bytes up to a position, and the replies to them.</summary>
    private List<PlacedStep> Remove(long position)
    {
        settled = position;
        List<PlacedStep> removed = [];
        List<PlacedStep> kept = [];
        for (var index = 0; index < open.Items.Count; index++)
        {
            var item = open.Items[index];
            var isDivided = item.Start < position && position < item.Position;
            var side = item.Position <= position ? removed : kept;
            if (isDivided)
            {
                var (before, after) = Divided(item, position);
                removed.Add(before);
                kept.Add(after);
            }
            else
            {
                side.Add(item);
            }

            if (item.Step.Repeats == 1)
                continue;

            // A fold's replies go with its polls. If those are divided, it is not known when each side's went.
            var replies = open.Items[++index];
            if (isDivided)
            {
                Omit(position);
                Omit(position + 1);
            }
            else
            {
                side.Add(replies);
            }
        }

        open.Items.Clear();
        open.Items.AddRange(kept);
        return removed;
    }

    private void Omit(long asked) => omitted = (Math.Min(omitted?.First ?? asked, asked), Math.Max(omitted?.Last ?? asked, asked));
}
