namespace VirtualPrinter.Archive;

/// <summary>A report's running sums: for all, by day, by printer, and by both.</summary>
internal sealed class Takings
{
    private readonly RunningSum overall = new();
    private readonly Dictionary<DateOnly, RunningSum> days = [];
    private readonly Dictionary<(string? Site, string Printer), RunningSum> printers = [];
    private readonly Dictionary<(DateOnly Day, string? Site, string Printer), RunningSum> cells = [];

    // Most jobs go into the same sums as the job before.
    private (DateOnly Day, string? Site, string Printer)? latestCell;
    private RunningSum[] latestSums = [];

    public CappedList<LedgerRow> Refunds { get; } = new();

    public CappedList<LedgerRow> Voids { get; } = new();

    public CappedList<LedgerRow> NoSales { get; } = new();

    /// <summary>Whether some printers' days are not in <see cref="ByDayAndPrinter"/>.</summary>
    public bool HasTooManyCells { get; private set; }

    public Sum Overall => overall.ToSum();

    public IEnumerable<Sum> ByDay => days.OrderBy(day => day.Key).Select(day => day.Value.ToSum() with { Date = day.Key });

    public IEnumerable<Sum> ByPrinter =>
        InOrder(printers.Select(printer => printer.Value.ToSum() with { Site = printer.Key.Site, Printer = printer.Key.Printer }));

    public IEnumerable<Sum> ByDayAndPrinter =>
        InOrder(cells.Select(cell => cell.Value.ToSum() with { Date = cell.Key.Day, Site = cell.Key.Site, Printer = cell.Key.Printer }));

    public void Add(Slip slip)
    {
        Change(slip, static (sums, row) => sums.Count(row, times: 1));
        ListOf(slip.Row.Type)?.Add(slip.Row);
    }

    /// <summary>Takes back a slip that was added, and has turned out to be a second print.</summary>
    public void MarkDuplicate(Slip slip)
    {
        Change(slip, static (sums, row) =>
        {
            sums.Count(row, times: -1);
            sums.Duplicates++;
        });
        ListOf(slip.Row.Type)?.Remove(slip.Row);
    }

    public void AddNoSale(Slip slip)
    {
        Change(slip, static (sums, _) => sums.NoSales++);
        NoSales.Add(slip.Row);
    }

    private static IEnumerable<Sum> InOrder(IEnumerable<Sum> sums) =>
        sums.OrderBy(sum => sum.Date).ThenBy(sum => sum.Site, StringComparer.Ordinal).ThenBy(sum => sum.Printer, StringComparer.Ordinal);

    private CappedList<LedgerRow>? ListOf(JobType? type) =>
        type switch
        {
            JobType.Refund => Refunds,
            JobType.Void => Voids,
            _ => null,
        };

    private void Change(Slip slip, Action<RunningSum, LedgerRow> change)
    {
        var cell = (slip.Day, slip.Row.Site, slip.Row.Printer);
        if (cell != latestCell)
        {
            latestCell = cell;
            latestSums = SumsOf(cell);
        }

        foreach (var sums in latestSums)
            change(sums, slip.Row);
    }

    private RunningSum[] SumsOf((DateOnly Day, string? Site, string Printer) cell)
    {
        var day = days.GetOrNew(cell.Day);
        var printer = printers.GetOrNew((cell.Site, cell.Printer));
        if (cells.Count < Report.MostTakings || cells.ContainsKey(cell))
            return [overall, day, printer, cells.GetOrNew(cell)];
        HasTooManyCells = true;
        return [overall, day, printer];
    }

    private sealed class RunningSum
    {
        private readonly OfType sales = new();
        private readonly OfType refunds = new();
        private readonly OfType voids = new();
        private long untyped;
        private long foreign;
        private long unreadOpenings;
        private long notSales;

        public long NoSales { get; set; }

        public long Duplicates { get; set; }

        public void Count(LedgerRow row, int times)
        {
            if (row.Kind == JobKinds.Event)
                return;
            switch (row.Type)
            {
                case JobType.Sale:
                    sales.Add(row, times);
                    break;
                case JobType.Refund:
                    refunds.Add(row, times);
                    break;
                case JobType.Void:
                    voids.Add(row, times);
                    break;
                case null:
                    untyped += times;
                    foreign += row.Kind == JobKinds.Foreign ? times : 0;
                    unreadOpenings += row.Pulses > 0 ? times : 0;
                    break;
                default:
                    notSales += times;
                    break;
            }
        }

        public Sum ToSum() =>
            new()
            {
                Receipts = sales.Count + refunds.Count + untyped,
                Total = ReportWords.Amount(sales.Total + refunds.Total),
                Unread = sales.Unread + refunds.Unread + untyped,
                Foreign = foreign,
                Ocr = sales.Ocr + refunds.Ocr,
                Sales = sales.ToSubtotal(),
                Refunds = refunds.ToSubtotal(),
                Voids = voids.ToSubtotal(),
                NoSales = NoSales,
                UnreadOpenings = unreadOpenings,
                Duplicates = Duplicates,
                NotSales = notSales,
            };
    }

    private sealed class OfType
    {
        public long Count { get; private set; }
        public decimal Total { get; private set; }
        public long Unread { get; private set; }
        public long Ocr { get; private set; }

        public void Add(LedgerRow row, int times)
        {
            Count += times;
            if (row.Total is not { } total)
            {
                Unread += times;
                return;
            }

            Total += total * times;
            Ocr += row.FromOcr ? times : 0;
        }

        public Subtotal ToSubtotal() => new(Count, ReportWords.Amount(Total), Unread, Ocr);
    }
}

internal static class Dictionaries
{
    public static TValue GetOrNew<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key)
        where TKey : notnull
        where TValue : new()
    {
        if (!dictionary.TryGetValue(key, out var value))
            dictionary[key] = value = new();
        return value;
    }
}
