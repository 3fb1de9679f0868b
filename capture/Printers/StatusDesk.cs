namespace VirtualPrinter.Capture;

/// <summary>Gives a printer's status outside any stream of commands: to the status port, and as a greeting.</summary>
internal sealed class StatusDesk
{
    private readonly Printer printer;
    private readonly StatusProbe? probe;

    public StatusDesk(Printer printer, IStatusBoard board)
    {
        this.printer = printer;
        Board = board;
        if (printer.Forwarder is not { } forwarder)
            return;
        probe = new(forwarder, board);
        forwarder.SpeaksFirst = () => board.Greeting != Greeting.Never;
    }

    public IStatusBoard Board { get; }

    /// <summary>With a real printer behind ours, it is that one which counts finished work, so it is asked.</summary>
    public async Task<Reply> Report()
    {
        var real = probe is not null && printer.Archive.Writer.Fault is null ? await AskRealPrinter(probe) : null;
        lock (printer.Gate)
        {
            if (real is null)
                return Board.Report(StateWithoutAnswer());
            Board.Adopt(real.Bytes);
            return real with { Meaning = $"From the real printer: {real.Meaning}" };
        }
    }

    /// <returns>Null if it does not answer in time, or counts work that is not on our disk in time.</returns>
    private async Task<Reply?> AskRealPrinter(StatusProbe real)
    {
        var asking = real.Ask();
        if (!await Succeeds(asking) || await asking is not { } reply)
            return null;
        Task stored;
        lock (printer.Gate)
            stored = Board.Confirms(reply.Bytes) ? printer.Sessions.WhenAllStored() : Task.CompletedTask;
        return await Succeeds(stored) ? reply : null;
    }

    private static async Task<bool> Succeeds(Task task)
    {
        await task.WaitAsync(Timing.RealStatus).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompletedSuccessfully;
    }

    private DeviceState StateWithoutAnswer()
    {
        if (printer.Forwarder is not { } forwarder || printer.State.IsUnavailable)
            return printer.State;
        return forwarder.Fault is null && Board.RealState is { } lastHeard ? lastHeard : Printer.Unavailable(printer.State);
    }
}
