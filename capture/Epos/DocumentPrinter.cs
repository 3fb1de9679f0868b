namespace VirtualPrinter.Capture;

/// <summary>Prints whole documents. Unlike a stream, a document is never held: it prints now or is refused.</summary>
internal sealed class DocumentPrinter(Printer printer) : IDisposable
{
    /// <summary>A paced printer does not say when it has caught up, so it is looked at this often.</summary>
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    private readonly Lanes turns = new();
    private readonly RealSensors realSensors = new(printer);
    private readonly FailedTries failedTries = new(printer.Clock);

    /// <summary>What the till is shown, which includes the real printer's troubles.</summary>
    public DeviceState State()
    {
        lock (printer.Gate)
            return printer.RealTroubles.AddTo(printer.Forwarder?.Fault is null ? printer.State : Printer.Unavailable(printer.State));
    }

    /// <summary>Why no paper would come out just now.</summary>
    public async Task<EposResult?> Fault()
    {
        var realFault = await RealFault();
        lock (printer.Gate)
            return OwnFault() ?? realFault ?? (printer.Forwarder?.Fault is null ? null : EposResult.RealPrinterDown);
    }

    /// <returns>The result, and the job if it is on disk. One that is not never will be.</returns>
    public async Task<(EposResult Result, StoredJob? Job)> Print(string sender, byte[] body, DocumentCheck check, CancellationToken timeout)
    {
        var origin = new Origin(printer.Clock.GetUtcNow().UtcDateTime, printer.Name, EposService.Transport, sender)
        {
            PassesThrough = printer.Forwarder is not null,
        };
        var turn = turns.For(body);
        try
        {
            await turn.WaitAsync(timeout);
        }
        catch (OperationCanceledException)
        {
            return (OwnFault() ?? EposResult.Timeout, null);
        }

        try
        {
            var refusal = await RealFault() ?? (check.IsForced ? WhyNotForced() : await WaitUntilFree(timeout));
            if (refusal is not null)
                return (refusal, null);
            return await Carry(origin with { CopyOf = failedTries.FirstOf(sender, body) }, body, check, timeout);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turns.Dispose();

    /// <summary>
    /// Here and not on the writer's thread, where every printer's confirmations would wait for it. If it fails, the writer tries
    /// again and deals with that.
    /// </summary>
    private static async Task LayOut(JobDraft draft)
    {
        Task reading = OwnThread.Run(draft.Read);
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private EposResult? OwnFault()
    {
        lock (printer.Gate)
            return printer.Archive.Writer.Fault is { } fault ? EposResult.CannotStore(fault) : EposResult.OfSensors(printer.Device.Sensors);
    }

    /// <summary>A real printer that has stopped would take the job, and print it or open the drawer whenever it is put right.</summary>
    private async Task<EposResult?> RealFault()
    {
        await realSensors.Refresh();
        lock (printer.Gate)
            return EposResult.OfSensors(printer.RealTroubles.AddTo(new()))?.AtRealPrinter();
    }

    private EposResult? WhyNotForced() => State().Offline ? null : EposResult.ForcedOnline;

    private async Task<EposResult?> WaitUntilFree(CancellationToken timeout)
    {
        while (true)
        {
            lock (printer.Gate)
            {
                if (OwnFault() is { } fault)
                    return fault;
                if (printer.MayPrint)
                    return null;
            }

            await Task.Delay(LookEvery, printer.Clock, timeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (timeout.IsCancellationRequested)
                return EposResult.Timeout;
        }
    }

    /// <summary>Nothing moves until the job is on disk, so the drawer never opens without a record.</summary>
    private async Task<(EposResult, StoredJob?)> Carry(Origin origin, byte[] body, DocumentCheck check, CancellationToken timeout)
    {
        var start = JobStart.PowerOn(printer.Profile) with { NonVolatile = printer.Memory, Document = BuiltIn.Epos };
        var rehearsal = await OwnThread.Run(() => new Rehearsal(printer, body, start));
        var end = rehearsal.Cuts ? JobEnd.Cut : JobEnd.Close;
        var draft = new JobDraft(origin, body, start, end.Name());
        await LayOut(draft);
        var job = new WithdrawableJob(printer.Archive.Writer, draft);
        var result = await job.Store(timeout);
        if (job.Stored is not { } stored)
            return (result, null);
        lock (printer.Gate)
        {
            if (check.Recovers && printer.Device.Sensors.Error == ErrorState.Cutter)
                printer.Device.Change(new(Error: ErrorState.None));
            rehearsal.Perform();
        }

        var isForwarded = await Forward(body, start, stored);
        failedTries.Note(stored, isForwarded);
        return (isForwarded ? result : EposResult.NotForwarded, stored);
    }

    /// <returns>False if there is a real printer, and it is not known to have the job.</returns>
    private async Task<bool> Forward(byte[] body, JobStart start, StoredJob stored)
    {
        if (printer.Forwarder is not { } forwarder)
            return true;
        var picture = await OwnThread.Run(() => PaperCopy.For(printer.Profile, body, start));
        if (picture is null || !await forwarder.Send(picture))
            return false;

        // The answer does not wait on a full disk. If the mark stays, that is the safe way to be wrong.
        long[] delivered = stored.Facts.CopyOf is { } firstTry ? [firstTry, stored.Sequence] : [stored.Sequence];
        var unmarking = Task.WhenAll(delivered.Select(sequence => printer.Archive.MarkUnforwarded(sequence, false)));
        await unmarking.WaitAsync(Timing.LastReplies, printer.Clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return true;
    }
}
