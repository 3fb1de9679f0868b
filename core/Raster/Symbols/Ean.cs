namespace VirtualPrinter.Raster;

/// <summary>EAN and UPC. A printer prints a check digit as it was sent, right or wrong, which ZXing refuses to do.</summary>
internal static class Ean
{
    private const int AllMirrored = 0x3F;

    private static readonly int[] SideGuard = [1, 1, 1];
    private static readonly int[] CentreGuard = [1, 1, 1, 1, 1];
    private static readonly int[] UpcEEndGuard = [1, 1, 1, 1, 1, 1];
    private static readonly string[] Digits = ["3211", "2221", "2122", "1411", "1132", "1231", "1114", "1312", "1213", "3112"];

    // Which digits of the left half are mirrored: by the first digit in EAN-13, by the check digit in UPC-E.
    private static readonly int[] Ean13Mirrored = [0x00, 0x0B, 0x0D, 0x0E, 0x13, 0x19, 0x1C, 0x15, 0x16, 0x1A];
    private static readonly int[] UpcEMirrored = [0x38, 0x34, 0x32, 0x31, 0x2C, 0x26, 0x23, 0x2A, 0x29, 0x25];

    /// <summary>All the digits that the symbol holds, or null for a UPC-A number that UPC-E cannot shorten.</summary>
    public static string? Complete(Symbology type, string digits)
    {
        if (type == Symbology.UpcE)
            return CompleteUpcE(digits.Length == 6 ? "0" + digits : digits);
        var fullLength = type switch
        {
            Symbology.UpcA => 12,
            Symbology.Ean13 => 13,
            _ => 8,
        };
        return digits.Length == fullLength ? digits : digits + Encoded.CheckDigit(digits);
    }

    public static bool IsChecked(Symbology type, string digits) =>
        digits[^1] == Encoded.CheckDigit(type == Symbology.UpcE ? Lengthen(digits[..7]) : digits[..^1]);

    public static List<int> Widths(Symbology type, string digits)
    {
        if (type == Symbology.UpcE)
        {
            var inverted = digits[0] == '1' ? AllMirrored : 0;
            return [.. SideGuard, .. Half(digits[1..7], UpcEMirrored[digits[7] - '0'] ^ inverted), .. UpcEEndGuard];
        }

        var mirrored = type == Symbology.Ean13 ? Ean13Mirrored[digits[0] - '0'] : 0;
        var drawn = type == Symbology.Ean13 ? digits[1..] : digits;
        var middle = drawn.Length / 2;
        return [.. SideGuard, .. Half(drawn[..middle], mirrored), .. CentreGuard, .. Half(drawn[middle..], 0), .. SideGuard];
    }

    /// <summary>Takes the short form or the UPC-A form, with or without its check digit.</summary>
    private static string? CompleteUpcE(string digits)
    {
        var body = digits.Length <= 8 ? digits[..7] : Shorten(digits[..11]);
        if (body is not ['0' or '1', ..])
            return null;
        var hasCheckDigit = digits.Length is 8 or 12;
        return body + (hasCheckDigit ? digits[^1] : Encoded.CheckDigit(Lengthen(body)));
    }

    private static string? Shorten(string upcA)
    {
        string[] forms = [upcA[..3] + upcA[8..] + upcA[3], upcA[..4] + upcA[9..] + "3", upcA[..5] + upcA[10] + "4", upcA[..6] + upcA[10]];
        return forms.FirstOrDefault(form => Lengthen(form) == upcA);
    }

    private static IEnumerable<int> Half(string digits, int mirrored) =>
        digits
            .SelectMany((digit, i) => (mirrored & (0x20 >> i)) != 0 ? Digits[digit - '0'].Reverse() : Digits[digit - '0'])
            .Select(width => width - '0');

    private static string Lengthen(string upcE) =>
        upcE[6] switch
        {
            <= '2' => $"{upcE[..3]}{upcE[6]}0000{upcE[3..6]}",
            '3' => $"{upcE[..4]}00000{upcE[4..6]}",
            '4' => $"{upcE[..5]}00000{upcE[5]}",
            _ => $"{upcE[..6]}0000{upcE[6]}",
        };
}
