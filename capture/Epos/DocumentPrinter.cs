namespace VirtualPrinter.Capture;

/// <summary>Prints whole documents. Unlike a stream, a document is never held: it prints now or is refused.</summary>
internal sealed class DocumentPrinter(Printer printer) : IDisposable
{
    /// <summary>A paced printer does not say when it has caught up, so it is looked at this often.</summary>
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    /// <summary>A real printer that gave no status last time is still asked, but not waited for at length.</summary>
    private static readonly TimeSpan AfterSilence = TimeSpan.FromMilliseconds(200);

    private readonly Lanes turns = new();
    private readonly FailedTries failedTries = new(printer.Archive);
    private volatile bool wasRealPrinterSilent;

    /// <summary>What the till is shown, which includes the real printer's troubles.</summary>
    public DeviceState State()
    {
        lock (printer.Gate)
            return printer.RealTroubles.AddTo(printer.Forwarder?.Fault is null ? printer.State : Printer.Unavailable(printer.State));
    }

    /// <summary>Why no paper would come out just now. The real printer is not asked: that would end another till's connection.</summary>
    public EposResult? Fault()
    {
        lock (printer.Gate)
            return OwnFault() ?? (printer.Forwarder?.Fault is null ? HeardFault() : EposResult.RealPrinterDown);
    }

    /// <returns>The result, and the job if it is on disk. One that is not never will be.</returns>
    public async Task<(EposResult Result, StoredJob? Job)> Print(string sender, byte[] body, DocumentCheck check, CancellationToken timeout)
    {
        var origin = new Origin(printer.Clock.GetUtcNow().UtcDateTime, printer.Name, EposService.Transport, sender);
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
            if ((check.IsForced ? WhyNotForced() : await WaitUntilFree(timeout)) is { } refusal)
                return (refusal, null);
            var start = JobStart.PowerOn(printer.Profile) with { NonVolatile = printer.Memory, Document = BuiltIn.Epos };
            var request = new Request(origin, body, start, check);
            return printer.Forwarder is { } forwarder ? await PassThrough(request, forwarder, timeout) : await Carry(request, timeout);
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

    private EposResult? HeardFault()
    {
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
    private async Task<(EposResult, StoredJob?)> Carry(Request request, CancellationToken timeout)
    {
        var rehearsal = await OwnThread.Run(() => new Rehearsal(printer, request.Body, request.Start));
        var end = rehearsal.Cuts ? JobEnd.Cut : JobEnd.Close;
        var draft = new JobDraft(request.Origin, request.Body, request.Start, end.Name());
        await LayOut(draft);
        var job = new WithdrawableJob(printer.Archive.Writer, draft);
        var result = await job.Store(timeout);
        if (job.Stored is null)
            return (result, null);
        lock (printer.Gate)
        {
            if (request.Check.Recovers && printer.Device.Sensors.Error == ErrorState.Cutter)
                printer.Device.Change(new(Error: ErrorState.None));
            rehearsal.Perform();
        }

        return (result, job.Stored);
    }

    /// <summary>The real printer is asked first. One that has stopped would take the job, and print it when it is put right.</summary>
    private async Task<(EposResult, StoredJob?)> PassThrough(Request request, Forwarder forwarder, CancellationToken timeout)
    {
        using var delivery = new AskedDelivery(forwarder);
        var asking = await delivery.Ask(request.Start.Profile, wasRealPrinterSilent ? AfterSilence : Timing.RealStatus, timeout);
        if (asking == Asking.Busy)
            return (EposResult.Timeout, null);
        wasRealPrinterSilent = !delivery.HasAnswers && forwarder.Fault is null;
        if (asking == Asking.Answered && HeardFault() is { } fault)
            return (fault, null);

        var firstTry = await OwnThread.Run(() => failedTries.FirstOf(request.Origin.Sender, request.Body));
        var origin = request.Origin with { PassesThrough = true, CopyOf = firstTry };
        var (result, stored) = await Carry(request with { Origin = origin }, timeout);
        if (stored is null)
            return (result, null);
        var picture = await OwnThread.Run(() => PaperCopy.For(request.Start.Profile, request.Body, request.Start));
        if (picture is null || !await delivery.Send(picture))
        {
            failedTries.Add(stored);
            return (EposResult.NotForwarded, stored);
        }

        wasRealPrinterSilent = !delivery.HasAnswers;

        // The answer does not wait on a full disk. If the mark stays, that is the safe way to be wrong.
        var unmarking = printer.Archive.MarkForwarded(stored).WaitAsync(Timing.LastReplies, printer.Clock, CancellationToken.None);
        await unmarking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return (result, stored);
    }

    private sealed record Request(Origin Origin, byte[] Body, JobStart Start, DocumentCheck Check);
}
