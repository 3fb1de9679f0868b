namespace VirtualPrinter.Capture;

/// <summary>
/// Bounds the bytes that all connections have in memory together: those in no job yet, and those that wait for the disk.
/// Once it is spent, connections with large jobs are not read, except that one at a time has the turn to finish its job.
/// </summary>
/// <param name="unwrittenBytes">What the archive's writer has not stored yet.</param>
/// <param name="clock">Times the turns.</param>
internal sealed class MemoryBudget(Func<long> unwrittenBytes, TimeProvider clock)
{
    /// <summary>The writer does not say when it has caught up, so those who wait are looked at this often.</summary>
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();
    private readonly List<(Share Share, TaskCompletionSource Room)> waiting = [];
    private long openBytes;
    private Turn? turn;
    private ITimer? timer;
    private long lastLook;

    /// <summary>Notes how many bytes a connection has in no job yet. They count until it says 0, even after it has left.</summary>
    public void Hold(Share share, int bytes)
    {
        lock (gate)
        {
            var hasFinishedJob = bytes < share.OpenBytes;
            openBytes += bytes - share.OpenBytes;
            share.OpenBytes = bytes;
            if (hasFinishedJob && turn?.Holder == share)
                turn = null;
        }
    }

    /// <summary>Completes when the connection may read again.</summary>
    public Task WhenRoom(Share share)
    {
        lock (gate)
        {
            if (MayRead(share))
                return Task.CompletedTask;
            var room = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            waiting.Add((share, room));
            if (timer is null)
            {
                lastLook = clock.GetTimestamp();
                timer = clock.CreateTimer(_ => Look(), null, LookEvery, LookEvery);
            }

            return room.Task;
        }
    }

    /// <summary>The connection will read no more.</summary>
    public void Leave(Share share)
    {
        lock (gate)
        {
            waiting.RemoveAll(waiter => waiter.Share == share);
            if (turn?.Holder == share)
                turn = null;
        }
    }

    private bool MayRead(Share share)
    {
        if (share.OpenBytes <= Capacity.TinyJobBytes)
            return true;
        var unwritten = unwrittenBytes();
        var reserve = share.OpenBytes <= Capacity.SmallJobBytes ? Capacity.SmallJobReserveBytes : 0;
        if (openBytes + unwritten < Capacity.BudgetBytes + reserve)
            return true;

        // Without this wait, one finished job after another would pile up before a slow disk.
        return turn?.Holder == share && unwritten <= Capacity.UnwrittenBytes;
    }

    private void Look()
    {
        lock (gate)
        {
            if (waiting.Exists(waiter => waiter.Share != turn?.Holder))
                Charge(clock.GetElapsedTime(lastLook));
            lastLook = clock.GetTimestamp();
            if (turn is null && waiting.Count > 0)
                turn = new(waiting[0].Share);
            foreach (var waiter in waiting)
                if (MayRead(waiter.Share))
                    waiter.Room.SetResult();
            waiting.RemoveAll(waiter => waiter.Room.Task.IsCompleted);
            if (waiting.Count > 0)
                return;
            timer?.Dispose();
            timer = null;
        }
    }

    /// <summary>Counts time that others have waited against the turn, and ends one that has gone on too long.</summary>
    private void Charge(TimeSpan time)
    {
        if (turn is null)
            return;
        if (turn.Holder.IsHeldUp)
            turn.HeldUp += time;
        else
            turn.Reading += time;

        // Passing the turn on from a till that never finishes would let such tills fill the memory one by one, so it has to
        // go, and its bytes to the disk. A till that waits for paper or the disk is not to blame, and only loses the turn.
        if (turn.Reading >= Timing.Turn)
            turn.Holder.BreakOff();
        if (turn.Reading >= Timing.Turn || turn.HeldUp >= Timing.Turn)
            turn = null;
    }

    /// <summary>One connection's part of the budget.</summary>
    /// <param name="breakOff">Ends the connection. It is called under the budget's lock, and must not wait.</param>
    internal sealed class Share(Action breakOff)
    {
        public int OpenBytes { get; set; }

        /// <summary>Whether we are the ones who do not read.</summary>
        public bool IsHeldUp { get; set; }

        public void BreakOff() => breakOff();
    }

    private sealed class Turn(Share holder)
    {
        public Share Holder => holder;

        public TimeSpan Reading { get; set; }

        public TimeSpan HeldUp { get; set; }
    }
}
