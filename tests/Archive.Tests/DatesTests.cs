namespace VirtualPrinter.Tests;

public class DatesTests
{
    private static (DateTime Start, DateTime End) Parse(string typed) => Dates.Parse(typed, Berlin, Jobs.Noon.AddHours(11.5));

    // Made here, since a bare machine has no time zone data.
    private static TimeZoneInfo Berlin =>
        TimeZoneInfo.CreateCustomTimeZone(
            "Berlin",
            TimeSpan.FromHours(1),
            null,
            null,
            null,
            [TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(new(2000, 1, 1), new(2100, 1, 1), TimeSpan.FromHours(1), LastSunday(3, 2), LastSunday(10, 3))]
        );

    private static TimeZoneInfo.TransitionTime LastSunday(int month, int hour) =>
        TimeZoneInfo.TransitionTime.CreateFloatingDateRule(new(1, 1, 1, hour, 0, 0), month, 5, DayOfWeek.Sunday);

    [Theory]
    [InlineData("2026-03-04", "03-03 23:00:00", 24 * 3600)]
    [InlineData("2026/3/4", "03-03 23:00:00", 24 * 3600)]
    [InlineData("20260304", "03-03 23:00:00", 24 * 3600)]
    [InlineData("4.3.2026", "03-03 23:00:00", 24 * 3600)]
    [InlineData("4th March 2026", "03-03 23:00:00", 24 * 3600)]
    [InlineData("mar 4, 2026", "03-03 23:00:00", 24 * 3600)]
    [InlineData("13/03/2026", "03-12 23:00:00", 24 * 3600)]
    [InlineData("03/13/2026", "03-12 23:00:00", 24 * 3600)]
    [InlineData("2026-03-29", "03-28 23:00:00", 23 * 3600)]
    [InlineData("2026-02", "01-31 23:00:00", 28 * 24 * 3600)]
    [InlineData("today", "03-10 23:00:00", 24 * 3600)]
    [InlineData("Yesterday 2:30 pm", "03-10 13:30:00", 60)]
    [InlineData("2pm", "03-11 13:00:00", 60)]
    [InlineData("4 Mar 12 AM", "03-03 23:00:00", 60)]
    [InlineData("Last month", "01-31 23:00:00", 28 * 24 * 3600)]
    [InlineData("this month", "02-28 23:00:00", ((31 * 24) - 1) * 3600)]
    [InlineData("2026-07-01 14:30", "07-01 12:30:00", 60)]
    [InlineData("2026-07-01T14:30:05Z", "07-01 14:30:05", 1)]
    [InlineData("2026-07-01T14:30:05-04:00", "07-01 18:30:05", 1)]
    [InlineData("2026-07-01T14:30:05 05:30", "07-01 09:00:05", 1)]
    public void Dates_are_taken_as_people_type_them(string typed, string startUtc, int seconds) =>
        Assert.Equal(
            (startUtc, seconds),
            Parse(typed) is var (start, end) ? ($"{start:MM-dd HH:mm:ss}", (int)(end - start).TotalSeconds) : default
        );

    [Theory]
    [InlineData("11 Mar", "2026-03-11")]
    [InlineData("12 Mar", "2025-03-12")]
    [InlineData("November 5th", "2025-11-05")]
    [InlineData("29 Feb", "2024-02-29")]
    [InlineData("last year", "2025-01-01")]
    public void A_date_without_its_year_is_in_the_past(string typed, string day) =>
        Assert.Equal(day, $"{Parse(typed).Start.AddHours(1):yyyy-MM-dd}");

    [Theory]
    [InlineData("31 Nov", "not a date")]
    [InlineData("03/04/2026", "could be 2026-04-03 or 2026-03-04")]
    [InlineData("03.04.26", "could be the year")]
    [InlineData("2026-10-25 02:30", "happened twice")]
    [InlineData("2026-03-29 02:30", "never happened")]
    [InlineData("2026-02-30", "not a date")]
    [InlineData("2026-02-03 25:00", "not a date")]
    [InlineData("soon", "not a date")]
    public void An_ambiguous_or_impossible_date_is_refused_with_the_reason(string typed, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Parse(typed)).Message);
}
