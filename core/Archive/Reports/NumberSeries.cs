namespace VirtualPrinter.Archive;

/// <summary>
/// Follows one series of numbers at one site. Each till's sales make runs, whose holes are the missing numbers. Other slips
/// fill holes but begin no run, since they may have counters of their own or quote a sale's number.
/// </summary>
internal sealed class NumberSeries(NumberFindings findings)
{
    /// <summary>A longer leap is taken for another counter or a misreading, and is listed as a restart.</summary>
    private const int LongestGap = 1000;

    /// <summary>How many jobs or numbers out of order a slip may be, where it has no hole to fall into.</summary>
    private const int Slack = 5;

    /// <summary>A shorter counter that starts again near its end may as well have been reset.</summary>
    private const int FewestDigitsToRollOver = 3;
    private const int MostRuns = 200;
    private const int MostRunsOfTill = 4;
    private const int MostOpenHoles = 50;

    private static readonly JobType?[] OtherTypes = [null, .. Enum.GetValues<JobType>().Where(type => type != JobType.Sale)];

    /// <summary>Oldest first.</summary>
    private readonly List<NumberRun> runs = [];
    private readonly SharedCounters counters = new();

    /// <summary>The latest slips that are no sales, by the remainder of their numbers.</summary>
    private readonly Dictionary<(long Remainder, JobType? Type), Slip> others = [];

    /// <summary>A till's first number, come again. Its next sale tells a reset from a repeat.</summary>
    private readonly Dictionary<TillName, (NumberRun Run, Slip Slip)> undecided = [];

    public void Add(Slip slip)
    {
        if (slip.LeadsCounter)
            AddSale(slip);
        else
            AddOther(slip);
    }

    public void Finish()
    {
        while (runs.Count > 0)
            Close(runs[0]);
    }

    private void AddSale(Slip slip)
    {
        Decide(slip);
        var run = NearestRun(slip);
        if (run is null || IsNewDaysStart(run, slip))
            Begin(slip, replaced: run);
        else if (!run.Has(slip.Value))
            Extend(run, slip);
        else if (MayBeReset(run, slip))
            undecided[slip.Till] = (run, slip);
        else
            Repeat(run, slip);
    }

    private void AddOther(Slip slip)
    {
        var number = slip.Value;
        var key = (number % NumberRun.Remembered, slip.Row.Type);
        var isReversal = slip.Row.Type is JobType.Refund or JobType.Void;

        // Two refunds may quote one sale's number, so only a second print is a repeat.
        if (isReversal && others.TryGetValue(key, out var earlier) && earlier.Value == number && slip.Duplicates(earlier))
            findings.AddRepeat(earlier, slip);
        else
            others[key] = slip;
        foreach (var run in runs.Where(run => MayFill(slip, run)))
            run.Fill(number);
        if (isReversal && NearestRun(slip) is { } own && number > own.High && number <= own.High + Slack)
            Extend(own, slip);
    }

    private bool MayFill(Slip other, NumberRun run)
    {
        if (other.Day != run.Latest.Day && other.Till != run.Till)
            return false;
        if (other.Till == run.Till || counters.Share(other.Till, run.Till))
            return true;
        return other.Row.Type is JobType.Refund or JobType.Void && !counters.CountApart(other.Till, run.Till);
    }

    /// <summary>The till's run that the slip continues best; null if it is far from all.</summary>
    private NumberRun? NearestRun(Slip slip)
    {
        NumberRun? nearest = null;
        long Distance(NumberRun run) => Math.Abs(slip.Value - run.High - 1);
        foreach (var run in runs)
        {
            var isInReach = slip.Value <= run.High + 1 + LongestGap && (slip.Value >= run.Low || IsLateForStart(run, slip));
            if (isInReach && run.Till == slip.Till && (nearest is null || Distance(run) <= Distance(nearest)))
                nearest = run;
        }

        return nearest;
    }

    private static bool IsLateForStart(NumberRun run, Slip slip)
    {
        var isReset = slip.Value <= 1 && run.Low > 2;
        return !isReset && slip.Day == run.First.Day && run.High - slip.Value <= Slack;
    }

    private bool IsNewDaysStart(NumberRun run, Slip slip)
    {
        if (slip.Day == run.Latest.Day || slip.Value > run.High)
            return false;
        if (run.Recall(slip.Value) is { } earlier && slip.Duplicates(earlier))
            return false;
        var hasPartnerBegun = runs.Exists(other => other.First.Day > run.Latest.Day && counters.Share(other.Till, run.Till));
        return hasPartnerBegun || slip.Value <= Math.Max(1, run.High / 2) || (slip.Value == run.Low && run.Low < run.High);
    }

    private static bool MayBeReset(NumberRun run, Slip slip)
    {
        if (slip.Value == run.High)
            return false;
        var isSecondPrint = run.Recall(slip.Value) is { } earlier && slip.Duplicates(earlier);
        return slip.Value <= 1 || (slip.Value == run.Low && !isSecondPrint);
    }

    private void Decide(Slip next)
    {
        if (!undecided.Remove(next.Till, out var held))
            return;
        if (next.Value > held.Slip.Value && next.Value <= held.Run.High)
            Begin(held.Slip, replaced: held.Run);
        else
            Repeat(held.Run, held.Slip);
    }

    private void Repeat(NumberRun run, Slip slip)
    {
        var earlier = run.Recall(slip.Value);
        if (earlier is { LeadsCounter: true })
            findings.AddRepeat(earlier, slip);
        else if (earlier is null && slip.Value <= run.High - NumberRun.Remembered)
            Begin(slip, replaced: null);
        else
            run.Add(slip);
    }

    private void Begin(Slip slip, NumberRun? replaced)
    {
        var own = runs.FindAll(run => run.Till == slip.Till);
        var before = own.MaxBy(run => run.Latest.Row.Sequence);
        var begun = new NumberRun(slip);
        var followsPartner = runs.Exists(run => run.Till != slip.Till && run.High + 1 == slip.Value);
        if (before is not null && !followsPartner)
            findings.AddRestart(before.Latest, slip);
        if (before is not null)
            RollOver(before, begun);
        if (replaced is not null)
            Close(replaced);
        else if (own.Count >= MostRunsOfTill || runs.Count >= MostRuns)
            Close((own.Count >= MostRunsOfTill ? own : runs).MinBy(run => run.Latest.Row.Sequence)!);
        runs.Add(begun);
        CompareWithOtherTills(slip);
    }

    /// <summary>From 9997 to 0002, a counter has passed over 9998, 9999 and 0001. Not all print 0000.</summary>
    private void RollOver(NumberRun ended, NumberRun begun)
    {
        var last = ended.Highest.Number!.Value;
        var slip = begun.First;
        var isPadded = slip.Number!.Value.Digits == last.Digits && last.Digits >= FewestDigitsToRollOver;
        if (!isPadded || ended.High < last.Highest - Slack || slip.Value > Slack)
            return;
        if (ended.High < last.Highest)
            AddHole(ended, new(ended.High + 1, last.Highest, ended.Highest, slip));
        ended.High = last.Highest;
        if (slip.Value > 1)
            AddHole(begun, new(1, slip.Value - 1, ended.Highest, slip));
        begun.Low = Math.Min(1, slip.Value);
    }

    private void AddHole(NumberRun run, Hole hole)
    {
        run.Holes.Add(hole);
        Explain(run, hole);
    }

    private void Extend(NumberRun run, Slip slip)
    {
        var highBefore = run.High;
        if (run.Add(slip) is { } hole)
            Explain(run, hole);
        CompareWithOtherTills(slip);
        while (run.Holes.Count > MostOpenHoles)
        {
            ReportIfMissing(run, run.Holes[0]);
            run.Holes.RemoveAt(0);
        }

        // After a reset the counter climbs into the numbers of the run before, which must not claim them.
        for (var at = runs.Count - 1; at >= 0; at--)
        {
            var other = runs[at];
            if (other.Low > highBefore && other.Low <= run.High + 1 && other != run && other.Till == run.Till)
                Close(other);
        }
    }

    /// <summary>Looks for a new hole's numbers among what was printed meanwhile.</summary>
    private void Explain(NumberRun run, Hole hole)
    {
        var since = Math.Min(hole.Before.Row.Sequence, hole.After.Row.Sequence) - Slack;
        for (var number = hole.First; number <= hole.Last && others.Count > 0; number++)
        {
            if (IsOnOtherSlip(run, number, since))
                run.Fill(number);
        }

        foreach (var other in runs)
        {
            if (other.Till != run.Till && other.Latest.Row.Sequence >= since && hole.Overlaps(other.Low, other.High))
                Cover(run, Math.Max(hole.First, other.Low), Math.Min(hole.Last, other.High), other.Till);
        }
    }

    private bool IsOnOtherSlip(NumberRun run, long number, long since) =>
        OtherTypes.Any(type =>
            others.TryGetValue((number % NumberRun.Remembered, type), out var slip)
            && slip.Value == number
            && slip.Row.Sequence >= since
            && MayFill(slip, run)
        );

    private void CompareWithOtherTills(Slip slip)
    {
        foreach (var other in runs)
        {
            if (slip.Value < other.Low || slip.Value > other.High || other.Till == slip.Till || other.Latest.Day != slip.Day)
                continue;
            if (!other.Has(slip.Value))
            {
                Cover(other, slip.Value, slip.Value, slip.Till);
                continue;
            }

            counters.NoteSameNumber(other.Till, slip.Till);
            if (counters.Share(other.Till, slip.Till) && slip.LeadsCounter && other.Recall(slip.Value) is { LeadsCounter: true } first)
                findings.AddRepeat(first, slip);
        }
    }

    private void Cover(NumberRun run, long first, long last, TillName by)
    {
        for (var at = run.Holes.Count - 1; at >= 0; at--)
        {
            if (!run.Holes[at].Overlaps(first, last) || !IsMissing(run, run.Holes[at]))
                continue;
            run.Cut(at, first, last, by);
            counters.NoteHandover(run.Till, by);
        }
    }

    private bool IsMissing(NumberRun run, Hole hole) => hole.CoveredBy is null || counters.CountApart(run.Till, hole.CoveredBy);

    private void ReportIfMissing(NumberRun run, Hole hole)
    {
        if (IsMissing(run, hole))
            findings.AddMissing(hole);
    }

    private void Close(NumberRun run)
    {
        runs.Remove(run);
        if (undecided.TryGetValue(run.Till, out var held) && held.Run == run)
        {
            undecided.Remove(run.Till);
            if (run.Recall(held.Slip.Value) is { LeadsCounter: true } first)
                findings.AddRepeat(first, held.Slip);
        }

        foreach (var hole in run.Holes)
            ReportIfMissing(run, hole);
    }
}
