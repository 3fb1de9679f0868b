namespace VirtualPrinter.Service;

/// <summary>Has the head timestamped once a day if it has moved, and keeps the token in the journal.</summary>
internal sealed class Timestamper(LocalArchive archive, Uri url, ILogger log)
{
    private static readonly TimeSpan BetweenStamps = TimeSpan.FromDays(1);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(30);

    private readonly TimestampAuthority authority = new(url, archive.Clock);
    private Stamped? last;
    private TimeSpan retry = FirstRetry;

    /// <summary>Why the head has no timestamp, or that the two clocks disagree.</summary>
    public string? Warning { get; private set; }

    private DateTime Now => archive.Clock.GetUtcNow().UtcDateTime;

    public async Task<TimeSpan> Step(CancellationToken stopping)
    {
        last ??= await OwnThread.Run(FindLast);
        var head = archive.Head;

        // After the clock is put back, the last stamp's age is unknown.
        var age = Now - last.Time;
        if (head == last.Head || (age < BetweenStamps && age > -WitnessCheck.ClockSlack))
            return BetweenLooks;

        try
        {
            await Record(await authority.Ask(head, stopping));
            retry = FirstRetry;
            return BetweenLooks;
        }
        catch (TimestampException e)
        {
            Warn($"The timestamp authority {authority.Name} {e.Message}. Printing goes on, and it will be asked again.");
            var wait = retry;
            retry = retry * 2 < LongestRetry ? retry * 2 : LongestRetry;
            return wait;
        }
    }

    private Stamped FindLast()
    {
        foreach (var entry in archive.Journal.Read(newestFirst: true))
        {
            if (Stamp.Read(entry) is { Fault: null } stamp)
                return new(stamp.Head, entry.Facts.Time);
        }

        return new(Head.Genesis, DateTime.MinValue);
    }

    /// <summary>A token is kept even if its time is far from ours, since ours may be the wrong one.</summary>
    private async Task Record(Stamp stamp)
    {
        var entry = await archive.Journal.Add(JournalKinds.Timestamp, details: new StampDetails(stamp.Head.ToString(), stamp.Bytes));
        last = new(stamp.Head, entry.Facts.Time);
        log.Information("Jobs up to {Job} are timestamped by {Authority}", stamp.Head.Sequence, authority.Name);
        if ((stamp.Time - last.Time).Duration() <= WitnessCheck.ClockSlack)
            Warning = null;
        else
            Warn($"The timestamp authority {authority.Name} said {stamp.Time:u} when this machine said {last.Time:u}. One clock is wrong.");
    }

    private void Warn(string warning)
    {
        if (warning != Warning)
            log.Warning("{Warning:l}", warning);
        Warning = warning;
    }

    /// <summary>The head that was last stamped, and when by this machine's clock.</summary>
    private sealed record Stamped(Head Head, DateTime Time);
}
