using System.Net;

namespace VirtualPrinter.Service;

/// <summary>A printer with its ports and its real printer, from its first settings to its last. It takes one change at a time.</summary>
internal sealed class RunningPrinter
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LastStores = TimeSpan.FromSeconds(1);

    private readonly ILogger log;

    /// <summary>Ports and real printers that were replaced, until their last connections end.</summary>
    private readonly List<Task> draining = [];
    private List<OpenPort> open = [];
    private CancellationToken stopping;

    public RunningPrinter(PrinterConfig config, LocalArchive archive, MemoryBudget budget, ILogger log)
    {
        this.log = log;
        Config = config;
        var forwarder = config.Forward is null ? null : new Forwarder(UrlOf(config), config.LoadProfile().Language, log);
        Printer = new(config, archive, budget, log, forwarder);
        Panel = new Panel(Printer, Ports);
    }

    public PrinterConfig Config { get; private set; }

    public Printer Printer { get; }

    /// <summary>It changes under the printer's lock, and all at once, so a change shows no moment without a port.</summary>
    public List<IPort> Ports { get; } = [];

    public IPrinter Panel { get; }

    public IEnumerable<IPEndPoint> TcpAddresses =>
        open.Where(port => port.Port is not UdpPort).Select(port => port.Bound).OfType<IPEndPoint>();

    /// <param name="waits">Whether a transport's port is waited for if it cannot be used now.</param>
    public void OpenPorts(Func<string, bool> waits)
    {
        foreach (var plan in PortPlan.Of(Config))
            open.Add(Open(plan, Config, open, waits(plan.Transport)));
        ShowPorts();
    }

    public void Start(CancellationToken stop)
    {
        stopping = stop;
        open.ForEach(port => port.Start(stopping));
    }

    /// <summary>Opens the new ports, has the change recorded, and only then puts it in force. If either fails, all is as before.</summary>
    public async Task Change(PrinterConfig wanted, Func<Task> record)
    {
        var profile = wanted.Profile == Config.Profile && wanted.CodePage == Config.CodePage ? Printer.Profile : wanted.LoadProfile();
        var forwarder = ForwarderFor(wanted, profile);
        List<OpenPort> next = [];
        try
        {
            foreach (var plan in PortPlan.Of(wanted))
                next.Add(open.Find(port => port.Plan == plan && !port.IsClosed) ?? await Replace(plan, wanted, next));
            await record();
        }
        catch
        {
            if (forwarder != Printer.Forwarder)
                forwarder?.Dispose();
            await Restore(abandoned: next.Except(open));
            throw;
        }

        if (Printer.Forwarder is { } earlier && earlier != forwarder)
            draining.Add(Retire(earlier));
        Config = wanted;
        Printer.Reconfigure(wanted, profile, forwarder);
        await Use(next);
    }

    /// <summary>Call it when the token of <see cref="Start"/> is cancelled. What is held or open becomes jobs.</summary>
    public async Task Stop()
    {
        Printer.Stop();
        await Task.WhenAll(open.Select(port => port.Serving).Concat(draining));
        foreach (var port in open)
            await port.Close();
        Printer.Forwarder?.Dispose();
        await Printer.Sessions.Settled().WaitAsync(LastStores).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Printer.LeaveArchive();
    }

    private static PrinterUrl UrlOf(PrinterConfig config) => PrinterUrl.Parse(config.Forward!, "forward");

    private Forwarder? ForwarderFor(PrinterConfig wanted, Profile profile)
    {
        if (wanted.Forward is null)
            return null;
        if (wanted.Forward == Config.Forward && profile.Language == Printer.Profile.Language)
            return Printer.Forwarder;
        return new(UrlOf(wanted), profile.Language, log, Printer.Gate);
    }

    private OpenPort Open(PortPlan plan, PrinterConfig config, List<OpenPort> others, bool waits, IPEndPoint? at = null)
    {
        var rawPort = others.Find(port => port.Plan.Transport == PortPlan.Raw)?.Port as TcpPort;
        var placed = plan with { EndPoint = at ?? plan.EndPoint };
        return new(plan, placed.Open(Printer, config, rawPort, log, waits));
    }

    /// <summary>An old port is closed before the change is sure only if it is in the new one's way.</summary>
    private async Task<OpenPort> Replace(PortPlan plan, PrinterConfig wanted, List<OpenPort> next)
    {
        var earlier = open.Find(port => port.Plan.Transport == plan.Transport);
        var staysInPlace =
            plan.Transport == PortPlan.Serial ? wanted.Serial == Config.Serial : Equals(earlier?.Plan.EndPoint, plan.EndPoint);
        var at = staysInPlace ? earlier?.Bound : null;
        var wasWaiting = staysInPlace && earlier?.Port.Fault is not null;
        var number = (at ?? plan.EndPoint)?.Port;
        foreach (var port in open.Except(PortsKeptBy(wanted)))
            if ((port == earlier && staysInPlace) || (number > 0 && port.Bound?.Port == number))
                await port.Close();
        return Open(plan, wanted, next, wasWaiting, at);
    }

    private IEnumerable<OpenPort> PortsKeptBy(PrinterConfig wanted) => open.IntersectBy(PortPlan.Of(wanted), port => port.Plan);

    private async Task Restore(IEnumerable<OpenPort> abandoned)
    {
        foreach (var port in abandoned)
            await port.Close();
        List<OpenPort> restored = [];
        foreach (var port in open)
            restored.Add(port.IsClosed ? Open(port.Plan, Config, restored, waits: true, port.Bound) : port);
        await Use(restored);
    }

    private async Task Use(List<OpenPort> ports)
    {
        var replaced = open.Except(ports).ToList();
        open = ports;
        foreach (var port in open.Select(entry => entry.Port).OfType<TcpPort>())
            port.Allowed = new(Config.Allow);
        ShowPorts();
        open.ForEach(port => port.Start(stopping));
        foreach (var port in replaced)
            await port.Close();
        draining.RemoveAll(task => task.IsCompleted);
        draining.AddRange(replaced.Select(port => port.Serving));
    }

    private void ShowPorts()
    {
        lock (Printer.Gate)
        {
            Ports.Clear();
            Ports.AddRange(open.Select(port => port.Port));
        }
    }

    /// <summary>A real printer that is replaced still gets the jobs that were begun for it.</summary>
    private async Task Retire(Forwarder forwarder)
    {
        bool IsInUse()
        {
            lock (Printer.Gate)
            {
                var isDelivering = forwarder.Queue.Bytes > 0 && forwarder.Fault is null;
                return Printer.Forwarder == forwarder || isDelivering || Printer.Sessions.Any(session => session.Forwarder == forwarder);
            }
        }

        while (IsInUse() && !stopping.IsCancellationRequested)
            await Task.Delay(LookEvery, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await OwnThread.Run(forwarder.Dispose);
    }
}
