namespace VirtualPrinter.Archive;

/// <summary>A job's type, the words that say so, and whether a paper of that type has a total.</summary>
internal readonly record struct Typed(JobType? Type, Place? Place, bool HasTotal = true);

/// <summary>Tells what a paper is from its headings, and from where they stand among its prices.</summary>
internal sealed class ReceiptTypes
{
    /// <summary>Phrases that are not also the names of shops and goods, so that other words may stand beside them.</summary>
    private const LineRole Distinct = LineRole.Report | LineRole.Kitchen | LineRole.ProForma | LineRole.VoidAll;

    private const string Frames = "*=-#!<>[]【】";
    private const int MostWordsBesideHeading = 3;
    private const int FewestCardSlipLines = 2;
    private const int FewestTallyLines = 2;

    private static readonly Typed Untold = new(null, null, HasTotal: false);

    private readonly List<ReceiptLine> lines;
    private readonly List<Money> money;
    private readonly Money? total;
    private readonly int firstPriceAt;
    private readonly int totalAt;

    private ReceiptTypes(List<ReceiptLine> lines, List<Money> money, Money? total)
    {
        this.lines = lines;
        this.money = money;
        this.total = total;
        totalAt = total is null ? lines.Count : lines.IndexOf(total.LabelLine);
        var priced = lines.FindIndex(line => line.HasPrice || EndsInColumnOfAmounts(line));
        firstPriceAt = priced < 0 ? totalAt : Math.Min(priced, totalAt);
    }

    public static Typed Of(List<ReceiptLine> lines, List<Money> money, Money? total) => new ReceiptTypes(lines, money, total).Choose();

    private static bool EndsInColumnOfAmounts(ReceiptLine line) =>
        line.Amounts is [.., var last]
        && last.End == line.Text.Length
        && line.Text.AsSpan(0, last.Start).EndsWith("   ", StringComparison.Ordinal)
        && line.Roles == LineRole.None;

    private static bool IsFramed(ReceiptLine line) =>
        line.Text.AsSpan().Trim() is [var first, .., var last] && Frames.Contains(first) && Frames.Contains(last);

    /// <summary>Whether a remark is set off from the first word: <c>REFUND - damaged</c>.</summary>
    private static bool HasRemark(ReceiptLine line) =>
        line.Text.AsSpan(line.Terms[0].End) is [' ', '-', ' ', ..] or [':', ..] or [' ', '(', ..];

    private Typed Choose()
    {
        var isPaid = money.Exists(each => each.Kind is MoneyKind.Tender or MoneyKind.Change);
        if ((Heading(LineRole.Report) ?? Tallies()) is { } report)
            return new(JobType.Report, report, HasTotal: false);
        if (Heading(LineRole.Kitchen) is { } kitchen && !isPaid)
            return new(JobType.Order, kitchen, HasTotal: total is not null && !ItemCounts.MayBeCount(total));
        if (Heading(LineRole.Copy) is { } copy && CardSlip() is null)
            return new(JobType.Copy, copy);
        if (Heading(LineRole.NoSale) is { } noSale)
            return new(JobType.Other, noSale, HasTotal: false);
        if (Heading(LineRole.ProForma) is { } proForma)
            return new(JobType.Other, proForma);
        if (CardSlip() is { } slip)
            return new(JobType.Other, slip);
        if (Heading(LineRole.Copy, WordUse.Unsure) is not null)
            return Untold;
        if ((Heading(LineRole.VoidAll) ?? Heading(LineRole.Void) ?? TotalLabel(LineRole.Void)) is { } voided)
            return new(JobType.Void, voided);
        if ((Heading(LineRole.Refund) ?? TotalLabel(LineRole.Refund)) is { } refund)
            return new(JobType.Refund, refund);
        if (Heading(LineRole.Refund, WordUse.Unsure) is not null && total is not { Amount.Value: < 0 })
            return Untold;
        if ((total ?? money.Find(each => each.Kind == MoneyKind.Total)) is { } sum)
            return new(sum.Amount.Value < 0 ? JobType.Refund : JobType.Sale, sum.Line.PlaceOf(sum.Amount));
        if (!lines.Exists(line => line.HasPrice) && lines.Find(line => line.Has(LineRole.Order) && !line.Has(LineRole.Policy)) is { } order)
            return new(JobType.Order, order.PlaceOf(order.Terms.Find(term => term.Is(LineRole.Order))));
        return Untold;
    }

    private Place? Heading(LineRole role, WordUse use = WordUse.Heading)
    {
        for (var at = 0; at < lines.Count; at++)
        {
            if (lines[at].Has(role) && IsHeading(at, role) && UseOf(at) == use)
                return lines[at].PlaceOf(lines[at].Terms.Find(term => term.Is(role)));
        }

        return null;
    }

    private WordUse UseOf(int at)
    {
        var line = lines[at];
        var mayBeGoods = at < firstPriceAt && line.Terms is [var word] && word.Is(LineRole.Goods) && !IsFramed(line);
        return mayBeGoods ? GoodsOrHeading.Judge(line, lines[firstPriceAt..totalAt], at + 1 == firstPriceAt, money) : WordUse.Heading;
    }

    private bool IsHeading(int at, LineRole role)
    {
        var line = lines[at];
        var isAbove = at < firstPriceAt;
        var isFirstWord = line.Terms[0].Is(role);
        var isFramed = IsFramed(line);
        if (line.Terms.Find(term => term.Is(role)).Is(LineRole.Banner))
            return isAbove && line.Terms.Count == 1 && (isFramed || at == 0) && !lines.Exists(each => each.Has(LineRole.Tax));
        if (line.HasPrice)
            return role == LineRole.NoSale && isFirstWord && total is null;
        if (line.Terms.Exists(term => term.Is(LineRole.Policy) && !term.Is(LineRole.NumberSign)) && !(isFramed && isFirstWord && isAbove))
            return false;
        if (line.Terms[0].Is(LineRole.Policy) || line.Has(LineRole.Count) || ContinuesSentence(at))
            return false;

        var otherWords = line.Terms.TakeWhile(term => !term.Is(LineRole.By)).Count(term => term.Keyword is null);
        var isSetOff = isFirstWord && (isFramed || HasRemark(line));
        var mayHaveOthers = (role & Distinct) != 0 ? isAbove || isFramed : isSetOff && isAbove;
        if (otherWords > (mayHaveOthers ? MostWordsBesideHeading : 0))
            return false;
        if (isAbove || (role & Distinct) != 0)
            return true;

        // Among the items, VOID and REFUND are about one of them, unless the signs show that no single one was taken off.
        if (role is LineRole.Void or LineRole.Refund && at < totalAt)
        {
            var mayBeOfAll = isFramed && (role == LineRole.Refund || FollowsAllItems(at));
            return total?.Amount.Value < 0 || (mayBeOfAll && money.TrueForAll(each => each.Amount.Value >= 0));
        }

        if (role == LineRole.Refund && !isFramed)
            return at > totalAt && lines[at - 1].HasPrice && !lines.Skip(at).Any(below => below.Has(LineRole.Policy));
        return isFramed || at > totalAt;
    }

    /// <summary>Whether no item is named below the line, and those above it add up to the total.</summary>
    private bool FollowsAllItems(int at)
    {
        var items = money.FindAll(each => each.Kind == MoneyKind.Unlabelled && lines.IndexOf(each.Line) < at);
        var namesItem = lines[(at + 1)..totalAt].Exists(line => line.Terms.Exists(term => term.Keyword is null));
        return !namesItem && items.TrueForAll(item => item.Size > 0) && items.Sum(item => item.Size) == total?.Size;
    }

    /// <summary>A report under an unknown heading still counts things that no single sale does.</summary>
    private Place? Tallies()
    {
        var tallies = lines.FindAll(line =>
            line.Terms is [var first, ..] && first.Is(LineRole.Tally) && line.Amounts is [.., var last] && last.End == line.Text.Length
        );
        return tallies.Count < FewestTallyLines ? null : tallies[0].PlaceOf(tallies[0].Terms[0]);
    }

    /// <summary>Whether the line is the end of a sentence such as "no exchange or / refund".</summary>
    private bool ContinuesSentence(int at) =>
        at > 0
        && !IsFramed(lines[at])
        && lines[at - 1].Terms is [_, .., var last]
        && last.Is(LineRole.Policy)
        && last.End == lines[at - 1].Text.Length;

    /// <summary>"Total refund", or "cash refund" for the whole total.</summary>
    private Place? TotalLabel(LineRole role)
    {
        if (total is null)
            return null;
        var labelled = money.Find(each => each.Has(role) && each.Size == total.Size && lines.IndexOf(each.LabelLine) >= totalAt);
        return labelled?.LabelLine.PlaceOf(labelled.LabelLine.Terms.Find(term => term.Is(role)));
    }

    /// <summary>A card terminal's slip has its codes but no goods. Its sale has a receipt of its own.</summary>
    private Place? CardSlip()
    {
        var marked = lines.FindAll(line => line.Has(LineRole.CardSlip | LineRole.CustomerCopy));
        var isDeclined = marked.Exists(line => line.Has(LineRole.Declined));
        if ((marked.Count < FewestCardSlipLines && !isDeclined) || !lines.Exists(line => line.HasPrice))
            return null;
        if (money.Exists(each => each.Kind is MoneyKind.Tax or MoneyKind.Change || IsGoods(each)))
            return null;
        return marked[0].PlaceOf(marked[0].Terms.Find(term => term.Is(LineRole.CardSlip | LineRole.CustomerCopy)));
    }

    private static bool IsGoods(Money money) =>
        money.Kind == MoneyKind.Unlabelled
        && (money.Line.IsPrice(money.Amount) || EndsInColumnOfAmounts(money.Line))
        && (money.Line.Terms.Exists(term => term.Keyword is null) || money.Line.Amounts.Count > 1);
}
