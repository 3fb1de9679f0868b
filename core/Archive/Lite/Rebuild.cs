namespace VirtualPrinter.Archive;

/// <summary>How far the stored readings are from being today's, in jobs, to the nearest block.</summary>
internal sealed record RebuildProgress(long Done, long Total);

/// <summary>Something that could not be brought up to date, such as "the ledger of jobs 1 to 256", and why.</summary>
internal sealed record RebuildFailure(string What, Exception Cause);

/// <summary>
/// Decides when stored readings, the search index and the ledgers are brought up to date: in the background, newest block
/// first. Each block says which rules it has, so the work resumes wherever it was cut short. Nothing depends on it but
/// speed, since a job that it has not reached is read from its bytes.
/// </summary>
internal sealed class Rebuild : IDisposable
{
    /// <summary>Ledgers are made once the index has had no work for this long. So they wait while tills print flat out.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(2);

    /// <summary>After a till has printed, the next step waits this long. While tills never pause, the work goes on at that pace.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly LocalArchive archive;
    private readonly IndexRenewal index;
    private readonly SemaphoreSlim wake = new(1);
    private readonly Lock onePass = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Task background = Task.CompletedTask;

    /// <summary>The ledgers' state when the last whole pass over them began.</summary>
    private (long, long, long)? ledgersPassed;

    public Rebuild(LocalArchive archive, Readings readings)
    {
        var fresh = new FreshBlocks();
        this.archive = archive;
        index = new(archive, readings, fresh);
        if (archive.IsReadOnly)
            return;
        fresh.Filled += Wake;
        archive.Writer.Stored += fresh.Note;
        background = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    /// <summary>Null unless readings are being made again.</summary>
    public RebuildProgress? Progress { get; private set; }

    /// <summary>The latest failure, if there has been one. What failed is tried again when the next block fills.</summary>
    public RebuildFailure? Failure { get; private set; }

    public void Wake()
    {
        if (wake.CurrentCount == 0)
            wake.Release();
    }

    /// <summary>Goes through every block that is not up to date, with no wait for a lull.</summary>
    public void CatchUp()
    {
        RenewIndex();
        RenewLedgers(givesWay: false);
    }

    public void Dispose()
    {
        closing.Cancel();
        background.Wait();
    }

    private static string JobsIn(long block)
    {
        var (first, last) = BlockIndex.JobsOf(block);
        return $"jobs {first} to {last}";
    }

    private void Run()
    {
        try
        {
            while (true)
            {
                if (wake.Wait(Lull, closing.Token))
                    Try("the search index", RenewIndex);
                else
                    Try("the ledger", () => RenewLedgers(givesWay: true));
            }
        }
        catch (OperationCanceledException)
        {
            // The archive is closing.
        }
    }

    private void RenewIndex()
    {
        lock (onePass)
        {
            var head = archive.Head.Sequence;
            var blocks = index.DueBlocks(head);
            var total = Math.Min((long)blocks.Count * BlockIndex.BlockJobs, head - archive.First + 1);
            try
            {
                foreach (var (done, block) in blocks.Index())
                {
                    var isFull = BlockIndex.JobsOf(block).Last <= head;
                    var doneJobs = (long)done * BlockIndex.BlockJobs;
                    void OnRevised()
                    {
                        Progress ??= new(Math.Min(total, doneJobs), total);
                        GiveWayToTills();
                    }

                    Try($"the search index of {JobsIn(block)}", () => index.Renew(block, isFull, OnRevised, closing.Token));
                    if (Progress is not null)
                        Progress = new(Math.Min(total, doneJobs + BlockIndex.BlockJobs), total);
                }
            }
            finally
            {
                Progress = null;
            }
        }
    }

    /// <param name="givesWay">Whether to stop as soon as the index has work, and to do nothing if nothing has changed.</param>
    private void RenewLedgers(bool givesWay)
    {
        lock (onePass)
        {
            var state = archive.Ledgers.State;
            if (givesWay && state == ledgersPassed)
                return;
            foreach (var block in archive.Ledgers.DueBlocks())
            {
                if (givesWay && wake.CurrentCount > 0)
                    return;
                if (givesWay)
                    GiveWayToTills();
                Try($"the ledger of {JobsIn(block)}", () => archive.Ledgers.Renew(block, closing.Token));
            }

            ledgersPassed = state;
        }
    }

    private void GiveWayToTills()
    {
        if (archive.Writer.SinceLastJobs < Pause)
            closing.Token.WaitHandle.WaitOne(Pause);
    }

    /// <summary>A block that fails must not keep the older ones from their turn. It is only slower to read.</summary>
    private void Try(string what, Action work)
    {
        try
        {
            work();
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            Failure = new(what, e is AggregateException { InnerException: { } cause } ? cause : e);
        }
    }
}
