using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

public class ApiTests
{
    internal static readonly ServiceConfig WithUsers = new()
    {
        Ocr = false,
        Web = new()
        {
            Users =
            [
                new("audit", "auditor", Passwords.Hash("audit-secret", rounds: 10)),
                new("boss", "operator", Passwords.Hash("boss-secret", rounds: 10)),
            ],
        },
    };

    private static async Task<int> Status(Rig rig, string request, params (string Name, string Value)[] headers)
    {
        using var message = new HttpRequestMessage(new(request.Split(' ')[0]), request.Split(' ')[1]);
        foreach (var (name, value) in headers)
            message.Headers.TryAddWithoutValidation(name, value);
        return (int)(await rig.Http.SendAsync(message, HttpCompletionOption.ResponseHeadersRead)).StatusCode;
    }

    private static (string, string) Basic(string credentials) =>
        ("Authorization", "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)));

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
            Assert.Equal(200, await Status(rig, $"GET api/{path}?{filter}"));
        foreach (var path in new[] { "jobs", "jobs/next", "jobs/latest", "jobs/latest/png", "jobs/1/compare/latest" })
            Assert.Equal(400, await Status(rig, $"GET api/{path}?{filter}"));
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
        Assert.Equal(400, await Status(rig, "GET api/jobs/1/png?profile=profile.json"));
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
    public async Task Events_announce_traffic_jobs_and_state()
    {
        await using var rig = await Rig.Start();
        using var events = new StreamReader(await rig.Http.GetStreamAsync("api/events"));
        await rig.Print("'A' 0A");
        await rig.Set("cover=open");
        var seen = new List<string>();
        while (seen.LastOrDefault() != "event: state")
            seen.Add((await events.ReadLineAsync())!);
        Assert.Equal(
            ["event: traffic", "event: job", "event: state"],
            seen.Where(line => line.StartsWith("event", StringComparison.Ordinal)).Distinct()
        );
    }

    [Fact]
    public async Task Traffic_folds_repeated_polls_and_shows_empty_connections_and_unanswered_queries()
    {
        await using var rig = await Rig.Start(new() { Profile = "tp820" });
        for (var poll = 0; poll < 50; poll++)
            await rig.Print("10 04 01");
        await rig.Print("");
        await rig.Print("1D 49 01");
        Assert.Equal(
            [
                "50 Connected",
                "50 DLE EOT: Send at once: printer status",
                "50 DLE EOT 1: online",
                "50 Closed by the till",
                "1 Connected",
                "1 Closed by the till, with nothing sent",
                "1 Connected",
                "1 GS I: Send the model ID",
                "1 tp820 does not answer GS I; generic-80 would.",
                "1 Closed by the till",
            ],
            (await rig.Get("api/traffic"))["traffic"]!.AsArray().Select(entry => $"{entry!["count"]} {entry["meaning"]}")
        );
    }

    [Fact]
    public async Task Traffic_joins_polls_that_a_slow_line_delivers_in_pieces()
    {
        await using var rig = await Rig.Start(clock: new FakeTimeProvider());
        var session = rig.Printer.Connect("serial", "COM1", System.IO.Pipelines.PipeWriter.Create(Stream.Null))!;
        foreach (var piece in "10|04|01|1D|72 01|10 04|01|1D 72|01|1D 76|30 00 01 00|01 00 FF".Split('|'))
            session.Receive(Bytes(piece));
        Assert.Equal(
            ["1 ", "2 10 04 01", "2 16", "2 1D 72 01", "2 00", "1 1D 76 30 00 01 00 01 00 FF"],
            (await rig.Get("api/traffic"))["traffic"]!.AsArray().Select(entry => $"{entry!["count"]} {entry["hex"]}")
        );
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
            Assert.Equal(403, await Status(rig, "GET api/jobs/1/" + path));
    }

    [Fact]
    public async Task A_picture_without_OCR_says_why_it_has_no_text()
    {
        await using var rig = await Rig.Start();
        await rig.Print("1D 76 30 00 01 00 01 00 FF");
        Assert.EndsWith("OCR is switched off.", (string?)(await rig.Get("api/jobs/1"))["textNote"]);
    }

    [Fact]
    public async Task Other_sites_pages_are_refused()
    {
        await using var rig = await Rig.Start();
        Assert.Equal(403, await Status(rig, "GET api/jobs", ("Host", "shop.example")));
        Assert.Equal(403, await Status(rig, "POST api/printers/default/sample", ("Origin", "http://shop.example")));
        Assert.Equal(403, await Status(rig, "POST api/printers/default/sample", ("Origin", "null")));
        Assert.Equal(403, await Status(rig, "GET api/jobs", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "image")));
        Assert.Equal(200, await Status(rig, "GET api/jobs", ("Host", "localhost:8100"), ("Origin", "http://localhost:8100")));
        Assert.Contains(
            "default-src 'none'; script-src 'self'",
            (await rig.Http.GetAsync("")).Headers.GetValues("Content-Security-Policy").Single()
        );
        Assert.Equal(401, (int)(await rig.Http.GetAsync(rig.Service.Web.Contact.Url + "api/jobs")).StatusCode);
    }

    [Fact]
    public async Task An_auditor_reads_and_an_operator_also_acts()
    {
        await using var rig = await Rig.Start(config: WithUsers);
        string[] open = ["/healthz", "/openapi/v1.json", "/api/login", "/api/logout"];
        string[] storeNothing = ["/api/inspect", "/api/inspect/streams", "/api/jobs/{id}/compare"];
        var paths = (await rig.Get("openapi/v1.json"))["paths"]!.AsObject();
        var guarded = paths
            .Where(path => !open.Contains(path.Key))
            .SelectMany(path => path.Value!.AsObject().Select(method => (Method: method.Key.ToUpperInvariant(), Path: path.Key)))
            .ToList();
        Assert.Contains(("POST", "/api/prune"), guarded);
        foreach (var route in guarded)
        {
            var request = $"{route.Method} {route.Path.Replace("{name}", "default")}?timeout=0";
            Assert.Equal((request, 401), (request, await Status(rig, request)));
            var changesThings =
                route.Path is "/api/backup" or "/api/settings" or "/api/doctor"
                || (route.Method != "GET" && !storeNothing.Contains(route.Path));
            Assert.Equal((request, changesThings), (request, await Status(rig, request, Basic("audit:audit-secret")) == 403));
        }

        Assert.Equal(200, await Status(rig, "POST api/printers/default/sample", Basic("boss:boss-secret")));
        Assert.Equal(403, await Status(rig, "POST api/prune", Basic("boss:boss-secret")));
        Assert.Equal(200, await Status(rig, "GET healthz"));
        Assert.Equal(200, await Status(rig, "GET web/app.js", Basic("boss:wrong")));
    }

    [Fact]
    public async Task Wrong_passwords_are_throttled_and_sessions_expire()
    {
        var clock = new FakeTimeProvider();
        await using var rig = await Rig.Start(config: WithUsers, clock: clock);
        for (var guess = 0; guess < Access.FreeFailures; guess++)
            Assert.Equal(401, await Status(rig, "GET api/jobs", Basic($"boss:{guess}")));
        Assert.Equal(429, await Status(rig, "GET api/jobs", Basic("boss:boss-secret")));
        clock.Advance(Access.Lockout * 1.1);
        await rig.Post("api/login", """{ "name": "boss", "password": "boss-secret" }"""u8.ToArray());
        Assert.Equal(200, await Status(rig, "GET api/jobs"));
        clock.Advance(Access.SessionLife);
        Assert.Equal(401, await Status(rig, "GET api/jobs"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task HTTPS_is_a_matter_of_configuration(bool pem)
    {
        using var scratch = new Scratch();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        await using var rig = await Rig.Start(
            config: new()
            {
                Web = pem
                    ? new()
                    {
                        Certificate = scratch.Write("c.pem", certificate.ExportCertificatePem()),
                        Key = scratch.Write("k.pem", key.ExportPkcs8PrivateKeyPem()),
                    }
                    : new()
                    {
                        Certificate = scratch.Write("c.pfx", certificate.Export(X509ContentType.Pfx, "pw")),
                        CertificatePassword = "file:" + scratch.Write("pw", "pw\n"),
                    },
            }
        );
        using var client = new HttpClient(
            new HttpClientHandler
            {
                UseProxy = false,
                ServerCertificateCustomValidationCallback = (_, given, _, _) => given!.Thumbprint == certificate.Thumbprint,
            }
        );
        Assert.StartsWith("https:", rig.Service.Web.Url);
        Assert.Contains("ok", await client.GetStringAsync(rig.Service.Web.Url + "healthz"));
    }

    [Fact]
    public async Task Retention_prunes_by_itself()
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
            await archive.Fill(100);
        await using var rig = await Rig.Start(
            config: new() { RetentionDays = 2 },
            clock: new FakeTimeProvider(Jobs.Noon.AddDays(5)),
            disk: disk
        );
        Assert.Equal("prune", (await rig.Job(101)).Facts.Kind);
        await Eventually(() => rig.Archive.First == 60);
    }
}
