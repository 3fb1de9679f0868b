namespace VirtualPrinter.Archive;

/// <summary>The two ends of a comparison or range, as typed. An end that is null is open.</summary>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value.</param>
/// <param name="IsStrict">Whether the ends themselves are left out.</param>
internal sealed record Bounds(string? Low, string? High, bool IsStrict = false)
{
    /// <param name="comparison">A sign such as >=, or empty if the value is exact or a range such as 10..50.</param>
    /// <param name="value">What follows it.</param>
    public static Bounds Of(string comparison, string value) =>
        comparison switch
        {
            ">" => new(value, null, IsStrict: true),
            "<" => new(null, value, IsStrict: true),
            ">=" or "≥" => new(value, null),
            "<=" or "≤" => new(null, value),
            _ => OfRange(value),
        };

    /// <summary>Whether a value is inside, given how it compares with each end, or null for an end that is open.</summary>
    public bool Admit(int? comparedWithLow, int? comparedWithHigh)
    {
        var isOnEnd = comparedWithLow == 0 || comparedWithHigh == 0;
        var isOutside = comparedWithLow < 0 || comparedWithHigh > 0;
        return !isOutside && !(IsStrict && isOnEnd);
    }

    private static Bounds OfRange(string value) =>
        value.Split("..") switch
        {
            ["", { Length: > 0 } high] => new(null, high),
            [{ Length: > 0 } low, ""] => new(low, null),
            [{ Length: > 0 } low, var high] => new(low, high),
            _ => new(value, value),
        };
}
