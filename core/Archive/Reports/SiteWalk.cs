using System.Net;

namespace VirtualPrinter.Archive;

/// <summary>Takes one site's jobs in the order stored, and follows its drawers and numbers.</summary>
internal sealed class SiteWalk(Takings takings, NumberFindings findings)
{
    /// <summary>Where numbers are not counted up, each may seem a series of its own.</summary>
    private const int MostSeries = 500;

    private readonly Dictionary<string, PrinterState> printers = [];
    private readonly Dictionary<(string Prefix, string Suffix), SeriesState> series = [];
    private long? lastSequence;

    /// <summary>How many jobs between the first and the last did not come.</summary>
    private long absent;

    public void Add(LedgerRow row, DateOnly day, bool isWanted)
    {
        if (lastSequence is { } last)
            absent += Math.Max(0, row.Sequence - last - 1);
        lastSequence = row.Sequence;
        if (JobKinds.IsOwnRecord(row.Kind))
            return;
        if (!printers.TryGetValue(row.Printer, out var printer))
            printers[row.Printer] = printer = new(new(AddNoSale));
        var slip = new Slip(row, day, new(row.Printer, WithoutPort(row.Sender)))
        {
            UnnumberedSoFar = printer.Unnumbered,
            AbsentSoFar = absent,
            IsWanted = isWanted,
        };
        if (isWanted)
            takings.Add(slip);
        printer.Drawer.Add(slip);
        if (slip.Number is { } number)
            SeriesOf(number, row.Sequence).Add(slip);
        else if (slip.MayBePayment || row.Type == JobType.Void)
            printer.Unnumbered++;
    }

    public void Finish()
    {
        foreach (var printer in printers.Values)
            printer.Drawer.Finish();
        foreach (var state in series.Values)
            state.Numbers.Finish();
    }

    private static string WithoutPort(string sender) =>
        sender.Contains(':', StringComparison.Ordinal) && IPEndPoint.TryParse(sender, out var end) ? end.Address.ToString() : sender;

    private void AddNoSale(Slip slip)
    {
        if (slip.IsWanted)
            takings.AddNoSale(slip);
    }

    private NumberSeries SeriesOf(SerialNumber number, long sequence)
    {
        var name = (number.Prefix, number.Suffix);
        if (!series.TryGetValue(name, out var state))
        {
            if (series.Count >= MostSeries)
                FinishIdleSeries();
            series[name] = state = new(new(findings));
        }

        state.LastUsed = sequence;
        return state.Numbers;
    }

    private void FinishIdleSeries()
    {
        foreach (var (name, state) in series.OrderBy(pair => pair.Value.LastUsed).Take(MostSeries / 2).ToList())
        {
            state.Numbers.Finish();
            series.Remove(name);
        }
    }

    private sealed record PrinterState(DrawerWatch Drawer)
    {
        public long Unnumbered { get; set; }
    }

    private sealed record SeriesState(NumberSeries Numbers)
    {
        public long LastUsed { get; set; }
    }
}
