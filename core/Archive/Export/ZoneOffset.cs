namespace VirtualPrinter.Archive;

/// <summary>A zone's offset from UTC from some moment on. A list of these stands in for a zone whose name a reader does not know.</summary>
internal sealed record ZoneOffset(DateTime From, int Minutes)
{
    private const int MostChanges = 1000;

    private TimeSpan Offset => TimeSpan.FromMinutes(Minutes);

    /// <summary>The offset as the first year begins, and each change until the last year ends.</summary>
    public static List<ZoneOffset> Of(TimeZoneInfo zone, int firstYear, int lastYear)
    {
        int MinutesAt(DateTime utc) => (int)zone.GetUtcOffset(utc).TotalMinutes;
        var start = new DateTime(firstYear, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        List<ZoneOffset> offsets = [new(start, MinutesAt(start))];
        for (var day = start; day.Year <= lastYear; day = day.AddDays(1))
        {
            if (MinutesAt(day.AddDays(1)) == offsets[^1].Minutes)
                continue;
            var change = day;
            while (MinutesAt(change) == offsets[^1].Minutes)
                change = change.AddMinutes(1);
            offsets.Add(new(change, MinutesAt(change)));
        }

        return offsets;
    }

    /// <returns>Null unless one rule a year gives exactly these offsets, and no others.</returns>
    public static TimeZoneInfo? ToZone(string name, List<ZoneOffset> offsets)
    {
        if (offsets.Count is 0 or > MostChanges || offsets.Exists(offset => offset is null))
            return null;
        try
        {
            var last = offsets[^1];
            var firstYear = offsets[0].From.Year;
            var years = Enumerable.Range(firstYear, last.From.Year - firstYear + 1).ToList();
            var rules = years.Select(year => RuleOf(year, offsets));
            var zone = TimeZoneInfo.CreateCustomTimeZone(name, last.Offset, name, name, name, [.. rules]);
            var hasSameChanges = Of(zone, firstYear, last.From.Year).SequenceEqual(offsets);
            var newYears = years.Select(year => new DateTime(year + 1, 1, 1, 0, 0, 0, DateTimeKind.Utc));
            var edges = offsets.Skip(1).Select(offset => offset.From).Concat(newYears);
            return hasSameChanges && edges.All(edge => HoldsAround(edge, zone, offsets)) ? zone : null;
        }
        catch (Exception e) when (e is ArgumentException or InvalidTimeZoneException)
        {
            return null;
        }
    }

    /// <summary>.NET can misplace a rule's edge by hours, as after a leap day, which a daily look would miss.</summary>
    private static bool HoldsAround(DateTime edge, TimeZoneInfo zone, List<ZoneOffset> offsets)
    {
        const int QuartersInTwoDays = 2 * 24 * 4;
        return Enumerable
            .Range(-QuartersInTwoDays, 2 * QuartersInTwoDays)
            .Select(quarter => edge.AddHours(quarter / 4.0))
            .All(time => zone.GetUtcOffset(time) == offsets.FindLast(offset => offset.From <= time)?.Offset);
    }

    /// <summary>The year's higher offset counts as summer time. A transition as the year begins means that there is none.</summary>
    private static TimeZoneInfo.AdjustmentRule RuleOf(int year, List<ZoneOffset> offsets)
    {
        var newYear = new DateTime(year, 1, 1);
        var atNewYear = offsets.FindLast(offset => offset.From <= newYear) ?? offsets[0];
        var changes = offsets.FindAll(offset => offset.From > newYear && offset.From.Year == year);
        var winter = changes.Append(atNewYear).Min(offset => offset.Offset);
        var summer = changes.Append(atNewYear).Max(offset => offset.Offset);
        var forward = changes.Find(change => change.Offset == summer)?.From + winter ?? newYear;
        var back = changes.Find(change => change.Offset == winter)?.From + summer ?? newYear;

        // A rule's two transitions must differ, even where they change nothing.
        if (changes.Count == 0)
            back = newYear.AddDays(1);
        return TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(
            newYear,
            new(year, 12, 31),
            summer - winter,
            Transition(forward),
            Transition(back),
            winter - offsets[^1].Offset
        );
    }

    private static TimeZoneInfo.TransitionTime Transition(DateTime local) =>
        TimeZoneInfo.TransitionTime.CreateFixedDateRule(DateTime.MinValue + local.TimeOfDay, local.Month, local.Day);
}
