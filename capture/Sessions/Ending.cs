namespace VirtualPrinter.Capture;

internal enum SessionState
{
    Receiving,

    /// <summary>The till sends no more. The session stays in this state for as long as it holds bytes.</summary>
    Closing,

    /// <summary>Every byte has run, and the last job is with the archive's writer.</summary>
    Ended,
}

/// <summary>How near a session is to its end, and why it ends.</summary>
internal sealed class Ending
{
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SessionState State { get; private set; }

    public JobEnd Reason { get; private set; }

    /// <summary>Whether the transport knows that more should have come.</summary>
    public bool IsCutShort { get; private set; }

    public Task Ended => ended.Task;

    public void Begin(JobEnd reason, bool cutShort)
    {
        if (State == SessionState.Ended)
            return;
        State = SessionState.Closing;
        Reason = reason;
        IsCutShort = cutShort;
    }

    public void Finish()
    {
        State = SessionState.Ended;
        ended.TrySetResult();
    }
}
