using System.Collections.Concurrent;
using System.Diagnostics;

namespace VirtualPrinter.Archive;

/// <summary>
/// The one thread that writes. Whatever is waiting shares a commit and its fsync. While the disk or the archive is at
/// fault, changes are tried again, in order, and <see cref="Fault"/> says why. A change that is itself at fault is tried
/// alone, then with no text for its jobs, and then refused.
/// </summary>
internal sealed class ArchiveWriter : IDisposable
{
    private const int BatchBytes = 4 << 20;

    /// <summary>A few bytes can lay out to megabytes, so a group also ends when preparing it has allocated this much.</summary>
    private const int MostPreparedBytes = 128 << 20;
    private const int WorkOverheadBytes = 2048;
    private const int MostKnownBlobs = 10_000;
    private const int MostWaitingAhead = 64;
    private const int FirstRetryMilliseconds = 4;
    private const int LongestRetryMilliseconds = 1000;

    private readonly BlockingCollection<Work> queue = [];

    /// <summary>Preparations that came while this thread was busy, or before their change. A second thread shares them with it.</summary>
    private readonly BlockingCollection<Preparation> ahead = [];
    private readonly ConcurrentDictionary<string, bool> knownBlobs = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Database database;
    private readonly Thread thread;
    private long pendingBytes;
    private long preparedAheadBytes;
    private long lastJobsAt;
    private volatile bool isBusy;
    private volatile bool isCheckpointWanted;

    /// <summary>Set when a change was given up at closing. Storing a later one would confirm what came before it.</summary>
    private bool hasGivenUp;

    public ArchiveWriter(Database database, Head head, Head journalHead)
    {
        this.database = database;
        Head = head;
        JournalHead = journalHead;
        thread = new(Run) { Name = "Archive writer", IsBackground = true };
        thread.Start();
        new Thread(PrepareAhead) { Name = "Archive layout", IsBackground = true }.Start();
    }

    public event Action<StoredJob>? Stored;

    public event Action? FaultChanged;

    /// <summary>The last job that is on disk.</summary>
    public Head Head { get; private set; }

    public Head JournalHead { get; private set; }

    public string? Fault { get; private set; }

    public long PendingBytes => Interlocked.Read(ref pendingBytes);

    /// <summary>How long ago a job, or bytes for one, came to be stored.</summary>
    public TimeSpan SinceLastJobs => Stopwatch.GetElapsedTime(Interlocked.Read(ref lastJobsAt));

    /// <summary>True only if the blob is stored; false may just mean that it was not seen lately.</summary>
    public bool Holds(Blob blob) => knownBlobs.ContainsKey(blob.Hash);

    /// <param name="change">May run more than once, each time on a clean transaction.</param>
    /// <param name="bytes">Its size, for grouping and back-pressure.</param>
    /// <param name="prepare">Slow work that needs no database. Only a change that stores jobs, or bytes for one, has this.</param>
    public Task<T> Write<T>(Func<Batch, T> change, long bytes = 0, Action? prepare = null)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        T result = default!;
        var work = new Work(
            batch => result = change(batch),
            fault => _ = fault is null ? done.TrySetResult(result) : done.TrySetException(fault),
            bytes + WorkOverheadBytes,
            new(prepare)
        );
        Interlocked.Add(ref pendingBytes, work.Bytes);
        if (prepare is not null)
            Interlocked.Exchange(ref lastJobsAt, Stopwatch.GetTimestamp());
        lock (queue)
        {
            if (queue.IsAddingCompleted)
                work.Finish(new ArchiveException("The archive is closed."));
            else
                queue.Add(work);

            // Large jobs are laid out one at a time, to spare memory.
            if (prepare is not null && bytes < BatchBytes && isBusy && !ahead.IsAddingCompleted)
                ahead.Add(work.Preparation);
        }

        return done.Task;
    }

    public Task Write(Action<Batch> change, long bytes = 0) =>
        Write(
            batch =>
            {
                change(batch);
                return true;
            },
            bytes
        );

    /// <summary>For much writing that is in no hurry. It keeps the log short, so that no till waits for a long checkpoint.</summary>
    public Task WriteInBulk(Action<Batch> change, long bytes)
    {
        isCheckpointWanted = !database.IsLogShort;
        return Write(change, bytes);
    }

    /// <summary>Does slow work for a change that is expected, if there is time. Nothing may depend on it but speed.</summary>
    public void Anticipate(Action prepare)
    {
        lock (queue)
        {
            if (!ahead.IsAddingCompleted && ahead.Count < MostWaitingAhead)
                ahead.Add(new(prepare));
        }
    }

    /// <summary>Stores what is waiting, if the disk takes it.</summary>
    public void Dispose()
    {
        lock (queue)
        {
            queue.CompleteAdding();
            ahead.CompleteAdding();
        }

        closing.Cancel();
        thread.Join();
    }

    private void Run()
    {
        while (StoreNextGroup()) { }

        if (Fault is null && WriteFailure.Of(() => database.Checkpoint(force: true)) is { } failure)
            SetFault(failure.Message);
    }

    /// <returns>False once the queue is closed and empty.</returns>
    private bool StoreNextGroup()
    {
        if (!queue.TryTake(out var first, Timeout.Infinite))
            return false;
        isBusy = true;

        // What comes from now on is left to the next group, so that the second thread prepares it while this one is synced.
        var waiting = 1 + queue.Count;
        List<Work> group = [first];
        var bytes = first.Bytes;
        var preparedBytes = Prepare(first);
        while (group.Count < waiting && bytes < BatchBytes && preparedBytes < MostPreparedBytes && queue.TryTake(out var more))
        {
            group.Add(more);
            bytes += more.Bytes;
            preparedBytes += Prepare(more);
        }

        Interlocked.Exchange(ref preparedAheadBytes, 0);
        Store(group);
        isBusy = queue.Count > 0;
        return true;
    }

    private void Store(List<Work> group)
    {
        for (var delay = FirstRetryMilliseconds; !hasGivenUp; delay = Math.Min(delay * 2, LongestRetryMilliseconds))
        {
            // A checkpoint that fails is the first sign of a full disk, and must not be outrun by a growing log.
            // After a fault, one that works gives the log's space back.
            var failure = WriteFailure.Of(() => database.Checkpoint(force: Fault is not null || isCheckpointWanted));
            isCheckpointWanted = false;
            failure ??= Attempt(group, hasWaited: delay == LongestRetryMilliseconds);
            if (failure is null)
                return;
            SetFault(failure.Message);
            hasGivenUp = closing.Token.WaitHandle.WaitOne(delay);
        }

        group.ForEach(work => Finish(work, new ArchiveException(Fault!)));
    }

    /// <returns>What must be waited out; null if every change is now stored or refused.</returns>
    private WriteFailure? Attempt(List<Work> group, bool hasWaited)
    {
        var failure = Commit(group, dropsReadings: false);
        if (failure is null || failure.IsOfDisk)
            return failure;
        if (group.Count > 1)
        {
            Store(group[..(group.Count / 2)]);
            Store(group[(group.Count / 2)..]);
            return null;
        }

        // Memory may be short only for a moment, which should not cost a job its text.
        if (!failure.IsOfChange && !(failure.IsOfMemory && hasWaited))
            return failure;
        failure = Commit(group, dropsReadings: true);
        if (failure is not { IsOfChange: true })
            return failure;
        SetFault(null);
        Finish(group[0], new UnstorableException(failure.Cause));
        return null;
    }

    private void PrepareAhead()
    {
        foreach (var preparation in ahead.GetConsumingEnumerable())
            PrepareEarly(preparation);
    }

    /// <summary>While the second thread has this work in hand, takes later work instead of waiting for it.</summary>
    private long Prepare(Work work)
    {
        while (work.Preparation.IsRunning && ahead.TryTake(out var waiting))
            PrepareEarly(waiting);
        return work.Preparation.Complete();
    }

    private void PrepareEarly(Preparation preparation)
    {
        if (!preparation.HasBegun && Interlocked.Read(ref preparedAheadBytes) < MostPreparedBytes)
            Interlocked.Add(ref preparedAheadBytes, preparation.Complete());
    }

    private WriteFailure? Commit(List<Work> group, bool dropsReadings)
    {
        Batch? batch = null;
        var failure = WriteFailure.Of(() =>
            database.Commit(db =>
            {
                batch = new(db, Head, JournalHead, knownBlobs) { DropsReadings = dropsReadings };
                foreach (var work in group)
                    work.Change(batch);
            })
        );
        if (failure is not null)
            return failure;
        if (knownBlobs.Count > MostKnownBlobs)
            knownBlobs.Clear();
        foreach (var hash in batch!.NewBlobs)
            knownBlobs[hash] = true;

        // Whoever sees a job must also see the journal that it names.
        JournalHead = batch.JournalHead;
        Head = batch.Head;
        SetFault(null);

        // The jobs are stored whatever a listener makes of them.
        foreach (var job in batch.Added)
            WriteFailure.Of(() => Stored?.Invoke(job));
        foreach (var work in group)
            Finish(work, null);
        return null;
    }

    private void Finish(Work work, Exception? fault)
    {
        Interlocked.Add(ref pendingBytes, -work.Bytes);
        work.Finish(fault);
    }

    private void SetFault(string? fault)
    {
        if (Fault == fault)
            return;
        Fault = fault;
        FaultChanged?.Invoke();
    }

    private sealed record Work(Action<Batch> Change, Action<Exception?> Finish, long Bytes, Preparation Preparation);
}
