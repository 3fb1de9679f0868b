namespace VirtualPrinter.Service;

/// <summary>A destination cannot take a job now. The message is a clause that names the cause, and holds no secret.</summary>
internal sealed class HandOnException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether the fault may lie with this one job, so that passing it over could let the rest go.</summary>
    public bool MayBeThisJob { get; init; }

    /// <summary>How long the destination asked to be left alone.</summary>
    public TimeSpan? RetryAfter { get; init; }
}

/// <summary>Somewhere that jobs are handed on to. All but <see cref="Deliver"/> are called off the thread pool, and may block.</summary>
internal interface IDestination
{
    /// <summary>Where it is, fit for logs and the API.</summary>
    string Address { get; }

    /// <summary>Makes sure that it can take jobs, as far as that can be told without one.</summary>
    /// <exception cref="HandOnException">It cannot.</exception>
    void Check();

    /// <summary>Whether the job is about to change in a way that matters here, and so waits a moment.</summary>
    /// <exception cref="HandOnException">It has waited long, and must go on waiting.</exception>
    bool Awaits(StoredJob job);

    /// <returns>What to deliver; null for a job of a kind that it does not take.</returns>
    byte[]? Make(StoredJob job);

    /// <exception cref="HandOnException">It is not known to have arrived.</exception>
    Task Deliver(StoredJob job, byte[] content, CancellationToken stopping);
}
