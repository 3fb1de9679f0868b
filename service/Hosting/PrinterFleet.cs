using System.Collections.Immutable;

namespace VirtualPrinter.Service;

/// <summary>The service's printers, of which it keeps the viewer and the journal informed. It takes one change at a time.</summary>
internal sealed class PrinterFleet(LocalArchive archive, EventHub events, ILogger log)
{
    private readonly MemoryBudget budget = new(() => archive.Writer.PendingBytes, archive.Clock);
    private readonly Dictionary<RunningPrinter, CancellationTokenSource> stoppers = [];
    private ViewerContext? viewer;
    private RunJournal? journal;

    public ImmutableList<RunningPrinter> All { get; private set; } = [];

    public RunningPrinter? Find(string name) => All.Find(running => PrinterName.Same(running.Printer.Name, name));

    public RunningPrinter Named(string name) => Find(name) ?? throw new PrinterStateException($"The printer \"{name}\" has been removed.");

    /// <summary>A printer of the service's start. It serves no till before <see cref="Start"/>.</summary>
    /// <param name="config">Its settings.</param>
    /// <param name="waits">Whether a transport's port is waited for if it cannot be used now.</param>
    public async Task Open(PrinterConfig config, Func<string, bool> waits)
    {
        // A serial port in the config file may come after boot.
        bool Waits(string transport) => waits(transport) || (transport == PortPlan.Serial && !config.SerialMustExist);
        Enlist(await Prepare(config, Waits, () => Task.CompletedTask));
    }

    public void ShowIn(ViewerContext context)
    {
        viewer = context;
        Show();
    }

    /// <param name="run">Null for a command's own host.</param>
    public void Start(RunJournal? run)
    {
        journal = run;
        All.ForEach(StartOne);
    }

    public async Task Add(PrinterConfig config, Func<Task> record)
    {
        var running = await Prepare(config, _ => false, record);
        Enlist(running);
        StartOne(running);
        events.Publish("printer-added", running.Panel);
    }

    public async Task Change(PrinterConfig config, Func<Task> record)
    {
        var running = Named(config.Name);
        await running.Change(config, record);
        events.Publish("state", running.Panel);
        events.Publish("settings", new NamedPrinter(config.Name));
    }

    public async Task Remove(string name, Func<Task> record)
    {
        var running = Named(name);
        await record();
        await StopOne(running);
        All = All.Remove(running);
        Show();
        events.Publish("printer-removed", new NamedPrinter(name));
    }

    public Task Stop() => Task.WhenAll(All.ConvertAll(StopOne));

    private async Task<RunningPrinter> Prepare(PrinterConfig config, Func<string, bool> waits, Func<Task> record)
    {
        var running = new RunningPrinter(config, archive, budget, log);
        try
        {
            running.OpenPorts(waits);
            await record();
            return running;
        }
        catch
        {
            await running.Stop();
            throw;
        }
    }

    private void Enlist(RunningPrinter running)
    {
        // What a removed printer still does, such as closing its drawer, must not bring it back on the page.
        running.Panel.Changed += () => PublishFor(running, "state", running.Panel);
        running.Panel.TrafficAdded += entry => PublishFor(running, "traffic", entry);
        All = All.Add(running);
        Show();
    }

    private void PublishFor(RunningPrinter running, string name, object subject)
    {
        if (All.Contains(running))
            events.Publish(name, subject);
    }

    private void Show() => viewer?.Printers = All.ConvertAll(running => running.Panel);

    private void StartOne(RunningPrinter running)
    {
        journal?.Watch(running.Printer, running.Ports);
        stoppers[running] = new();
        running.Start(stoppers[running].Token);
    }

    private async Task StopOne(RunningPrinter running)
    {
        journal?.EndWatch(running.Printer);
        stoppers.Remove(running, out var stopper);
        using (stopper)
        {
            if (stopper is not null)
                await stopper.CancelAsync();
            await running.Stop();
        }
    }

    private sealed record NamedPrinter(string Name);
}
