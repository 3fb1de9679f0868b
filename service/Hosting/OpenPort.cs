using System.Net;

namespace VirtualPrinter.Service;

/// <summary>A port that holds its address, and serves tills once it is started.</summary>
internal sealed class OpenPort(PortPlan plan, IPort port)
{
    private readonly TaskCompletionSource toldToStop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool hasStarted;

    public PortPlan Plan => plan;

    public IPort Port => port;

    /// <summary>Where it listens, which for port 0 is not what was planned.</summary>
    public IPEndPoint? Bound => plan.EndPoint is null ? null : IPEndPoint.Parse(port.Address);

    public bool IsClosed { get; private set; }

    /// <summary>Completes when the port is closed and its connections have ended.</summary>
    public Task Serving { get; private set; } = Task.CompletedTask;

    public void Start(CancellationToken printerStopping)
    {
        if (!hasStarted)
            Serving = Serve(printerStopping);
        hasStarted = true;
    }

    /// <summary>Frees the address. A TCP port's connections go on; a serial line's open job ends, and is stored.</summary>
    public async Task Close()
    {
        if (IsClosed)
            return;
        IsClosed = true;
        if (port is not TcpPort)
        {
            toldToStop.SetResult();
            await Serving;
        }

        port.Dispose();
    }

    private async Task Serve(CancellationToken printerStopping)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(printerStopping);
        var run = port.Run(stopping.Token);
        await Task.WhenAny(run, toldToStop.Task);
        await stopping.CancelAsync();
        await run;
    }
}
