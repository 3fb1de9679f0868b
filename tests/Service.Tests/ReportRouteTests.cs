using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

public sealed class ReportRouteTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    internal static byte[] Slip(string number, string total, string heading = "") =>
        Encoding.ASCII.GetBytes($"CAFE\n{heading}\nReceipt No: {number}\nCoffee  {total}\nTOTAL  {total}\nCASH  {total}\n\u001dV\0");

    /// <summary>Two sales of 22.50 in all and a refund of 4.00, with two numbers missing across an outage.</summary>
    internal static async Task<Rig> Shop()
    {
        var rig = await Rig.Start();
        await Till.Print(rig.Tcp, Slip("001033", "12.50"));
        await rig.Job(1);
        await rig.Set("cover=open");
        await rig.Set("cover=closed");
        await Till.Print(rig.Tcp, Slip("001036", "10.00"));
        await Till.Print(rig.Tcp, Slip("001037", "4.00", "*** REFUND ***"));
        await rig.Job(3);
        return rig;
    }

    [Fact]
    public async Task The_report_has_takings_gaps_and_outages_and_leaves_out_the_viewers_own_prints()
    {
        await using var rig = await Shop();
        await rig.Post("api/printers/default/sample");
        await rig.Post("api/jobs/1/reprint");
        var report = await rig.Get("api/report?from=yesterday");
        var overall = report["overall"]!;
        Assert.Equal("3 18.50 0 2", $"{overall["receipts"]} {overall["total"]} {overall["unread"]} {overall["notSales"]}");
        Assert.Matches(@"^\d{4}-\d\d-\d\d$", (string)report["days"]![0]!["date"]!);
        var gap = Assert.Single(report["missing"]!.AsArray())!;
        Assert.Equal("default 001034 001035 true", $"{gap["printer"]} {gap["first"]} {gap["last"]} {gap["outage"]}");
        Assert.Equal("cover", (string)Assert.Single(report["outages"]!.AsArray())!["cause"]!);
        Assert.Empty(report["repeated"]!.AsArray());
        Assert.Empty(report["noSales"]!.AsArray());
        Assert.Equal("other", (string)(await rig.Get("api/jobs/4"))["figures"]!["type"]!);
        Assert.Equal("copy", (string)(await rig.Get("api/jobs/5"))["figures"]!["type"]!);
        Assert.Equal(2, (await rig.Get("api/jobs?q=type:sale"))["jobs"]!.AsArray().Count);
        Assert.Empty(report["warnings"]!.AsArray());
        Assert.Empty((await rig.Get("api/report?to=2020"))["days"]!.AsArray());
        Assert.Empty((await rig.Get("api/report?printer=other"))["days"]!.AsArray());
    }

    [Theory]
    [InlineData("api/report?from=soon", HttpStatusCode.BadRequest, "not a date")]
    [InlineData("api/report?from=2026&to=2025", HttpStatusCode.BadRequest, "is after")]
    [InlineData("api/report?site=nowhere", HttpStatusCode.NotFound, "no site named")]
    [InlineData("api/report/export", HttpStatusCode.BadRequest, "csv, pdf")]
    public async Task A_bad_request_is_refused_with_its_cause(string path, HttpStatusCode status, string cause)
    {
        await using var rig = await Rig.Start();
        using var answer = await rig.Http.GetAsync(path);
        Assert.Equal(status, answer.StatusCode);
        Assert.Contains(cause, await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_bundle_gives_the_shops_report_and_says_that_it_may_lack_jobs()
    {
        await using var rig = await Shop();
        var bundle = scratch.Write("all.zip", await rig.Http.GetByteArrayAsync("api/export?format=zip"));
        var report = JsonNode.Parse(await CliTests.Ok("report", bundle, "--json"))!;
        Assert.Equal((await rig.Get("api/report"))["days"]!.ToJsonString(), report["days"]!.ToJsonString());
        Assert.Contains("only the jobs that were exported", report["warnings"]!.ToJsonString());
        Assert.Matches(@"(?s)All +3 +18\.50 .*001034 +001035 +2 .*An outage overlaps it", await CliTests.Ok("report", bundle));
    }

    [FactWith("pdftotext")]
    public async Task Files_hold_the_figures_and_are_put_in_the_journal()
    {
        await CliTests.Ok("import", scratch.Write("a.bin", [.. Slip("0007", "12.50"), .. Slip("0009", "1.25")]), "--data", scratch["data"]);
        await CliTests.Ok("report", "--data", scratch["data"], "-o", scratch["r.csv"]);
        await CliTests.Ok("report", "--data", scratch["data"], "-o", scratch["r.pdf"]);
        Assert.Contains("\r\nall,,\"\",\"\",2,13.75,0,", await File.ReadAllTextAsync(scratch["r.csv"]));
        using var reader = System.Diagnostics.Process.Start(Tools.Find("pdftotext")!, ["-layout", scratch["r.pdf"], scratch["r.txt"]]);
        await reader.WaitForExitAsync();
        Assert.Matches(@"(?s)All +2 +13\.75 .*0008 +0008", await File.ReadAllTextAsync(scratch["r.txt"]));
        Assert.Matches("(?s)as PDF.*report.*as CSV.*report", await CliTests.Ok("journal", "--data", scratch["data"]));
        Assert.Contains("must end in .csv or .pdf", (await CliTests.Run([], "report", "-o", scratch["r.txt"])).Error);
    }
}
