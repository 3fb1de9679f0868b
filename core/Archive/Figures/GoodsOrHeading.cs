namespace VirtualPrinter.Archive;

internal enum WordUse
{
    Heading,
    Goods,
    Unsure,
}

/// <summary>"Return" or "Copy" on a line of its own may head the paper, or name what the next line prices.</summary>
internal static class GoodsOrHeading
{
    /// <summary>A word this much further in than the line below it is centred.</summary>
    private const int LeastCentringColumns = 6;

    /// <param name="word">The word's line, which is above all prices.</param>
    /// <param name="items">The lines from the first price up to the total.</param>
    /// <param name="isNext">Whether the first of them is the next line with anything on it.</param>
    /// <param name="money">The paper's amounts.</param>
    public static WordUse Judge(ReceiptLine word, List<ReceiptLine> items, bool isNext, List<Money> money)
    {
        // Nobody hands over money and gets change in a refund. A copy repeats its sale's change.
        var isPaidLikeSale = word.Has(LineRole.Refund) && HasChange(money);
        if (!isNext || items is not [var price, ..] || (IsNamed(price) && IsSetApart(word, price)))
            return isPaidLikeSale ? WordUse.Unsure : WordUse.Heading;
        return isPaidLikeSale || (!IsNamed(price) && NeedsName(items)) ? WordUse.Goods : WordUse.Unsure;
    }

    private static bool HasChange(List<Money> money) =>
        money.Find(each => each.Kind == MoneyKind.Change) is { Amount.Value: > 0 } change
        && money.Exists(each => each.Kind == MoneyKind.Tender && each.Amount.Value > change.Size);

    /// <summary>A lone letter is a times sign or a tax code.</summary>
    private static bool IsNamed(ReceiptLine line) =>
        line.Terms.Exists(term =>
            !term.Is(LineRole.Currency | LineRole.Count) && (term.End - term.Start > 1 || !char.IsAscii(line.Text[term.Start]))
        );

    /// <summary>By a blank line, by centring, or by capitals that the goods do not have.</summary>
    private static bool IsSetApart(ReceiptLine word, ReceiptLine price) =>
        price.Row > word.Row + 1
        || word.Terms[0].Start - price.Text.AsSpan().IndexOfAnyExcept(' ') >= LeastCentringColumns
        || (!word.Text.Any(char.IsLower) && price.Text.Any(char.IsLower));

    /// <summary>
    /// Whether the first price, which has no name, takes one from above: the next item does so, or it is a quantity's and
    /// no name follows. A simple register prints bare prices, and some tills print the quantity above the name.
    /// </summary>
    private static bool NeedsName(List<ReceiptLine> items)
    {
        if (items is [_, { Amounts: [] } name, { HasPrice: true } price, ..] && IsNamed(name) && !IsNamed(price))
            return true;
        return items[0].Amounts.Count > 1 && !(items is [_, var below, ..] && IsNamed(below));
    }
}
