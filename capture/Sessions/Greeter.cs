namespace VirtualPrinter.Capture;

/// <summary>Speaks first on a network connection, if the model does.</summary>
internal sealed class Greeter(Printer printer, StatusDesk desk, Outbox outbox)
{
    private readonly Greeting greeting = desk.Board.Greeting;
    private bool isWanted = true;

    public async Task Greet()
    {
        if (greeting == Greeting.Never)
            return;
        if (greeting == Greeting.ToSilentHosts)
            await Task.Delay(Timing.BeforeGreeting, printer.Clock);
        if (!isWanted)
            return;
        var report = await desk.Report();
        lock (printer.Gate)
            if (isWanted)
                outbox.AddNow(report with { Meaning = $"greeting, {report.Meaning}" });
        outbox.Flush();
    }

    public void NoteTillSpoke() => isWanted &= greeting == Greeting.Always;

    public void NoteTillLeft() => isWanted = false;
}
