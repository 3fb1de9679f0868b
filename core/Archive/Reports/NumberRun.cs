namespace VirtualPrinter.Archive;

/// <summary>Numbers that a till passed over between two of its slips. Both ends are included.</summary>
internal sealed record Hole(long First, long Last, Slip Before, Slip After)
{
    /// <summary>Another till that printed them then. They are missing only if that one turns out to have its own counter.</summary>
    public TillName? CoveredBy { get; init; }

    public bool Overlaps(long first, long last) => First <= last && first <= Last;
}

/// <summary>One till's numbers from one start of its counter on. It remembers its ends, its holes and its latest slips.</summary>
internal sealed class NumberRun(Slip first)
{
    /// <summary>How far back a number can be found to be repeated.</summary>
    public const int Remembered = 500;

    private readonly Dictionary<long, Slip> recent = new() { [first.Value % Remembered] = first };

    public TillName Till => First.Till;

    public Slip First { get; } = first;

    public Slip Lowest { get; private set; } = first;

    public Slip Highest { get; private set; } = first;

    public Slip Latest { get; private set; } = first;

    public long Low { get; set; } = first.Value;

    public long High { get; set; } = first.Value;

    /// <summary>Those that a late slip may yet fill.</summary>
    public List<Hole> Holes { get; } = [];

    public bool Has(long number) => number >= Low && number <= High && !IsInHole(number);

    public Slip? Recall(long number) => recent.TryGetValue(number % Remembered, out var slip) && slip.Value == number ? slip : null;

    /// <returns>The hole that the slip leaves between itself and the run, if any.</returns>
    public Hole? Add(Slip slip)
    {
        Hole? hole = null;
        var number = slip.Value;
        if (number > High)
        {
            hole = number > High + 1 ? new(High + 1, number - 1, Highest, slip) : null;
            High = number;
            Highest = slip;
        }
        else if (number < Low)
        {
            hole = number < Low - 1 ? new(number + 1, Low - 1, slip, Lowest) : null;
            Low = number;
            Lowest = slip;
        }
        else
        {
            Fill(number);
        }

        if (hole is not null)
            Holes.Add(hole);
        recent[number % Remembered] = slip;
        Latest = slip;
        return hole;
    }

    public void Fill(long number)
    {
        var at = Holes.FindIndex(hole => hole.Overlaps(number, number));
        if (at >= 0)
            Cut(at, number, number, coveredBy: null);
    }

    /// <summary>Takes some numbers out of a hole, or marks them as printed by another till.</summary>
    public void Cut(int at, long from, long through, TillName? coveredBy)
    {
        var hole = Holes[at];
        Holes.RemoveAt(at);
        if (through < hole.Last)
            Holes.Insert(at, hole with { First = through + 1 });
        if (coveredBy is not null)
            Holes.Insert(at, hole with { First = Math.Max(from, hole.First), Last = Math.Min(through, hole.Last), CoveredBy = coveredBy });
        if (from > hole.First)
            Holes.Insert(at, hole with { Last = from - 1 });
    }

    private bool IsInHole(long number) => Holes.Exists(hole => hole.Overlaps(number, number));
}
