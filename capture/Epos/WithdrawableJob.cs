namespace VirtualPrinter.Capture;

/// <summary>
/// A job that is stored now or never. The writer would keep it until a full disk has room, but a till that was told of a
/// fault sends its job again.
/// </summary>
internal sealed class WithdrawableJob(ArchiveWriter writer, JobDraft draft)
{
    private readonly Lock gate = new();
    private readonly TaskCompletionSource<EposResult> withdrawn = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<StoredJob?>? writing;
    private bool isBeingWritten;

    /// <summary>Set once <see cref="Store"/> has succeeded.</summary>
    public StoredJob? Stored { get; private set; }

    /// <param name="timeout">Withdraws the job unless its write has begun. Then only the disk can say what became of it.</param>
    public async Task<EposResult> Store(CancellationToken timeout)
    {
        writer.FaultChanged += WithdrawAtFault;
        try
        {
            WithdrawAtFault();
            if (withdrawn.Task.IsCompleted)
                return await withdrawn.Task;
            await using var timer = timeout.Register(WithdrawIfWaiting);
            lock (gate)
                writing = writer.Write(Add, draft.Bytes.Length, prepare: () => draft.Read());
            await Task.WhenAny(writing, withdrawn.Task);
            if (withdrawn.Task.IsCompleted)
                return await withdrawn.Task;
            Stored = await writing;
            return EposResult.Success;
        }
        catch (ArchiveException e)
        {
            return EposResult.CannotStore(e.Message);
        }
        finally
        {
            writer.FaultChanged -= WithdrawAtFault;
        }
    }

    private StoredJob? Add(Batch batch)
    {
        lock (gate)
        {
            if (withdrawn.Task.IsCompleted)
                return null;
            isBeingWritten = true;
        }

        return batch.Add(draft);
    }

    private void WithdrawIfWaiting()
    {
        lock (gate)
            if (!isBeingWritten)
                withdrawn.TrySetResult(EposResult.Timeout);
    }

    /// <summary>The writer tells of a fault on its own thread, between two attempts, so no commit is under way.</summary>
    private void WithdrawAtFault()
    {
        lock (gate)
            if (writer.Fault is { } fault && writing is not { IsCompleted: true })
                withdrawn.TrySetResult(EposResult.CannotStore(fault));
    }
}
