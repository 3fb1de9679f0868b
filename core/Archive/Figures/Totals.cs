namespace VirtualPrinter.Archive;

/// <summary>Chooses a receipt's total, and checks it against the payment and the lines above it.</summary>
internal sealed class Totals
{
    /// <summary>The most that rounding to coins moves a total with decimals.</summary>
    private const decimal MostRounding = 0.09m;

    /// <summary>No tax is this share of a price that includes it.</summary>
    private const decimal MostTaxShare = 0.25m;

    /// <summary>Choosing compares amounts with one another, so a paper with more has no total.</summary>
    private const int MostAmounts = 2_000;

    /// <summary>The amounts before the payment.</summary>
    private readonly List<Money> bill;

    private readonly List<Money> payment;
    private readonly List<Money> tenders;
    private readonly Money? change;

    /// <summary>The bill's totals, without those that turn out to be tax or another currency.</summary>
    private readonly List<Money> totals = [];

    private Totals(List<Money> money)
    {
        // An item may be named like a means of payment, so the payment is looked for below the first total.
        var firstTotal = money.FindIndex(each => each.Kind == MoneyKind.Total);
        var firstSubtotal = money.FindIndex(each => each.Kind == MoneyKind.Subtotal);
        var from = firstTotal >= 0 ? firstTotal : Math.Max(0, firstSubtotal);
        var paidAt = money.FindIndex(from, each => each.Kind is MoneyKind.Tender or MoneyKind.Change && each.Size > 0);
        bill = paidAt < 0 ? money : money[..paidAt];
        payment = money[bill.Count..];
        change = payment.Find(each => each.Kind == MoneyKind.Change);
        tenders = payment.FindAll(each => each.Kind == MoneyKind.Tender && each.Size > 0);
        foreach (var total in bill.Where(each => each.Kind == MoneyKind.Total))
        {
            if (totals.Count == 0 || !IsRemark(total, totals[^1]))
                totals.Add(total);
        }
    }

    /// <summary>The total, or null if the receipt has none or contradicts itself.</summary>
    public static Money? Find(List<Money> money)
    {
        if (money.Count > MostAmounts)
            return null;
        return Prepayments.SaleOf(money) ?? new Totals(money).Choose();
    }

    /// <summary>
    /// Whether the change or the lines above bear a total out, or there are none to ask. The same amount printed twice
    /// proves nothing, since OCR misreads the same digits alike.
    /// </summary>
    public static bool AddsUp(List<Money> money, Money total) => new Totals(money).AddsUp(total);

    private static bool IsNear(decimal one, decimal other) => Math.Abs(one - other) <= MostRounding;

    private Money? Choose()
    {
        var paid = PossiblePayments();
        if (totals.FindLast(total => paid.Contains(total.Size)) is { } confirmed)
            return AfterRounding(confirmed);
        if (totals.Count == 0)
            return WithoutTotalLine(paid);

        // The payment may match a line below the total whose label is not known.
        var last = totals[^1];
        var below = bill[(bill.IndexOf(last) + 1)..];
        if (below.FindLast(each => paid.Contains(each.Size) && (IsNear(each.Size, last.Size) || Follows(each, last))) is { } final)
            return final;
        if (paid.Exists(amount => IsNear(amount, last.Size)))
            return last;
        if (tenders is [var tender] && IsPaidAfterAdjustments(last, below, tender))
            return LessChange(tender);
        if (IsPaidWithUnknownTenders(last))
            return last;
        if (change is not null && tenders.Count > 0)
            return PrintedAndPaid(paid) ?? (IsSupported(last) ? last : null);
        return totals.TrueForAll(total => IsNear(total.Size, last.Size)) || last.Has(LineRole.Due) || IsSupported(last) ? last : null;
    }

    private bool AddsUp(Money total)
    {
        if (!bill.Contains(total))
            return false;
        if (change?.Size > 0 && PossiblePayments().Contains(total.Size))
            return true;
        var above = bill[..bill.IndexOf(total)];
        var earlier = above.FindLast(each => each.Kind is MoneyKind.Total or MoneyKind.Subtotal && each.Size != total.Size);
        if (earlier is not null && Follows(total, earlier))
            return true;
        var items = above.FindAll(each => each.Kind == MoneyKind.Unlabelled && (each.Line.HasPrice || !total.Line.HasPrice));
        var steps = above.Where(each => each.Kind is MoneyKind.Aside or MoneyKind.Tax or MoneyKind.Rounding).ToArray();
        var sum = Math.Abs(items.Sum(item => item.Amount.Value));
        return items.Count == 0 || Adjustments.Lead(sum, total.Size, steps);
    }

    /// <summary>Each tender alone, since tills repeat them, and all together, less the change.</summary>
    private List<decimal> PossiblePayments()
    {
        var given = change?.Size ?? 0;
        var paid = tenders.ConvertAll(tender => tender.Size - given);
        paid.Add(tenders.Sum(tender => tender.Size) - given);
        paid.RemoveAll(amount => amount <= 0);
        return paid;
    }

    /// <summary>A card pays to the cent, though the till still prints a rounded total.</summary>
    private Money AfterRounding(Money total) =>
        totals[^1].Has(LineRole.Rounding) && IsNear(totals[^1].Size, total.Size) ? totals[^1] : total;

    private Money? WithoutTotalLine(List<decimal> paid)
    {
        if (PrintedAndPaid(paid) is { } printed)
            return printed;
        if (tenders is [var tender])
        {
            var net = LessChange(tender);
            var items = bill.Where(each => each.Kind == MoneyKind.Unlabelled).Sum(each => each.Amount.Value);
            if (net.Amount.Value > 0 && (change is not null || net.Size == items))
                return net;
        }

        var possible = bill.FindAll(each => each.Kind == MoneyKind.PossibleTotal && each.Line.IsPrice(each.Amount));
        var isAlone = possible.Count > 0 && possible.TrueForAll(each => each.Size == possible[0].Size) && change is null;
        return isAlone && !bill.Exists(each => each.Size > possible[0].Size) ? possible[^1] : null;
    }

    /// <summary>A line of the bill that says what was paid. Without change, a payment may be only a part, so an item will not do.</summary>
    private Money? PrintedAndPaid(List<decimal> paid) =>
        bill.FindLast(each =>
            paid.Contains(each.Size)
            && (each.Kind is MoneyKind.Subtotal or MoneyKind.PossibleTotal || (change is not null && totals.Count == 0) || each == bill[^1])
        );

    /// <summary>A total that is printed nowhere has the place of its payment.</summary>
    private Money LessChange(Money tender) => tender with { Amount = tender.Amount with { Value = tender.Size - (change?.Size ?? 0) } };

    /// <summary>Whether discounts or taxes below the total lead to what was paid.</summary>
    private bool IsPaidAfterAdjustments(Money total, List<Money> below, Money tender)
    {
        var steps = below
            .Where(each => each.Kind is MoneyKind.Aside or MoneyKind.Tax or MoneyKind.Rounding && !each.Has(LineRole.Tip))
            .ToArray();
        var net = LessChange(tender).Amount.Value;
        return total.Amount.Value > 0 && net > 0 && Adjustments.Lead(total.Size, net, steps);
    }

    private bool IsPaidWithUnknownTenders(Money total)
    {
        if (change is null)
            return false;
        var below = bill.Skip(bill.IndexOf(total) + 1).Concat(payment.TakeWhile(each => each != change)).ToArray();
        return Adjustments.Lead(total.Size + change.Size, 0, below);
    }

    /// <summary>Whether the items, or an earlier total and the lines since, add up to it.</summary>
    private bool IsSupported(Money total)
    {
        var above = bill[..bill.IndexOf(total)];
        var earlier = above.FindLast(each => each.Kind is MoneyKind.Total or MoneyKind.Subtotal);
        var items = above.Where(each => each.Kind == MoneyKind.Unlabelled).Sum(each => each.Amount.Value);
        return (earlier is not null && Follows(total, earlier)) || Math.Abs(items) == total.Size;
    }

    private bool Follows(Money later, Money earlier)
    {
        var between = bill[(bill.IndexOf(earlier) + 1)..bill.IndexOf(later)].Where(each => each.Size > 0).ToArray();
        return Adjustments.Lead(earlier.Size, later.Size, between);
    }

    /// <summary>Whether a later total only gives the earlier one's tax, or its worth in another currency.</summary>
    private bool IsRemark(Money later, Money earlier)
    {
        if (later.Size == 0 || (later.Has(LineRole.Tax) && later.Size < earlier.Size * MostTaxShare))
            return later.Size > 0 || !Follows(later, earlier);
        var currency = CurrencyOf(later);
        if (currency is null || currency == CurrencyOf(earlier) || IsNear(later.Size, earlier.Size))
            return false;
        return bill.Find(each => CurrencyOf(each) == currency) == later && !Follows(later, earlier);
    }

    private static Keyword? CurrencyOf(Money money) => money.Line.Terms.Find(term => term.Is(LineRole.Currency)).Keyword;
}
