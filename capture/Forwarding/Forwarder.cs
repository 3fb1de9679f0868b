namespace VirtualPrinter.Capture;

/// <summary>
/// The real printer behind a virtual one. Tills queue turns through their links, and a loop has the courier carry them.
/// One lock covers all of that and the virtual printer too.
/// </summary>
internal sealed class Forwarder : IDisposable
{
    /// <summary>No event tells that bytes were acknowledged or have drained, so while anything is under way the loop looks.</summary>
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ReprintPatience = TimeSpan.FromSeconds(30);

    private readonly HashSet<ForwardLink> links = [];
    private readonly SemaphoreSlim wakeUp = new(0);
    private readonly ILogger log;
    private readonly Dialer dialer;
    private readonly Courier courier;
    private readonly Task running;
    private TaskCompletionSource stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool isDisposed;

    public Forwarder(PrinterUrl url, ILanguage language, ILogger log, Lock? gate = null)
    {
        Gate = gate ?? new();
        Language = language;
        this.log = log;
        Url = url;
        dialer = new(url, log, OnDialerFault, () => SpeaksFirst() ? new(language) : null);
        courier = new(this, dialer);
        running = Task.Run(Run);
    }

    /// <summary>Raised under the lock when the printer stalls or recovers.</summary>
    public event Action? StallChanged;

    /// <summary>Raised under the lock when <see cref="Fault"/> comes or goes.</summary>
    public event Action? FaultChanged;

    /// <summary>Raised under the lock when the printer says something of its state.</summary>
    public event Action<StatusNews>? StatusHeard;

    public Lock Gate { get; }

    public PrinterUrl Url { get; }

    public string Address => Url.Text;

    /// <summary>Whether the printer greets a new network connection.</summary>
    public Func<bool> SpeaksFirst { get; set; } = () => false;

    public ILanguage Language { get; }

    public TimeSpan StallTime { get; set; } = Downstream.StallTime;

    /// <summary>How long a stop waits for a printer that has not stalled.</summary>
    public TimeSpan LastDeliveries { get; set; } = TimeSpan.FromSeconds(2);

    public TurnQueue Queue { get; } = new();

    public bool IsStalled => stalled.Task.IsCompleted;

    public bool IsStopping { get; private set; }

    /// <summary>Why the real printer is offline.</summary>
    public string? Fault =>
        IsStalled
            ? $"{Address} has stalled: it has taken no data for {StallTime.TotalSeconds:0.#} seconds. Check its paper and cover."
            : dialer.Fault;

    /// <summary>Whether more bytes may be queued. While the printer moves, the links push back instead.</summary>
    public bool Accepts => !isDisposed && !(IsStalled && Queue.IsFull);

    public ForwardLink Link(Action<byte[], bool> relay, Action<Reply> answerInstead)
    {
        var link = new ForwardLink(this, relay, answerInstead);
        lock (Gate)
            links.Add(link);
        return link;
    }

    /// <summary>Completes when a closed link has finished, or waiting for that has become pointless.</summary>
    public Task FinishedOrStalled(ForwardLink link)
    {
        lock (Gate)
            return Task.WhenAny(link.Finished, stalled.Task, running);
    }

    /// <summary>Sends one job of our own, such as a reprint. An empty one only waits for the turns before it.</summary>
    /// <param name="bytes">The job.</param>
    /// <param name="link">One that has sent only polls, to go on in its turn; null for a new one.</param>
    /// <returns>Whether it is known to be delivered; for an empty one, whether its turn came.</returns>
    public async Task<bool> Send(byte[] bytes, ForwardLink? link = null)
    {
        lock (Gate)
        {
            if (IsStalled)
                return false;
            link ??= Link((_, _) => { }, _ => { });
            link.Send(bytes);
            link.NoteContent();
            link.Close();
        }

        var done = FinishedOrStalled(link);
        await done.WaitAsync(ReprintPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var hadItsTurn = link.Finished.IsCompleted;

        // A job that is reported as failed must not come out later, if that can be helped.
        lock (Gate)
            link.GiveUpWaiting();
        Wake();
        await done;
        lock (Gate)
            return bytes.Length == 0 ? hadItsTurn : link.Ledger.IsDelivered(0, link.Position);
    }

    public void Tell(StatusNews news)
    {
        lock (Gate)
            StatusHeard?.Invoke(news);
    }

    public void Wake()
    {
        if (wakeUp.CurrentCount == 0)
            wakeUp.Release();
    }

    /// <summary>Gives a printer that is working a moment to finish. Jobs that are not delivered by then stay marked.</summary>
    public void Dispose()
    {
        lock (Gate)
            IsStopping = true;
        Wake();
        running.Wait(LastDeliveries);
        lock (Gate)
        {
            if (isDisposed)
                return;
            isDisposed = true;
            courier.Stop();
        }

        Wake();
    }

    private async Task Run()
    {
        while (Advance() is { } wait)
            await wakeUp.WaitAsync(wait);
    }

    /// <returns>How long to sleep unless woken, or null when the work is over.</returns>
    private TimeSpan? Advance()
    {
        lock (Gate)
        {
            if (isDisposed)
                return null;
            courier.Advance();
            if (courier.IsStalled != IsStalled)
                SetStalled(!IsStalled);
            foreach (var link in links)
            {
                link.OfferRoom();
                if (link is { IsClosed: true, QueuedBytes: 0 } && !courier.IsServing(link))
                    link.Finish();
            }

            links.RemoveWhere(link => link.Finished.IsCompleted);
            if (IsStopping && (courier.IsIdle || IsStalled))
                return null;
            return courier.IsIdle && dialer.Fault is null ? Timeout.InfiniteTimeSpan : LookEvery;
        }
    }

    private void SetStalled(bool isStalled)
    {
        if (isStalled)
        {
            stalled.SetResult();
            log.Warning("{Fault} Jobs are kept, and marked unforwarded until it has them.", Fault);
        }
        else
        {
            stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
            log.Information("The real printer at {Address} is no longer stalled", Address);
        }

        FaultChanged?.Invoke();
        StallChanged?.Invoke();
        if (!isStalled)
            return;
        foreach (var passage in courier.Passages)
            passage.Link.AnswerEarly(passage.Answers.Unanswered);
        foreach (var turn in Queue.Turns)
            turn.Link.AnswerEarly(turn.Pieces.SelectMany(piece => piece.Queries));
    }

    private void OnDialerFault()
    {
        lock (Gate)
            if (!IsStalled)
                FaultChanged?.Invoke();
    }
}
