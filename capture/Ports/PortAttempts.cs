namespace VirtualPrinter.Capture;

/// <summary>The tries at opening a port that is waited for. Only the first failure and the recovery are logged.</summary>
internal sealed class PortAttempts(IPort port, string printer, ILogger log)
{
    /// <summary>Why the last try failed; null if it did not.</summary>
    public string? Fault { get; private set; }

    public void Try(Action listen)
    {
        try
        {
            listen();
            if (Fault is not null)
                log.Information("Printer {Printer}: now listening on {Address}", printer, port.Address);
            Fault = null;
        }
        catch (PortException e)
        {
            if (Fault is null)
                log.Warning("Printer {Printer}: {Fault} Waiting for it.", printer, e.Message);
            Fault = e.Message;
        }
    }
}
