namespace VirtualPrinter.Capture;

/// <summary>Opens connections to the real printer, remembers why it was not reached, and looks for it until it is back.</summary>
/// <param name="url">The real printer.</param>
/// <param name="log">Hears when it goes and comes.</param>
/// <param name="faultChanged">Called when <see cref="Fault"/> comes or goes.</param>
/// <param name="expectGreeting">Gives what waits for the printer's greeting, if it sends one.</param>
internal sealed class Dialer(PrinterUrl url, ILogger log, Action faultChanged, Func<FirstReply?> expectGreeting)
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
            // The till has had a greeting from us. It would take a second for the answer to its first poll.
            var greeting = url.Line is null ? expectGreeting() : null;
            var opened = await Downstream.Open(url, bytes => greeting?.Hear(bytes));
            if (greeting is not null)
                await Task.WhenAny(greeting.Whole, opened.Ended, Task.Delay(Timing.RealStatus));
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
