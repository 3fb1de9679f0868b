namespace VirtualPrinter.Capture;

/// <summary>Which stretches of one till's stream the real printer is known to have. Of any other byte, nothing is assumed.</summary>
internal sealed class DeliveryLedger
{
    /// <summary>Each failure leaves a gap. Forgetting the oldest stretch can only leave a job marked.</summary>
    private const int MostStretches = 1000;

    private readonly List<Stretch> delivered = [];
    private readonly List<(Stretch Job, Action Tell)> waiting = [];
    private Stretch lastLost;

    public bool IsDelivered(long from, long to) => delivered.Exists(known => known.From <= from && to <= known.To);

    /// <summary>Calls back when the whole stretch is delivered, which may be never.</summary>
    public void WhenDelivered(long from, long to, Action tell)
    {
        var job = new Stretch(from, to);
        if (IsDelivered(from, to))
            tell();
        else if (!job.Overlaps(lastLost))
            waiting.Add((job, tell));
    }

    public void NoteDelivered(long from, long to)
    {
        var touching = delivered.FindAll(known => known.From <= to && from <= known.To);
        foreach (var known in touching)
        {
            from = Math.Min(from, known.From);
            to = Math.Max(to, known.To);
            delivered.Remove(known);
        }

        if (delivered.Count == MostStretches)
            delivered.RemoveAt(0);
        delivered.Add(new(from, to));

        bool IsCovered((Stretch Job, Action Tell) entry) => from <= entry.Job.From && entry.Job.To <= to;
        var covered = waiting.FindAll(IsCovered);
        waiting.RemoveAll(IsCovered);
        covered.ForEach(entry => entry.Tell());
    }

    /// <summary>The stretch will never be known to be delivered, so its jobs need not be remembered.</summary>
    public void NoteLost(long from, long to)
    {
        if (from == to)
            return;
        var lost = new Stretch(from == lastLost.To ? lastLost.From : from, to);
        lastLost = lost;
        waiting.RemoveAll(entry => entry.Job.Overlaps(lost));
    }

    private readonly record struct Stretch(long From, long To)
    {
        public bool Overlaps(Stretch other) => From < other.To && other.From < To;
    }
}
