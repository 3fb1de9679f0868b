namespace VirtualPrinter.Capture;

internal enum Flow
{
    None,
    RtsCts,
    DtrDsr,
    XonXoff,
}

/// <summary>
/// Tells a serial till when the printer is busy. It is done here and not by the driver, whose XON/XOFF would take 11
/// and 13 out of image data.
/// </summary>
internal sealed class FlowControl(Printer printer, LineSettings line, Action<bool> setReady, Func<bool> tillIsReady) : IDisposable
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(10);
    private Session? session;
    private bool? wasBusy;
    private Task tillReady = Task.CompletedTask;

    // A model whose status query waits its turn must be able to receive it while it has no paper.
    private bool IsBusy => printer.IsFull || (printer.State.Offline && (line.BusyWhenOffline ?? !printer.Profile.Quirks.SimpleStatus));

    public void Attach(Session opened)
    {
        lock (printer.Gate)
        {
            printer.BusyChanged -= Update;
            session = opened;
            if (line.Flow == Flow.DtrDsr)
                session.WhenTillReady = () => tillReady.IsCompleted ? tillReady = WaitForTill() : tillReady;
            printer.BusyChanged += Update;
            Update();
        }
    }

    public void Dispose()
    {
        lock (printer.Gate)
        {
            printer.BusyChanged -= Update;
            session = null;
        }
    }

    private async Task WaitForTill()
    {
        while (session is not null && !tillIsReady())
            await Task.Delay(LookEvery, printer.Clock);
    }

    private void Update()
    {
        if (wasBusy == IsBusy)
            return;
        wasBusy = IsBusy;
        if (line.Flow == Flow.XonXoff)
            session!.Signal(IsBusy ? ControlCodes.Xoff : ControlCodes.Xon);
        else if (line.Flow != Flow.None)
            setReady(!IsBusy);
    }
}
