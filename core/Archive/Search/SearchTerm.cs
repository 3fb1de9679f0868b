using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>
/// Words and numbers that must stand in a row. Quotes keep them whole and make their punctuation count. A star at either
/// end lets a term match part of a word or number, and a sign on a number asks for a negative or a positive one.
/// </summary>
internal sealed partial class SearchTerm : ISearchTerm
{
    /// <summary>Enough for a minus, a currency and the spaces between.</summary>
    private const int SignReach = 12;

    private readonly string typed;
    private readonly string[] tokens;
    private readonly bool isOpenAtStart;
    private readonly bool isOpenAtEnd;

    /// <summary>Null if no sign was typed.</summary>
    private readonly bool? isNegative;

    /// <summary>In quotes: the punctuation before each token, and last that after them all.</summary>
    private readonly string[] marks = [];

    public SearchTerm(string piece)
    {
        var isQuoted = piece is ['"', .., '"'];
        typed = isQuoted ? piece[1..^1] : piece;
        var own = new TokenizedText(typed);
        tokens = own.Tokens;
        if (tokens.Length == 0)
            return;
        if (isQuoted)
            marks = [.. Enumerable.Range(0, tokens.Length + 1).Select(gap => MarksIn(own.GapBefore(gap)))];
        var isPrefix = piece[0] != '"' && Words.IsWord(tokens[^1]) && tokens[^1].Length >= SearchKeys.ShortestPrefix;
        var endsInStar = piece is [.., not '*', '*'];
        isOpenAtStart = piece is ['*', not '*', ..];
        isOpenAtEnd = isPrefix || endsInStar;
        if (TypedSign().IsMatch(piece))
            isNegative = piece[0] != '+';
        Keys = [.. tokens.SkipLast(endsInStar && !isPrefix ? 1 : 0).Skip(isOpenAtStart ? 1 : 0).Select(SearchKeys.Token)];
    }

    /// <summary>Every job that holds the term has these.</summary>
    public IEnumerable<int> Keys { get; } = [];

    /// <summary>A quick look at the folded text comes first, since it rules most texts out.</summary>
    public bool IsIn(TokenizedText text) =>
        Array.TrueForAll(tokens, token => text.Folded.Contains(token, StringComparison.Ordinal)) && Hits(text).Any();

    /// <summary>The stretches of a text that it matches.</summary>
    public IEnumerable<Range> Hits(TokenizedText text) => tokens.Length == 0 ? LiteralHits(text.Text) : TokenHits(text);

    private static string MarksIn(string gap) => string.Concat(gap.Where(c => !char.IsWhiteSpace(c)));

    private static bool IsNegative(string text, Range number)
    {
        var before = text.AsSpan(Math.Max(0, number.Start.Value - SignReach)..number.Start.Value);
        var after = text.AsSpan(number.End.Value..Math.Min(text.Length, number.End.Value + SignReach));
        return MinusBefore().IsMatch(before) || MinusAfter().IsMatch(after) || (before is [.., '('] && after is [')', ..]);
    }

    [GeneratedRegex(@"^(?:[-−+]\p{Sc}?\d[\d.,']*|\d[\d.,']*[-−])$")]
    private static partial Regex TypedSign();

    /// <summary>A dash that is one of a row, or joins two numbers, is no sign.</summary>
    [GeneratedRegex(@"(?<![-\d])[-−–] {0,3}(?:\p{Sc}|[A-Z]{3}|R\$)? ?\z")]
    private static partial Regex MinusBefore();

    [GeneratedRegex(@"^ ?\p{Sc}?[-−–](?![-\d])")]
    private static partial Regex MinusAfter();

    private IEnumerable<Range> LiteralHits(string text)
    {
        if (typed.Length == 0)
            yield return 0..0;
        var at = typed.Length == 0 ? -1 : text.IndexOf(typed, StringComparison.Ordinal);
        for (; at >= 0; at = text.IndexOf(typed, at + typed.Length, StringComparison.Ordinal))
            yield return at..(at + typed.Length);
    }

    private IEnumerable<Range> TokenHits(TokenizedText text)
    {
        var places = text.Places;
        for (var first = 0; first + tokens.Length <= text.Tokens.Length; first++)
        {
            if (HasTokens(text.Tokens, first) && HasMarks(text, first) && HasSign(text.Text, places[first]))
                yield return places[first].Start..places[first + tokens.Length - 1].End;
        }
    }

    private bool HasSign(string text, Range number) => isNegative is null || isNegative == IsNegative(text, number);

    private bool HasTokens(string[] found, int first)
    {
        for (var i = 0; i < tokens.Length; i++)
        {
            var (token, wanted) = (found[first + i], tokens[i]);
            var isMatch = (i == 0 && isOpenAtStart, i == tokens.Length - 1 && isOpenAtEnd) switch
            {
                (true, true) => token.Contains(wanted, StringComparison.Ordinal),
                (true, false) => token.EndsWith(wanted, StringComparison.Ordinal),
                (false, true) => token.StartsWith(wanted, StringComparison.Ordinal),
                _ => token.EndsWith(wanted, StringComparison.Ordinal) && Words.Unpadded(token).SequenceEqual(Words.Unpadded(wanted)),
            };
            if (!isMatch)
                return false;
        }

        return true;
    }

    /// <summary>Punctuation that was not typed may be there or not. That at either end must be on the same line.</summary>
    private bool HasMarks(TokenizedText text, int first)
    {
        for (var i = 0; i < marks.Length; i++)
        {
            if (marks[i].Length == 0)
                continue;
            var gap = text.GapBefore(first + i);
            bool isThere;
            if (i == 0)
                isThere = MarksIn(gap.Split('\n')[^1]).EndsWith(marks[i], StringComparison.Ordinal);
            else if (i == tokens.Length)
                isThere = MarksIn(gap.Split('\n')[0]).StartsWith(marks[i], StringComparison.Ordinal);
            else
                isThere = MarksIn(gap).Contains(marks[i], StringComparison.Ordinal);
            if (!isThere)
                return false;
        }

        return true;
    }
}
