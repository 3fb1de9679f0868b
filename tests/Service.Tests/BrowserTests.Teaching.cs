using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

/// <summary>A job's figures, and teaching a layout.</summary>
public sealed partial class BrowserTests
{
    [FactWith(Chromium)]
    public async Task An_operator_teaches_the_total_on_the_paper_and_the_number_by_keyboard_and_forgets_one()
    {
        var rig = await Rig.Start();
        await rig.Print("'Zed 0041' 0A 'Tea          2.00' 0A 'The damage   7.00' 0A");
        await rig.Print("'Zed 0042' 0A 'Cake         4.00' 0A 'The damage  12.50' 0A");
        await With(rig, "jobs/2", async page =>
        {
            var figures = page.GetByRole(AriaRole.Region, new() { Name = "Figures" });
            await Expect(figures.Locator("dd")).ToHaveTextAsync(["unknown", "unknown", "unknown", "unknown"]);
            await Expect(page.GetByText("Chain hash")).ToBeHiddenAsync();

            await Button(page, "Teach the total…").ClickAsync();
            await page.Locator(".offered").Last.ClickAsync();
            await Expect(figures).ToContainTextAsync("Of the latest 2 receipts, 2 would change.");
            await Expect(figures.Locator("tbody tr").Last).ToContainTextAsync("7.00");
            await Button(page, "Save for this printer").ClickAsync();
            await Expect(figures.Locator("dd")).ToHaveTextAsync(["sale", "12.50 taught", "unknown", "unknown"]);
            await Button(page, "12.50").ClickAsync();
            await Expect(page.Locator(".pointed")).ToBeVisibleAsync();
            await Expect(page.Locator("aside mark")).ToHaveTextAsync("12.50");

            await Button(page, "Teach the number…").PressAsync("Enter");
            await page.Keyboard.PressAsync("ArrowDown");
            await Expect(Button(page, "Save for this printer")).ToBeEnabledAsync();
            await Button(page, "Save for this printer").PressAsync("Enter");
            await Expect(figures).ToContainTextAsync("0042 taught");

            await Button(page, "Forget the total's rule").ClickAsync();
            await Expect(page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("2 of them to unknown");
            await Button(page, "Forget").ClickAsync();
            await Expect(figures.Locator("dd")).ToHaveTextAsync(["unknown", "unknown", "0042 taught", "unknown"]);
        });
    }
}
