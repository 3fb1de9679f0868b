namespace VirtualPrinter.Archive;

/// <summary>A deposit or voucher lessens what is due, but not the sale.</summary>
internal static class Prepayments
{
    /// <summary>The whole sale, if the sums show that a prepayment was taken off it; otherwise null.</summary>
    public static Money? SaleOf(List<Money> money)
    {
        Money? earlier = null;
        List<Money> between = [];
        foreach (var (at, each) in money.Index())
        {
            if (IsSum(each) && SaleBefore(each, earlier, between) is { } sale)
            {
                var growsAgain = money.Skip(at).Any(later => later.Kind == MoneyKind.Total && later.Size > each.Size);
                return growsAgain ? null : sale;
            }

            between.Add(each);
            if (each.Kind is MoneyKind.Total or MoneyKind.Subtotal)
            {
                earlier = each;
                between.Clear();
            }
        }

        return null;
    }

    private static bool IsSum(Money money) => money.Kind is MoneyKind.Total or MoneyKind.PossibleTotal && !money.Has(LineRole.Prepaid);

    /// <summary>A "discount voucher" and a "deposit return" are none.</summary>
    private static bool IsPrepayment(Money money) => money.Has(LineRole.Prepaid) && !money.Has(LineRole.Aside | LineRole.Refund);

    /// <summary>A sale that is printed nowhere has the place of its balance.</summary>
    private static Money? SaleBefore(Money balance, Money? earlier, List<Money> between)
    {
        // What is taken off above the first total is part of the price, unless that total calls itself a balance.
        if (earlier?.Kind != MoneyKind.Total && !balance.Has(LineRole.Balance))
            return null;
        var prepaid = between.Where(IsPrepayment).Sum(each => each.Size);
        if (prepaid == 0 || balance.Amount.Value < 0)
            return null;

        var steps = between.FindAll(each => !IsPrepayment(each));
        var items = earlier is null ? steps.FindAll(each => each.Kind == MoneyKind.Unlabelled) : [];
        var start = earlier?.Amount.Value ?? items.Sum(item => item.Amount.Value);
        var sale = balance.Size + prepaid;
        if (!Adjustments.Lead(start, sale, [.. steps.Except(items)]))
            return null;
        return earlier?.Size == sale ? earlier : balance with { Amount = balance.Amount with { Value = sale } };
    }
}
