namespace VirtualPrinter.Capture;

/// <summary>
/// What the real printer has lately told tills is wrong with it. Each trouble lapses, since a spooler that hears of one holds its
/// jobs, and then nothing might ask the printer again. It is used under the printer's lock.
/// </summary>
internal sealed class HeardTroubles(TimeProvider clock)
{
    public static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(1);

    private static readonly Trouble[] Each = [.. Enum.GetValues<Trouble>().Where(trouble => int.IsPow2((int)trouble))];

    private readonly Dictionary<Trouble, long> heardAt = [];

    public void Note(StatusNews news)
    {
        foreach (var trouble in Each)
        {
            if (news.Present.HasFlag(trouble))
                heardAt[trouble] = clock.GetTimestamp();
            else if (news.About.HasFlag(trouble))
                heardAt.Remove(trouble);
        }
    }

    public void Forget() => heardAt.Clear();

    /// <summary>Our own state, with the real printer's troubles too.</summary>
    public DeviceState AddTo(DeviceState own)
    {
        var both = own with
        {
            Paper = PaperWith(own.Paper),
            CoverOpen = own.CoverOpen || Has(Trouble.CoverOpen),
            Error = own.Error == ErrorState.None ? HeardError() : own.Error,
        };
        return Has(Trouble.Offline) && !both.Offline ? Printer.Unavailable(both) : both;
    }

    private bool Has(Trouble trouble) => heardAt.TryGetValue(trouble, out var time) && clock.GetElapsedTime(time) < KeptFor;

    private PaperState PaperWith(PaperState own)
    {
        if (own == PaperState.Out || Has(Trouble.PaperOut))
            return PaperState.Out;
        return Has(Trouble.PaperNearEnd) ? PaperState.NearEnd : own;
    }

    private ErrorState HeardError()
    {
        if (Has(Trouble.UnrecoverableError))
            return ErrorState.Unrecoverable;
        if (Has(Trouble.CutterError))
            return ErrorState.Cutter;
        return Has(Trouble.SelfRecoveringError) ? ErrorState.Overheat : ErrorState.None;
    }
}
