using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

public sealed partial class BrowserTests
{
    private static ILocator Setting(IPage page, string key) => page.Locator($".setting[data-key={key}]");

    /// <summary>Has the page see an answer of the service after an edit.</summary>
    private static Task<IAsyncDisposable> Alter(IPage page, string url, Action<JsonNode> edit) =>
        page.RouteAsync(url, async route =>
        {
            var answer = JsonNode.Parse(await (await route.FetchAsync()).TextAsync())!;
            edit(answer);
            await route.FulfillAsync(new() { Body = answer.ToJsonString() });
        });

    [FactWith(Chromium)]
    public async Task A_technician_changes_adds_and_removes_printers_and_a_refusal_keeps_what_was_typed()
    {
        var flags = new SettingSources { FlaggedPrinter = "default", FlagsByKey = new Dictionary<string, string> { ["baud"] = "--baud" } };
        var rig = await Rig.Start(config: new() { Ocr = false, Sources = flags });
        await With(rig, "printers", expectedError: "status of 40", test: async page =>
        {
            await Button(page, "Settings").ClickAsync();
            await Expect(page.GetByLabel("Baud rate")).ToBeDisabledAsync();
            await Expect(Setting(page, "baud")).ToContainTextAsync("fixed by --baud");
            await page.GetByLabel("Code page").SelectOptionAsync("cp866");
            await page.GetByLabel("Allowed tills").FillAsync("the bar");
            await Button(page, "Save").ClickAsync();
            await Expect(Setting(page, "allow")).ToContainTextAsync("\"the\" is not a network");
            await rig.Print("'live' 0A 1D 56 00");
            await Expect(page.Locator(".panel")).ToContainTextAsync("1 job");
            await Expect(page.GetByLabel("Allowed tills")).ToHaveValueAsync("the bar");
            await page.GetByLabel("Allowed tills").FillAsync("127.0.0.1");
            await Button(page, "Save").ClickAsync();
            await Expect(page.Locator("dialog")).ToHaveCountAsync(0);

            await Button(page, "Settings").ClickAsync();
            await Expect(page.GetByLabel("Code page", new() { Exact = true })).ToHaveValueAsync("cp866");
            await Button(page, "Put back Code page").ClickAsync();
            await Expect(Setting(page, "codePage").Locator(".badge")).ToHaveTextAsync("default");
            await Button(page, "Close").ClickAsync();

            await Button(page, "Add a printer").ClickAsync();
            await page.GetByLabel("Name", new() { Exact = true }).FillAsync("kitchen");
            await page.GetByLabel("Raw port number").FillAsync($"{rig.Tcp.Port}");
            await Button(page, "Add the printer").ClickAsync();
            await Expect(Setting(page, "tcp")).ToContainTextAsync("already in use");
            await page.GetByLabel("Raw port number").FillAsync("0");
            await Button(page, "Add the printer").ClickAsync();
            await Expect(page.Locator(".panel h1")).ToHaveTextAsync(["default", "kitchen"]);
            await Button(page, "Settings").Last.ClickAsync();
            await Button(page, "Remove…").ClickAsync();
            await Button(page, "Remove the printer").ClickAsync();
            await Expect(page.Locator(".panel")).ToHaveCountAsync(1);

            var picture = await rig.Http.GetByteArrayAsync("api/jobs/1/png");
            await Button(page, "Upload a logo…").ClickAsync();
            var file = new FilePayload { Name = "logo.png", MimeType = "image/png", Buffer = picture };
            await page.GetByLabel("Picture").SetInputFilesAsync(file);
            await Button(page, "Store the logo").ClickAsync();
            await Expect(page.GetByAltText("Logo 1")).ToHaveJSPropertyAsync("naturalWidth", 576);
            await Button(page, "Check for problems").ClickAsync();
            await Expect(page.Locator(".checks")).ToContainTextAsync("this machine only");
        });
    }

    [FactWith(Chromium)]
    public async Task The_page_empties_the_files_code_page_sets_the_status_port_and_shows_what_waits_to_be_handed_on()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("vprinter.json", """{"ocr": false, "printers": [{"tcp": 0, "codePage": 866, "profile": "tsp650"}]}""");
        var rig = await Rig.Start(config: ServiceConfig.Load(file));
        await With(rig, "printers", async page =>
        {
            await Button(page, "Settings").ClickAsync();
            await page.GetByLabel("Code page").SelectOptionAsync("The model's");
            await page.GetByText("Tablets, browsers and spoolers").ClickAsync();
            await page.GetByLabel("Star status port").SelectOptionAsync("Off");
            await Button(page, "Save").ClickAsync();
            await Expect(page.Locator("dialog")).ToHaveCountAsync(0);
            var settings = (await rig.Get("api/settings"))["printers"]![0]!["settings"]!;
            Assert.Null(settings["codePage"]!["value"]);
            Assert.Equal("off", $"{settings["status"]!["value"]}");

            const string Waiting = """[{"kind": "copy", "backlog": 0}, {"kind": "webhook", "backlog": 12}]""";
            await Alter(page, "**/api/info", info => info["handOn"] = JsonNode.Parse(Waiting));
            await page.ReloadAsync();
            await Expect(page.Locator("#bar .badge", new() { HasText = "waiting" })).ToHaveTextAsync(["Webhook: 12 jobs waiting"]);
            await page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.IgnoreErrors });
        });
    }

    [FactWith(Chromium)]
    public async Task The_first_run_gives_another_machine_a_real_address_and_opens_the_first_job_whose_hint_sets_the_printer()
    {
        var rig = await Rig.Start();
        await With(rig, "", width: 390, test: async page =>
        {
            var typed = page.Locator(".answer .typed");
            await page.GetByLabel("This computer").CheckAsync();
            await Expect(typed).ToHaveTextAsync([$"{IPAddress.Loopback}", $"{rig.Tcp.Port}"]);
            await page.GetByLabel("The network").CheckAsync();
            await Expect(Button(page, "Open raw printing to the network")).ToBeVisibleAsync();
            await Expect(typed).ToHaveCountAsync(0);

            // A test listens on loopback alone, so the service's side of opening the port is played here.
            string? asked = null;
            await Alter(page, "**/api/settings", settings => settings["addresses"] = new JsonArray("192.0.2.7"));
            await Alter(page, "**/api/printers", list => list["printers"]![0]!["ports"]![0]!["address"] = $"0.0.0.0:{rig.Tcp.Port}");
            await page.RouteAsync("**/api/printers/default/settings", route =>
            {
                asked = route.Request.PostData;
                return route.FulfillAsync(new() { Body = "{}" });
            });
            await Button(page, "Open raw printing to the network").ClickAsync();
            await Expect(typed).ToHaveTextAsync(["192.0.2.7", $"{rig.Tcp.Port}"]);
            Assert.Equal($$"""{"tcp":"0.0.0.0:{{rig.Tcp.Port}}"}""", asked);
            await page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });

            // "Спасибо за покупку" and "итого к оплате" in code page 866.
            const string Russian = "91 AF A0 E1 A8 A1 AE 20 A7 A0 20 AF AE AA E3 AF AA E3 0A A8 E2 AE A3 AE 20 AA 20 AE AF AB A0 E2 A5 0A";
            await rig.Print(Russian);
            await Expect(page.GetByAltText("The paper of job 1")).ToBeVisibleAsync();
            await Expect(page.Locator(".diagnostic")).Not.ToContainTextAsync("--");
            await Button(page, "Set the printer to cp866").ClickAsync();
            await Button(page, "Reread 1 job").ClickAsync();
            await Expect(page.Locator(".reading")).ToContainTextAsync("Reread as cp866");
            await rig.Print(Russian);
            Assert.StartsWith("Спасибо", (await rig.Job(2)).Text);
        });
    }
}
