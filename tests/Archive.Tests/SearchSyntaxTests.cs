namespace VirtualPrinter.Tests;

public sealed class SearchSyntaxTests
{
    private static readonly string[] Receipts =
    [
        "'Receipt 001035' 0A 'TOTAL 94.90' 0A '18:50' 0A '******' 0A 'No refund' 0A '******' 0A 'without receipt' 0A",
        "'*** REFUND ***' 0A 'Receipt 1035' 0A 'TOTAL -94.90' 0A",
        "'STORNO' 0A 'Bon 11035' 0A 'SUMME 94,90-' 0A",
        "'Tea------94.90' 0A '2026-12-20' 0A '12\" pizza' 0A 'Portland OR' 0A",
        "'Credit (94.90)' 0A 'Paid -$ 7.00' 0A 'Card 4111111111111111' 0A",
    ];

    private static async Task<long[]> Find(string typed, bool masksCards = false)
    {
        using var archive = new MemoryDisk().Open();
        foreach (var receipt in Receipts)
            await archive.Add(receipt);
        var text = new SearchText(typed);
        var found = new JobReader(archive, masksCards).Find(new() { Text = text, OldestFirst = true }).ToList();

        // An index rules out a job that lacks any of the keys.
        Assert.All(found, job => Assert.Empty(text.Keys.Except(SearchKeys.Of(job))));
        return found.Numbers();
    }

    [Theory]
    [InlineData("refund OR storno", "1 2 3")]
    [InlineData("refund OR storno OR credit -without", "2 3 5")]
    [InlineData("1035 refund OR tea", "1 2")]
    [InlineData("refund -without", "2")]
    [InlineData("refund -\"no refund\"", "2")]
    [InlineData("-total -summe", "4 5")]
    [InlineData("94.90 -\"1035\"", "3 4 5")]
    [InlineData("-94.90", "2 3 5")]
    [InlineData("94,90-", "2 3 5")]
    [InlineData("+94.90", "1 4")]
    [InlineData("“no refund”", "1")]
    [InlineData("TOTAL: 94.90", "1 2")]
    [InlineData("Receipt:1035", "1 2")]
    [InlineData("| TOTAL | 94.90 |", "1 2")]
    [InlineData("https://example.com", "")]
    [InlineData("\"type:refund\"", "")]
    [InlineData("-7.00", "5")]
    [InlineData("-12", "")]
    [InlineData("\"*** REFUND ***\"", "2")]
    [InlineData("\"***refund\"", "2")]
    [InlineData("*** REFUND ***", "1 2")]
    [InlineData("\"total 94.90\"", "1 2")]
    [InlineData("\"total -94.90\"", "2")]
    [InlineData("\"******\" refund", "1")]
    [InlineData("1035", "1 2")]
    [InlineData("001035", "1")]
    [InlineData("*1035", "1 2 3")]
    [InlineData("12\" pizza", "4")]
    [InlineData("portland \"OR\"", "4")]
    [InlineData("portland or", "4")]
    [InlineData("\">50\"", "")]
    public async Task A_search_means_what_is_typed(string typed, string jobs) => Assert.Equal(jobs, string.Join(' ', await Find(typed)));

    [Theory]
    [InlineData("REFUND >50", "write total>50.")]
    [InlineData("REFUND>50", "\"REFUND>50\"")]
    [InlineData("refund <= 9.99", "write total<=9.99.")]
    [InlineData("10..20", "total:10..20 or number:10..20")]
    [InlineData("printer:bar", "\"printer:bar\"")]
    [InlineData("total!=5", "\"total!=5\"")]
    [InlineData("type:refnud", "A type is sale, refund")]
    [InlineData("type>sale", "A type is")]
    [InlineData("total>", "needs a value")]
    [InlineData("total>fifty", "\"total>fifty\"")]
    [InlineData("total>$50", "no currency")]
    [InlineData("total>1.000", "thousands or decimals")]
    [InlineData("total:1,2,3", "Write an amount")]
    [InlineData("total:..", "Write an amount")]
    [InlineData("total>99999999999999999999999999999999", "Write an amount")]
    [InlineData("total:50..10", "lower end")]
    [InlineData("number:10*", "whole number")]
    [InlineData("number:1030-1040", "number:1030..1040 for a range, or number:\"1030-1040\" for one receipt")]
    [InlineData("-number:A9-A12", "number:A9..A12")]
    [InlineData("number:A1..B9", "last digits")]
    [InlineData("date:5 Nov", "date:\"5 Nov\"")]
    [InlineData("date:03/04/2026", "ambiguous")]
    [InlineData("refund | storno", "Write OR")]
    [InlineData("tea !refund", "write -refund.")]
    [InlineData("type: refund", "Write type:refund,")]
    [InlineData("refund NOT cash", "\"NOT\"")]
    [InlineData("(tea milk) OR coffee", "Brackets")]
    [InlineData("\"flat white", "not closed")]
    [InlineData("refund OR", "OR needs")]
    [InlineData("OR refund", "OR needs")]
    [InlineData("tea OR -milk", "OR needs")]
    [InlineData("tea OR OR milk", "OR needs")]
    public void What_is_not_understood_is_refused(string typed, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => new SearchText(typed)).Message);

    [Fact]
    public async Task Leaving_a_guess_out_does_not_give_a_masked_number_away()
    {
        Assert.Empty(await Find("credit -\"4111111111111111\""));
        Assert.Equal(5, Assert.Single(await Find("credit -\"4111111111111111\"", masksCards: true)));
        Assert.Empty(await Find("credit -paid", masksCards: true));
        Assert.Equal(5, Assert.Single(await Find("*1111", masksCards: true)));
    }

    [Theory]
    [InlineData("4111111111111111")]
    [InlineData("4111111111111112")]
    public async Task Asking_for_unread_totals_does_not_give_a_masked_number_away(string guess)
    {
        using var archive = new MemoryDisk().Open();
        await archive.Add("'Card 4111111111111111' 0A");
        await archive.Add("'Tea 3.00' 0A 'TOTAL 3.00' 0A");
        var unread = new SearchText($"{guess} OR total>50").Unread();
        Assert.Equal([1], new JobReader(archive, masksCards: true).Find(new() { Text = unread }).Numbers());
    }

    [Fact]
    public void Only_what_is_wanted_is_marked()
    {
        const string Text = "Tea 4.50\nTea -4.50\nMilk 007";
        Assert.Equal([14..18, 24..27], new SearchText("-4.50 7 OR cake -tea").Hits(Text));
    }
}
