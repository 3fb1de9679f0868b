namespace VirtualPrinter.Archive;

/// <summary>Reads figures from a receipt's text.</summary>
internal static class FigureReader
{
    /// <summary>Raise it with any change to the code that can change a figure, so that stored figures are read again.</summary>
    public const int Version = 4;

    /// <summary>A text with more characters or lines than these has no figures.</summary>
    public const int MostCharacters = 200_000;

    public const int MostLines = 2_000;

    /// <summary>Names the code and the keywords that figures are read by.</summary>
    public static string Rules { get; } = $"{Version}-{Keywords.Hash}";

    /// <param name="text">The paper as text.</param>
    /// <param name="captured">When it was printed, in UTC, if that is known. It may settle the order of a date's parts.</param>
    /// <param name="isOcr">Whether its digits may be misread, so that a total has to add up.</param>
    public static Figures Read(string text, DateTime? captured, bool isOcr = false)
    {
        if (text.Length > MostCharacters || text.AsSpan().Count('\n') > MostLines)
            return Figures.Unknown;
        var papers = ReceiptLines.Of(text).ConvertAll(lines => ReadPaper(lines, captured, isOcr));

        // A job may hold a receipt with its card slip, kitchen order, coupon or second print.
        var counted = papers.FindAll(paper => paper.Type is JobType.Sale or JobType.Refund or JobType.Void);
        if (counted is not [var first, ..])
            return papers.Find(paper => paper.Type is not null) ?? papers.FirstOrDefault(Figures.Unknown);
        if (counted.TrueForAll(paper => paper.Type == first.Type && paper.Total == first.Total && paper.Number == first.Number))
            return first;
        return new() { Date = first.Date, DatePlace = first.DatePlace };
    }

    private static Figures ReadPaper(List<ReceiptLine> lines, DateTime? captured, bool isOcr)
    {
        var money = MoneyLines.Of(lines);
        var total = Totals.Find(money);
        var typed = ReceiptTypes.Of(lines, money, total);
        if (!typed.HasTotal || (total is not null && total.Line.TouchesCardNumber(total.Amount.Start, total.Amount.End)))
            total = null;
        if (isOcr && total is not null && !Totals.AddsUp(money, total))
            total = null;
        var number = ReceiptNumbers.Find(lines);
        var date = ReceiptDates.Find(lines, captured);
        return new()
        {
            Type = typed.Type,
            TypePlace = typed.Place,
            Total = typed.Type == JobType.Refund && total?.Size > 0 ? -total.Size : total?.Amount.Value,
            TotalPlace = total?.Line.PlaceOf(total.Amount),
            Number = number?.Number,
            NumberPlace = number?.Place,
            Date = date?.Date,
            DatePlace = date?.Place,
        };
    }
}
