using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Splits a job's text into papers and lines, and mends numbers that the printer wrapped.</summary>
internal static partial class ReceiptLines
{
    /// <summary>Four times the columns of a wide receipt. A longer line is not read.</summary>
    public const int LongestLine = 256;

    private const int NarrowestPaperColumns = 30;
    private const int LongestRemnant = 24;

    /// <summary>Where 80 mm printers wrap their usual font, though a smaller one makes longer lines.</summary>
    private static readonly int[] UsualColumns = [42, 48];

    /// <summary>The lines that are not blank, for each piece of paper between cuts.</summary>
    public static List<List<ReceiptLine>> Of(string text)
    {
        var rows = text.Split('\n');
        var width = Math.Max(NarrowestPaperColumns, rows.Max(row => IsSymbol(row) ? 0 : row.Length));
        List<List<ReceiptLine>> papers = [[]];
        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row] == "\f")
                papers.Add([]);
            if (string.IsNullOrWhiteSpace(rows[row]) || rows[row].Length > LongestLine)
                continue;
            var isFull = rows[row].Length == width || UsualColumns.Contains(rows[row].Length);
            var isWrapped = isFull && row + 1 < rows.Length && Continues(rows[row], rows[row + 1]);
            papers[^1].Add(new(row, rows[row], isWrapped ? rows[++row] : ""));
        }

        papers.RemoveAll(paper => paper.Count == 0);
        papers.ForEach(SettleThreeDecimals);
        return papers;
    }

    /// <summary>A barcode's line is as long as its payload.</summary>
    private static bool IsSymbol(string row) => row.AsSpan().Trim() is ['[', .., ']'];

    /// <summary>Whether a full line stops in the middle of a number that the next one finishes.</summary>
    private static bool Continues(string line, string next)
    {
        if (next.Length is 0 or > LongestRemnant || next[0] == ' ')
            return false;
        var head = line[(line.LastIndexOf(' ') + 1)..];
        var tail = next.Split(' ', 2)[0];
        if (head.Length == 0)
            return false;
        if (EndsInDate().IsMatch(head + tail))
            return !EndsInDate().IsMatch(tail);
        if (EndsInPrice().IsMatch(head))
            return next == "-";
        if (next.Count(char.IsLetter) > "ZRL".Length)
            return false;
        return EndsInPrice().IsMatch(head + tail) || (char.IsAsciiDigit(head[^1]) && next.Length <= 4 && next.All(char.IsAsciiDigit));
    }

    /// <summary>1.250 is a whole number unless the receipt shows that its mark is the decimal one.</summary>
    private static void SettleThreeDecimals(List<ReceiptLine> lines)
    {
        if (!lines.Exists(line => ThreeDigitsAfterMark().IsMatch(line.Text)))
            return;
        var isThreeDecimals = lines.Exists(line => line.Has(LineRole.ThreeDecimals));
        var money = lines.Where(line =>
            line.Has(LineRole.Total | LineRole.Due | LineRole.Subtotal | LineRole.Tender | LineRole.Change | LineRole.Tax)
        );
        foreach (var line in money)
        {
            foreach (var amount in line.Amounts.Where(amount => amount.HasDecimals || isThreeDecimals))
            {
                var printed = line.Text.AsSpan(amount.Start, amount.Length);
                var at = printed.LastIndexOfAny('.', ',');
                if (at < 0)
                    continue;
                var mark = printed[at];
                lines.ForEach(each => each.ReadAmounts(mark));
                return;
            }
        }
    }

    [GeneratedRegex(@"(?<![0-9.,])(?:[0-9][0-9,.']{0,12})?[.,][0-9]{2}[-)A-Z]{0,3}$")]
    private static partial Regex EndsInPrice();

    [GeneratedRegex(@"(?<![0-9])(?:[0-9]{1,2}([-/.])[0-9]{1,2}\1(?:20)?[0-9]{2}|20[0-9]{2}([-/.])[0-9]{2}\2[0-9]{2})$")]
    private static partial Regex EndsInDate();

    [GeneratedRegex("[.,][0-9]{3}(?![0-9])")]
    private static partial Regex ThreeDigitsAfterMark();
}
