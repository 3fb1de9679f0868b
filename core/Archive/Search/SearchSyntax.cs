using System.Text.RegularExpressions;

namespace VirtualPrinter.Archive;

/// <summary>Cuts a search into its pieces, and refuses those that look like syntax but would be taken for mere words.</summary>
internal static partial class SearchSyntax
{
    public const string Or = "OR";

    private const string UseQuotes = "To find it as text, put it in quotes.";

    /// <exception cref="InputException">Something in it is not understood.</exception>
    public static string[] Split(string typed)
    {
        // Phones and word processors curl the quotes.
        var straight = CurledQuotes().Replace(typed, "\"$1\"");
        string[] pieces = [.. Pieces().Matches(straight).Select(match => match.Value)];
        foreach (var (at, piece) in pieces.Index())
        {
            if (piece == Or)
                RequireAlternatives(pieces, at);
            else if (!FigureOrPhrase().IsMatch(piece) && (FaultOf(piece) ?? FaultAmong(pieces, piece)) is { } fault)
                throw NotUnderstood(piece, fault);
        }

        return pieces;
    }

    /// <summary>Loose punctuation among words is passed over, as in a line copied from a receipt.</summary>
    public static bool IsTerm(string piece) => piece is ['"', _, .., '"'] || Words.Of(piece).Length > 1;

    /// <summary>Before a number, a minus is its sign.</summary>
    public static bool IsExclusion(string piece) =>
        piece is ['-', var first, ..] && (first is '"' or '*' || char.IsLetter(first)) && IsTerm(piece[1..]);

    public static InputException NotUnderstood(string piece, string advice) => new($"\"{piece}\" is not understood. {advice} {UseQuotes}");

    private static string? FaultOf(string piece)
    {
        if (Comparison().Match(piece) is { Success: true } comparison)
            return $"To compare the total, write total{comparison.Groups["sign"]}{comparison.Groups["amount"]}.";
        if (BareRange().Match(piece) is { Success: true } range)
            return $"Write total:{range} or number:{range}.";
        if (Negation().IsMatch(piece))
            return $"To leave a word out, write -{piece[1..]}.";
        if (OtherField().IsMatch(piece))
            return "A search knows total:, number:, date: and type:. The printer, sender and time of capture are filters.";
        return piece.TrimStart('-') is ['"', ..] && IsTerm(piece) ? "Its quote is not closed." : null;
    }

    /// <summary>What is a fault only in company. A line copied from a receipt may have brackets, or AND among other capitals.</summary>
    private static string? FaultAmong(string[] pieces, string piece)
    {
        if (piece is "AND" or "NOT" && pieces.Any(other => other.Any(char.IsLower)))
            return "All terms must match without AND, and -word leaves a word out.";
        if (piece is "|" or "||" && pieces.Any(IsTerm) && pieces.All(other => other == piece || other.All(char.IsLower)))
            return "Write OR between alternatives.";
        if (piece is "type:" && pieces.FirstOrDefault(IsTypeName) is { } type)
            return $"Write type:{type}, without a space.";
        var opensGroup = piece.Contains('(') && !piece.Contains(')');
        if ((opensGroup && pieces.Contains(Or)) || (piece is ['-', '(', ..] && piece.Any(char.IsLetter)))
            return "Brackets do not group: OR joins the two terms beside it, and a minus applies to one.";
        return null;
    }

    private static bool IsTypeName(string piece) => Enum.GetNames<JobType>().Contains(piece, StringComparer.OrdinalIgnoreCase);

    private static void RequireAlternatives(string[] pieces, int or)
    {
        bool IsAlternative(int at) => pieces.ElementAtOrDefault(at) is { } piece and not Or && IsTerm(piece) && !IsExclusion(piece);
        if (!IsAlternative(or - 1) || !IsAlternative(or + 1))
            throw new InputException($"OR needs something to find on each side of it. {UseQuotes}");
    }

    [GeneratedRegex("[“„]([^\"“”„]*)[”“]")]
    private static partial Regex CurledQuotes();

    /// <summary>A phrase, a figure's term, a comparison with its amount, or anything else up to a space.</summary>
    [GeneratedRegex(@"-?""[^""]*""|-?" + FigureTerm.Pattern + @"|\S*(?<![<>=-])[<>≤≥]=? +[-+]?\p{Sc}?\d\S*|\S+")]
    private static partial Regex Pieces();

    [GeneratedRegex(@"^-?(?:""[^""]*""|" + FigureTerm.Pattern + ")$")]
    private static partial Regex FigureOrPhrase();

    /// <summary>Such as >50, but not an arrow or a row of such signs.</summary>
    [GeneratedRegex(@"(?<![<>=-])(?<sign>[<>]=?|[≤≥]) *\p{Sc}?(?<amount>[-+]?\d[\d.,]*)")]
    private static partial Regex Comparison();

    [GeneratedRegex(@"(?<![\d.,])\d[\d.,]*?(?<!\.)\.\.-?\d[\d.,]*")]
    private static partial Regex BareRange();

    /// <summary>Such as !refund, which as text would find the very jobs that it is meant to leave out.</summary>
    [GeneratedRegex(@"^!\p{Ll}+$")]
    private static partial Regex Negation();

    /// <summary>Such as printer:bar and total!=5. An address is none, nor is a label copied with its capital, such as Table:5.</summary>
    [GeneratedRegex(@"^-?(?!mailto:|tel:)[a-z]{2,}(?::(?!//)|!=)\S")]
    private static partial Regex OtherField();
}
