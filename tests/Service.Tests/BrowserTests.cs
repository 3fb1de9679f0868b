using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

/// <summary>The viewer in real Chromium. Any error on its console, or parameter that the service does not know, fails the test.</summary>
public sealed partial class BrowserTests : IAsyncLifetime
{
    private const string Chromium = "chromium";
    private readonly List<string> errors = [];
    private IPlaywright? playwright;
    private IBrowser? browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
        Assert.Empty(errors);
    }

    private async Task<IPage> Open(Rig rig, string path = "", int width = 1400, string? expectedError = null)
    {
        SetDefaultExpectTimeout(30_000);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Tools.Find(Chromium),
                Args =
                [
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--disable-quic",
                    "--no-first-run",
                ],
            }
        );
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                BaseURL = rig.Service.Web.Url,
            }
        );
        page.Console += (_, message) =>
            errors.AddRange(
                message.Type == "error" && (expectedError is null || !message.Text.Contains(expectedError)) ? [message.Text] : []
            );
        page.Response += (_, response) => errors.AddRange(response.Headers.ContainsKey("x-warnings") ? [$"Warned of {response.Url}"] : []);
        page.PageError += (_, error) => errors.Add(error);
        page.Request += (_, request) =>
            errors.AddRange(new Uri(request.Url) is { IsLoopback: false, Scheme: not "data" } ? [request.Url] : []);
        await page.GotoAsync("/" + path);
        return page;
    }

    private static ILocator Button(IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private static ILocator Link(IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    /// <summary>Runs the page's test with the service, and closes the page first so that it does not see the service go.</summary>
    private async Task With(Rig rig, string path, Func<IPage, Task> test, int width = 1400, string? expectedError = null)
    {
        await using (rig)
        {
            var page = await Open(rig, path, width, expectedError);
            await test(page);
            await page.CloseAsync();
        }
    }

    [FactWith(Chromium)]
    public async Task The_journal_shows_an_outage_apart_from_its_entries()
    {
        var rig = await Rig.Start();
        await rig.Set("paper=out");
        await With(rig, "journal", async page =>
        {
            await Expect(page.Locator(".outage")).ToContainTextAsync("Printer default was out of paper");
            await Expect(page.Locator(".entry").Last).ToContainTextAsync("The service started");
            await page.GetByLabel("To", new() { Exact = true }).FillAsync("2020-01-05");
            await Button(page, "Show").ClickAsync();
            await Expect(page.Locator(".journal")).ToContainTextAsync("No outage is on record");
            await Expect(page.Locator(".journal")).ToContainTextAsync("knows nothing of earlier outages");
        });
    }

    [FactWith(Chromium)]
    public async Task A_newcomer_prints_a_sample_sees_jobs_arrive_searches_and_exports()
    {
        var rig = await Rig.Start();
        await With(rig, "", async page =>
        {
            await Expect(page.GetByText($"{rig.Tcp}")).ToBeVisibleAsync();
            await Button(page, "Print a sample").ClickAsync();
            await Expect(page.GetByAltText("The paper of job 1")).ToHaveJSPropertyAsync("naturalWidth", 576);
            await Link(page, "Receipts").ClickAsync();
            await rig.Print("'<script>alert(1)</script> <img src=x>' 0A 1B 70 00 19 19 07 1D 56 00");
            await Expect(page.Locator(".rows li").First).ToContainTextAsync("<script>alert(1)</script> <img src=x>");
            await Expect(page.Locator(".mark")).ToHaveTextAsync("drawer · beep · cut");

            await page.Keyboard.PressAsync("/");
            await page.Keyboard.TypeAsync("croissant");
            await Expect(page).ToHaveURLAsync(rig.Service.Web.Url + "?q=croissant");
            await page.ReloadAsync();
            await Expect(page.Locator(".rows li")).ToHaveCountAsync(1);
            await Expect(page.Locator(".hit")).ToHaveCountAsync(1);
            await Button(page, "Export").ClickAsync();
            var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("CSV", new() { Exact = true }).ClickAsync());
            Assert.Matches("(?s)^id,site[^<]*croissant[^<]*$", await File.ReadAllTextAsync(await download.PathAsync()));
            await page.Keyboard.PressAsync("Escape");

            await Button(page, "Reprint").ClickAsync();
            await Expect(page.Locator(".rows li")).ToHaveCountAsync(2);
            await Button(page, "Hash chain").ClickAsync();
            await Button(page, "Verify now").ClickAsync();
            await Expect(page.Locator(".verdict")).ToContainTextAsync("Intact 3 jobs checked");
        });
    }

    [FactWith(Chromium)]
    public async Task The_code_page_hint_leads_to_a_reread_that_can_be_undone()
    {
        var rig = await Rig.Start();

        // "Спасибо за покупку" and "итого к оплате" in code page 866.
        const string Russian = "91 AF A0 E1 A8 A1 AE 20 A7 A0 20 AF AE AA E3 AF AA E3 0A A8 E2 AE A3 AE 20 AA 20 AE AF AB A0 E2 A5 0A";
        await rig.Print(Russian);
        await rig.Print(Russian);
        await With(rig, "jobs/1", async page =>
        {
            await Button(page, "Reread as cp866…").ClickAsync();
            await page.GetByLabel("Jobs", new() { Exact = true }).SelectOptionAsync("dates");
            await page.GetByLabel("To", new() { Exact = true }).Last.FillAsync("2200-01-01");
            await Button(page, "Reread 2 jobs").ClickAsync();
            await Expect(page.Locator(".reading")).ToContainTextAsync("Reread as cp866");
            await page.GetByRole(AriaRole.Searchbox).FillAsync("итого");
            await Expect(page.Locator(".hit")).ToHaveCountAsync(1);

            await Button(page, "Show as captured").ClickAsync();
            await Expect(page.Locator("aside pre")).ToContainTextAsync("æ»áß¿í«");
            await Button(page, "Show today's reading").ClickAsync();
            await Button(page, "Undo…").ClickAsync();
            await Button(page, "Undo for 1 job").ClickAsync();
            await Expect(page.Locator(".rows li")).ToHaveCountAsync(1);
            await Expect(Button(page, "Reread as cp866…")).ToBeVisibleAsync();
        });
    }

    [FactWith(Chromium)]
    public async Task The_list_scrolls_on_and_follows_the_keyboard()
    {
        var rig = await Rig.Start();
        await rig.Archive.Fill(120);
        await With(rig, "", async page =>
        {
            await Expect(page.GetByRole(AriaRole.Heading, new() { Name = "Job 120" })).ToBeVisibleAsync();
            await page.Keyboard.PressAsync("ArrowDown");
            await page.Keyboard.PressAsync("j");
            await Expect(page).ToHaveURLAsync(rig.Service.Web.Url + "jobs/118");
            foreach (var count in (int[])[100, 120])
            {
                await page.Locator(".rows li").Last.ScrollIntoViewIfNeededAsync();
                await Expect(page.Locator(".rows li")).ToHaveCountAsync(count);
            }
        });
    }

    [FactWith(Chromium)]
    public async Task The_inspector_links_bytes_commands_and_dots()
    {
        var rig = await Rig.Start();
        await rig.Print("1B 40 'Top' 0A 1B 45 01 84 A0 0A 1B 34");
        await rig.Print("1B 40 'Top' 0A");
        await With(rig, "jobs/1/inspect", async page =>
        {
            var chosen = page.GetByRole(AriaRole.Option, new() { Selected = true }).And(page.Locator(".row"));
            await page.GetByAltText("The paper")
                .ClickAsync(
                    new()
                    {
                        Position = new() { X = 5, Y = 25 },
                    }
                );
            await Expect(chosen).ToContainTextAsync("äá");
            await Expect(page.Locator(".pairs .chosen")).ToHaveTextAsync(["84", "A0"]);
            await Expect(page.Locator(".selection")).ToContainTextAsync("bold");
            await page.GetByLabel("Code page").SelectOptionAsync("cp866");
            await Expect(page.Locator(".commands")).ToContainTextAsync("Да");

            await page.Locator(".pairs [data-at='3']").ClickAsync();
            await Expect(chosen).ToContainTextAsync("Top");
            await Expect(page.Locator(".picked")).ToHaveAttributeAsync("style", "left: 0%; top: 0%; width: 6.25%; height: 40%;");
            await Button(page, "Byte 12").ClickAsync();
            await Expect(chosen).ToContainTextAsync("Unknown command ESC 4");

            await Button(page, "Compare").ClickAsync();
            await page.GetByLabel("With job").FillAsync("2");
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator(".removed")).ToHaveCountAsync(4);

            await Link(page, "Inspector").ClickAsync();
            await page.GetByRole(AriaRole.Textbox).Last.FillAsync("0x1B, 0x40, 0x48, 0x69, 0x0A");
            await Expect(page.Locator(".commands")).ToContainTextAsync("“Hi”");
            Assert.Equal(2, rig.Archive.Head.Sequence);
        });
    }

    [FactWith(Chromium)]
    public async Task A_5_MB_file_keeps_only_a_screenful_on_the_page() => await With(await Rig.Start(), "inspect", async page =>
        {
            await Labelled(page, "File")
                .SetInputFilesAsync(
                    new FilePayload
                    {
                        Name = "big.bin",
                        MimeType = "application/octet-stream",
                        Buffer = [.. Enumerable.Repeat(Bytes("1D 76 30 00 48 00 18 00 A5*1728"), 2900).SelectMany(strip => strip)],
                    }
                );
            await page.GetByLabel("Commands").PressAsync("End");
            await Expect(page.Locator(".selection h2")).ToHaveTextAsync("GS v 0 at byte 5032664, 1,736 bytes");
            Assert.InRange(await page.Locator("main *").CountAsync(), 100, 4000);
        });

    [FactWith(Chromium)]
    public async Task The_panel_sets_faults_and_traffic_shows_the_replies_at_phone_width()
    {
        var rig = await Rig.Start();
        await rig.Print("1C 71 01 01 00 01 00 FF*8");
        await With(
            rig,
            "printers",
            async page =>
            {
                await Expect(page.GetByAltText("Logo 1")).ToHaveJSPropertyAsync("naturalWidth", 8);
                await page.GetByLabel("Out", new() { Exact = true }).CheckAsync();
                await Expect(page.GetByLabel("paper light: on")).ToBeVisibleAsync();
                await Link(page, "Traffic").ClickAsync();
                Assert.Equal("7E", await rig.Print("10 04 04"));
                await Expect(page.GetByRole(AriaRole.Table)).ToContainTextAsync("DLE EOT 4: offline, paper out");
                foreach (var path in (string[])["/", "/jobs/1", "/jobs/1/inspect", "/traffic", "/printers"])
                {
                    await page.GotoAsync(path);
                    await Expect(page.GetByText("Live")).ToBeVisibleAsync();
                    Assert.Equal(
                        375,
                        await page.EvaluateAsync<int>(
                            "Math.max(document.documentElement.scrollWidth, document.querySelector('main').scrollWidth)"
                        )
                    );
                    Assert.Equal(
                        0,
                        await page.EvaluateAsync<int>(
                            "[...document.querySelectorAll('input:not([type=hidden], [aria-hidden]), select, textarea')]"
                                + ".filter((control) => !control.labels.length && !control.ariaLabel).length"
                        )
                    );
                }
            },
            width: 375
        );
    }

    [FactWith(Chromium)]
    public async Task A_switch_stays_as_set_while_the_change_is_under_way_and_goes_back_if_it_fails()
    {
        var rig = await Rig.Start();
        await With(
            rig,
            "printers",
            async page =>
            {
                var change = new TaskCompletionSource<IRoute>(TaskCreationOptions.RunContinuationsAsynchronously);
                await page.RouteAsync("**/state", change.SetResult);
                await Expect(page.GetByText("Live")).ToBeVisibleAsync();
                var paperOut = page.GetByLabel("Out", new() { Exact = true });
                await paperOut.ClickAsync();
                await rig.Print("'A' 0A");
                await Expect(page.GetByText("1 job,")).ToBeVisibleAsync();
                Assert.True(await paperOut.IsCheckedAsync());

                await (await change.Task).AbortAsync();
                await Expect(page.GetByLabel("OK", new() { Exact = true })).ToBeCheckedAsync();
            },
            expectedError: "Failed to load resource"
        );
    }

    [FactWith(Chromium)]
    public async Task An_auditor_logs_in_and_has_no_controls() =>
        await With(
            await Rig.Start(config: AccessTests.WithUsers),
            "printers",
            async page =>
            {
                await page.GetByLabel("Name").FillAsync("audit");
                await page.GetByLabel("Password").FillAsync("wrong");
                await Button(page, "Log in").ClickAsync();
                await Expect(page.GetByText("The name or the password is wrong.")).ToBeVisibleAsync();
                await page.GetByLabel("Password").FillAsync("audit-secret");
                await Button(page, "Log in").ClickAsync();
                await Expect(Button(page, "FEED")).ToBeDisabledAsync();
                await Button(page, "Log out audit").ClickAsync();
                await Expect(page.GetByLabel("Password")).ToBeVisibleAsync();
            },
            expectedError: "401"
        );

    [FactWith(Chromium)]
    public async Task The_page_says_when_the_service_is_gone_and_catches_up_when_it_is_back()
    {
        var first = await Rig.Start();
        await first.Archive.Fill(1);
        var page = await Open(first, expectedError: "Failed to load resource");
        await Expect(page.GetByText("Live")).ToBeVisibleAsync();
        var address = first.Service.Web.EndPoint!;
        await first.DisposeAsync();
        await Expect(page.GetByText("Reconnecting…")).ToBeVisibleAsync();

        using (var archive = first.Disk.Open())
            await archive.Fill(1);
        await using var second = await Rig.Start(config: new() { Web = new() { Listen = $"{address}" } }, disk: first.Disk);
        await Expect(page.Locator(".rows li")).ToHaveCountAsync(2);
        await page.CloseAsync();
    }
}
