using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>A value on a receipt that could be a figure, with the rule that would pick it.</summary>
/// <param name="Rule">What leads to it.</param>
/// <param name="Place">Where it is.</param>
/// <param name="Text">As printed.</param>
/// <param name="Amount">Null for a number.</param>
internal sealed record Candidate(LayoutRule Rule, Place Place, string Text, decimal? Amount);

/// <summary>Finds each labelled value of a receipt. Teaching offers them, and a rule picks among the very same.</summary>
internal static partial class Candidates
{
    public static IEnumerable<Candidate> In(IReadOnlyList<string> lines, TaughtFigure figure)
    {
        // Without the rest of the figures, a total could not be told from a refund's.
        if (lines.Count > FigureReader.MostLines || lines.Sum(line => line.Length + 1) > FigureReader.MostCharacters)
            yield break;
        var settled = new Lazy<ILookup<Place, decimal?>>(() => AmountsOfWholeReceipt(lines));
        var above = "";
        foreach (var (number, line) in lines.Index())
        {
            foreach (var (label, values) in Labelled(line, figure))
            {
                var side = label.Length > 0 ? LabelSide.Beside : LabelSide.Above;
                var words = side == LabelSide.Beside ? label : Words(above);
                if (words.Length is 0 or > LayoutRule.LongestLabel)
                    continue;
                foreach (var (index, value) in values.Index())
                {
                    var rule = new LayoutRule(words, side, index + 1, values.Count);
                    var place = new Place(number, value.Start, value.Length);
                    var printed = line.Substring(value.Start, value.Length);
                    var isInDoubt = value.Amount is not null && ThreeDigitsAfterMark().IsMatch(printed);
                    yield return new(rule, place, printed, isInDoubt ? settled.Value[place].FirstOrDefault(value.Amount) : value.Amount);
                }
            }

            // Blank lines and rules stand between a label and its value without being either.
            if (line.Any(char.IsLetterOrDigit))
                above = line;
        }
    }

    /// <summary>A line's values, each run of them with the words before it. The first run may have none.</summary>
    private static List<(string Label, List<Value> Values)> Labelled(string line, TaughtFigure figure)
    {
        List<(string Label, List<Value> Values)> runs = [];
        var end = 0;
        foreach (var value in figure == TaughtFigure.Total ? AmountsIn(line) : NumbersIn(line))
        {
            var before = line[end..value.Start];
            var label = figure == TaughtFigure.Total ? Words(before) : LastColumn(before);
            if (label.Length > 0 || runs.Count == 0)
                runs.Add((label, []));
            runs[^1].Values.Add(value);
            end = value.Start + value.Length;
        }

        return runs;
    }

    /// <summary>Only the rest of the receipt shows whether 1.250 has decimals.</summary>
    private static ILookup<Place, decimal?> AmountsOfWholeReceipt(IReadOnlyList<string> lines) =>
        ReceiptLines
            .Of(string.Join('\n', lines))
            .SelectMany(paper => paper)
            .SelectMany(line => line.Amounts.Select(amount => (Place: line.PlaceOf(amount), amount.Value)))
            .ToLookup(amount => amount.Place, amount => (decimal?)amount.Value);

    private static IEnumerable<Value> AmountsIn(string line) =>
        Amounts.In(line).Select(amount => new Value(amount.Start, amount.Length, amount.Value));

    private static IEnumerable<Value> NumbersIn(string line) =>
        Numeral().Matches(line).Where(match => !NoNumber().IsMatch(match.Value)).Select(match => new Value(match.Index, match.Length));

    /// <summary>A number often shares its line with a date or a cashier's name, which differ from one receipt to the next.</summary>
    private static string LastColumn(string before) =>
        ColumnBreak().Split(before).Select(Words).LastOrDefault(words => words.Length > 0) ?? "";

    private static string Words(string text)
    {
        var spaced = string.Concat(text.Select(character => LayoutRule.IsLabelCharacter(character) ? character : ' '));
        return string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Digits with the capitals and marks that belong to them, such as 001035, A-17 or 2026/0042.</summary>
    [GeneratedRegex(@"(?:(?<![A-Za-z])[A-Z]{1,4}[-/]?)?[0-9][0-9A-Z]*(?:[-/.,:][A-Z]*[0-9][0-9A-Z]*)*")]
    private static partial Regex Numeral();

    /// <summary>A time, an amount or a date.</summary>
    [GeneratedRegex(@":|[.,]\d\d[A-Z]*$|^\d\d?([-/.])\d\d?\1(?:\d\d){1,2}$|^(?:19|20)\d\d([-/.])\d\d?\2\d\d?$")]
    private static partial Regex NoNumber();

    [GeneratedRegex(@"\s{2,}|\d")]
    private static partial Regex ColumnBreak();

    [GeneratedRegex("[.,][0-9]{3}(?![0-9.,])")]
    private static partial Regex ThreeDigitsAfterMark();

    private readonly record struct Value(int Start, int Length, decimal? Amount = null);
}
