using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

public sealed partial class BrowserTests
{
    [FactWith(Chromium, "pdfimages", "pdftotext", "pdftoppm")]
    public async Task The_browser_prints_the_open_receipt_alone_at_true_size()
    {
        const double MillimetresPerInch = 25.4;
        var rig = await Rig.Start();
        await rig.Print(string.Concat(Enumerable.Range(1, 100).Select(line => $"'H {line}' 0A ")) + "1D 56 00");
        using var scratch = new Scratch();
        await With(rig, "jobs/1", async page =>
        {
            await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
            await page.EvaluateAsync("window.print = () => document.title = 'asked'; 0");
            await Button(page, "Print").ClickAsync();
            await Expect(page).ToHaveTitleAsync("asked");
            await page.PdfAsync(new() { Path = scratch["receipt.pdf"], Format = "A4" });
            await Link(page, "Reports").ClickAsync();
            await Expect(page.Locator(".report .tiles")).ToBeVisibleAsync();
            await page.PdfAsync(new() { Path = scratch["report.pdf"], Format = "A4" });
        });

        // Its columns: page 0, width 3, height 4, dots an inch across 12.
        var strips = Tools.Run("pdfimages", "-list", scratch["receipt.pdf"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(row => row is [_, _, "image", ..])
            .ToList();
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.All(strips, strip => Assert.InRange(Number(strip[3]) / Number(strip[12]) * MillimetresPerInch, 71.5, 72.5));
        Assert.Equal(["1", "2"], strips.Select(strip => strip[0]).Distinct());
        Tools.Run("pdftoppm", "-r", "203", "-mono", scratch["receipt.pdf"], scratch["page"]);
        List<int> lines = [.. LineHeights(scratch["page-1.pbm"]), .. LineHeights(scratch["page-2.pbm"])];
        Assert.Equal(100, lines.Count);
        Tools.Run("pdfimages", scratch["receipt.pdf"], scratch["strip"]);
        const int ThreeRowsBytes = 3 * 576 * 3;
        var lastRows = strips.Select((_, index) => File.ReadAllBytes(scratch[$"strip-{index:000}.ppm"])[^ThreeRowsBytes..]);
        Assert.All(lastRows, rows => Assert.Equal(byte.MaxValue, rows.Min()));
        Assert.Equal("", Tools.Run("pdftotext", scratch["receipt.pdf"], "-").Trim());
        Assert.Contains("Reports", Tools.Run("pdftotext", scratch["report.pdf"], "-"));
    }

    /// <summary>The heights of a PBM file's stretches of inked rows.</summary>
    private static IEnumerable<int> LineHeights(string path)
    {
        var parts = File.ReadAllText(path, System.Text.Encoding.Latin1).Split('\n', 3);
        var width = int.Parse(parts[1].Split(' ')[0], CultureInfo.InvariantCulture);
        var rows = parts[2].Chunk((width + 7) / 8).Select(row => row[..^1].Any(dots => dots != 0) ? '#' : ' ');
        return string.Concat(rows).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Length);
    }

    [FactWith(Chromium)]
    public async Task A_copy_and_its_original_lead_to_each_other()
    {
        var rig = await Rig.Start();
        await rig.Print(CopyTests.Sale("Tea"));
        await With(rig, "jobs/1", async page =>
        {
            await Button(page, "as COPY").ClickAsync();
            await Expect(page.Locator(".rows")).ToContainTextAsync("reprinted as 2");
            await Expect(page.Locator(".rows")).ToContainTextAsync("copy of 1");
            await Link(page, "job 2").ClickAsync();
            await Expect(page.Locator(".job aside")).ToContainTextAsync("*** COPY ***");
            await Link(page, "job 1").ClickAsync();
            await Expect(page.Locator(".copies")).ToContainTextAsync("Reprinted as job 2, marked COPY");
        });
    }

    [FactWith(Chromium)]
    public async Task Missed_jobs_print_with_one_click()
    {
        var (rig, real) = await CopyTests.AfterOutage("Old", "Tea", "Cake");
        await using var back = await CopyTests.BringBack(rig, real);
        await With(rig, "printers", async page =>
        {
            await Expect(page.Locator(".missed")).ToContainTextAsync("3 jobs since");
            await page.GetByLabel("Print from").SelectOptionAsync("2");
            await Button(page, "Print 2 missed jobs, leave out 1").DblClickAsync();
            await Expect(page.Locator(".missed")).ToBeHiddenAsync();
            Assert.Equal(["Tea", "Cake"], CopyTests.Items(back));
        });
    }
}
