namespace VirtualPrinter.Archive;

/// <summary>Tells a total that counts items, such as <c>TOTAL 3</c>, from one of money.</summary>
internal static class ItemCounts
{
    private const int MostItems = 99;

    /// <summary>Whether it is small and whole, and has no currency.</summary>
    public static bool MayBeCount(Money total) => !total.Line.IsPrice(total.Amount) && total.Amount.Value is > 0 and <= MostItems;

    /// <summary>Whether nothing is paid, and the quantities above add up to it while the prices do not.</summary>
    public static bool IsCount(Money total, List<Money> money)
    {
        if (!MayBeCount(total) || money.Exists(each => each.Kind is MoneyKind.Tender or MoneyKind.Change))
            return false;
        var items = money.TakeWhile(each => each != total).Where(each => each.Kind == MoneyKind.Unlabelled).ToList();
        var quantities = items.Select(item => item.Line).Where(HasQuantity).Sum(line => line.Amounts[0].Value);
        var prices = items.Where(item => item.Line.Amounts.Count > 1).Sum(item => item.Amount.Value);
        return quantities == total.Size && prices != total.Size;
    }

    /// <summary><c>2 Soup</c> or <c>Soup x2</c>.</summary>
    private static bool HasQuantity(ReceiptLine line) =>
        line.Text.AsSpan(0, line.Amounts[0].Start).TrimEnd() is [] or [.., ' ', 'x' or 'X' or '×'];
}
