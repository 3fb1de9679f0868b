namespace VirtualPrinter.CaptureFiles.Pastes;

internal static class Digits
{
    /// <summary>False for anything but digits of the radix, and for more than 40 bits.</summary>
    public static bool TryParse(ReadOnlySpan<char> digits, int radix, out long value)
    {
        value = 0;
        foreach (var c in digits)
        {
            var digit = ValueOf(c);
            if (digit >= radix || value >> 40 != 0)
                return false;
            value = (value * radix) + digit;
        }

        return !digits.IsEmpty;
    }

    /// <summary>How many of the first characters are digits.</summary>
    public static int Count(ReadOnlySpan<char> text, int radix, int most = int.MaxValue)
    {
        var count = 0;
        while (count < text.Length && count < most && ValueOf(text[count]) < radix)
            count++;
        return count;
    }

    public static bool TryAddHex(ReadOnlySpan<char> digits, List<byte> bytes)
    {
        if (digits.IsEmpty || digits.Length % 2 != 0 || Count(digits, 16) != digits.Length)
            return false;
        for (var i = 0; i < digits.Length; i += 2)
            bytes.Add((byte)((ValueOf(digits[i]) << 4) | ValueOf(digits[i + 1])));
        return true;
    }

    /// <summary>A number as programs and manuals write it: 27, 0x1B, &amp;H1B, $1B, 1Bh, 0o33, 0b11011, 27u8.</summary>
    public static bool TryParseLiteral(ReadOnlySpan<char> token, out long value)
    {
        if (token.Contains('_'))
            token = token.ToString().Replace("_", "");
        foreach (var suffix in (ReadOnlySpan<string>)["u8", "i8", "uy", "u", "U", "L"])
        {
            if (token.EndsWith(suffix))
                token = token[..^suffix.Length];
        }

        return token switch
        {
            ['0', 'x' or 'X', .. var digits] => TryParse(digits, 16, out value),
            ['&', 'h' or 'H', .. var digits] => TryParse(digits, 16, out value),
            ['$', .. var digits] => TryParse(digits, 16, out value),
            [.. var digits, 'h' or 'H'] => TryParse(digits, 16, out value),
            ['0' or '&', 'o' or 'O', .. var digits] => TryParse(digits, 8, out value),
            ['0' or '&', 'b' or 'B', .. var digits] => TryParse(digits, 2, out value),
            _ => TryParse(token, 10, out value),
        };
    }

    private static int ValueOf(char c) =>
        c switch
        {
            >= '0' and <= '9' => c - '0',
            >= 'a' and <= 'f' => c - 'a' + 10,
            >= 'A' and <= 'F' => c - 'A' + 10,
            _ => int.MaxValue,
        };
}
