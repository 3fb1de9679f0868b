using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

public sealed partial class BrowserTests
{
    [FactWith(Chromium)]
    public async Task A_search_shows_its_count_its_totals_and_the_receipts_that_it_left_out()
    {
        var rig = await FigureSearchTests.Shop();
        await With(rig, "?q=total>50", async page =>
        {
            var counted = page.Locator(".match-count");
            await Expect(page.Locator(".rows .amount")).ToHaveTextAsync(["-94.90", "94.90"]);
            await Expect(counted.Locator("p")).ToHaveTextAsync(["2 jobs", "1 receipt left out because the total is unknown. Show"]);
            await page.GetByText("Filters", new() { Exact = true }).ClickAsync();
            await Link(page, "Show").ClickAsync();
            await Expect(page.Locator(".rows li")).ToHaveTextAsync([new Regex("Thank you")]);
            await Link(page, "Show the matches").ClickAsync();
            await Expect(page.Locator(".rows li")).ToHaveCountAsync(2);

            await page.GetByLabel("Printer", new() { Exact = true }).SelectOptionAsync("default");
            await Button(page, "Pick the from date").ClickAsync();
            await page.Locator(".date [type=date]").First.FillAsync("2020-01-05");
            await Expect(page).ToHaveURLAsync(new Regex(@"/\?q=total%3E50&from=2020-01-05&printer=default$"));

            await page.GotoAsync("/?ids=1,3");
            await Expect(counted).ToContainTextAsync("2 jobs of those chosen");
            await Link(page, "Search all jobs").ClickAsync();
            await Expect(counted).ToHaveTextAsync("5 jobs");
            await rig.Print(string.Concat(Enumerable.Repeat("'Tea' 0A 1D 56 00 ", 55)));
            await Expect(counted).ToHaveTextAsync("60 jobs");
        });
    }
}
