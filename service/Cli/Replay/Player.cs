namespace VirtualPrinter.Service;

/// <summary>Plays the till's side of a recording to a printer, and compares what comes back.</summary>
/// <param name="script">What to play.</param>
/// <param name="language">The printer's.</param>
/// <param name="patience">How long to wait for a reply once its question has left.</param>
/// <param name="longestPause">Longer pauses are cut to this.</param>
internal sealed class Player(Script script, ILanguage language, TimeSpan patience, TimeSpan longestPause)
{
    /// <summary>How many replies are kept from one round. More come only from something that is no printer.</summary>
    private const int MostRepliesInRound = 10_000;

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    /// <summary>How long to go on listening after a surprise, so that a straggler is not taken for the next round's reply.</summary>
    private static readonly TimeSpan SettleTime = TimeSpan.FromMilliseconds(250);

    private readonly Lock gate = new();
    private readonly ReplyFramer framer = new(language);
    private readonly List<Answer> heard = [];
    private TaskCompletionSource news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int sent;

    public ReplyComparison Comparison { get; } = new();

    public async Task<Delivery> Play(PrinterUrl url)
    {
        using var printer = await Downstream.Open(url, Hear);
        var pauses = new Queue<KeyValuePair<int, TimeSpan>>(script.Pauses.OrderBy(pause => pause.Key));
        var delivery = Delivery.Known;
        foreach (var round in Round.AllOf(script))
        {
            while (sent < round.End)
            {
                if (pauses.TryPeek(out var pause) && pause.Key == sent)
                    await Task.Delay(Shortened(pauses.Dequeue().Value));
                var end = pauses.TryPeek(out var next) ? Math.Min(next.Key, round.End) : round.End;
                if (await Send(printer, end) is { } failure)
                    return failure;
            }

            var awaited = Comparison.Open(round);
            await Await(printer, awaited);
            if (round.End == script.Sent.Length)
                delivery = await SingleDelivery.Send(printer, [], patience, Downstream.StallTime);
            else if (round.Questions.Count > awaited.Count || !IsAsRecorded(awaited))
                await Task.Delay(SettleTime);
            Comparison.Close(round, awaited, TakeHeard(isLast: round.End == script.Sent.Length));
        }

        return delivery;
    }

    private TimeSpan Shortened(TimeSpan pause) => pause < longestPause ? pause : longestPause;

    private void Hear(byte[] bytes)
    {
        lock (gate)
        {
            var answers = framer.Read(bytes, sent).Where(answer => answer.Kind != ReplyKind.FlowControl);
            heard.AddRange(answers.Take(MostRepliesInRound - heard.Count));
            news.SetResult();
            news = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    /// <returns>Null if all went well.</returns>
    private async Task<Delivery?> Send(Downstream printer, int end)
    {
        var piece = script.Sent.AsMemory(sent..end);
        lock (gate)
            sent = end;
        var writing = printer.Write(piece);
        if (!await WhileMoving(printer, () => writing, Downstream.StallTime))
            return printer.Ended.IsCompleted ? Delivery.BrokenOff : Delivery.Stalled;
        return printer.Written < end ? Delivery.BrokenOff : null;
    }

    private Task<bool> Await(Downstream printer, List<RecordedReply> awaited)
    {
        var wanted = awaited.CountBy(reply => reply.Answer.Kind).ToList();
        Task Next()
        {
            lock (gate)
            {
                var haveCome = wanted.TrueForAll(kind => heard.Count(answer => answer.Kind == kind.Key) >= kind.Value);
                return haveCome ? Task.CompletedTask : news.Task;
            }
        }

        return WhileMoving(printer, Next, patience);
    }

    /// <summary>Waits for as long as the printer takes bytes, however slowly, and then for the limit.</summary>
    /// <param name="printer">The connection.</param>
    /// <param name="next">Gives a completed task once the wait is over, and until then one that completes when it may be.</param>
    /// <param name="limit">How long nothing may move.</param>
    private static async Task<bool> WhileMoving(Downstream printer, Func<Task> next, TimeSpan limit)
    {
        long taken = 0;
        var lastMoved = TimeProvider.System.GetTimestamp();
        while (next() is { IsCompleted: false } change)
        {
            if (printer.Taken() is var now && now > taken)
            {
                taken = now;
                lastMoved = TimeProvider.System.GetTimestamp();
            }

            if (printer.Ended.IsCompleted || TimeProvider.System.GetElapsedTime(lastMoved) >= limit)
                return next().IsCompleted;
            await Task.WhenAny(change, printer.Ended, Task.Delay(LookEvery));
        }

        return true;
    }

    private bool IsAsRecorded(List<RecordedReply> awaited)
    {
        lock (gate)
            return heard.Count == awaited.Count && awaited.TrueForAll(reply => heard.Exists(reply.Answer.Says));
    }

    private List<Answer> TakeHeard(bool isLast)
    {
        lock (gate)
        {
            List<Answer> all = [.. heard, .. isLast ? framer.Flush(sent) : []];
            heard.Clear();
            return all;
        }
    }
}
