namespace VirtualPrinter.Capture;

internal enum Asking
{
    /// <summary>What the real printer said has gone to <see cref="Forwarder.StatusHeard"/>.</summary>
    Answered,

    /// <summary>It is down or stalled, or gives no status.</summary>
    Unanswered,

    /// <summary>Other tills had it for as long as the caller could wait.</summary>
    Busy,
}

/// <summary>
/// Asks the real printer for its status and then, if the caller wishes, sends it a job. Both are one turn on one connection, so
/// the answer is fresh, and a printer that is slow to take another connection is not asked for one.
/// </summary>
internal sealed class AskedDelivery : IDisposable
{
    /// <summary>No event tells that a turn has come.</summary>
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    private readonly TaskCompletionSource<Asking> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Forwarder forwarder;
    private readonly ForwardLink link;
    private int answersOwed;

    public AskedDelivery(Forwarder forwarder)
    {
        this.forwarder = forwarder;
        link = forwarder.Link(Hear, answerInstead: _ => outcome.TrySetResult(Asking.Unanswered));
    }

    /// <summary>Whether every poll has been answered by now, even if too late for <see cref="Ask"/>.</summary>
    public bool HasAnswers => Volatile.Read(ref answersOwed) <= 0;

    /// <param name="model">Only the polls that it answers are sent.</param>
    /// <param name="answerTime">How long to wait for the answers, once the turn has come.</param>
    /// <param name="timeout">Ends the wait for a turn.</param>
    public async Task<Asking> Ask(Profile model, TimeSpan answerTime, CancellationToken timeout)
    {
        if (!QueuePolls(model))
            return Asking.Unanswered;
        var over = Task.WhenAny(outcome.Task, forwarder.FinishedOrStalled(link));
        while (!over.IsCompleted && !HasTurn())
        {
            if (timeout.IsCancellationRequested)
                return Asking.Busy;
            await Task.WhenAny(over, Task.Delay(LookEvery, CancellationToken.None));
        }

        await Task.WhenAny(over, Task.Delay(answerTime, CancellationToken.None));
        outcome.TrySetResult(Asking.Unanswered);
        return await outcome.Task;
    }

    /// <summary>If the printer has hung up since the polls, the job takes a turn of its own.</summary>
    /// <returns>Whether the job is known to be delivered.</returns>
    public Task<bool> Send(byte[] job)
    {
        lock (forwarder.Gate)
            return forwarder.Send(job, link.IsTurnOpen ? link : null);
    }

    public void Dispose()
    {
        lock (forwarder.Gate)
        {
            link.Close();
            link.GiveUpWaiting();
        }
    }

    private bool HasTurn()
    {
        lock (forwarder.Gate)
            return link.HasTurn;
    }

    private bool QueuePolls(Profile model)
    {
        var responder = model.Language.NewResponder(model, mechanism: _ => { });
        List<byte> polls = [];
        lock (forwarder.Gate)
        {
            foreach (var poll in model.Language.SensorPolls)
            {
                responder.Scan(poll, out var request);
                if (request is null || responder.Answer(request, Printer.Unavailable(new()), model.PowerOn) is not { } offlineReply)
                    continue;
                link.Expect(new(offlineReply, isRealTime: true, isConfirmation: false));
                polls.AddRange(poll);
                answersOwed++;
            }

            if (polls.Count > 0)
                link.Send([.. polls]);
        }

        return polls.Count > 0;
    }

    private void Hear(byte[] reply, bool isStatus)
    {
        if (isStatus && --answersOwed == 0)
            outcome.TrySetResult(Asking.Answered);
    }
}
