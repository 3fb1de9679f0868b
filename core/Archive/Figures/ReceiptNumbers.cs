using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Finds the receipt's number by its label.</summary>
internal static partial class ReceiptNumbers
{
    /// <summary>A shorter number with no "No." or colon before it may be part of a sentence.</summary>
    private const int FewestUnmarkedCharacters = 3;

    /// <summary>The best label first.</summary>
    private static readonly LineRole[] Labels =
        [LineRole.Receipt, LineRole.Refund | LineRole.Void, LineRole.Transaction, LineRole.Sale, LineRole.NumberSign];

    public static (string Number, Place Place)? Find(List<ReceiptLine> lines)
    {
        // Where prices are whole numbers too, "Sale 1035" may be one.
        var hasDecimals = lines.Exists(line => line.Amounts.Exists(amount => amount.HasDecimals));
        foreach (var label in Labels.Where(label => hasDecimals || label != LineRole.Sale))
        {
            foreach (var line in lines)
            {
                if (line.Has(label) && In(line, label) is { } found)
                    return found;
            }
        }

        return null;
    }

    private static (string, Place)? In(ReceiptLine line, LineRole label)
    {
        var terms = line.Terms;
        for (var i = 0; i < terms.Count && !terms[i].Is(LineRole.Elsewhere); i++)
        {
            if (!terms[i].Is(label))
                continue;
            var isMarked = i > 0 && terms[i - 1].Is(LineRole.NumberSign);
            var end = terms[i].End;
            for (var next = i + 1; next < terms.Count && terms[next].Is(LineRole.NumberSign) && IsGap(line, end, terms[next].Start); next++)
            {
                end = terms[next].End;
                isMarked = true;
            }

            var number = Number().Match(line.Text, end).Groups["number"];
            if (!number.Success || !number.ValueSpan.ContainsAnyInRange('0', '9') || DateOrPrice().IsMatch(number.ValueSpan))
                continue;
            isMarked |= line.Text.AsSpan(end..number.Index).Contains(':');
            var numberEnd = number.Index + number.Length;
            var isLast = numberEnd == line.Text.Length;
            var isLong = number.Length >= FewestUnmarkedCharacters;
            var isClose = number.Index <= end + ". : ".Length;
            var isSure = label switch
            {
                // Alone, "No. 12" may begin an address.
                LineRole.NumberSign when i > 0 => isLong && isClose && FollowsTillOrTime(line, i),
                LineRole.NumberSign => isLast && (isLong || line.Text[terms[i].Start] == '#') && isClose,
                LineRole.Sale => isLong && isClose && IsColumn(line, terms[i].Start, numberEnd),
                LineRole.Refund | LineRole.Void => end > terms[i].End,
                _ => isMarked || isLast || (isLong && !line.Has(LineRole.Policy)),
            };
            if (!isSure || line.TouchesCardNumber(number.Index, numberEnd))
                continue;

            // In INV0012 the label is part of the number.
            var isPrefix =
                label == LineRole.Receipt && number.Index == terms[i].End && char.IsAsciiLetterUpper(line.Text[number.Index - 1]);
            var start = isPrefix ? terms[i].Start : number.Index;
            return (line.Text[start..numberEnd], line.PlaceOf(start, numberEnd));
        }

        return null;
    }

    /// <summary>Whether the sign is free to mean the receipt, since what precedes it has its value: <c>Till #2 No. 1035</c>.</summary>
    private static bool FollowsTillOrTime(ReceiptLine line, int signAt)
    {
        var sign = line.Terms[signAt];
        var isId = line.Text.AsSpan(sign.Start..sign.End).Equals("id", StringComparison.OrdinalIgnoreCase);
        var before = line.Text.AsSpan(0, sign.Start).TrimEnd();
        if (isId || before.Length == sign.Start || before is not [.., >= '0' and <= '9'])
            return false;
        return before is [.., ':', _, _] || line.Terms[..signAt].FindLast(term => !term.Is(LineRole.NumberSign)).Is(LineRole.Till);
    }

    /// <summary>Whether no words adjoin a run, as they do in "summer sale 2026".</summary>
    private static bool IsColumn(ReceiptLine line, int from, int to) =>
        line.Text.AsSpan(0, from) is [] or [' '] or [.., ' ' or (>= '0' and <= '9'), ' ']
        && line.Text.AsSpan(to) is [] or [' ', ' ' or (>= '0' and <= '9'), ..];

    private static bool IsGap(ReceiptLine line, int from, int to) => !line.Text.AsSpan(from..to).ContainsAnyExcept(" .-:/");

    /// <summary>A series of up to three capitals may stand apart: <c>CS 10012</c>. A masked number is none.</summary>
    [GeneratedRegex(
        @"\G(?>[ .,:#°º=-]{0,48})(?<number>(?>(?:(?<=[:.] {0,8})[A-Z]{1,3}(?: (?=[0-9])|[0-9]{1,3} (?=[0-9]{5})))?"
            + "[A-Za-z0-9]{1,32}(?:[-/.][A-Za-z0-9]{1,24}){0,5}))(?![*%]|[,:][0-9]|[A-Za-z0-9年])"
    )]
    private static partial Regex Number();

    [GeneratedRegex(
        @"^(?:[0-9]{1,2}([-/.])(?:[0-9]{1,2}|[A-Za-z]{3})\1(?:20)?[0-9]{2}|20[0-9]{2}([-/.])[0-9]{1,2}\2[0-9]{1,2}"
            + @"|[A-Z ]{0,4}[0-9]{1,9}\.[0-9]{2})$"
    )]
    private static partial Regex DateOrPrice();
}
