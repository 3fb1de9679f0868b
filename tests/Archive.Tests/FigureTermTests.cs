namespace VirtualPrinter.Tests;

/// <summary>What a search on figures means, on rows whose figures are given.</summary>
public sealed class FigureTermTests
{
    private static readonly DateOnly Today = new(2026, 12, 20);

    private static readonly LedgerRow[] Rows =
    [
        Receipt(1) with { Type = JobType.Sale, Total = 12.50m, Number = "001035", Date = new(2026, 11, 5) },
        Receipt(2) with { Type = JobType.Refund, Total = -94.90m, Number = "150", Date = new(2026, 11, 30) },
        Receipt(3) with { Type = JobType.Sale, Total = 50m, Number = "A-0200", Date = new(2026, 12, 19) },
        Receipt(4) with { Type = JobType.Refund, Number = "07/0150" },
        Receipt(5),
        Receipt(6) with { Kind = JobKinds.Event },
        Receipt(7) with { Type = JobType.Copy, Total = 1234.50m },
    ];

    private static LedgerRow Receipt(int sequence) => new(null, sequence, Jobs.Noon, "bar", "till", JobKinds.Receipt);

    private static string Find(SearchText text)
    {
        var query = new JobQuery { Text = text };
        Assert.True(query.IsAnsweredByLedger);
        return string.Join(' ', Rows.Where(query.MatchesRow).Select(row => row.Sequence));
    }

    [Theory]
    [InlineData("type:refund total>50", "2")]
    [InlineData("total>50", "2 7")]
    [InlineData("TOTAL >= 50", "2 3 7")]
    [InlineData("total:>50", "2 7")]
    [InlineData("total<50", "1")]
    [InlineData("total>+50", "7")]
    [InlineData("total<-50", "2")]
    [InlineData("total>-50", "1 3 7")]
    [InlineData("total<0", "2")]
    [InlineData("total:12,5", "1")]
    [InlineData("total=94.90", "2")]
    [InlineData("total:+94.90", "")]
    [InlineData("total:1.234,50", "7")]
    [InlineData("total:1,234.50", "7")]
    [InlineData("total>1,000", "7")]
    [InlineData("total:10..50", "1 3")]
    [InlineData("total:-100..20", "1 2")]
    [InlineData("total:90..", "2 7")]
    [InlineData("total:unknown", "4 5")]
    [InlineData("-total:unknown", "1 2 3 7")]
    [InlineData("-total>50", "1 3 4 5 6")]
    [InlineData("type:Sale OR type:unknown", "1 3 5")]
    [InlineData("total>10 -type:copy -type:refund", "1 3")]
    [InlineData("number:1035", "1")]
    [InlineData("number:#0001035", "1")]
    [InlineData("number:103", "")]
    [InlineData("number:100..200", "2 3")]
    [InlineData("number:a-200", "3")]
    [InlineData("number:B-200", "")]
    [InlineData("number:7/100..7/200", "4")]
    [InlineData("number>200", "1")]
    [InlineData("number:unknown", "5 7")]
    [InlineData("date:2026-11", "1 2")]
    [InlineData("date>2026-11", "3")]
    [InlineData("date<=2026-11", "1 2")]
    [InlineData("date<30.11.2026", "1")]
    [InlineData("date:yesterday", "3")]
    [InlineData("date:\"last month\"", "1 2")]
    [InlineData("date:\"6 Nov\"..today", "2 3")]
    [InlineData("date:unknown", "4 5 7")]
    public void A_figure_is_compared_as_typed(string typed, string jobs) => Assert.Equal(jobs, Find(new(typed, Today)));

    [Theory]
    [InlineData("total>50", "4 5")]
    [InlineData("type:refund total>50", "4")]
    [InlineData("type:refund OR total>50", "5")]
    [InlineData("total>50 -type:refund", "5")]
    [InlineData("total>50 OR total:unknown", "")]
    public void The_receipts_left_out_for_an_unknown_total_can_be_found(string typed, string jobs) =>
        Assert.Equal(jobs, Find(new SearchText(typed, Today).Unread()));

    [Theory]
    [InlineData("number:\"1030-1040\"", "1030-1040")]
    [InlineData("number:2026-42", "2026-0042")]
    [InlineData("number:12-30..12-40", "0012-0034")]
    public void A_number_with_a_dash_is_found(string typed, string printed) =>
        Assert.True(new SearchText(typed, Today).MayMatch(Receipt(1) with { Number = printed }));

    [Theory]
    [InlineData("number:41", "0041/2026", true)]
    [InlineData("number:41/2026", "0041/2026", true)]
    [InlineData("number:A-40..A-45", "A-41/2026", true)]
    [InlineData("number:2026", "41/2026", false)]
    [InlineData("number:41", "41/1035", false)]
    public void A_number_is_found_without_the_year_that_it_was_printed_in(string typed, string printed, bool isFound) =>
        Assert.Equal(isFound, new SearchText(typed, Today).MayMatch(Receipt(1) with { Number = printed, Date = new(2026, 3, 10) }));

    [Fact]
    public void A_row_rules_a_job_out_by_its_figures_and_never_by_its_words()
    {
        var query = new JobQuery { Text = new("tea OR type:copy total>50 -milk") };
        Assert.False(query.IsAnsweredByLedger);
        Assert.Equal([2, 7], Rows.Where(query.MatchesRow).Select(row => row.Sequence));
    }
}
