namespace VirtualPrinter.Archive;

/// <summary>A line of a receipt with its keywords and amounts. It may be two lines of the paper, if the printer wrapped it.</summary>
internal sealed class ReceiptLine
{
    private readonly int wrappedAt;
    private readonly PlainLine plain;

    /// <param name="row">Its line in the job's text.</param>
    /// <param name="printed">That line.</param>
    /// <param name="remnant">What the printer wrapped on to the next, if anything.</param>
    public ReceiptLine(int row, string printed, string remnant)
    {
        Row = row;
        wrappedAt = printed.Length;
        plain = new(printed + remnant);
        Terms = Keywords.In(Text);
        foreach (var term in Terms)
            Roles |= term.Roles;
        ReadAmounts(decimalMark: null);
    }

    /// <summary>Its line in the job's text.</summary>
    public int Row { get; }

    public string Text => plain.Text;
    public List<Term> Terms { get; }
    public LineRole Roles { get; }
    public List<Amount> Amounts { get; private set; } = [];

    /// <summary>Whether it has an amount with decimals or a currency, and so not just a count or a code.</summary>
    public bool HasPrice { get; private set; }

    public bool Has(LineRole any) => (Roles & any) != 0;

    public void ReadAmounts(char? decimalMark)
    {
        Amounts = Archive.Amounts.InPlain(Text, decimalMark);
        HasPrice = Amounts.Exists(IsPrice);
    }

    public bool IsPrice(Amount amount) =>
        amount.HasDecimals || (Has(LineRole.Currency) && Terms.Exists(term => IsCurrencyOf(amount, term)));

    public bool TouchesCardNumber(int from, int to) => CardNumbers.Find(Text).Any(digits => digits[0] < to && digits[^1] >= from);

    public Place PlaceOf(Amount amount) => PlaceOf(amount.Start, amount.End);

    public Place PlaceOf(Term term) => PlaceOf(term.Start, term.End);

    /// <summary>Of a run that the printer wrapped, the first part.</summary>
    public Place PlaceOf(int from, int to)
    {
        var (start, length) = plain.Printed(from, to);
        return start < wrappedAt ? new(Row, start, Math.Min(length, wrappedAt - start)) : new(Row + 1, start - wrappedAt, length);
    }

    private static bool IsCurrencyOf(Amount amount, Term term) =>
        term.Is(LineRole.Currency) && term.End >= amount.Start - 1 && term.Start <= amount.End + 1;
}
