namespace VirtualPrinter.Capture;

/// <summary>
/// Asks the real printer about its paper, cover and errors, as a till that sends a stream would itself. The answers reach
/// <see cref="Printer.RealTroubles"/>.
/// </summary>
internal sealed class RealSensors(Printer printer)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>Asking a printer that does not answer only delays its jobs, so it is left alone for this long.</summary>
    private static readonly TimeSpan MuteFor = TimeSpan.FromMinutes(10);

    private Task asking = Task.CompletedTask;
    private (Forwarder Printer, long Since)? mute;

    /// <summary>Ends when the answers are in, or are not worth waiting for. Requests that come meanwhile share one question.</summary>
    public async Task Refresh()
    {
        lock (printer.Gate)
        {
            if (printer.Forwarder is not { } forwarder || IsMute(forwarder))
                return;
            if (asking.IsCompleted)
                asking = Task.Run(() => Ask(forwarder));
        }

        await asking.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private bool IsMute(Forwarder forwarder) =>
        mute is var (silent, since) && silent == forwarder && printer.Clock.GetElapsedTime(since) < MuteFor;

    private async Task Ask(Forwarder forwarder)
    {
        var polls = PollsOf(printer.Profile).ToList();
        if (polls.Count == 0)
            return;
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var owed = polls.Count;
        void Hear(byte[] reply, bool isStatus)
        {
            if (isStatus && --owed == 0)
                settled.TrySetResult();
        }

        var link = forwarder.Link(Hear, answerInstead: _ => settled.TrySetResult());
        lock (forwarder.Gate)
        {
            polls.ForEach(poll => link.Expect(poll.Query));
            link.Send([.. polls.SelectMany(poll => poll.Bytes)]);
            link.SetBetweenJobs(true);
        }

        // Some printers drop the answers that they owe once the connection is half-closed.
        await Task.WhenAny(settled.Task, Task.Delay(Patience));
        lock (forwarder.Gate)
            link.Close();
        await Task.WhenAny(settled.Task, forwarder.FinishedOrStalled(link));
        lock (printer.Gate)
            mute = settled.Task.IsCompleted ? null : (forwarder, printer.Clock.GetTimestamp());
    }

    /// <summary>Those that the model answers.</summary>
    private static IEnumerable<(byte[] Bytes, Query Query)> PollsOf(Profile model)
    {
        var responder = model.Language.NewResponder(model, mechanism: _ => { });
        foreach (var poll in model.Language.SensorPolls)
        {
            responder.Scan(poll, out var request);
            if (request is not null && responder.Answer(request, Printer.Unavailable(new()), model.PowerOn) is { } reply)
                yield return (poll, new(reply, isRealTime: true, isConfirmation: false));
        }
    }
}
