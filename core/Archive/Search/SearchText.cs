using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>What someone typed into the search box: terms that must all occur, OR between alternatives, and -term to leave out.</summary>
internal sealed partial class SearchText
{
    public const int LongestQuery = 8000;
    private const string Or = "OR";
    private const string UseQuotes = "To find it as text, put it in quotes.";

    /// <summary>A job needs one term of each list.</summary>
    private readonly List<List<SearchTerm>> wanted = [];
    private readonly List<SearchTerm> unwanted = [];

    /// <exception cref="InputException">It is too long, or has something that is not understood.</exception>
    public SearchText(string typed)
    {
        if (typed.Length > LongestQuery)
            throw new InputException($"A search is at most {LongestQuery} characters long.");
        string[] pieces = [.. Pieces().Matches(typed).Select(match => match.Value)];
        if (Comparison().Match(Quoted().Replace(typed, "\"\"")) is { Success: true } comparison)
            throw new InputException($"A search cannot compare amounts or filter by \"{comparison.Value}\". {UseQuotes}");
        foreach (var (at, piece) in pieces.Index())
        {
            if (piece == Or)
                RequireAlternatives(pieces, at);
            else if (IsExclusion(piece))
                unwanted.Add(new(piece[1..]));
            else if (at > 0 && pieces[at - 1] == Or)
                wanted[^1].Add(new(piece));
            else if (IsTerm(piece))
                wanted.Add([new(piece)]);
        }

        // A search for punctuation alone has no words to go by, and is taken literally.
        if (wanted.Count == 0 && unwanted.Count == 0)
            wanted.Add([new(typed.Trim())]);
    }

    private SearchText(List<List<SearchTerm>> wanted) => this.wanted = wanted;

    /// <summary>Every matching job has these.</summary>
    public IEnumerable<int> Keys =>
        wanted.SelectMany(terms => terms.Select(term => term.Keys).Aggregate((shared, keys) => shared.Intersect(keys)));

    public bool HasExclusions => unwanted.Count > 0;

    public SearchText WithoutExclusions() => new(wanted);

    public bool Matches(StoredJob job)
    {
        var text = JobQuery.TextOf(job);
        var words = Words.Of(text);
        bool Occurs(SearchTerm term) => term.MayBeIn(words) && term.Hits(text).Any();
        return wanted.TrueForAll(terms => terms.Exists(Occurs)) && !unwanted.Exists(Occurs);
    }

    /// <summary>The stretches of a text that the terms match.</summary>
    public IEnumerable<Range> Hits(string text)
    {
        var (asRead, places) = RightToLeft.AsRead(text);
        var turnedBack = HitsInOrder(asRead).Select(hit => places[hit]).Select(own => own.Min()..(own.Max() + 1));
        return HitsInOrder(text).Union(turnedBack);
    }

    /// <summary>Loose punctuation among words is passed over, as in a line copied from a receipt.</summary>
    private static bool IsTerm(string piece) => piece is ['"', _, .., '"'] || Words.Of(piece).Length > 1;

    /// <summary>Before a number, a minus is its sign.</summary>
    private static bool IsExclusion(string piece) =>
        piece is ['-', var first, ..] && (first is '"' or '*' || char.IsLetter(first)) && IsTerm(piece[1..]);

    private static void RequireAlternatives(string[] pieces, int or)
    {
        bool IsAlternative(int at) => pieces.ElementAtOrDefault(at) is { } piece and not Or && IsTerm(piece) && !IsExclusion(piece);
        if (!IsAlternative(or - 1) || !IsAlternative(or + 1))
            throw new InputException($"OR needs something to find on each side of it. {UseQuotes}");
    }

    [GeneratedRegex("-?\"[^\"]*\"|\\S+")]
    private static partial Regex Pieces();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>Such as >50, 10..20 and type:refund. Taken as words, they would find the wrong jobs.</summary>
    [GeneratedRegex(@"(?<![<>=-])[<>]=? ?-?\d[\d.,]*|(?<![\d.,])\d[\d.,]*?(?<!\.)\.\.\d[\d.,]*|(?<!\S)-?(?:type|number):\S+")]
    private static partial Regex Comparison();

    private IEnumerable<Range> HitsInOrder(string text) => wanted.SelectMany(terms => terms).SelectMany(term => term.Hits(text));
}
