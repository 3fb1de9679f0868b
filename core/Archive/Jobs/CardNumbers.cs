using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Finds likely payment card numbers: a known issuer's prefix and length, and a right Luhn digit.</summary>
internal static partial class CardNumbers
{
    public const int ShownDigits = 4;
    public const int FewestDigits = 13;

    /// <summary>Stands in a text where a command came between two characters. A number may begin there, end there or run on.</summary>
    public const char Seam = Transcript.Seam;

    private const int MostDigits = 19;
    private const int ShortestFirstGroup = 4;
    private const string Blanks = " \t\u00A0\u3000\u200B";

    private static readonly SearchValues<char> BlankCharacters = SearchValues.Create(Blanks);
    private static readonly SearchValues<char> Separators = SearchValues.Create(Blanks + ".-_/·•∙–—");

    /// <summary>What stands between a digit and the one before it.</summary>
    private enum Gap
    {
        None,
        Seam,

        /// <summary>A hyphen, or one or two spaces.</summary>
        Narrow,

        /// <summary>Tabs or more spaces, as between columns.</summary>
        Wide,

        /// <summary>Dots or other marks.</summary>
        Marks,

        /// <summary>Anything that no number runs across.</summary>
        Break,
    }

    public static bool Any(string text) => Find(text).Any();

    public static string Mask(string text)
    {
        var masked = text.ToCharArray();
        foreach (var position in Hidden(text))
            masked[position] = '*';
        return new(masked);
    }

    /// <summary>The positions of the digits to hide: all but each number's last four.</summary>
    public static IEnumerable<int> Hidden(string text) => Find(text).SelectMany(number => number[..^ShownDigits]);

    /// <summary>Each number, as the positions of its digits.</summary>
    public static IEnumerable<int[]> Find(string text)
    {
        List<Digit> run = [];
        for (var at = 0; ReadRun(text, ref at, run);)
        {
            // A date or an amount may stand right beside the number, so each stretch of whole groups is tried.
            for (var first = 0; first + FewestDigits <= run.Count; first++)
            {
                if (run[first].Before == Gap.None)
                    continue;
                for (var end = first + FewestDigits; end <= Math.Min(run.Count, first + MostDigits); end++)
                {
                    var endsGroup = end == run.Count || run[end].Before != Gap.None;
                    if (endsGroup && IsCard(text, CollectionsMarshal.AsSpan(run)[first..end]))
                        yield return [.. run[first..end].Select(digit => digit.Position)];
                }
            }
        }
    }

    /// <summary>Reads the next digits that have nothing but separators between them.</summary>
    private static bool ReadRun(string text, ref int at, List<Digit> run)
    {
        run.Clear();
        while (text.AsSpan(at).IndexOfAnyInRange('0', '9') is >= 0 and var skipped)
        {
            var gap = run.Count == 0 ? Gap.Break : GapOf(text.AsSpan(at, skipped));
            if (gap == Gap.Break && run.Count > 0)
                break;
            run.Add(new(at + skipped, gap));
            at += skipped + 1;
        }

        return run.Count > 0;
    }

    private static Gap GapOf(ReadOnlySpan<char> between)
    {
        if (between.IsEmpty)
            return Gap.None;
        if (between.ContainsAnyExcept(Separators))
            return Gap.Break;
        var width = between.Length - between.Count(Seam);
        if (width == 0)
            return Gap.Seam;
        if (between.ContainsAnyExcept(BlankCharacters))
            return width == 1 && between.Contains('-') ? Gap.Narrow : Gap.Marks;
        return width <= 2 && !between.Contains('\t') ? Gap.Narrow : Gap.Wide;
    }

    private static bool IsCard(string text, ReadOnlySpan<Digit> digits)
    {
        Span<char> number = stackalloc char[digits.Length];
        for (var i = 0; i < digits.Length; i++)
            number[i] = text[digits[i].Position];
        return PassesLuhn(number) && Issuers().IsMatch(number) && !IsArticleNumber(number) && IsWrittenAsOne(text, digits, number);
    }

    private static bool PassesLuhn(ReadOnlySpan<char> number)
    {
        var sum = 0;
        for (var i = 0; i < number.Length; i++)
        {
            var value = (number[^(i + 1)] - '0') * (1 + (i % 2));
            sum += (value / 10) + (value % 10);
        }

        return sum % 10 == 0;
    }

    // One article number in ten passes Luhn by chance.
    private static bool IsArticleNumber(ReadOnlySpan<char> number) =>
        number.Length is 13 or 14 && number[^1] == Encoded.CheckDigit(number[..^1].ToString());

    /// <summary>One row of figures in ten passes Luhn too, so groups that stand far apart must look like a card's.</summary>
    private static bool IsWrittenAsOne(string text, ReadOnlySpan<Digit> digits, ReadOnlySpan<char> number)
    {
        HashSet<Gap> gaps = [];
        var firstGroup = digits.Length;
        for (var i = 1; i < digits.Length; i++)
        {
            if (digits[i].Before is Gap.None or Gap.Seam)
                continue;
            gaps.Add(digits[i].Before);
            firstGroup = Math.Min(firstGroup, i);
        }

        if (gaps.Count == 0)
            return true;
        if (gaps.Contains(Gap.Marks))
            return gaps.Count == 1 && IsGroupedAsOnCards(digits);
        var cutsFigure = CutsFigure(text, digits[0].Position, digits[^1].Position);
        if (gaps.Contains(Gap.Wide))
            return IsGroupedAsOnCards(digits) && !cutsFigure;
        return IsGroupedAsOnCards(digits) || (firstGroup >= ShortestFirstGroup && !cutsFigure && !IsArticleNumber(number[..firstGroup]));
    }

    /// <summary>In fours, or as 4-6-5 and 4-6-4.</summary>
    private static bool IsGroupedAsOnCards(ReadOnlySpan<Digit> digits) =>
        (digits.Length is 16 or 19 && HasGroupsAt(digits, [4, 8, 12, 16]))
        || (digits.Length is 14 or 15 && (HasGroupsAt(digits, [4, 10]) || HasGroupsAt(digits, [4, 8, 12])));

    private static bool HasGroupsAt(ReadOnlySpan<Digit> digits, ReadOnlySpan<int> starts)
    {
        for (var i = 1; i < digits.Length; i++)
            if (digits[i].Before != Gap.Seam && starts.Contains(i) == (digits[i].Before == Gap.None))
                return false;
        return true;
    }

    /// <summary>Whether the stretch begins or ends inside an amount, a date or a time.</summary>
    private static bool CutsFigure(string text, int first, int last) =>
        text.AsSpan(0, first) is [.., >= '0' and <= '9', '.' or ',' or '/' or ':']
        || text.AsSpan(last + 1) is ['.' or ',' or '/' or ':', >= '0' and <= '9', ..];

    [GeneratedRegex(@"^(?:4\d{12}(?:\d{3}){0,2}|2[2-7]\d{14}|3[47]\d{13}|3[0689]\d{12}(?:\d{2})?|(?:35|5\d|6\d|81)\d{14,17})$")]
    private static partial Regex Issuers();

    private readonly record struct Digit(int Position, Gap Before);
}
