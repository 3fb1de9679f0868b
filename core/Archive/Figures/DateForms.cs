using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>One way to read a printed date. Its order is <see cref="LineRole.None"/> if a month's name or a long year fixes it.</summary>
internal readonly record struct DateReading(DateOnly Date, LineRole Order);

/// <summary>Something printed like a date, with each real day that it can mean.</summary>
internal sealed record PrintedDate(ReceiptLine Line, int Start, int End, List<DateReading> Readings);

/// <summary>Finds what is printed like a date in a line.</summary>
internal static partial class DateForms
{
    private const int FirstYear = 1990;
    private const int LastYear = 2089;
    private const int YearBeforeReiwa = 2018;

    public static void AddAll(List<PrintedDate> dates, ReceiptLine line)
    {
        if (Numeric().IsMatch(line.Text))
        {
            foreach (Match match in Numeric().Matches(line.Text))
                Add(match.Index, match.Index + match.Length, NumericReadings(match));
        }

        if (line.Text.Contains('年') && Cjk().Match(line.Text) is { Success: true } cjk)
        {
            var year = cjk.Groups["era"].Success ? YearBeforeReiwa + Part(cjk, "year") : Part(cjk, "year");
            Add(cjk.Index, cjk.Index + cjk.Length, Reading(year, Part(cjk, "month"), Part(cjk, "day"), LineRole.None));
        }

        foreach (var month in line.Terms)
        {
            if (!month.Is(LineRole.Month))
                continue;
            var number = month.Keyword!.Month;
            var before = DayBefore().Match(line.Text[..month.Start]);
            var year = YearAfter().Match(line.Text, month.End);
            var after = DayAndYearAfter().Match(line.Text, month.End);
            if (after.Success)
                Add(month.Start, after.Index + after.Length, Reading(Part(after, "year"), number, Part(after, "day"), LineRole.None));
            else if (before.Success && year.Success)
                Add(before.Index, year.Index + year.Length, Reading(Part(year, "year"), number, Part(before, "day"), LineRole.None));
        }

        void Add(int start, int end, List<DateReading> readings)
        {
            if (readings.Count > 0)
                dates.Add(new(line, start, end, readings));
        }
    }

    public static bool HasTime(ReceiptLine line) => Time().IsMatch(line.Text);

    private static int Part(Match match, string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);

    private static List<DateReading> NumericReadings(Match match)
    {
        var first = Part(match, "a");
        var second = Part(match, "b");
        var third = Part(match, "c");
        if (match.Groups["a"].Length == 4)
            return match.Groups["c"].Length <= 2 ? Reading(first, second, third, LineRole.None) : [];
        if (match.Groups["c"].Length == 1)
            return [];
        var readings = Reading(third, second, first, LineRole.DayFirst);
        readings.AddRange(Reading(third, first, second, LineRole.MonthFirst));
        if (match.Groups["a"].Length == 2 && match.Groups["c"].Length == 2)
            readings.AddRange(Reading(first, second, third, LineRole.YearFirst));
        return readings;
    }

    private static List<DateReading> Reading(int year, int month, int day, LineRole order)
    {
        if (year < 100)
            year += 2000;
        if (year is < FirstYear or > LastYear || month is < 1 or > 12)
            return [];
        return day >= 1 && day <= DateTime.DaysInMonth(year, month) ? [new(new(year, month, day), order)] : [];
    }

    /// <summary>Not a part of a longer code or phone number, though a time may follow at once.</summary>
    [GeneratedRegex(
        @"(?<![0-9]|[0-9][./])(?:(?<a>[0-9]{4})|(?<![0-9]-)(?<a>[0-9]{1,2}))"
            + @" ?(?<mark>[-/.]) ?(?<b>[0-9]{1,2}) ?\k<mark> ?(?<c>[0-9]{4}|[0-9]{1,2})"
            + @"(?:(?![0-9]|\k<mark>[0-9])|(?=-?[0-9]{2}:[0-9]{2}))"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex("(?<era>令和 ?|R)?(?<![0-9])(?<year>[0-9]{1,4}) ?年 {0,2}(?<month>[0-9]{1,2}) ?月 {0,2}(?<day>[0-9]{1,2}) ?日")]
    private static partial Regex Cjk();

    [GeneratedRegex("(?<![0-9:])(?<day>[0-9]{1,2})(?:st|nd|rd|th|er)?(?: de)?[-/. ]{0,3}$", RegexOptions.IgnoreCase)]
    private static partial Regex DayBefore();

    [GeneratedRegex(@"\G(?: de)?[-/.,' ]{0,3}(?<year>[0-9]{4}|[0-9]{2})(?![0-9]|[:.,][0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex YearAfter();

    [GeneratedRegex(
        @"\G[-/. ]{0,2}(?<day>[0-9]{1,2})(?:st|nd|rd|th)?"
            + "(?:[-/, ]{1,3}(?<year>20[0-9]{2})|(?:, ?| ?'|[-/])(?<year>[0-9]{2}))(?![0-9]|[:.][0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DayAndYearAfter();

    [GeneratedRegex("[0-9] ?[:時时h] ?[0-5][0-9]")]
    private static partial Regex Time();
}
