namespace VirtualPrinter.Capture;

/// <summary>Follows the real printer behind ours, and tells the tills and the panel how it fares. The printer's lock covers it.</summary>
internal sealed class RealPrinterWatch(Printer printer, Action changed)
{
    public Forwarder? Forwarder { get; private set; }

    public HeardTroubles Troubles { get; } = new(printer.Clock);

    /// <summary>What was heard from one real printer says nothing of another.</summary>
    public void Follow(Forwarder? forwarder)
    {
        if (forwarder == Forwarder)
            return;
        Forwarder?.FaultChanged -= NoteFault;
        Forwarder?.StallChanged -= AnnounceStall;
        Forwarder?.StatusHeard -= Troubles.Note;
        Troubles.Forget();
        Forwarder = forwarder;
        forwarder?.FaultChanged += NoteFault;
        forwarder?.StallChanged += AnnounceStall;
        forwarder?.StatusHeard += Troubles.Note;
    }

    private void NoteFault()
    {
        var note = Forwarder!.Fault is { } fault ? $"Offline: {fault}" : "The real printer is online again";
        printer.Traffic.Add("forward", Forwarder.Address, TrafficKind.Note, note);
        changed();
    }

    private void AnnounceStall()
    {
        var stalled = Printer.Unavailable(printer.State);
        var before = Forwarder!.IsStalled ? printer.State : stalled;
        var after = Forwarder.IsStalled ? stalled : printer.State;

        // A till that is finishing a job for an earlier real printer is not held up by this one.
        foreach (var session in printer.Sessions.Where(session => session.Forwarder == Forwarder))
            session.Notifier.Send(before, after);
    }
}
