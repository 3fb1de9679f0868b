using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

public sealed partial class BrowserTests
{
    [FactWith(Chromium)]
    public async Task On_a_phone_the_paper_comes_before_the_buttons_and_the_zoom_is_beside_it()
    {
        var rig = await Rig.Start(new() { Name = "Küche 2" });
        await rig.Print("Soup\nTOTAL 4.50\n");
        await With(rig, "", Test, width: 390);

        static async Task Test(IPage page)
        {
            foreach (var (path, buttons) in new[] { ("/jobs/1/inspect", ".toolbar > button"), ("/jobs/1", ".toolbar .actions") })
            {
                await page.GotoAsync(path);
                await Expect(page.Locator(".sheet img")).ToBeVisibleAsync();
                Assert.True(await IsAbove(page, ".paper .table", ".paper .zoom"), path);
                Assert.True(await IsAbove(page, ".paper", buttons), path);
            }

            Assert.True(await IsAbove(page, ".job h1", ".paper"));
            Assert.True(await IsAbove(page, ".toolbar .actions", ".job aside"));
            await Link(page, "Printers").ClickAsync();
            await page.GetByLabel("Out", new() { Exact = true }).CheckAsync();
            await Expect(page.GetByText("Küche 2 is offline")).ToBeAttachedAsync();
        }
    }

    private static Task<bool> IsAbove(IPage page, string upper, string lower) =>
        page.EvaluateAsync<bool>(
            """
            (selectors) => {
              const [upper, lower] = selectors.map((selector) => document.querySelector(selector).getBoundingClientRect());
              return upper.bottom <= lower.top + 0.5;
            }
            """,
            new[] { upper, lower }
        );
}
