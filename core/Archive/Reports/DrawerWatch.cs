namespace VirtualPrinter.Archive;

/// <summary>Finds one printer's no-sales. Many tills open the drawer on a connection of its own, just before or after the sale.</summary>
internal sealed class DrawerWatch(Action<Slip> onNoSale)
{
    public static readonly TimeSpan Beside = TimeSpan.FromSeconds(10);

    private const int MostWaiting = 1000;

    /// <summary>Openings whose sale may yet come.</summary>
    private readonly Queue<Slip> waiting = new();
    private Slip? lastPayment;

    public void Add(Slip slip)
    {
        while (waiting.TryPeek(out var opening) && (!AreBeside(opening, slip) || waiting.Count >= MostWaiting))
            onNoSale(waiting.Dequeue());
        if (slip.MayBePayment)
        {
            waiting.Clear();
            lastPayment = slip;
            return;
        }

        if (slip.Row.Pulses == 0)
            return;

        // An opening that comes with a "no sale" slip, a void or a report belongs to that, and not to a sale nearby.
        if (slip.Row.Type is JobType.Other or JobType.Void or JobType.Report)
            onNoSale(slip);
        else if (lastPayment is null || !AreBeside(lastPayment, slip))
            waiting.Enqueue(slip);
    }

    public void Finish()
    {
        while (waiting.TryDequeue(out var opening))
            onNoSale(opening);
    }

    private static bool AreBeside(Slip one, Slip other) => (one.Row.Time - other.Row.Time).Duration() <= Beside;
}
