using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

public sealed partial class BrowserTests
{
    [FactWith(Chromium)]
    public async Task A_reports_figures_open_their_receipts()
    {
        var rig = await ReportRouteTests.Shop();
        await rig.Print("'Smudged' 0A 1D 56 00");
        await With(rig, "reports", async page =>
        {
            await Expect(page.Locator("#missing")).ToContainTextAsync("An outage overlaps it");
            (string Figure, int Jobs)[] figures = [("18.50", 3), ("22.50", 2), ("-4.00", 1), ("001034 to 001035", 2)];
            foreach (var (figure, jobs) in figures)
            {
                await Link(page, figure).First.ClickAsync();
                await Expect(page.Locator(".rows li")).ToHaveCountAsync(jobs);
                await page.GoBackAsync();
            }
        });
    }
}
