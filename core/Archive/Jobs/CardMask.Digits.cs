namespace VirtualPrinter.Archive;

// For a job that holds a card number which this layout of it may show in a form that is not recognised.
internal static partial class CardMask
{
    /// <summary>Hides every digit on the paper. The receipt's text must not have been read yet.</summary>
    public static void HideEveryDigit(Receipt receipt)
    {
        var paper = PaperText.AsStruck(receipt.List);
        var digits = Enumerable.Range(0, paper.Text.Length).Where(at => char.IsAsciiDigit(paper.Text[at])).Select(at => paper[at]).ToList();
        foreach (var cells in digits.GroupBy(cell => cell.Item, cell => cell.Index))
            Hide(cells.Key, cells);
    }

    /// <summary>The digits that are left to see once the numbers that are recognised have been hidden.</summary>
    public static string DigitsLeft(byte[] bytes, JobStart start)
    {
        var receipt = new Receipt(bytes, start);
        Apply(receipt, bytes, start);
        return string.Concat(receipt.Text.Where(char.IsAsciiDigit));
    }
}
