namespace VirtualPrinter.Capture;

/// <summary>A COM port or tty that a till prints to. If it vanishes it is opened again when it returns.</summary>
internal sealed class ComPort : IPort
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);
    private readonly Printer printer;
    private readonly LineSettings settings;
    private readonly ILogger log;
    private SerialLine? line;

    /// <param name="mustExist">Whether a port that cannot be opened now is an error, and not something to wait for.</param>
    public ComPort(Printer printer, string name, LineSettings settings, bool mustExist, ILogger log)
    {
        this.printer = printer;
        this.settings = settings;
        this.log = log;
        Address = name;
        if (mustExist)
            line = new(name, settings);
        else
            TryOpen();
    }

    public string Transport => "serial";

    public string Address { get; }

    public string? Fault { get; private set; }

    public async Task Run(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            if (line is { } open)
            {
                await using (var pipe = open.ToPipe())
                {
                    using var flow = new FlowControl(printer, settings, open.SetReady, open.PeerIsReady);
                    await Connection.ServeLine(printer, pipe, Transport, Address, flow, stopping);
                    if (!stopping.IsCancellationRequested)
                        Report($"The serial port {Address} has gone ({pipe.Fault?.Message.TrimEnd('.')}).");
                }

                Dispose();
            }

            await Task.Delay(RetryDelay, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!stopping.IsCancellationRequested)
                TryOpen();
        }
    }

    public void Dispose() => Interlocked.Exchange(ref line, null)?.Dispose();

    private void TryOpen()
    {
        try
        {
            line = new(Address, settings);
            if (Fault is not null)
                log.Information("Printer {Printer}: the serial port {Port} is open again", printer.Name, Address);
            Fault = null;
        }
        catch (PortException e)
        {
            Report(e.Message);
        }
    }

    private void Report(string fault)
    {
        if (Fault is null)
            log.Warning("Printer {Printer}: {Fault} Waiting for it.", printer.Name, fault);
        Fault = fault;
    }
}
