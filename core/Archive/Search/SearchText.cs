using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>
/// What someone typed into the search box. Every term must occur. Quotes keep words together and whole; a star at
/// either end of a term lets it match part of a word or number.
/// </summary>
internal sealed partial class SearchText
{
    public const int LongestQuery = 8000;

    private readonly List<string> phrases = [];

    public SearchText(string typed)
    {
        if (typed.Length > LongestQuery)
            throw new InputException($"A search is at most {LongestQuery} characters long.");
        foreach (var term in Terms().Matches(typed).Select(match => match.Value))
        {
            var tokens = Words.Of(term).Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (tokens.Length == 0)
                continue;
            var openStart = term is ['*', not '*', ..];
            var openEnd = term is [.., not '*', '*'];
            var isPrefix = term[0] != '"' && Words.IsWord(tokens[^1]) && tokens[^1].Length >= SearchKeys.ShortestPrefix;
            phrases.Add($"{(openStart ? "" : " ")}{string.Join(' ', tokens)}{(openEnd || isPrefix ? "" : " ")}");
            Keys.AddRange(tokens.SkipLast(openEnd && !isPrefix ? 1 : 0).Skip(openStart ? 1 : 0).Select(SearchKeys.Token));
        }

        // A search for punctuation alone has no words to go by, and is taken literally.
        Literal = phrases.Count == 0 ? typed.Trim() : null;
    }

    public List<int> Keys { get; } = [];

    private string? Literal { get; }

    public bool Matches(StoredJob job) =>
        Literal is not null
            ? job.Reading.Text.Contains(Literal, StringComparison.Ordinal)
                || job.Reading.Unprinted.Contains(Literal, StringComparison.Ordinal)
            : JobQuery.WordsOf(job) is var words && phrases.TrueForAll(phrase => words.Contains(phrase, StringComparison.Ordinal));

    /// <summary>The stretches of a text that the terms match.</summary>
    public IEnumerable<Range> Hits(string text)
    {
        var (asRead, places) = RightToLeft.AsRead(text);
        var turnedBack = HitsInOrder(asRead).Select(hit => places[hit]).Select(own => own.Min()..(own.Max() + 1));
        return HitsInOrder(text).Union(turnedBack);
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Terms();

    private IEnumerable<Range> HitsInOrder(string text)
    {
        var sources = new List<Range>();
        var words = Words.Of(text, sources);
        var spaces = words.Index().Where(c => c.Item == ' ').Select(c => c.Index).ToList();
        int TokenAt(int position) => spaces.BinarySearch(position) is var at && at >= 0 ? at : ~at - 1;
        foreach (var phrase in phrases)
            for (
                var at = words.IndexOf(phrase, StringComparison.Ordinal);
                at >= 0;
                at = words.IndexOf(phrase, at + 1, StringComparison.Ordinal)
            )
                yield return sources[TokenAt(at)].Start..sources[TokenAt(at + phrase.TrimEnd().Length - 1)].End;
    }
}
