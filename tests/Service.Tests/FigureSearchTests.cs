using System.Net;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>Searching printed receipts by their figures, through the API.</summary>
public sealed class FigureSearchTests
{
    private static readonly string[] Receipts =
    [
        "'CAFE' 0A 'Receipt No: 001035' 0A '2026-11-05 18:50' 0A 'Cake   94.90' 0A 'TOTAL   94.90' 0A 'No refund without receipt' 0A",
        "'CAFE' 0A '*** REFUND ***' 0A 'Receipt No: 001036' 0A '2026-11-06 09:10' 0A 'Cake   -94.90' 0A 'TOTAL   -94.90' 0A",
        "'CAFE' 0A 'Receipt No: 001037' 0A 'Tea   12.50' 0A 'TOTAL   12.50' 0A 'Card 4111111111111111' 0A",
        "'CAFE' 0A 'Thank you' 0A",
        "1B 70 00 19 19",
    ];

    internal static async Task<Rig> Shop()
    {
        var rig = await Rig.Start();
        foreach (var receipt in Receipts)
            await rig.Print(receipt);
        await rig.Job(Receipts.Length);
        return rig;
    }

    private static string Ids(JsonNode page) => string.Join(' ', page["jobs"]!.AsArray().Select(job => (string?)job!["id"]));

    [Fact]
    public async Task The_list_and_the_count_agree_with_and_without_masking()
    {
        await using var rig = await Shop();
        (string Query, string Ids)[] searches =
        [
            ("q=type:refund total>50", "2"),
            ("q=total>50", "2 1"),
            ("q=total>50&unread=true", "4"),
            ("q=cake total>50&unread=true", ""),
            ("q=tea OR type:refund", "3 2"),
            ("q=total:10..100 -tea -type:refund", "1"),
            ("q=number:1035", "1"),
            ("q=date:2026-11-06", "2"),
            ("q=total:unknown", "4"),
            ("ids=1,5,03,99", "5 3 1"),
            ("ids=1,5,3&cursor=4", "3 1"),
            ("ids=1,2&q=type:sale", "1"),
            ("kind=event", "5"),
        ];
        foreach (var (query, ids) in searches)
        {
            foreach (var mask in new[] { "false", "true" })
            {
                var page = await rig.Get($"api/jobs?{query}&mask={mask}");
                Assert.Equal((query, ids), (query, Ids(page)));
                Assert.Equal((query, page["jobs"]!.AsArray().Count), (query, await Count(rig, $"{query}&mask={mask}")));
            }
        }
    }

    [Fact]
    public async Task A_job_has_its_figures_in_lists_and_exports()
    {
        await using var rig = await Shop();
        var listed = (await rig.Get("api/jobs?ids=2"))["jobs"]![0]!["figures"]!;
        Assert.StartsWith("""{"type":"refund","total":"-94.90","number":"001036","date":"2026-11-06",""", listed.ToJsonString());
        var exported = JsonNode.Parse((await rig.Http.GetStringAsync("api/export?format=jsonl&ids=2")).Trim())!;
        Assert.Equal(listed.ToJsonString(), exported["figures"]!.ToJsonString());
        var unknown = (await rig.Get("api/jobs/5"))["figures"]!;
        Assert.StartsWith("""{"type":null,"total":null,"number":null,"date":null,""", unknown.ToJsonString());
    }

    [Fact]
    public async Task A_masked_number_is_in_no_figure_and_changes_no_answer()
    {
        await using var rig = await Rig.Start();
        await rig.Print("'Receipt No: 4111111111111111' 0A 'TOTAL   5.00' 0A");
        await rig.Print("'Receipt No: 4012888888881881' 0A 'TOTAL   5.00' 0A");
        Assert.DoesNotContain("411111111", await rig.Http.GetStringAsync("api/jobs?mask=true"));
        Assert.Equal("", Ids(await rig.Get("api/jobs?mask=true&q=number>4000000000000000")));
        Assert.Equal("2 1", Ids(await rig.Get("api/jobs?mask=true&q=-number:4111111111111111")));
        Assert.Equal(0, await Count(rig, "mask=true&q=number:4111111111111111"));
    }

    [Fact]
    public async Task A_filter_that_is_not_understood_is_refused()
    {
        await using var rig = await Rig.Start();
        (string Query, string Reason)[] refusals =
        [
            ("q=REFUND >50", "write total"),
            ("ids=1,two", "two"),
            ($"ids={string.Join(',', Enumerable.Range(1, JobIds.Most + 1))}", "at most 500"),
            ("q=tea&unread=true", "total:unknown"),
        ];
        foreach (var (query, reason) in refusals)
        {
            using var response = await rig.Http.GetAsync($"api/jobs?{query}");
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains(reason, await response.Content.ReadAsStringAsync());
        }
    }

    private static async Task<int> Count(Rig rig, string query)
    {
        var sum = 0;
        string? next = null;
        do
        {
            // Of two cursors, the first counts.
            var part = await rig.Get($"api/jobs/count?{(next is null ? "" : $"cursor={next}&")}{query}");
            sum += (int)part["count"]!;
            next = (string?)part["next"];
        } while (next is not null);
        return sum;
    }
}
