using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>A condition on one of a job's figures, such as total>50 or type:refund. An unknown figure meets no comparison.</summary>
internal sealed partial class FigureTerm : ISearchTerm
{
    /// <summary>The figure, how it is compared, and the value. Before a space, a colon is only a receipt's punctuation.</summary>
    public const string Pattern =
        @"(?<figure>(?i:total|number|date|type))(?:\s*(?<comparison>[<>]=?|[≤≥])\s*|:(?<comparison>[<>]=?)|[:=](?=\S))"
        + @"(?<value>(?:""[^""]*""|\S)*)";

    private const string Unknown = "unknown";

    private readonly Func<LedgerRow, bool> test;

    private FigureTerm(Func<LedgerRow, bool> test) => this.test = test;

    public static FigureTerm UnknownTotal => OfUnknown("total");

    /// <summary>Whether a receipt can fail it only because its total is unknown.</summary>
    public bool ComparesTotal { get; private init; }

    /// <summary>For a term such as total:unknown, the one that asks for the jobs that have that figure.</summary>
    public FigureTerm? Opposite { get; private init; }

    /// <summary>The index of words knows nothing of figures.</summary>
    public IEnumerable<int> Keys => [];

    /// <summary>Null if the piece is not about a figure.</summary>
    /// <exception cref="InputException">It is, but its value is not understood.</exception>
    public static FigureTerm? Parse(string piece, DateOnly today)
    {
        if (Whole().Match(piece) is not { Success: true } parts)
            return null;
        var figure = parts.Groups["figure"].Value.ToLowerInvariant();
        var comparison = parts.Groups["comparison"].Value;
        var value = parts.Groups["value"].Value.Replace("\"", "", StringComparison.Ordinal).Trim();
        if (comparison.Length == 0 && value.Equals(Unknown, StringComparison.OrdinalIgnoreCase))
            return OfUnknown(figure);
        try
        {
            if (value.Length == 0)
                throw new InputException("It needs a value.");
            if (figure == "number" && comparison.Length == 0)
                RefuseDashedRange(parts.Groups["value"].Value);
            return figure switch
            {
                "type" => OfType(comparison + value),
                "total" => OfTotal(Bounds.Of(comparison, value)),
                "number" => OfNumber(Bounds.Of(comparison, value)),
                _ => OfDate(Bounds.Of(comparison, value), today),
            };
        }
        catch (InputException e)
        {
            throw SearchSyntax.NotUnderstood(piece, e.Message);
        }
    }

    public bool Matches(LedgerRow row) => test(row);

    /// <summary>Only a receipt has figures to be unknown: a drawer pulse has none to read.</summary>
    private static FigureTerm OfUnknown(string figure)
    {
        bool IsKnown(LedgerRow row) =>
            figure switch
            {
                "type" => row.Type is not null,
                "total" => row.Total is not null,
                "number" => row.Number is not null,
                _ => row.Date is not null,
            };
        return new(row => row.Kind == JobKinds.Receipt && !IsKnown(row)) { Opposite = new(IsKnown) };
    }

    private static FigureTerm OfType(string name)
    {
        foreach (var type in Enum.GetValues<JobType>())
            if (name.Equals(type.ToString(), StringComparison.OrdinalIgnoreCase))
                return new(row => row.Type == type);
        throw new InputException($"A type is {string.Join(", ", Enum.GetNames<JobType>()).ToLowerInvariant()} or {Unknown}.");
    }

    /// <summary>A bound with no sign is compared with the total's size, so that a refund of 94.90 is over 50.</summary>
    private static FigureTerm OfTotal(Bounds bounds)
    {
        decimal? low = bounds.Low is null ? null : Amount(bounds.Low);
        decimal? high = bounds.High is null ? null : Amount(bounds.High);
        RequireOrder(low > high);

        // No size is below zero, so total<0 can only mean the value.
        var isSigned = HasSign(bounds.Low) || HasSign(bounds.High) || (low is null && high == 0);
        bool IsInside(decimal amount) => bounds.Admit(Compare(amount, low), Compare(amount, high));
        return new(row => row.Total is { } total && IsInside(isSigned ? total : Math.Abs(total))) { ComparesTotal = true };
    }

    private static FigureTerm OfNumber(Bounds bounds)
    {
        var low = bounds.Low is null ? null : Number(bounds.Low);
        var high = bounds.High is null ? null : Number(bounds.High);
        if (low is not null && high is not null && (low.Before != high.Before || low.After != high.After))
            throw new InputException("The ends of a range may differ only in their last digits.");
        RequireOrder(low?.Count > high?.Count);
        var series = (low ?? high)!;
        bool IsInside(string? number) =>
            number is not null
            && ReceiptNumber.Parse(number) is { } printed
            && series.SharesSeriesWith(printed)
            && bounds.Admit(Compare(printed.Count, low?.Count), Compare(printed.Count, high?.Count));
        return new(row => IsInside(row.Number) || IsInside(NumberBeforeYear(row)));
    }

    /// <returns>Null unless the number ends in the receipt's year, as 41/2026 does.</returns>
    private static string? NumberBeforeYear(LedgerRow row)
    {
        var counted = SerialNumber.WithoutYear(row.Number, row.Date?.Year ?? row.Time.Year);
        return counted.Length < row.Number?.Length ? counted.ToString() : null;
    }

    /// <summary>Each end may be a month or a year, and all of it is then inside, or outside.</summary>
    private static FigureTerm OfDate(Bounds bounds, DateOnly today)
    {
        (DateOnly First, DateOnly Last)? low = bounds.Low is null ? null : Days(bounds.Low, today);
        (DateOnly First, DateOnly Last)? high = bounds.High is null ? null : Days(bounds.High, today);
        var earliest = bounds.IsStrict ? low?.Last : low?.First;
        var latest = bounds.IsStrict ? high?.First : high?.Last;
        RequireOrder(earliest > latest);
        return new(row => row.Date is { } date && bounds.Admit(Compare(date, earliest), Compare(date, latest)));
    }

    private static int? Compare<T>(T value, T? end)
        where T : struct, IComparable<T> => end is null ? null : value.CompareTo(end.Value);

    private static void RequireOrder(bool isBackwards)
    {
        if (isBackwards)
            throw new InputException("A range begins with its lower end.");
    }

    /// <summary>1030-1040 may be one receipt's number, and finding none must not pass for an empty range. Quotes settle it.</summary>
    private static void RefuseDashedRange(string typed)
    {
        if (DashedRange().Match(typed) is not { Success: true } range)
            return;
        var low = range.Groups["low"].Value;
        var high = range.Groups["high"].Value;
        if (Number(low).Count < Number(high).Count)
            throw new InputException($"Write number:{low}..{high} for a range, or number:\"{typed}\" for one receipt.");
    }

    private static bool HasSign(string? amount) => amount is ['-' or '−' or '+', ..];

    private static decimal Amount(string typed)
    {
        var digits = HasSign(typed) ? typed[1..] : typed;
        if (PointBeforeThreeDigits().IsMatch(digits))
            throw new InputException($"The point could mark thousands or decimals. Leave it out, or write {typed}0.");
        if (AmountParts().Match(digits) is not { Success: true } parts)
            throw new InputException("Write an amount with no currency, as in total:12.50, total>50 or total:10..50.");
        var whole = string.Concat(parts.Groups["whole"].Value.Where(char.IsAsciiDigit));
        var size = decimal.Parse($"{whole}.{parts.Groups["fraction"].Value}", CultureInfo.InvariantCulture);
        return typed[0] is '-' or '−' ? -size : size;
    }

    private static ReceiptNumber Number(string typed)
    {
        var isPlain = typed[0] != '-' && !typed.AsSpan().ContainsAny("*,<>=") && !typed.Contains("..", StringComparison.Ordinal);
        return isPlain && ReceiptNumber.Parse(typed) is { } number
            ? number
            : throw new InputException("Write the whole number, as in number:1035 or number:100..200.");
    }

    private static (DateOnly First, DateOnly Last) Days(string typed, DateOnly today) =>
        Dates.ParseDays(typed, today)
        ?? throw new InputException("Write a date with no time, as in date:2026-12-31, date:2026-12 or date:\"5 Nov\".");

    [GeneratedRegex("^" + Pattern + "$")]
    private static partial Regex Whole();

    /// <summary>Both ends are of one series, as in A10-A20.</summary>
    [GeneratedRegex(@"^(?<low>(?<series>#?\p{L}*)[0-9]+)[-–](?<high>\k<series>[0-9]+)$")]
    private static partial Regex DashedRange();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex PointBeforeThreeDigits();

    /// <summary>Thousands are marked in one way throughout, and decimals in another. A decimal holds any such amount exactly.</summary>
    [GeneratedRegex(
        @"^(?:(?<whole>[1-9][0-9]{0,2}(?<mark>[.,'])[0-9]{3}(?:\k<mark>[0-9]{3}){0,4})(?:(?!\k<mark>)[.,](?<fraction>[0-9]{1,8}))?"
            + "|(?<whole>[0-9]{1,18})(?:[.,](?<fraction>[0-9]{1,8}))?)$"
    )]
    private static partial Regex AmountParts();
}
