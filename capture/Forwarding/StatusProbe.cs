namespace VirtualPrinter.Capture;

/// <summary>Asks the real printer for its status: on its status port, or else in a turn between jobs.</summary>
internal sealed class StatusProbe(Forwarder forwarder, IStatusBoard board)
{
    private Task<Reply?> asking = Task.FromResult<Reply?>(null);
    private PortState port;

    private enum PortState
    {
        Untried,
        Answers,

        /// <summary>It took a request and gave no status. On a print server it may be another printer.</summary>
        IsSomethingElse,
    }

    /// <summary>Tills that ask meanwhile share one question.</summary>
    /// <returns>Null if the printer cannot be reached.</returns>
    public Task<Reply?> Ask()
    {
        lock (forwarder.Gate)
        {
            if (asking.IsCompleted)
                asking = Task.Run(async () => await AskStatusPort() ?? await AskBetweenJobs());
            return asking;
        }
    }

    private async Task<Reply?> AskStatusPort()
    {
        if (forwarder.Url is not { Line: null } url || url.Port != board.Port.JobPort || port == PortState.IsSomethingElse)
            return null;
        var first = new FirstReply(forwarder.Language);
        try
        {
            using var connection = await Downstream.Open(url with { Port = board.Port.Number }, first.Hear);
            await connection.Write(board.Port.Request);
            await Task.WhenAny(first.Whole, connection.Ended, Task.Delay(Timing.RealStatus));
        }
        catch (PortException)
        {
            return null;
        }

        var report = first.Whole.IsCompleted ? board.Report(await first.Whole) : null;
        if (report is not null)
        {
            port = PortState.Answers;
            forwarder.Tell(forwarder.Language.NewsIn(report.Bytes, topic: null));
        }
        else if (port == PortState.Untried)
            port = PortState.IsSomethingElse;
        return report;
    }

    private async Task<Reply?> AskBetweenJobs()
    {
        var answer = new TaskCompletionSource<Reply?>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Hear(byte[] bytes, bool isRealTime)
        {
            if (isRealTime)
                answer.TrySetResult(board.Report(bytes));
        }

        ForwardLink link;
        lock (forwarder.Gate)
        {
            link = forwarder.Link(Hear, _ => answer.TrySetResult(null));
            link.Expect(new(new([], "no answer") { IsStatus = true }, isRealTime: true, isConfirmation: false));
            link.Send(board.Port.Poll);
            link.Close();
        }

        await Task.WhenAny(answer.Task, forwarder.FinishedOrStalled(link));
        answer.TrySetResult(null);
        return await answer.Task;
    }
}
