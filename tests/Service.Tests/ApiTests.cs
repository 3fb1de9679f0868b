using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

public class ApiTests
{
    [Fact]
    public async Task Jobs_are_listed_newest_first_a_page_at_a_time()
    {
        await using var rig = await Rig.Start();
        await rig.Archive.Fill(250);
        var page = await rig.Get("api/jobs?q=&printer=&site=&kind=&from=&to=&limit=200&cursor=");
        var rest = await rig.Get($"api/jobs?limit=200&cursor={page["next"]}");
        Assert.Equal(
            Enumerable.Range(1, 250).Reverse().Select(n => $"{n}"),
            page["jobs"]!.AsArray().Concat(rest["jobs"]!.AsArray()).Select(job => (string?)job!["id"])
        );
        Assert.Null(rest["next"]);
        Assert.Equal(24, (await rig.Get("api/jobs?from=2026-03-12&to=12.3.2026&tz=UTC"))["jobs"]!.AsArray().Count);
        Assert.Empty((await rig.Get("api/jobs?site=elsewhere"))["jobs"]!.AsArray());
    }

    [Theory]
    [InlineData("api/jobs/latest", 404, "no job yet")]
    [InlineData("api/jobs/x/png", 404, "no job x")]
    [InlineData("api/jobs?limit=0", 400, "limit")]
    [InlineData("api/jobs?kind=sale", 400, "kind")]
    [InlineData("api/jobs?from=03/04/2026", 400, "ambiguous")]
    [InlineData("api/jobs?from=today&tz=Mars", 400, "time zone")]
    [InlineData("api/jobs?cursor=x", 400, "cursor")]
    [InlineData("api/jobs/next?timeout=0", 404, "within 0 seconds")]
    [InlineData("api/printers/other", 404, "no printer")]
    [InlineData("api/export?format=doc", 400, "format")]
    [InlineData("api/verify?head=7", 400, "not a head")]
    [InlineData("api/backup", 403, "command line")]
    [InlineData("api/nothing", 404, "no such route")]
    public async Task Errors_are_problem_details(string path, int status, string detail)
    {
        await using var rig = await Rig.Start();
        var response = await rig.Http.GetAsync(path);
        Assert.Equal((status, "application/problem+json"), ((int)response.StatusCode, response.Content.Headers.ContentType!.MediaType));
        Assert.Contains(detail, (string?)(await response.Content.ReadFromJsonAsync<JsonNode>())!["detail"]);
    }

    [Theory]
    [InlineData("pulse=maybe")]
    [InlineData("Card=2")]
    [InlineData("unforwarded=x")]
    [InlineData("kind=sale")]
    [InlineData("from=never")]
    public async Task A_bad_filter_is_refused_only_where_it_would_choose_a_job(string filter)
    {
        await using var rig = await Rig.Start();
        await rig.Print("'A' 0A");
        foreach (var path in new[] { "jobs/1", "jobs/1/png", "jobs/1/paper", "jobs/1/compare/1" })
            Assert.Equal(200, await rig.Status($"GET api/{path}?{filter}"));
        foreach (var path in new[] { "jobs", "jobs/next", "jobs/latest", "jobs/latest/png", "jobs/1/compare/latest" })
            Assert.Equal(400, await rig.Status($"GET api/{path}?{filter}"));
    }

    [Theory]
    [InlineData("""{ "paper": "gone" }""", "ok, near-end, out")]
    [InlineData("""{ "papre": "out" }""", "papre")]
    [InlineData("""{ "paper": "out", "cover": 1 }""", "cover")]
    [InlineData("paper=out", "not valid JSON")]
    public async Task A_bad_state_is_refused_whole(string body, string detail)
    {
        await using var rig = await Rig.Start();
        Assert.Contains(
            detail,
            await (await rig.Http.PatchAsync("api/printers/default/state", new StringContent(body))).Content.ReadAsStringAsync()
        );
        Assert.False(rig.Printer.State.Offline);
    }

    [Fact]
    public async Task A_job_can_be_read_again_as_another_printer_without_changing()
    {
        await using var rig = await Rig.Start();
        await rig.Print("84 A0 0A");
        Assert.Equal("Да\n", await rig.Http.GetStringAsync("api/jobs/1/text?codePage=cp866"));
        Assert.Equal(384, (int)(await rig.Get("api/jobs/1/commands?profile=yr0176"))["paper"]!["width"]!);
        Assert.Equal(400, await rig.Status("GET api/jobs/1/png?profile=profile.json"));
        Assert.Equal("äá\n", await rig.Http.GetStringAsync("api/jobs/1/text"));
    }

    [Fact]
    public async Task Uploads_are_inspected_without_being_stored_and_within_a_limit()
    {
        await using var rig = await Rig.Start();
        Assert.Equal("Hi\n", (string?)(await rig.Post("api/inspect", "1B 40 48 69 0A"u8.ToArray()))["text"]);
        Assert.Empty(rig.Jobs());
        using var host = await Till.Connect(rig.Service.Web.EndPoint!);
        Assert.Equal(
            Hex("HTTP/1.1 413"u8.ToArray()),
            await host.Ask("'POST /api/inspect HTTP/1.1' 0D0A 'Host: localhost' 0D0A 'Content-Length: 20000000' 0D0A0D0A", 12)
        );
    }

    [Fact]
    public async Task Two_jobs_compare_by_command_and_by_dots()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1B 40 'A' 0A 1D 76 30 00 01 00 01 00 FF 0A");
        await rig.Print("1B 40 1B 45 00 'A' 0A 1D 76 30 00 01 00 01 00 F8 0A");
        var comparison = await rig.Get("api/jobs/1/compare/2");
        Assert.Equal(
            ["same ESC @", "added ESC E", "same text", "removed GS v 0", "added GS v 0", "same LF"],
            comparison["commands"]!.AsArray().Select(row => $"{row!["change"]} {row["name"]}")
        );
        Assert.Equal(3, (int)comparison["differentDots"]!);
    }

    [Fact]
    public async Task A_caller_can_wait_for_the_next_matching_job()
    {
        await using var rig = await Rig.Start();
        await rig.Print("'Order 7' 0A");
        var waiting = rig.Get("api/jobs/next?q=order&after=1");
        await rig.Print("'Other' 0A");
        await rig.Print("'Order 8' 0A");
        Assert.Equal("Order 8\n", (string?)(await waiting)["text"]);
    }

    [Fact]
    public async Task Metrics_and_the_description_cover_the_service()
    {
        await using var rig = await Rig.Start();
        await rig.Print("'A' 0A 1D 56 00");
        Assert.Contains(
            "# TYPE vprinter_jobs_total counter\nvprinter_jobs_total{printer=\"default\"} 1\n",
            await rig.Http.GetStringAsync("metrics")
        );
        var description = await rig.Get("openapi/v1.json");
        var manual = await File.ReadAllTextAsync(Path.Combine(Tools.Repository, "docs", "cli-and-api.md"));
        Assert.All(description["paths"]!.AsObject(), path => Assert.Contains(path.Key.Split('/')[^1], manual));
        Assert.All(System.Text.RegularExpressions.Regex.Matches(description.ToJsonString(), "\"\\$ref\":\"#/([^\"]+)"), reference =>
            Assert.NotNull(reference.Groups[1].Value.Split('/').Aggregate((JsonNode?)description, (node, key) => node?[key]))
        );
    }

    [Fact]
    public async Task The_description_gives_parameters_their_types()
    {
        await using var rig = await Rig.Start();
        var paths = (await rig.Get("openapi/v1.json"))["paths"]!;
        JsonNode Parameter(string path, string name) =>
            paths[path]!["get"]!["parameters"]!.AsArray().Single(parameter => (string?)parameter!["name"] == name)!;
        Assert.Equal("integer", (string?)Parameter("/api/jobs", "limit")["schema"]!["type"]);
        Assert.Equal("boolean", (string?)Parameter("/api/jobs", "pulse")["schema"]!["type"]);
        Assert.Equal("The printer's name", (string?)Parameter("/api/jobs", "printer")["description"]);
        Assert.Equal(300, (int)Parameter("/api/jobs/next", "timeout")["schema"]!["maximum"]!);
        Assert.Equal(JobKinds.All, Parameter("/api/jobs", "kind")["schema"]!["enum"]!.AsArray().GetValues<string>());
        Assert.Equal(["pdf", "csv", "jsonl", "zip"], Parameter("/api/export", "format")["schema"]!["enum"]!.AsArray().GetValues<string>());
    }

    [Theory]
    [InlineData("pulse=1", "2")]
    [InlineData("pulse=0", "1")]
    [InlineData("PULSE=tRuE", "2")]
    [InlineData("pulse=false&pulse=true", "1")]
    [InlineData("pulse=&pulse=true&limit=", "2 1")]
    [InlineData("limit=1&limit=x", "2")]
    public async Task Flags_may_be_digits_and_the_first_value_counts(string query, string ids)
    {
        await using var rig = await Rig.Start();
        await rig.Print("'A' 0A");
        await rig.Print("'B' 0A 1B 70 00 10 10");
        Assert.Equal(ids, string.Join(' ', (await rig.Get("api/jobs?" + query))["jobs"]!.AsArray().Select(job => job!["id"])));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("application/x-www-form-urlencoded")]
    [InlineData("nonsense")]
    public async Task A_body_is_read_whatever_type_it_claims(string? mediaType)
    {
        await using var rig = await Rig.Start();
        using var body = new ByteArrayContent("""{ "paper": "out" }"""u8.ToArray());
        if (mediaType is not null)
            body.Headers.TryAddWithoutValidation("Content-Type", mediaType);
        (await rig.Http.PatchAsync("api/printers/default/state", body)).EnsureSuccessStatusCode();
        Assert.True(rig.Printer.State.Offline);
    }

    [Fact]
    public async Task Short_work_runs_off_the_pool_while_much_long_work_blocks()
    {
        var release = new TaskCompletionSource();
        var blocked = Enumerable.Range(0, 20).Select(_ => OwnThread.Run(() => release.Task.Wait())).ToList();
        Assert.False(await OwnThread.Run(() => Thread.CurrentThread.IsThreadPoolThread));
        Assert.Same(TaskScheduler.Default, await OwnThread.Run(() => TaskScheduler.Current));
        release.SetResult();
        await Task.WhenAll(blocked);
    }

    [Fact]
    public async Task With_masking_no_route_gives_a_card_number_away()
    {
        await using var rig = await Rig.Start(config: new() { Ocr = false, MaskCards = true });
        await rig.Print("'VISA 4111111111111111' 0A");
        foreach (var path in (string[])["jobs", "jobs/1", "jobs/1/text", "jobs/1/paper", "traffic", "export?format=csv"])
            Assert.DoesNotMatch("411111|34 31 31", await rig.Http.GetStringAsync("api/" + path));
        foreach (var path in (string[])["raw", "raw?mask=false", "commands", "png?profile=yr0176", "text?codePage=gbk", "compare/1"])
            Assert.Equal(403, await rig.Status("GET api/jobs/1/" + path));
    }

    [Fact]
    public async Task A_picture_without_OCR_says_why_it_has_no_text()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1D 76 30 00 01 00 01 00 FF");
        Assert.EndsWith("OCR is switched off.", (string?)(await rig.Get("api/jobs/1"))["textNote"]);
    }
}
