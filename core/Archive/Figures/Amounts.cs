using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>A number that may be money, and the run of characters that prints it, with its sign but not its currency.</summary>
internal readonly record struct Amount(decimal Value, int Start, int Length)
{
    public int End => Start + Length;

    public bool HasDecimals => Value.Scale > 0;
}

/// <summary>Finds the amounts in a line. Dates, times, percentages and long codes are not amounts.</summary>
internal static partial class Amounts
{
    /// <summary>One fewer than the shortest card number has.</summary>
    private const int MostDigits = 12;

    private const int GroupDigits = 3;
    private const int LongestCurrency = 4;

    /// <param name="line">A line as printed.</param>
    /// <param name="decimalMark">The receipt's decimal mark, if known. Without it, 1.250 and 1,250 are whole numbers.</param>
    public static List<Amount> In(string line, char? decimalMark = null)
    {
        var plain = new PlainLine(line);
        return InPlain(plain.Text, decimalMark)
            .ConvertAll(amount =>
            {
                var (start, length) = plain.Printed(amount.Start, amount.End);
                return new Amount(amount.Value, start, length);
            });
    }

    /// <summary>The same for the text of a <see cref="PlainLine"/>, with places in that text.</summary>
    public static List<Amount> InPlain(string text, char? decimalMark)
    {
        List<Amount> amounts = [];
        for (var start = 0; start < text.Length; start++)
        {
            if (!StartsNumber(text, start))
                continue;
            var end = EndOfNumber(text, start);
            if (!IsPartOfSomethingElse(text, start, end) && Parse(text.AsSpan(start..end), decimalMark) is { } value)
                amounts.Add(WithSign(text, value, start, end));
            start = end - 1;
        }

        return amounts;
    }

    private static char At(string text, int index) => (uint)index < text.Length ? text[index] : ' ';

    private static bool IsDigit(string text, int index) => char.IsAsciiDigit(At(text, index));

    private static bool StartsNumber(string text, int at) =>
        char.IsAsciiDigit(text[at]) || (text[at] == '.' && At(text, at - 1) is ' ' or '-' or '$' && IsDigit(text, at + 1));

    private static int EndOfNumber(string text, int start)
    {
        var end = start + 1;
        var mayGroupBySpace = text[start] is not ('0' or '.');
        var digitsInGroup = 1;
        for (; end < text.Length; end++)
        {
            if (IsDigit(text, end))
            {
                digitsInGroup++;
                continue;
            }

            var isMark = text[end] is '.' or ',' or '\'' && IsDigit(text, end + 1);
            var isGap = text[end] == ' ' && mayGroupBySpace && digitsInGroup <= GroupDigits && IsGroup(text, end + 1);
            if (!isMark && !isGap)
                break;
            mayGroupBySpace &= isGap;
            digitsInGroup = 0;
        }

        return end;
    }

    private static bool IsGroup(string text, int at) =>
        IsDigit(text, at) && IsDigit(text, at + 1) && IsDigit(text, at + 2) && !IsDigit(text, at + GroupDigits);

    private static bool IsPartOfSomethingElse(string text, int start, int end)
    {
        var isPercentage = At(text, end) == '%' || (At(text, end) == ' ' && At(text, end + 1) == '%');
        var isJoinedBefore = At(text, start - 1) is '/' or ':' or '-' && IsDigit(text, start - 2);
        var isJoinedAfter = At(text, end) is '/' or ':' or '-' && IsDigit(text, end + 1);
        return isPercentage || isJoinedBefore || isJoinedAfter || At(text, start - 1) == '#';
    }

    private static decimal? Parse(ReadOnlySpan<char> number, char? decimalMark)
    {
        var mark = number.LastIndexOfAny('.', ',');
        var hasDecimals = mark >= 0 && IsDecimalMark(number, mark, decimalMark);
        var whole = hasDecimals ? number[..mark] : number;
        var decimals = hasDecimals ? number.Length - mark - 1 : 0;
        if (decimals > GroupDigits || (hasDecimals && whole.Contains(number[mark])))
            return null;
        if (whole.ContainsAnyExceptInRange('0', '9') && !Grouped().IsMatch(whole))
            return null;
        if (!hasDecimals && whole is ['0', _, ..])
            return null;

        var units = 0L;
        var digits = 0;
        foreach (var c in number)
        {
            if (!char.IsAsciiDigit(c))
                continue;
            if (++digits > MostDigits)
                return null;
            units = (units * 10) + (c - '0');
        }

        return new decimal((int)units, (int)(units >> 32), 0, isNegative: false, (byte)decimals);
    }

    /// <summary>Only a mark with three digits after it can be either.</summary>
    private static bool IsDecimalMark(ReadOnlySpan<char> number, int mark, char? decimalMark)
    {
        var before = number[..mark];
        if (number.Length - mark - 1 != GroupDigits)
            return true;
        if (before.Contains(number[mark]))
            return false;
        return number[mark] == decimalMark || before is [] or ['0', ..] || before.Length > GroupDigits;
    }

    private static Amount WithSign(string text, decimal value, int start, int end)
    {
        // A sign or bracket may stand outside the currency: -RM 5.00, ($5.00).
        var before = start - 1;
        if (At(text, before) == ' ')
            before--;
        var currencyEnd = before;
        while (currencyEnd - before < LongestCurrency && IsCurrencyCharacter(At(text, before)))
            before--;
        var isMinus = At(text, before) is '-' or '△' or '▲' && At(text, before - 1) != '-' && !char.IsAsciiDigit(At(text, before - 1));
        var joinsWords = before < currencyEnd && char.IsLetter(At(text, before - 1));
        var isLoneDash = before == currencyEnd && before < start - 1 && At(text, before - 2) != ' ';
        if (isMinus && !joinsWords && !isLoneDash)
            return new(-value, before, end - before);
        if (At(text, before) == '(' && At(text, end) == ')' && (value.Scale > 0 || before < currencyEnd || value >= 100))
            return new(-value, before, end + 1 - before);

        // 12.- is twelve and no cents, and ¥1,200- is closed by a dash so that nothing can be added.
        var isClosingDash = At(text, start - 1) is '¥' or '\\';
        if (At(text, end) == '-' && At(text, end + 1) != '-' && !isClosingDash)
            return new(-value, start, end + 1 - start);
        if (At(text, end) is '.' or ',' && At(text, end + 1) == '-' && value.Scale == 0)
            return new(value + 0.00m, start, end + 2 - start);
        var credit = At(text, end) == ' ' ? end + 1 : end;
        if (At(text, credit) == 'C' && At(text, credit + 1) == 'R' && !char.IsLetter(At(text, credit + 2)))
            return new(-value, start, credit + 2 - start);
        return new(value, start, end - start);
    }

    private static bool IsCurrencyCharacter(char c) => char.IsAsciiLetterUpper(c) || PlainLine.IsCurrencySign(c);

    /// <summary>Thousands, or India's lakhs and crores.</summary>
    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?:(?:[.,' ][0-9]{3}){1,3}|(?:,[0-9]{2}){1,3},[0-9]{3})$")]
    private static partial Regex Grouped();
}
