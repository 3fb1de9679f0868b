using System.Globalization;

namespace VirtualPrinter.Tests;

/// <summary>
/// A script has a word a job, a minute apart: a till's letter if not A, a type's sign if not a sale, its number, and =total.
/// The signs are - refund, ! void, + copy, * order and ? unknown. "/" begins the next day. Totals differ unless given.
/// </summary>
public sealed class ReportTests
{
    private static readonly DateTime Morning = new(2026, 3, 2, 9, 0, 0, DateTimeKind.Utc);

    private static IEnumerable<LedgerRow> Rows(string script, bool printerEach = false)
    {
        var day = Morning;
        var sequence = 0;
        foreach (var word in script.Split(' '))
        {
            if (word == "/")
            {
                day = day.AddDays(1);
                continue;
            }

            sequence++;
            var till = word[0] is >= 'A' and <= 'C' ? word[..1] : "";
            var parts = word[till.Length..].Split('=');
            var type = TypeOf(parts[0][0]);
            var number = parts[0].TrimStart('-', '!', '+', '*', '?');
            var total = parts.Length > 1 ? decimal.Parse(parts[1], CultureInfo.InvariantCulture) : sequence;
            var address = till is "" or "A" ? 1 : till[0];
            var printer = printerEach ? $"p{address}" : "front";
            yield return new(null, sequence, day.AddMinutes(sequence), printer, $"10.0.0.{address}:{5000 + sequence}", JobKinds.Receipt)
            {
                Type = type,
                Number = number.Length == 0 ? null : number,
                Total = type is null ? null : total * (type == JobType.Refund ? -1 : 1),
            };
        }
    }

    private static JobType? TypeOf(char sign) =>
        sign switch
        {
            '-' => JobType.Refund,
            '!' => JobType.Void,
            '+' => JobType.Copy,
            '*' => JobType.Order,
            '?' => null,
            _ => JobType.Sale,
        };

    private static Report Of(IEnumerable<LedgerRow> rows, JobQuery? query = null, TimeZoneInfo? zone = null)
    {
        var builder = new ReportBuilder(query ?? new(), zone ?? TimeZoneInfo.Utc);
        foreach (var row in rows)
            builder.Add(row);
        return builder.Finish();
    }

    [Fact]
    public void A_mistyped_printer_does_not_pass_for_one_that_took_nothing()
    {
        Assert.StartsWith("No job in this range is from", Assert.Single(Of(Rows("1 2"), new() { Printer = "frnot" }).Warnings));
        Assert.Empty(Of(Rows("1 2"), new() { Printer = "FRONT" }).Warnings);
    }

    [Fact]
    public async Task A_days_report_has_the_gap_and_the_second_print_that_reach_into_the_days_before()
    {
        using var archive = new MemoryDisk().Open();
        Task Sell(int number, DateTime printed, DateTime captured) =>
            archive.Add($"'Receipt No. {number}' 0A '{printed:yyyy-MM-dd}' 0A 'TOTAL 2.50' 0A", captured);
        var friday = Morning.AddDays(-3);
        await Sell(101, friday, friday);
        await Sell(103, friday, friday.AddMinutes(1));
        await Sell(103, friday, Morning);
        await Sell(106, Morning, Morning.AddMinutes(1));
        var monday = ReportBuilder.Of(archive, new() { From = Morning.Date }, TimeZoneInfo.Utc);
        Assert.Equal(("104..105", "2.50", 1), (Gaps(monday), monday.Overall.Total, monday.Overall.Duplicates));
        Assert.Equal(ReportBuilder.Of(archive, new(), TimeZoneInfo.Utc).Days[^1], Assert.Single(monday.Days));
    }

    private static string Gaps(Report report) =>
        string.Join(' ', report.Missing.Select(gap => gap.Count == 1 ? gap.First : $"{gap.First}..{gap.Last}"));

    [Theory]
    [InlineData("001033 001034 001037 001038", "001035..001036", "")]
    [InlineData("8 12", "9..11", "")]
    [InlineData("1 2 4 3 5 7", "6", "")]
    [InlineData("102 101 103", "", "")]
    [InlineData("1 !2 -3 +4 ?5 6", "", "")]
    [InlineData("1 2 -4", "3", "")]
    [InlineData("1 3 !2 4", "", "")]
    [InlineData("11 12 -11 13 +13 *14 14", "", "")]
    [InlineData("501 -7 502 -9 *30 *40 503", "", "")]
    [InlineData("R-01 S-07 R-02 S-09 R-03", "S-08", "")]
    [InlineData("7/2026 9/2026", "8/2026", "")]
    [InlineData("1 2 3 1 2 3", "", "")]
    [InlineData("1=5 2=5 3=5 1=5 2=5 4=5", "3", "")]
    [InlineData("1 2 3 4 / 1 3 4 5", "2", "")]
    [InlineData("1 2 3 4 5 6 / 2 3", "", "")]
    [InlineData("1 / 1 / 1", "", "")]
    [InlineData("7 8 9 1 2 3 4 5 6 7 8 9 11", "10", "")]
    [InlineData("101 102 / 104", "103", "")]
    [InlineData("9998 9999 0001 0002", "", "")]
    [InlineData("9998 9999 0000 0001", "", "")]
    [InlineData("9997 9998 0002", "9999 0001", "")]
    [InlineData("9998 0001 9999 0002", "", "")]
    [InlineData("101 102 90210 103 105", "104", "")]
    [InlineData("1 2 2 3", "", "2")]
    [InlineData("1 2 3 1 4", "", "1")]
    [InlineData("1 2 3 1", "", "1")]
    [InlineData("11 12 13 14 12 13 14 15", "", "12 13 14")]
    [InlineData("A1 B2 A3 B4 B5 A6", "", "")]
    [InlineData("A1 B2 A4 B5 A6", "3", "")]
    [InlineData("A1 B3 A4", "2", "")]
    [InlineData("A1 B2 A5 B4 A6", "3", "")]
    [InlineData("B2 A1 A3 B4", "", "")]
    [InlineData("A1 B2 C3 A4 C5 B6 A8 C9 B10", "7", "")]
    [InlineData("A1 B2 A3 B4 A5 B5 A6", "", "5")]
    [InlineData("A1 B-2 A3", "", "")]
    [InlineData("A1 B2 A3 B4 / A1 A2 A3 B4 A5", "", "")]
    [InlineData("A1 A2 B3 B4 / B5 A6 A7", "", "")]
    [InlineData("A1 B1 A2 B2 B3 A4 B4", "3", "")]
    [InlineData("A1 A2 A4 A5 B1 B2 B3 B4 B5", "3", "")]
    [InlineData("B3 B4 B5 A1 A2 A4 A5", "3", "")]
    [InlineData("A101 B701 A102 B703", "702", "")]
    public void Numbers_are_followed_for_each_counter(string script, string missing, string repeated)
    {
        foreach (var printerEach in new[] { false, true })
        {
            var report = Of(Rows(script, printerEach));
            Assert.Equal(missing, Gaps(report));
            Assert.Equal(repeated, string.Join(' ', report.Repeated.Select(repeat => repeat.Number)));
        }
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void A_busy_month_gives_just_the_numbers_that_were_dropped(bool sharesCounter, bool resetsDaily)
    {
        const int Tills = 3;
        const int JobsADay = 300;
        var random = new Random(17);
        var counters = new int[Tills];
        List<string> words = [];
        List<string> dropped = [];
        for (var day = 0; day < 30; day++)
        {
            if (resetsDaily)
                Array.Clear(counters);
            for (var job = 0; job < JobsADay; job++)
            {
                var till = random.Next(Tills);
                var counter = sharesCounter ? 0 : till;
                if (job is > 30 and < JobsADay - 30 && random.Next(100) == 0)
                    dropped.Add($"{++counters[counter]}");
                words.Add($"{(char)('A' + till)}{(random.Next(25) == 0 ? "!" : "")}{++counters[counter]}");
            }

            words.Add("/");
        }

        var rows = Rows(string.Join(' ', words)).Select(row => row with { Time = row.Time.AddMinutes(-row.Sequence) });
        var report = Of(rows);
        Assert.Equal(dropped.Order(), report.Missing.Select(gap => gap.First).Order());
        Assert.Equal(dropped.Count, report.Found.MissingNumbers);
        Assert.Empty(report.Repeated);
    }

    [Fact]
    public void A_day_is_sales_less_refunds_and_says_what_it_could_not_read()
    {
        var rows = Rows("1=10.50 2=4 -3=2.25 !4=99 +2=4 *5=7 ? 6=1 7=8 / *8").ToList();
        rows[7] = rows[7] with { Total = null };
        rows[8] = rows[8] with { FromOcr = true };
        var report = Of(rows);
        Assert.Equal(["6 20.25 2 1", "0 0.00 0 0"], report.Days.Select(day => $"{day.Receipts} {day.Total} {day.Unread} {day.Ocr}"));
        Assert.Equal("-2.25", Assert.Single(report.Refunds).Total);
        Assert.Equal("99.00", Assert.Single(report.Voids).Total);
    }

    [Fact]
    public void A_second_print_is_counted_once_and_another_sale_under_its_number_twice()
    {
        var report = Of(Rows("11=5 12=7 12=7 13=1 13=2 -14=3 -14=3"));
        Assert.Equal((5, "12.00", 2), (report.Overall.Receipts, report.Overall.Total, report.Overall.Duplicates));
        Assert.Equal([true, false, true], report.Repeated.Select(repeat => repeat.Duplicate));
        Assert.Single(report.Refunds);
    }

    [Fact]
    public void A_number_that_many_sales_have_proves_no_duplicate() => Assert.Equal("17.00", Of(Rows("04=5 04=2 04=5 04=5")).Overall.Total);

    [Fact]
    public void A_gap_says_what_may_lie_in_it()
    {
        var gaps = Of(Rows("1 ? 3 4 5 7").Where(row => row.Number != "4")).Missing;
        Assert.Equal([("2", 1L, 0L), ("4", 0, 1), ("6", 0, 0)], gaps.Select(gap => (gap.First, gap.Unread, gap.Absent)));
    }

    [Fact]
    public void Sites_count_apart_and_one_printer_is_judged_beside_the_others()
    {
        var centre = Rows("1 3").Select(row => row with { Site = "a" }).Concat(Rows("2").Select(row => row with { Site = "b" }));
        Assert.Equal("a", Assert.Single(Of(centre).Missing).Site);

        var one = Of(Rows("A1=1 B2=2 A3=4", printerEach: true), new() { Printer = "P1" });
        Assert.Equal(("5.00", ""), (one.Overall.Total, Gaps(one)));
    }

    [Fact]
    public void Days_are_the_shops()
    {
        var zone = TimeZoneInfo.CreateCustomTimeZone("East", TimeSpan.FromHours(14), null, null);
        var report = Of(Rows("1 2").Select(row => row with { Time = Morning.AddMinutes(58 + row.Sequence) }), zone: zone);
        Assert.Equal([new DateOnly(2026, 3, 2), new DateOnly(2026, 3, 3)], report.Days.Select(day => day.Date!.Value));
    }

    [Fact]
    public void A_pulse_beside_a_sale_is_no_no_sale()
    {
        LedgerRow Pulse(int second, string printer = "front") =>
            new(null, second, Morning.AddSeconds(second), printer, "10.0.0.1", JobKinds.Event) { Pulses = 1 };
        LedgerRow Paper(int second, JobType? type) => Pulse(second) with { Kind = JobKinds.Receipt, Type = type };
        var report = Of([
            Pulse(1),
            Pulse(60),
            Paper(62, JobType.Sale),
            Pulse(64),
            Pulse(65, "bar"),
            Paper(66, JobType.Other),
            Pulse(100),
            Paper(200, null),
            Pulse(300),
        ]);
        Assert.Equal(["1", "65", "66", "100", "300"], report.NoSales.Select(job => job.Id));
        Assert.Equal(1, report.Overall.UnreadOpenings);
    }

    [Fact]
    public void Long_lists_are_cut_and_say_so_while_sums_stay_whole()
    {
        var report = Of(Rows(string.Join(' ', Enumerable.Repeat("-=1", 1500))));
        Assert.Equal((1000, 1500, "-1500.00"), (report.Refunds.Count, report.Found.Refunds, report.Overall.Total));
        Assert.StartsWith("There are 1500 refunds, and at most 1000 are listed.", Assert.Single(report.Warnings));
    }

    [Fact]
    public async Task A_damaged_job_is_named_and_in_no_sum_and_its_gap_says_so()
    {
        using var scratch = new Scratch();
        using var archive = ArchiveFolder.Open(scratch["data"]);
        for (var number = 1; number <= 3; number++)
            await archive.Add($"'Receipt {number}' 0A 'TOTAL {number}0.00' 0A 1D 56 00");
        await archive.Edit(2, "text", _ => "Receipt 2\nTOTAL 2.00\n");
        var report = ReportBuilder.Of(archive, new(), TimeZoneInfo.Utc);
        Assert.Equal("40.00", report.Overall.Total);
        Assert.StartsWith("Job 2 was edited", Assert.Single(report.Damaged).Message);
        Assert.Contains(report.Warnings, warning => warning.StartsWith("Left out as damaged: 1 job.", StringComparison.Ordinal));
        Assert.Equal("2", Gaps(report));
        Assert.Equal(1, report.Missing[0].Absent);
    }

    [Fact]
    public void Csv_has_bare_numbers_and_no_formula()
    {
        var file = new MemoryStream();
        ReportCsv.Write(Of(Rows("-7=2.50").Select(row => row with { Printer = "=1+1" })), TimeZoneInfo.Utc, file);
        var csv = System.Text.Encoding.UTF8.GetString(file.ToArray());
        Assert.Contains("\r\nday and printer,2026-03-02,\"\",\"'=1+1\",1,-2.50,0,0,", csv);
        Assert.DoesNotContain("\"=", csv);
    }
}
