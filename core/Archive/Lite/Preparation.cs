namespace VirtualPrinter.Archive;

/// <summary>Slow work for a change that needs no database. It is done once, by whichever thread comes to it first.</summary>
internal sealed class Preparation
{
    private readonly Lazy<long> allocated;
    private volatile bool hasBegun;

    public Preparation(Action? work) => allocated = new(() => Run(work));

    public bool HasBegun => hasBegun;

    public bool IsRunning => hasBegun && !allocated.IsValueCreated;

    /// <summary>Does the work, or waits for the thread that is doing it.</summary>
    /// <returns>How many bytes it allocated.</returns>
    public long Complete() => allocated.Value;

    private long Run(Action? work)
    {
        hasBegun = true;
        var before = GC.GetAllocatedBytesForCurrentThread();

        // If it fails, the change does the work again, and the failure is dealt with there.
        if (work is not null)
            _ = WriteFailure.Of(work);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
