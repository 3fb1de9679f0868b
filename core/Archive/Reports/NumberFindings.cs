namespace VirtualPrinter.Archive;

/// <summary>What following the numbers has found, on the jobs that were asked for.</summary>
internal sealed class NumberFindings(Takings takings)
{
    public CappedList<Hole> Missing { get; } = new();

    public long MissingNumbers { get; private set; }

    public CappedList<RepeatedNumber> Repeated { get; } = new();

    public CappedList<CounterRestart> Restarts { get; } = new();

    public void AddMissing(Hole hole)
    {
        if (!hole.After.IsWanted)
            return;
        Missing.Add(hole);
        MissingNumbers += hole.Last - hole.First + 1;
    }

    public void AddRepeat(Slip first, Slip again)
    {
        var isDuplicate = again.Duplicates(first);
        first.HasReusedNumber = !isDuplicate;
        if (!again.IsWanted)
            return;
        if (isDuplicate)
            takings.MarkDuplicate(again);
        var row = again.Row;
        Repeated.Add(new(row.Site, row.Printer, row.Number!, ListedJob.Of(first.Row), ListedJob.Of(row), isDuplicate));
    }

    public void AddRestart(Slip before, Slip after)
    {
        if (after.IsWanted)
            Restarts.Add(new(after.Row.Site, after.Row.Printer, ListedJob.Of(before.Row), ListedJob.Of(after.Row)));
    }
}
