using System.Buffers;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>
/// A connection's replies. Adding one never waits and never fails: a till that does not read, or has gone, must not stop
/// its bytes from being read.
/// </summary>
internal sealed class Outbox(PipeWriter output, Action<Reply> onSend, LiveTape tape)
{
    private readonly Lock gate = new();
    private readonly Queue<(Func<Reply> Reply, Task After)> queued = new();
    private readonly ArrayBufferWriter<byte> ready = new();
    private Task waiting = Task.CompletedTask;
    private Task writing = Task.CompletedTask;
    private bool isWriting;
    private bool isBroken;

    /// <summary>Goes ahead of any reply that is waiting for the disk or the till.</summary>
    public void AddNow(Reply reply) => AddNow(new Outgoing(reply));

    /// <inheritdoc cref="AddNow(Reply)"/>
    public void AddNow(Outgoing outgoing)
    {
        onSend(outgoing.Reply);
        lock (gate)
            if (MakeReady(outgoing.Reply))
                tape.NoteSent(outgoing);
    }

    /// <summary>Goes after the replies before it, and only once <paramref name="after"/> has succeeded.</summary>
    /// <param name="outgoing">The reply as it is expected to be.</param>
    /// <param name="after">What it waits for.</param>
    /// <param name="latest">Gives the reply as it is by then, if that may differ.</param>
    public void Add(Outgoing outgoing, Task after, Func<Reply>? latest = null)
    {
        lock (gate)
        {
            if (queued.Count == 0 && after.IsCompletedSuccessfully)
                AddNow(outgoing with { Reply = latest?.Invoke() ?? outgoing.Reply });
            else if (queued.Count < Capacity.WaitingReplies)
            {
                queued.Enqueue((latest ?? (() => outgoing.Reply), after));
                tape.NoteWaiting(outgoing);
                if (queued.Count == 1)
                    waiting = Release();
            }
        }
    }

    public void Flush()
    {
        lock (gate)
        {
            if (isWriting || ready.WrittenCount == 0)
                return;
            isWriting = true;
            writing = Write();
        }
    }

    /// <summary>Completes when every reply has been handed to the port.</summary>
    public async Task Drained()
    {
        await waiting;
        Flush();
        await writing;
    }

    /// <returns>False if the reply is dropped.</returns>
    private bool MakeReady(Reply reply)
    {
        if (isBroken || ready.WrittenCount >= Capacity.UnreadReplyBytes)
            return false;
        ready.Write(reply.Bytes);
        return true;
    }

    private async Task Release()
    {
        var after = queued.Peek().After;
        while (after is not null)
        {
            await after.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            after = ReleaseDue();
            Flush();
        }
    }

    /// <returns>What the first reply that is left waits for, or null if none is left.</returns>
    private Task? ReleaseDue()
    {
        lock (gate)
        {
            while (queued.TryPeek(out var next))
            {
                if (!next.After.IsCompleted)
                    return next.After;
                queued.Dequeue();
                var reply = next.After.IsCompletedSuccessfully ? next.Reply() : null;
                if (reply is not null)
                    onSend(reply);
                tape.NoteReleased(reply is not null && MakeReady(reply) ? reply : null);
            }

            return null;
        }
    }

    private async Task Write()
    {
        try
        {
            while (TakeReady())
                await output.FlushAsync();
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or InvalidOperationException or OperationCanceledException)
        {
            lock (gate)
                isBroken = true;
        }
    }

    private bool TakeReady()
    {
        lock (gate)
        {
            isWriting = ready.WrittenCount > 0;
            output.Write(ready.WrittenSpan);
            ready.ResetWrittenCount();
            return isWriting;
        }
    }
}
