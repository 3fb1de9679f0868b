namespace VirtualPrinter.Capture;

/// <summary>Makes a printer take as long over its paper as the real model does.</summary>
/// <param name="model">Gives the speed.</param>
/// <param name="clock">Times the paper.</param>
/// <param name="caughtUp">Rings when the paper has gone by.</param>
internal sealed class Pacer(Profile model, TimeProvider clock, Deadline caughtUp)
{
    private const double MillimetresPerInch = 25.4;

    /// <summary>A feed that comes later than this after the last one's end begins a new stretch of printing.</summary>
    private static readonly TimeSpan LongestGap = TimeSpan.FromMilliseconds(50);

    private long busySince;
    private TimeSpan busyFor;

    public bool IsBusy => TimeLeft > TimeSpan.Zero;

    private TimeSpan TimeLeft => busyFor - clock.GetElapsedTime(busySince);

    public void Feed(long dots)
    {
        // Counting on from when the paper was due keeps timer delays from adding up over a long receipt.
        if (-TimeLeft >= LongestGap)
        {
            busySince = clock.GetTimestamp();
            busyFor = TimeSpan.Zero;
        }

        busyFor += TimeSpan.FromSeconds(dots * MillimetresPerInch / model.RowsPerInch / model.SpeedMillimetresPerSecond);
        RingWhenCaughtUp();
    }

    public void RingWhenCaughtUp() => caughtUp.Set(TimeLeft);
}
