namespace VirtualPrinter.Capture;

/// <summary>Decides, after each read and at each deadline, what of a session is saved, and when its job or the session ends.</summary>
internal sealed class Settler(
    Printer printer,
    Session session,
    StreamRunner runner,
    HeldData held,
    Recorder recorder,
    Intake intake,
    ForwardLink? link
)
{
    public SessionTimer Timer => field ??= new(printer, held, OnDeadline);

    public Ending Ending { get; } = new();

    public void Save(bool now = false)
    {
        if (runner.Splitter is { } splitter)
            recorder.Save(splitter, runner.HasContent, now);
    }

    /// <summary>Hands finished jobs over, ends the connection if it is due to end, and sets the next deadline.</summary>
    public void Settle()
    {
        if (PollWaitLeft() <= TimeSpan.Zero)
        {
            // The poll goes unanswered, but settings among it still count.
            held.Mute();
            intake.RunCommands(evenOffline: true);
        }

        if (MayEnd())
            runner.End(Ending.Reason, Ending.IsCutShort);
        if (runner.Splitter is { } splitter)
            HandOver(splitter);
        held.OfferRoom();
        if (MayEnd())
            End();
        else
            Timer.Set(Timer.JobWaitLeft(runner.Waiting) ?? PollWaitLeft(), recorder.SaveDueIn);
    }

    private void HandOver(JobSplitter splitter)
    {
        Save();
        session.OnOpenBytes?.Invoke(splitter.Open.Length);
        Timer.NoteProgress(splitter);
        link?.SetBetweenJobs(!runner.HasContent && (!splitter.HasSettings || !Timer.IsTimingJob));
        if (splitter.Waiting != Waiting.BytesAfterCut)
            recorder.NoteCutJobSaved();
    }

    private TimeSpan? PollWaitLeft() => Ending.State == SessionState.Receiving ? null : Timer.PollWaitLeft();

    private bool MayEnd() => Ending.State != SessionState.Receiving && held.IsEmpty;

    private void End()
    {
        Timer.Stop();
        printer.Sessions.Remove(session, recorder.Stored);
        Ending.Finish();
    }

    private void OnDeadline()
    {
        if (Ending.State == SessionState.Ended)
            return;
        if (runner.Splitter is { } splitter && Timer.JobWaitLeft(splitter.Waiting) <= TimeSpan.Zero)
            TimeOut(splitter);
        else
            Settle();
    }

    private void TimeOut(JobSplitter splitter)
    {
        splitter.TimeOut();
        Timer.StopTimingJob();
        if (splitter.Waiting != Waiting.Content)
        {
            Settle();
            return;
        }

        // Settings wait for their receipt for as long as it takes, so no deadline is set.
        Save();
        session.OnOpenBytes?.Invoke(splitter.Open.Length);
        link?.SetBetweenJobs(true);
    }
}
