using System.Globalization;

namespace VirtualPrinter.Archive;

/// <summary>A receipt's number, split into the digits that count and what stands around them, which names its series.</summary>
internal readonly record struct SerialNumber(string Prefix, long Value, int Digits, string Suffix)
{
    private const int MostDigits = 18;

    /// <summary>The last number before a counter with this many digits rolls over.</summary>
    public long Highest => long.Parse(new string('9', Digits), CultureInfo.InvariantCulture);

    /// <summary>The last digits count, unless they are the year, as in 123/2026.</summary>
    /// <returns>Null if it has no digits.</returns>
    public static SerialNumber? Parse(string? printed, int year)
    {
        var counted = WithoutYear(printed, year);
        var end = counted.LastIndexOfAnyInRange('0', '9') + 1;
        if (end == 0)
            return null;
        var start = Math.Max(counted[..end].LastIndexOfAnyExceptInRange('0', '9') + 1, end - MostDigits);
        return new(printed![..start], long.Parse(counted[start..end], CultureInfo.InvariantCulture), end - start, printed[end..]);
    }

    /// <summary>The 123 of 123/2026, if that is the year; any other number whole.</summary>
    public static ReadOnlySpan<char> WithoutYear(ReadOnlySpan<char> printed, int year)
    {
        var slash = printed.LastIndexOf('/');
        var followsDigit = slash > 0 && char.IsAsciiDigit(printed[slash - 1]);
        return followsDigit && int.TryParse(printed[(slash + 1)..], out var last) && last == year ? printed[..slash] : printed;
    }

    /// <summary>Another number of the series, with the same leading zeros.</summary>
    public string Spell(long other) => Prefix + other.ToString(CultureInfo.InvariantCulture).PadLeft(Digits, '0') + Suffix;
}
