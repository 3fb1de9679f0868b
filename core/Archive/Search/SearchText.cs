namespace VirtualPrinter.Archive;

/// <summary>What someone typed into the search box: terms that must all hold, OR between alternatives, and -term to leave out.</summary>
internal sealed class SearchText
{
    public const int LongestQuery = 8000;

    /// <summary>A job needs one term of each list.</summary>
    private readonly List<List<ISearchTerm>> wanted = [];
    private readonly List<ISearchTerm> unwanted = [];

    /// <param name="typed">The search.</param>
    /// <param name="today">What date:yesterday and the like count from; the machine's date if absent.</param>
    /// <exception cref="InputException">It is too long, or has something that is not understood.</exception>
    public SearchText(string typed, DateOnly? today = null)
    {
        if (typed.Length > LongestQuery)
            throw new InputException($"A search is at most {LongestQuery} characters long.");
        var day = today ?? DateOnly.FromDateTime(DateTime.Today);
        ISearchTerm Term(string piece) => FigureTerm.Parse(piece, day) ?? (ISearchTerm)new SearchTerm(piece);

        var pieces = SearchSyntax.Split(typed);
        foreach (var (at, piece) in pieces.Index().Where(piece => piece.Item != SearchSyntax.Or))
        {
            if (SearchSyntax.IsExclusion(piece))
                Exclude(Term(piece[1..]));
            else if (at > 0 && pieces[at - 1] == SearchSyntax.Or)
                wanted[^1].Add(Term(piece));
            else if (SearchSyntax.IsTerm(piece))
                wanted.Add([Term(piece)]);
        }

        // A search for punctuation alone has no words to go by, and is taken literally.
        if (wanted.Count == 0 && unwanted.Count == 0)
            wanted.Add([new SearchTerm(typed.Trim())]);
    }

    private SearchText(List<List<ISearchTerm>> wanted, List<ISearchTerm> unwanted)
    {
        this.wanted = wanted;
        this.unwanted = unwanted;
    }

    /// <summary>Every matching job has these.</summary>
    public IEnumerable<int> Keys =>
        wanted.SelectMany(terms => terms.Select(term => term.Keys).Aggregate((shared, keys) => shared.Intersect(keys)));

    /// <summary>Whether a job can fail it for having a word.</summary>
    public bool RulesOutByWords => unwanted.Exists(term => term is SearchTerm) || (FindsUnread && HasWords);

    public bool HasWords => AllTerms.Any(term => term is SearchTerm);

    public bool HasFigures => AllTerms.Any(term => term is FigureTerm);

    /// <summary>Whether it may leave a receipt out only because its total is unknown.</summary>
    public bool ComparesTotal => wanted.Exists(terms => terms.Exists(IsTotalComparison));

    private IEnumerable<ISearchTerm> AllTerms => wanted.SelectMany(terms => terms).Concat(unwanted);

    /// <summary>Whether it stands for the receipts left out; see <see cref="Unread"/>.</summary>
    private bool FindsUnread { get; init; }

    /// <summary>A wider search, which no job fails for having a word.</summary>
    public SearchText Widened()
    {
        var required = FindsUnread ? [.. wanted.Where(terms => !terms.Exists(IsTotalComparison)), [FigureTerm.UnknownTotal]] : wanted;
        return new(required, unwanted.FindAll(term => term is FigureTerm));
    }

    /// <summary>The search for the receipts that this one leaves out only because their total is unknown.</summary>
    public SearchText Unread() => new(wanted, unwanted) { FindsUnread = true };

    /// <param name="job">With today's reading.</param>
    /// <param name="store">Where it is from, which knows the layout taught for its printer.</param>
    public bool Matches(StoredJob job, IJobStore store)
    {
        // Each is worked out at most once, and only if a term asks.
        TokenizedText? text = null;
        LedgerRow? row = null;
        LedgerRow Row() => row ??= LedgerRow.Of(job, store.FiguresOf(job));
        bool Holds(ISearchTerm term) =>
            term is FigureTerm figure ? figure.Matches(Row()) : ((SearchTerm)term).IsIn(text ??= new(JobQuery.TextOf(job)));

        if (!FindsUnread)
            return wanted.TrueForAll(terms => terms.Exists(Holds)) && !unwanted.Exists(Holds);
        return IsUnread(Row())
            && wanted.TrueForAll(terms => terms.Exists(IsTotalComparison) || terms.Exists(Holds))
            && !wanted.TrueForAll(terms => terms.Exists(Holds))
            && !unwanted.Exists(Holds);
    }

    /// <summary>False if the row's figures rule its job out. For a search with no words, that is the whole answer.</summary>
    public bool MayMatch(LedgerRow row)
    {
        bool Holds(ISearchTerm term) => term is FigureTerm figure && figure.Matches(row);
        bool MayHold(ISearchTerm term) => term is SearchTerm || Holds(term) || (FindsUnread && IsTotalComparison(term));

        if (FindsUnread && (!IsUnread(row) || wanted.TrueForAll(terms => terms.Exists(Holds))))
            return false;
        return wanted.TrueForAll(terms => terms.Exists(MayHold)) && !unwanted.Exists(Holds);
    }

    /// <summary>The stretches of a text that the words match.</summary>
    public IEnumerable<Range> Hits(string text)
    {
        var (asRead, places) = RightToLeft.AsRead(text);
        var turnedBack = HitsInOrder(new(asRead)).Select(hit => places[hit]).Select(own => own.Min()..(own.Max() + 1));
        return HitsInOrder(new(text)).Union(turnedBack);
    }

    private static bool IsTotalComparison(ISearchTerm term) => term is FigureTerm { ComparesTotal: true };

    private static bool IsUnread(LedgerRow row) => row is { Kind: JobKinds.Receipt, Total: null };

    private void Exclude(ISearchTerm term)
    {
        if (term is FigureTerm { Opposite: { } known })
            wanted.Add([known]);
        else
            unwanted.Add(term);
    }

    private IEnumerable<Range> HitsInOrder(TokenizedText text) =>
        wanted.SelectMany(terms => terms).OfType<SearchTerm>().SelectMany(term => term.Hits(text));
}
