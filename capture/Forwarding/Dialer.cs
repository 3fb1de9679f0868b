namespace VirtualPrinter.Capture;

/// <summary>Opens connections to the real printer, remembers why it was not reached, and looks for it until it is back.</summary>
internal sealed class Dialer(PrinterUrl url, ILogger log, Action faultChanged)
{
    public static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(1);

    /// <summary>An attempt that fails later than this met silence, and not a refusal.</summary>
    private static readonly TimeSpan RefusalTime = TimeSpan.FromMilliseconds(500);

    private Task probing = Task.CompletedTask;
    private long lastTried;
    private volatile bool isSilent;

    public string? Fault { get; private set; }

    /// <param name="evenIfSilent">Whether to try a printer that did not answer the last time.</param>
    /// <returns>Null if the printer is down.</returns>
    public async Task<Downstream?> Open(bool evenIfSilent)
    {
        // Waiting for a connection to time out at every poll would leave the till without any status.
        if (isSilent && !evenIfSilent)
            return null;
        await probing;
        return await TryOpen();
    }

    /// <summary>While the printer is down, tries it now and then in the background.</summary>
    public void ProbeIfDue()
    {
        if (Fault is not null && probing.IsCompleted && TimeProvider.System.GetElapsedTime(lastTried) >= ProbeEvery)
            probing = Task.Run(async () => (await TryOpen())?.Dispose());
    }

    public void Report(string fault)
    {
        lastTried = TimeProvider.System.GetTimestamp();
        var wasUp = Fault is null;
        Fault = fault;
        if (!wasUp)
            return;
        log.Warning("{Fault} Jobs are kept and marked unforwarded.", fault);
        faultChanged();
    }

    private async Task<Downstream?> TryOpen()
    {
        var started = TimeProvider.System.GetTimestamp();
        try
        {
            var opened = await Downstream.Open(url, _ => { });
            isSilent = false;
            if (Fault is not null)
            {
                log.Information("The real printer at {Address} is back", url.Text);
                Fault = null;
                faultChanged();
            }

            return opened;
        }
        catch (PortException e)
        {
            isSilent = TimeProvider.System.GetElapsedTime(started) > RefusalTime;
            Report(e.Message);
            return null;
        }
    }
}
