using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Chooses the receipt's own date among those printed, and the order of its parts.</summary>
internal static partial class ReceiptDates
{
    private const LineRole Orders = LineRole.DayFirst | LineRole.MonthFirst | LineRole.YearFirst;

    /// <summary>One word may be another language's by chance.</summary>
    private const int FewestWordsOfLanguage = 2;

    private const int MostDates = 50;

    /// <summary>How likely a date is to be the receipt's own, least first.</summary>
    private enum Standing
    {
        BesidePrice,
        Alone,
        WithTime,
        Labelled,
    }

    public static (DateOnly Date, Place Place)? Find(List<ReceiptLine> lines, DateTime? captured)
    {
        List<PrintedDate> dates = [];
        foreach (var line in lines.TakeWhile(_ => dates.Count < MostDates))
            DateForms.AddAll(dates, line);
        dates.RemoveAll(date => date.Line.Terms.Exists(term => term.Is(LineRole.Elsewhere) && term.End <= date.Start));
        if (dates.Count == 0)
            return null;

        var bestRank = dates.Max(Rank);
        var best = dates.FindAll(date => Rank(date) == bestRank);
        var days = best.ConvertAll(date => Settle(date, dates, lines, captured));
        var chosen = days.FindIndex(day => day is { } known && IsAbout(known, captured));
        if (chosen < 0 && days.OfType<DateOnly>().Distinct().Count() == 1)
            chosen = days.FindIndex(day => day is not null);
        return chosen < 0 ? null : (days[chosen]!.Value, best[chosen].Line.PlaceOf(best[chosen].Start, best[chosen].End));
    }

    private static Standing Rank(PrintedDate date)
    {
        if (date.Line.Has(LineRole.Date))
            return Standing.Labelled;
        if (DateForms.HasTime(date.Line))
            return Standing.WithTime;
        return date.Line.HasPrice ? Standing.BesidePrice : Standing.Alone;
    }

    /// <summary>The shop's day is within one of the day in UTC.</summary>
    private static bool IsAbout(DateOnly day, DateTime? captured) =>
        captured is { } time && Math.Abs(day.DayNumber - DateOnly.FromDateTime(time).DayNumber) <= 1;

    private static DateOnly? Settle(PrintedDate date, List<PrintedDate> dates, List<ReceiptLine> lines, DateTime? captured)
    {
        if ((Only(date.Readings) ?? Only(date.Readings.FindAll(reading => IsAbout(reading.Date, captured)))) is { } sure)
            return sure;

        // The same day may be printed elsewhere in a form that has one meaning.
        var fixedDays = dates.Select(other => Only(other.Readings)).ToList();
        if (Only(date.Readings.FindAll(reading => fixedDays.Contains(reading.Date))) is { } repeated)
            return repeated;

        // A short year comes first only where the paper's language or currency says so.
        var custom = CustomaryOrder(lines);
        if (custom == LineRole.YearFirst)
            return InOrder(date, custom);
        if (Only(date.Readings.FindAll(reading => reading.Order != LineRole.YearFirst)) is { } yearLast)
            return yearLast;
        var shown = dates.Aggregate(LineRole.None, (all, other) => all | OnlyOrder(other));
        if (shown != LineRole.None)
            return InOrder(date, shown);
        var hasPoints = date.Line.Text.AsSpan(date.Start..date.End).Contains('.');
        return InOrder(date, custom == LineRole.None && hasPoints ? LineRole.DayFirst : custom);
    }

    private static DateOnly? Only(List<DateReading> readings) =>
        readings.Count > 0 && readings.TrueForAll(reading => reading.Date == readings[0].Date) ? readings[0].Date : null;

    private static DateOnly? InOrder(PrintedDate date, LineRole orders) =>
        Only(date.Readings.FindAll(reading => (reading.Order & orders) != 0));

    private static LineRole OnlyOrder(PrintedDate date) =>
        date.Readings.FindAll(reading => reading.Order != LineRole.YearFirst) is [var only] ? only.Order : LineRole.None;

    /// <summary>The orders that the paper's address, currency and taxes point to, or failing those its language.</summary>
    private static LineRole CustomaryOrder(List<ReceiptLine> lines)
    {
        if (lines.Exists(line => UnitedStatesAddress().IsMatch(line.Text)))
            return LineRole.MonthFirst;
        var orders = lines.Aggregate(LineRole.None, (all, line) => all | line.Roles) & Orders;
        if (orders != LineRole.None)
            return orders;
        return lines
            .SelectMany(line => line.Terms)
            .Where(term => !term.Is(LineRole.Filler | LineRole.Policy | LineRole.Month | LineRole.NumberSign))
            .Select(term => term.Keyword)
            .OfType<Keyword>()
            .Distinct()
            .CountBy(keyword => keyword.DateOrders)
            .Where(words => words.Key != Orders && words.Value >= FewestWordsOfLanguage)
            .Aggregate(LineRole.None, (all, words) => all | words.Key);
    }

    /// <summary>A town, a state and a ZIP code that end a line.</summary>
    [GeneratedRegex(
        "[A-Za-z],? (?:A[KLRZ]|C[AOT]|D[CE]|FL|GA|HI|I[ADLN]|K[SY]|LA|M[ADEINOST]|N[CDEHJMVY]|O[HKR]|PA|RI|S[CD]|T[NX]|UT|V[AT]|W[AIVY])"
            + ",? {1,2}[0-9]{5}(?:-[0-9]{4})?$"
    )]
    private static partial Regex UnitedStatesAddress();
}
