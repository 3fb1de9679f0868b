namespace VirtualPrinter.Capture;

/// <summary>A job is stored marked as unforwarded. This takes the mark off once the real printer is known to have the job.</summary>
internal sealed class UnforwardedMarks(LocalArchive archive)
{
    /// <summary>Completes when the jobs that are known by now to be delivered have lost their mark.</summary>
    public Task Cleared { get; private set; } = Task.CompletedTask;

    /// <param name="ledger">Knows what has been delivered of the till's stream.</param>
    /// <param name="from">Where the job begins in that stream.</param>
    /// <param name="to">Where it ends.</param>
    /// <param name="commit">The commit that stores it.</param>
    /// <param name="index">Its place in that commit.</param>
    public void ClearWhenDelivered(DeliveryLedger ledger, long from, long to, Task<List<StoredJob>> commit, int index)
    {
        // Delivery may be far off, and only the number is worth keeping until then.
        var sequence = SequenceOf(commit, index);
        ledger.WhenDelivered(from, to, () => Track(Clear(sequence)));
    }

    /// <returns>Null if the job was never stored.</returns>
    private static async Task<long?> SequenceOf(Task<List<StoredJob>> commit, int index)
    {
        await ((Task)commit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return commit.IsCompletedSuccessfully ? (await commit)[index].Sequence : null;
    }

    private void Track(Task clearing) => Cleared = Cleared.IsCompleted ? clearing : Task.WhenAll(Cleared, clearing);

    private async Task Clear(Task<long?> stored)
    {
        // If the archive has closed, the mark stays, which is the safe way to be wrong.
        if (await stored is { } sequence)
            await archive.MarkUnforwarded(sequence, false).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
