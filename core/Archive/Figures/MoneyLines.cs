namespace VirtualPrinter.Archive;

internal enum MoneyKind
{
    /// <summary>An item, or anything else whose label is not known.</summary>
    Unlabelled,
    Subtotal,
    Total,

    /// <summary>Labelled by a word such as "amount".</summary>
    PossibleTotal,
    Tender,
    Change,
    Rounding,
    Tax,

    /// <summary>A discount, saving, tip, count or row of a table.</summary>
    Aside,
}

/// <summary>An amount, and what its label makes it.</summary>
internal sealed record Money(MoneyKind Kind, LineRole Label, Amount Amount, ReceiptLine Line, ReceiptLine LabelLine)
{
    /// <summary>Without its sign, since tills differ on the sign of a payment, a discount and a refund.</summary>
    public decimal Size => Math.Abs(Amount.Value);

    public bool Has(LineRole any) => (Label & any) != 0;
}

/// <summary>Pairs a receipt's amounts with their labels.</summary>
internal static class MoneyLines
{
    private const LineRole Totals = LineRole.Total | LineRole.Due;
    private const LineRole Leading = Totals | LineRole.Subtotal | LineRole.Tender | LineRole.Change | LineRole.Rounding;

    /// <summary>More unknown words than this make a label an item's name or a sentence.</summary>
    private const int MostUnknownWords = 2;

    private const int Thousand = 1000;

    public static List<Money> Of(List<ReceiptLine> lines)
    {
        var labelled = lines.FindAll(line => line.Has(Leading | LineRole.Amount) && !line.Has(LineRole.Count) && line.Amounts.Count > 0);
        var usesDecimals = (labelled.Count > 0 ? labelled : lines).Exists(line => line.Amounts.Exists(amount => amount.HasDecimals));
        List<Money> money = [];
        var isInTaxTable = false;
        var isAboutTips = false;
        for (var i = 0; i < lines.Count; i++)
        {
            var line = lines[i];
            if (line.Has(LineRole.TaxTable))
                isInTaxTable = money.Exists(each => each.Kind is MoneyKind.Total or MoneyKind.Tender);
            else if (line.Has(LineRole.Tender | LineRole.Change | LineRole.Due))
                isInTaxTable = false;
            if (isInTaxTable)
                continue;

            // Each suggested tip may come with the total that it would make.
            var hasRate = line.Text.Contains('%') && !line.Has(LineRole.Tax);
            isAboutTips = line.Has(LineRole.Tip) || (isAboutTips && (hasRate || line.Terms.Count + line.Amounts.Count == 0));
            if (isAboutTips && hasRate && line.Has(Totals))
                continue;

            var hasAmount = usesDecimals ? line.HasPrice : line.Amounts.Count > 0;
            if (hasAmount)
                AddColumns(money, line, usesDecimals);
            else if (i + 1 < lines.Count && IsLabelAlone(line) && IsAmountAlone(lines[i + 1], usesDecimals))
                Add(money, line, line.Terms, lines[++i], lines[i].Amounts);
        }

        var firstTotal = money.FindIndex(each => each.Kind == MoneyKind.Total);
        if (firstTotal >= 0 && ItemCounts.IsCount(money[firstTotal], money))
            money[firstTotal] = money[firstTotal] with { Kind = MoneyKind.Aside };
        return money.ConvertAll(each => each.Kind == MoneyKind.Total ? WithoutCount(each, money) : each);
    }

    /// <summary><c>TOTAL 2 100.00</c> is a count and a hundred, if the receipt repeats the hundred and not the whole.</summary>
    private static Money WithoutCount(Money total, List<Money> money)
    {
        var amount = total.Amount;
        var gap = total.Line.Text.IndexOf(' ', amount.Start, amount.Length);
        if (gap < 0 || amount.Value < Thousand || money.Exists(other => other.Line != total.Line && other.Size >= Thousand))
            return total;
        var rest = amount.Value % Thousand;
        return money.Exists(other => other.Size == rest) ? total with { Amount = new(rest, gap + 1, amount.End - gap - 1) } : total;
    }

    /// <summary>A label that ends in a digit may hold the first part of its amount.</summary>
    private static bool IsLabelAlone(ReceiptLine line) =>
        line.Has(Leading | LineRole.Tax | LineRole.Aside) && !char.IsAsciiDigit(line.Text[^1]);

    private static bool IsAmountAlone(ReceiptLine line, bool usesDecimals) =>
        line.Amounts.Count == 1
        && (line.HasPrice || !usesDecimals)
        && line.Terms.TrueForAll(term => term.Is(LineRole.Currency) || (term.End - term.Start == 1 && term.End <= line.Amounts[0].Start));

    /// <summary>A line may hold several labels, each with its number: <c>QTY 4   TOTAL 12.00</c>.</summary>
    private static void AddColumns(List<Money> money, ReceiptLine line, bool usesDecimals)
    {
        List<Term> label = [];
        var from = 0;
        foreach (var term in line.Terms)
        {
            if (term.Is(Leading) && label.Count > 0 && line.Amounts.Exists(amount => IsBetween(amount, label[0].End, term.Start)))
            {
                AddColumn(term.Start);
                label = [];
                from = term.Start;
            }

            label.Add(term);
        }

        AddColumn(line.Text.Length);

        void AddColumn(int to)
        {
            var amounts = line.Amounts.FindAll(amount => amount.End > from && amount.End <= to);
            if (usesDecimals || amounts.Exists(line.IsPrice))
                amounts.RemoveAll(amount => !line.IsPrice(amount));
            if (amounts.Count > 0)
                Add(money, line, label, line, amounts);
        }
    }

    private static bool IsBetween(Amount amount, int from, int to) => amount.Start >= from && amount.End <= to;

    private static void Add(List<Money> money, ReceiptLine labelLine, List<Term> label, ReceiptLine line, List<Amount> amounts)
    {
        var roles = label.Aggregate(LineRole.None, (all, term) => all | term.Roles);
        var kind = KindOf(roles, label, labelLine);
        var amount = amounts[^1];
        if (kind != MoneyKind.Unlabelled && amounts.Exists(other => other.Value != amount.Value))
        {
            // A second currency or the tax follows the total. Any other row of amounts belongs to a table.
            var hasSecond = label.Exists(term => term.Is(LineRole.Tax) && IsAfter(term, amounts[0])) || CurrenciesIn(label) > 1;
            if (hasSecond && amounts.Count == 2)
            {
                amount = amounts[0];
                var before = label.FindAll(term => !IsAfter(term, amount));
                kind = KindOf(before.Aggregate(LineRole.None, (all, term) => all | term.Roles), before, labelLine);
            }
            else if (kind != MoneyKind.Tender && amount.HasDecimals)
            {
                kind = MoneyKind.Aside;
            }
        }

        // "Total rounding" is a few cents, and "total rounded" is the bill.
        if (kind == MoneyKind.Rounding && (roles & (Totals | LineRole.Including | LineRole.Amount)) != 0 && Math.Abs(amount.Value) >= 1)
            kind = MoneyKind.Total;
        money.Add(new(kind, roles, amount, line, labelLine));
    }

    private static bool IsAfter(Term term, Amount amount) => term.Start >= amount.End;

    private static int CurrenciesIn(List<Term> label) =>
        label.Where(term => term.Is(LineRole.Currency)).DistinctBy(term => term.Keyword).Count();

    private static MoneyKind KindOf(LineRole roles, List<Term> label, ReceiptLine line)
    {
        if (roles == LineRole.None)
            return MoneyKind.Unlabelled;
        var unknownWords = label.Count(term => term.Keyword is null && term.End - term.Start > 1);
        if (unknownWords > MostUnknownWords)
            return MoneyKind.Unlabelled;
        if (Has(LineRole.Change))
            return MoneyKind.Change;
        if (Has(LineRole.Subtotal) || (Has(Totals) && Has(LineRole.Excluding)))
            return MoneyKind.Subtotal;
        if (Has(LineRole.Rounding))
            return MoneyKind.Rounding;
        var isSuggestion = Has(LineRole.Tip) && line.Text.Contains('%');
        if (isSuggestion || (Has(LineRole.Aside) && !(Has(Totals) && Has(LineRole.Including))))
            return MoneyKind.Aside;
        if (Has(LineRole.Count) && !(Has(Totals) && line.Amounts.Count > 1))
            return MoneyKind.Aside;

        // "Total including tax" is the total, and "tax included in total" is the tax.
        var taxComesFirst = label.Find(term => term.Is(Totals | LineRole.Amount | LineRole.Tax)).Is(LineRole.Tax);
        if (Has(LineRole.Tax) && (taxComesFirst || !Has(LineRole.Including)))
            return MoneyKind.Tax;
        if (Has(LineRole.Tender))
            return MoneyKind.Tender;
        if (Has(Totals))
            return MoneyKind.Total;
        return Has(LineRole.Amount | LineRole.Refund) && unknownWords == 0 ? MoneyKind.PossibleTotal : MoneyKind.Unlabelled;

        bool Has(LineRole any) => (roles & any) != 0;
    }
}
