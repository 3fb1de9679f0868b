namespace VirtualPrinter.Capture;

/// <summary>One connection's changes to what the printer has counted. They happen in order, each once the disk allows it.</summary>
internal sealed class StepQueue(Lock gate)
{
    private readonly Queue<(Func<Reply?> Step, Task After, TaskCompletionSource<Reply?> Done)> waiting = new();

    public bool IsEmpty => waiting.Count == 0;

    /// <summary>Completes when every step so far has been taken or given up.</summary>
    public Task Drained { get; private set; } = Task.CompletedTask;

    /// <param name="step">Runs under the printer's lock.</param>
    /// <param name="after">If this fails, the step is given up.</param>
    /// <returns>The step's reply. It is cancelled if the step is given up.</returns>
    public Task<Reply?> Add(Func<Reply?> step, Task after)
    {
        if (IsEmpty && after.IsCompletedSuccessfully)
            return Task.FromResult(step());
        if (waiting.Count >= Capacity.WaitingReplies)
            return Task.FromCanceled<Reply?>(new(canceled: true));
        var done = new TaskCompletionSource<Reply?>();
        waiting.Enqueue((step, after, done));
        if (waiting.Count == 1)
            Drained = Drain(after);
        return done.Task;
    }

    private async Task Drain(Task? after)
    {
        while (after is not null)
        {
            await after.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            lock (gate)
                after = TakeDue();
        }
    }

    /// <returns>What the first step that is left waits for, or null if none is left.</returns>
    private Task? TakeDue()
    {
        while (waiting.TryPeek(out var next))
        {
            if (!next.After.IsCompleted)
                return next.After;
            waiting.Dequeue();
            if (next.After.IsCompletedSuccessfully)
                next.Done.SetResult(next.Step());
            else
                next.Done.SetCanceled();
        }

        return null;
    }
}
