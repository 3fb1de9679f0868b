namespace VirtualPrinter.Viewer;

/// <summary>A zone's offset from UTC from some moment on. With these the page needs no zone of the browser's.</summary>
internal sealed record ZoneOffset(DateTime From, int Minutes)
{
    private const int YearsAhead = 2;

    /// <summary>Each change from 1970 until a while after now, oldest first.</summary>
    public static List<ZoneOffset> Of(TimeZoneInfo zone, DateTime utcNow)
    {
        int MinutesAt(DateTime utc) => (int)zone.GetUtcOffset(utc).TotalMinutes;
        List<ZoneOffset> offsets = [new(DateTime.UnixEpoch, MinutesAt(DateTime.UnixEpoch))];
        var end = utcNow.AddYears(YearsAhead);
        for (var day = DateTime.UnixEpoch; day < end; day = day.AddDays(1))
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
}
