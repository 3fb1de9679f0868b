using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>A receipt's number as search compares it, without case or leading zeros. A-001035 is 1035 of the series "a-".</summary>
/// <param name="Before">What stands before its last digits.</param>
/// <param name="Count">Those digits.</param>
/// <param name="After">What stands after them.</param>
internal sealed partial record ReceiptNumber(string Before, BigInteger Count, string After)
{
    /// <summary>Null if it has no digits.</summary>
    public static ReceiptNumber? Parse(string text)
    {
        var plain = LeadingZeros().Replace(text.TrimStart('#').ToLowerInvariant(), "");
        if (LastDigits().Match(plain) is not { Success: true } digits)
            return null;
        var count = BigInteger.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
        return new(plain[..digits.Index], count, plain[(digits.Index + digits.Length)..]);
    }

    /// <summary>Whether a printed number is of this one's series. Digits alone stand for any series without digits.</summary>
    public bool SharesSeriesWith(ReceiptNumber printed)
    {
        var isDigitsAlone = Before.Length == 0 && After.Length == 0;
        return isDigitsAlone ? !printed.Before.Any(char.IsAsciiDigit) : Before == printed.Before && After == printed.After;
    }

    [GeneratedRegex("(?<![0-9])0+(?=[0-9])")]
    private static partial Regex LeadingZeros();

    [GeneratedRegex("[0-9]+", RegexOptions.RightToLeft)]
    private static partial Regex LastDigits();
}
