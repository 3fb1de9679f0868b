namespace VirtualPrinter.Capture;

/// <summary>A printer as the viewer and the command line see and work it.</summary>
internal sealed class Panel(Printer printer, IReadOnlyList<IPort> ports) : IPrinter
{
    private static readonly TimeSpan FeedTime = TimeSpan.FromMilliseconds(200);

    /// <summary>Stores each job of a stream, and returns the printer's lasting memory after the last byte.</summary>
    private delegate Store SplitStream(Origin origin, JobStart start, Action<JobDraft> store);

    public event Action? Changed
    {
        add => printer.Changed += value;
        remove => printer.Changed -= value;
    }

    public event Action<TrafficEntry>? TrafficAdded
    {
        add => printer.Traffic.Added += value;
        remove => printer.Traffic.Added -= value;
    }

    public string Name => printer.Name;

    public Profile Profile => printer.Profile;

    public Store Memory => printer.Memory;

    public IReadOnlyList<TrafficEntry> Traffic() => printer.Traffic.Entries();

    public PrinterView View()
    {
        static string Open(bool open) => open ? "open" : "closed";
        lock (printer.Gate)
        {
            var device = printer.Device;
            var sensors = device.Sensors;
            var counts = printer.Counts;
            return new(
                Name,
                Profile.Name,
                !printer.State.Offline && printer.Forwarder?.Fault is null,
                Status(),
                new(
                    EnumWords.Word(sensors.Paper),
                    Open(sensors.CoverOpen),
                    Open(sensors.DrawerOpen),
                    EnumWords.Word(sensors.Error),
                    sensors.Feeding ? "held" : "released",
                    printer.HexDump
                ),
                Lights.Of(Profile, printer.State),
                device.ButtonEnabled,
                device.PaperEndSignal,
                [.. ports.Select(port => new PortView(port.Transport, port.Address, port.Fault, port.Note))],
                [
                    .. printer.Sessions.Select(session => new ConnectionView(
                        session.Transport,
                        session.Sender,
                        session.Since,
                        session.Received
                    )),
                ],
                printer.Forwarder is { } forwarder ? new(forwarder.Address, forwarder.Fault, forwarder.IsStalled) : null,
                [.. Logos.NamesIn(Memory)],
                printer.HeldBytes,
                new Dictionary<string, long>
                {
                    ["jobs"] = counts.Jobs,
                    ["received_bytes"] = counts.ReceivedBytes,
                    ["accepted_connections"] = counts.Accepted,
                    ["refused_connections"] = counts.Refused,
                    ["unanswered_queries"] = counts.Unanswered,
                    ["cuts"] = device.Cuts,
                    ["drawer_pulses"] = device.Pulses,
                    ["beeps"] = device.Beeps,
                }
            );
        }
    }

    public void Change(StateChange change, string? user = null)
    {
        lock (printer.Gate)
        {
            printer.ChangedBy = user;
            try
            {
                printer.Device.Change(change);
            }
            finally
            {
                printer.ChangedBy = null;
            }

            printer.HexDump = change.HexDump ?? printer.HexDump;
        }
    }

    public async Task Press(PanelButton button, string? user = null)
    {
        if (button == PanelButton.FactoryReset)
            await FactoryReset(user);
        else if (button == PanelButton.SelfTest)
            await PrintSelfTest();
        else
            await Feed();
    }

    public Task<IReadOnlyList<StoredJob>> Print(byte[] bytes, string transport, string sender, JobStart? start = null) =>
        StoreJobs(
            transport,
            sender,
            start ?? JobStart.PowerOn(Profile),
            (origin, from, store) =>
            {
                var splitter = new JobSplitter(from, null, job => store(new(origin, job)));
                splitter.Write(bytes);
                splitter.End(JobEnd.Close);
                return splitter.Printer.NonVolatile;
            }
        );

    public Task<IReadOnlyList<StoredJob>> Import(ImportedCapture recording, string sender, JobStart start) =>
        StoreJobs(
            ImportedCapture.Transport,
            sender,
            start,
            (origin, from, store) => new CaptureImport(recording, origin, store).Split(from)
        );

    public Task<bool>? Forward(byte[] bytes) => printer.Forwarder?.Send(bytes);

    public Task StoreLogo(string slot, Bitmap image) => Keep(memory => WithLogo(memory, slot, image));

    public Task Settled() => printer.Sessions.Settled();

    private async Task<IReadOnlyList<StoredJob>> StoreJobs(string transport, string sender, JobStart start, SplitStream split)
    {
        if (printer.Archive.Writer.Fault is { } fault)
            throw new ArchiveException(fault);

        // The stream uses the printer's logos, and may add to them.
        var origin = new Origin(printer.Clock.GetUtcNow().UtcDateTime, Name, transport, sender);
        var memory = Memory;
        start = start with { NonVolatile = memory };
        List<Task<StoredJob>> stored = [];
        var memoryAfter = await OwnThread.Run(() => split(origin, start, draft => stored.Add(printer.Archive.Add(draft))));
        if (memoryAfter != memory)
            await Keep(_ => memoryAfter);
        return await Task.WhenAll(stored);
    }

    private async Task PrintSelfTest()
    {
        if (printer.State.Offline)
            throw new PrinterStateException($"The printer is {printer.State}, so it cannot print its self-test.");
        var page = Profile.Language.SelfTestPage(Profile, View().Ports.Select(port => $"{port.Transport} {port.Address}"));
        await Print(page, "panel", "self-test");
    }

    private async Task Feed()
    {
        if (!printer.Device.ButtonEnabled)
            throw new PrinterStateException($"The till has switched the FEED button off with {Profile.Language.FeedButtonCommand}.");
        Change(new(Feeding: true));
        await Task.Delay(FeedTime, printer.Clock);
        Change(new(Feeding: false));
    }

    private Store WithLogo(Store memory, string slot, Bitmap image)
    {
        var changed = memory.Without(slot + Slots.Red).With(slot, Blob.OfImage(image));
        if (changed.Size > Profile.Memory.NvBytes)
            throw new InputException($"The logos would take {changed.Size:N0} bytes, and {Profile.Name} has {Profile.Memory.NvBytes:N0}.");
        return changed;
    }

    private string Status()
    {
        if (printer.Archive.Writer.Fault is not null)
            return "offline, cannot store jobs";
        return printer.Forwarder switch
        {
            { IsStalled: true } => "offline, the real printer has stalled",
            { Fault: not null } => "offline, the real printer is down",
            _ => printer.State.ToString(),
        };
    }

    private Task Keep(Func<Store, Store> change)
    {
        if (printer.Archive.Writer.Fault is { } fault)
            throw new ArchiveException(fault);
        lock (printer.Gate)
            return printer.KeepMemory(change(Memory));
    }

    private Task FactoryReset(string? user)
    {
        lock (printer.Gate)
        {
            // Held jobs print first, with the logos that they were sent for.
            Change(new(PaperState.Ok, CoverOpen: false, DrawerOpen: false, ErrorState.None, Feeding: false, HexDump: false), user);
            printer.Device.Handle(new ResetOptions());
            printer.PowerCycle();
            return Keep(memory => Profile.Quirks.FactoryResetKeepsLogos ? memory.WithoutAll(Slots.NvSetup) : Store.Empty);
        }
    }
}
