namespace VirtualPrinter.Capture;

/// <summary>A timer that may ring early but never late, so that moving it further off costs nothing.</summary>
internal sealed class Deadline(TimeProvider clock, Lock gate, Action ring)
{
    private ITimer? timer;
    private (long SetAt, TimeSpan After)? armed;

    /// <summary>Rings, under the lock, no later than after this wait.</summary>
    public void Set(TimeSpan wait)
    {
        wait = TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(wait.TotalMilliseconds)));
        if (armed is var (setAt, after) && after - clock.GetElapsedTime(setAt) <= wait)
            return;
        armed = (clock.GetTimestamp(), wait);
        timer ??= clock.CreateTimer(Fire, null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        timer.Change(wait, Timeout.InfiniteTimeSpan);
    }

    public void Stop() => timer?.Dispose();

    private void Fire(object? state)
    {
        lock (gate)
        {
            armed = null;
            ring();
        }
    }
}
