using System.Runtime.Versioning;
using System.ServiceProcess;

namespace VirtualPrinter.Service;

/// <summary>Windows' service manager, as a service sees it. Tests stand in for it.</summary>
internal interface IServiceManager
{
    /// <summary>Cancelled when the service is told to stop, or the machine shuts down.</summary>
    CancellationToken Stopping { get; }

    /// <summary>The manager ends a process that has not done this within 30 seconds.</summary>
    Task ReportRunning();

    /// <summary>The manager may end the process at any moment after this, and does not restart it.</summary>
    Task ReportStopped();
}

/// <summary>The real one. The generic host's lifetime would report a stop after a timeout, whether the archive is closed or not.</summary>
[SupportedOSPlatform("windows")]
internal sealed class ServiceManager : ServiceBase, IServiceManager
{
    private const int WaitHintMilliseconds = 10_000;

    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource closed = new();
    private Task dispatcher = Task.CompletedTask;

    public ServiceManager()
    {
        ServiceName = WindowsSetup.ServiceName;
        CanShutdown = true;
    }

    public CancellationToken Stopping => stopping.Token;

    public async Task ReportRunning()
    {
        // Run returns when the service has stopped, or at once if the manager did not start this process.
        dispatcher = Task.Factory.StartNew(() => Run(this), TaskCreationOptions.LongRunning);
        await await Task.WhenAny(started.Task, dispatcher);
        if (!started.Task.IsCompleted)
            throw new InputException("--windows-service is for Windows' service manager. Leave it out in a terminal.");
    }

    public Task ReportStopped()
    {
        closed.SetResult();
        return dispatcher;
    }

    protected override void OnStart(string[] args) => started.SetResult();

    // The service counts as stopped as soon as OnStop or OnShutdown returns.
    protected override void OnStop()
    {
        _ = stopping.CancelAsync();
        do RequestAdditionalTime(WaitHintMilliseconds);
        while (!closed.Task.Wait(WaitHintMilliseconds / 2));
    }

    // No more time can be asked for here: during a shutdown the service's state is not "pending".
    protected override void OnShutdown()
    {
        _ = stopping.CancelAsync();
        closed.Task.Wait();
    }
}
