using VirtualPrinter.Central;

namespace VirtualPrinter.Service;

/// <summary>The service's slow work: OCR, shipping and retention. None of it is on a till's path.</summary>
internal static class Background
{
    private static readonly TimeSpan AfterFault = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenShipments = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan AfterFailedShipment = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AfterFork = TimeSpan.FromMinutes(1);

    /// <summary>Runs a step again and again, waiting as long as each one says.</summary>
    public static async Task Repeat(
        string name,
        Func<CancellationToken, Task<TimeSpan>> step,
        TimeProvider clock,
        ILogger log,
        CancellationToken stopping
    )
    {
        await Task.Yield();
        while (!stopping.IsCancellationRequested)
        {
            TimeSpan wait;
            try
            {
                wait = await step(stopping).WaitAsync(stopping);
            }
            catch (Exception e)
            {
                if (!stopping.IsCancellationRequested)
                    log.Error(e, "{Work} failed and will be tried again", name);
                wait = AfterFault;
            }

            await Task.Delay(wait, clock, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public static async Task<TimeSpan> Ship(Shipper shipper, ILogger log, CancellationToken stopping)
    {
        var before = shipper.Fault?.Message;
        await OwnThread.Run(() =>
        {
            while (shipper.ShipOnce() && !stopping.IsCancellationRequested) { }
        });
        if (shipper.Fault is ForkException fork)
        {
            log.Error("{Fault}", fork.Message);
            return AfterFork;
        }

        if (shipper.Fault is { } fault && before is null)
            log.Warning("{Fault} Printing goes on, and shipping resumes by itself.", fault.Message);
        if (shipper.Fault is null && before is not null)
            log.Information("Shipping to the centre has resumed");
        return shipper.Fault is null ? BetweenShipments : AfterFailedShipment;
    }
}
