using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Dates and times as people type them. Each names a stretch of time: a year, a month, a day, a minute.</summary>
internal static partial class Dates
{
    private static readonly string[] Days =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "yyyyMMdd",
        "d.M.yyyy",
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "yyyy年M月d日",
    ];
    private static readonly string[] Months = ["yyyy-M", "yyyy/M", "M/yyyy", "M.yyyy", "MMM yyyy", "MMMM yyyy"];

    public static TimeZoneInfo Zone(string? name)
    {
        if (string.IsNullOrEmpty(name))
            return TimeZoneInfo.Local;
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
            return zone;
        var example = OperatingSystem.IsWindows() ? "\"W. Europe Standard Time\"" : "Europe/Berlin";
        throw new InputException($"\"{name}\" is not a time zone on this machine. Use UTC, or a name such as {example}.");
    }

    public static string Show(DateTime utc, TimeZoneInfo zone) =>
        TimeZoneInfo.ConvertTime(new DateTimeOffset(utc), zone).ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);

    /// <returns>The stretch in UTC, its end not included.</returns>
    public static (DateTime Start, DateTime End) Parse(string typed, TimeZoneInfo zone, DateTime utcNow)
    {
        var clock = Clock().Match(WholeHour().Replace(typed.Trim(), "$1:00 $2"));
        var date = clock.Success ? clock.Groups["date"].Value : typed;
        var (start, end) = ParseDate(date, typed, TimeZoneInfo.ConvertTimeFromUtc(utcNow, zone).Date) ?? throw NotADate(typed);
        if (!clock.Success)
            return (StartOfDay(start, zone), StartOfDay(end, zone));

        var time = clock.Groups["time"].Value;
        if (end != start.AddDays(1) || !TimeOnly.TryParse(time, CultureInfo.InvariantCulture, out var timeOfDay))
            throw NotADate(typed);
        var local = start + timeOfDay.ToTimeSpan();
        var utc = DateTime.SpecifyKind(local - Offset(clock, local, zone, typed), DateTimeKind.Utc);
        return (utc, utc + Precision(time));
    }

    /// <summary>The days that a date with no time names; null if it is no such date.</summary>
    /// <exception cref="InputException">It is ambiguous.</exception>
    public static (DateOnly First, DateOnly Last)? ParseDays(string typed, DateOnly today)
    {
        if (ParseDate(typed, typed, today.ToDateTime(TimeOnly.MinValue)) is not var (start, end))
            return null;
        return (DateOnly.FromDateTime(start), DateOnly.FromDateTime(end).AddDays(-1));
    }

    private static TimeSpan Precision(string time)
    {
        if (time.Contains('.'))
            return TimeSpan.FromMilliseconds(1);
        return time.Count(':'.Equals) == 2 ? TimeSpan.FromSeconds(1) : TimeSpan.FromMinutes(1);
    }

    private static TimeSpan Offset(Match clock, DateTime local, TimeZoneInfo zone, string typed)
    {
        // A plus sign that was not escaped in a URL arrives as a space.
        if (clock.Groups["hours"].Success)
            return new TimeSpan(int.Parse(clock.Groups["hours"].Value), int.Parse("0" + clock.Groups["minutes"].Value), 0)
                * (clock.Groups["sign"].Value == "-" ? -1 : 1);
        if (clock.Groups["utc"].Success)
            return TimeSpan.Zero;
        if (zone.IsAmbiguousTime(local))
            throw new InputException($"\"{typed}\" happened twice in {zone.Id}, when the clocks went back. Add an offset, such as +01:00.");
        return zone.IsInvalidTime(local)
            ? throw new InputException($"\"{typed}\" never happened in {zone.Id}: the clocks went forward.")
            : zone.GetUtcOffset(local);
    }

    private static (DateTime Start, DateTime End)? ParseDate(string date, string typed, DateTime today)
    {
        date = Ordinals().Replace(date.Trim().Replace(",", ""), "");
        today = DateTime.SpecifyKind(today, DateTimeKind.Unspecified);
        if (Named(date, today) is { } named)
            return named;
        if (WithoutYear(date, today) is { } latest)
            return (latest, latest.AddDays(1));

        if (Numeric().Match(date) is { Success: true } parts)
        {
            var a = int.Parse(parts.Groups[1].Value);
            var b = int.Parse(parts.Groups[3].Value);
            var year = parts.Groups[4].Value;
            if (year.Length < 4)
                throw new InputException($"\"{typed}\" is ambiguous: any of its numbers could be the year. Write it as 2026-12-31.");
            if (parts.Groups[2].Value != "." && a <= 12 && b <= 12 && a != b)
                throw new InputException(
                    $"\"{typed}\" is ambiguous: it could be {year}-{b:00}-{a:00} or {year}-{a:00}-{b:00}. Write one of those."
                );
            date = b > 12 ? $"{year}-{a}-{b}" : $"{year}-{b}-{a}";
        }

        bool Is(string[] formats, out DateTime value) =>
            DateTime.TryParseExact(date, formats, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out value)
            && value.Year is >= 1900 and < 9000;
        if (Is(Days, out var day))
            return (day, day.AddDays(1));
        if (Is(Months, out var month))
            return (month, month.AddMonths(1));
        return Is(["yyyy"], out var whole) ? (whole, whole.AddYears(1)) : null;
    }

    private static (DateTime Start, DateTime End)? Named(string date, DateTime today)
    {
        var month = new DateTime(today.Year, today.Month, 1);
        var year = new DateTime(today.Year, 1, 1);
        return date.ToLowerInvariant() switch
        {
            "today" or "" => (today, today.AddDays(1)),
            "yesterday" => (today.AddDays(-1), today),
            "this month" => (month, month.AddMonths(1)),
            "last month" => (month.AddMonths(-1), month),
            "this year" => (year, year.AddYears(1)),
            "last year" => (year.AddYears(-1), year),
            _ => null,
        };
    }

    /// <summary>"5 Nov" is the latest such day that has begun, since receipts are in the past.</summary>
    private static DateTime? WithoutYear(string date, DateTime today)
    {
        const int MostYearsToLeapDay = 8;
        string[] formats = ["d MMM yyyy", "d MMMM yyyy", "d-MMM yyyy", "MMM d yyyy", "MMMM d yyyy"];
        for (var year = today.Year; year >= today.Year - MostYearsToLeapDay; year--)
        {
            var isDay = DateTime.TryParseExact($"{date} {year}", formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day);
            if (isDay && day <= today)
                return day;
        }

        return null;
    }

    // In some zones the clocks change at midnight.
    private static DateTime StartOfDay(DateTime day, TimeZoneInfo zone)
    {
        var existing = zone.IsInvalidTime(day) ? day.AddHours(-3) : day;
        var offset = zone.IsAmbiguousTime(day) ? zone.GetAmbiguousTimeOffsets(day).Max() : zone.GetUtcOffset(existing);
        return DateTime.SpecifyKind(day - offset, DateTimeKind.Utc);
    }

    private static InputException NotADate(string typed) =>
        new(
            $"\"{typed}\" is not a date. Write 2026-12-31, 31.12.2026, 31 Dec 2026, 2026-12, yesterday or last month, "
                + "with a time such as 14:30 if wanted."
        );

    [GeneratedRegex(
        @"^(?<date>.*?)(?:^|[T\s]+)(?<time>[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?:\s?[ap]m)?)"
            + @"(?:\s*(?<utc>Z|UTC)|\s*(?<sign>[-+ ])(?<hours>[01][0-9]):?(?<minutes>[0-5][0-9])?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]{1,2})([-/.])([0-9]{1,2})[-/.]([0-9]{2,4})$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"(?<!\S)([0-9]{1,2}) ?([ap]m)\b", RegexOptions.IgnoreCase)]
    private static partial Regex WholeHour();

    [GeneratedRegex(@"(?<=[0-9])(?:st|nd|rd|th)\b")]
    private static partial Regex Ordinals();
}
