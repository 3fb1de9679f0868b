using System.Threading.Channels;

namespace VirtualPrinter.Service;

/// <summary>One till's bytes on their way to the real printer, and the replies on their way back.</summary>
internal sealed class ForwardLink
{
    private readonly Channel<Step> steps = Channel.CreateUnbounded<Step>(new() { SingleReader = true });
    private readonly List<(long From, long To)> failures = [];
    private readonly Forwarder forwarder;
    private readonly Action<byte[], bool> relay;
    private readonly Action<Reply> answerInstead;
    private List<Reply> standIns = [];
    private ReplyReader replies = new();
    private TaskCompletionSource? confirmed;
    private int realTimeReplies;
    private long queuedThrough;
    private long sentThrough;
    private bool isBetweenJobs = true;

    /// <param name="forwarder">The real printer.</param>
    /// <param name="relay">Takes its replies, and whether they are real-time status.</param>
    /// <param name="answerInstead">Takes our own replies to queries that never reached it.</param>
    public ForwardLink(Forwarder forwarder, Action<byte[], bool> relay, Action<Reply> answerInstead)
    {
        (this.forwarder, this.relay, this.answerInstead) = (forwarder, relay, answerInstead);
        Closed = Task.Run(Run);
    }

    /// <summary>Completes when all has been sent or given up, and the replies have come back.</summary>
    public Task Closed { get; }

    /// <summary>Completes when the printer has answered the till's last queued query.</summary>
    public Task Confirmed => confirmed?.Task ?? Task.CompletedTask;

    /// <summary>Whether a real-time query has had no answer yet.</summary>
    public bool AwaitsStatus => realTimeReplies > 0;

    /// <summary>The bytes about to be sent hold a query, to which this is an offline printer's answer. Offline, no confirmation is given.</summary>
    public void Expect(Reply offlineReply, bool isRealTime, bool isConfirmation)
    {
        if (isRealTime && offlineReply.Bytes.Length == 1)
            Interlocked.Increment(ref realTimeReplies);
        if (offlineReply.Confirms && Confirmed.IsCompleted)
            confirmed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!isConfirmation)
            standIns.Add(offlineReply);
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        steps.Writer.TryWrite(new(bytes.ToArray(), Interlocked.Exchange(ref standIns, [])));
        (queuedThrough, isBetweenJobs) = (queuedThrough + bytes.Length, false);
    }

    /// <summary>Between jobs, another till may have its turn.</summary>
    public void SetBetweenJobs(bool between)
    {
        if (between && !isBetweenJobs)
            steps.Writer.TryWrite(new([], [], EndsTurn: true));
        isBetweenJobs = between;
    }

    public Task WhenRoom() => queuedThrough - Interlocked.Read(ref sentThrough) > Capacity.HeldBytes ? Delivered(0, 0) : Task.CompletedTask;

    public bool HasFailed(long from, long to)
    {
        lock (failures)
            return failures.Exists(failed => failed.From < to && from < failed.To);
    }

    /// <summary>Tells, once it is known, whether that stretch of the stream went to the printer.</summary>
    public async Task<bool> Delivered(long from, long to)
    {
        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await (steps.Writer.TryWrite(new([], [], Reached: reached)) ? reached.Task : Closed);
        return !HasFailed(from, to);
    }

    public void Close() => steps.Writer.TryComplete();

    public void OnReply(byte[] bytes)
    {
        var (start, answers) = (0, false);
        for (var at = 0; at < bytes.Length; at++)
        {
            // Only as much status skips the wait for our disk as was asked for: a clone's other replies can look like it.
            var kind = replies.Read(bytes[at]);
            if (kind != ReplyKind.RealTime || realTimeReplies <= 0)
            {
                answers |= kind is ReplyKind.Queued or ReplyKind.RealTime;
                continue;
            }

            Interlocked.Decrement(ref realTimeReplies);
            if (at > start)
                relay(bytes[start..at], false);
            relay([bytes[at]], true);
            start = at + 1;
        }

        if (start < bytes.Length)
            relay(bytes[start..], false);
        if (answers)
            confirmed?.TrySetResult();
    }

    private async Task Run()
    {
        var (hasTurn, downstream) = (false, (Downstream?)null);
        await foreach (var step in steps.Reader.ReadAllAsync())
        {
            if (step.Bytes.Length > 0)
            {
                // A job that lost its beginning is not sent from the middle: the turn stays without a connection.
                if (!hasTurn)
                    (hasTurn, downstream) = (true, await forwarder.BeginTurn(this));
                if (downstream is not null && (downstream.Ended.IsCompleted || !await downstream.Write(step.Bytes)))
                {
                    downstream = null;
                    forwarder.Lost();
                }

                if (downstream is null)
                    Fail(step);
                Interlocked.Add(ref sentThrough, step.Bytes.Length);
            }

            step.Reached?.SetResult();
            if (step.EndsTurn && hasTurn)
                forwarder.EndTurn();
            hasTurn &= !step.EndsTurn;
        }

        if (hasTurn)
            forwarder.EndTurn();
        await forwarder.Leave(this);
    }

    private void Fail(Step step)
    {
        lock (failures)
        {
            var from = failures is [.., var last] && last.To == sentThrough ? last.From : sentThrough;
            if (from != sentThrough || failures.Count == 1000)
                failures.RemoveAt(from != sentThrough ? failures.Count - 1 : 0);
            failures.Add((from, sentThrough + step.Bytes.Length));
        }

        (realTimeReplies, replies) = (0, new());
        confirmed?.TrySetResult();
        step.StandIns.ForEach(answerInstead);
    }

    private sealed record Step(byte[] Bytes, List<Reply> StandIns, bool EndsTurn = false, TaskCompletionSource? Reached = null);
}
