using System.Net;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace VirtualPrinter.Tests;

/// <summary>The inspector as a workbench, and both sides of a conversation.</summary>
public sealed partial class BrowserTests
{
    private static ILocator Labelled(IPage page, string label) => page.GetByLabel(label, new() { Exact = true });

    private static async Task<byte[]> Downloaded(IPage page, ILocator control)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    private static Task Choose(IPage page, string name, byte[] content) =>
        Labelled(page, "File").SetInputFilesAsync(new FilePayload { Name = name, MimeType = "application/octet-stream", Buffer = content });

    private static async Task<string> Copied(IPage page, string form)
    {
        await page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await page.EvaluateAsync("document.getElementById('toasts').replaceChildren()");
        await Button(page, form).ClickAsync();
        await Expect(page.Locator(".toast")).ToContainTextAsync($"as {form}.");
        return await page.EvaluateAsync<string>("navigator.clipboard.readText()");
    }

    /// <summary>A section of a pcapng file. Several in a row are a file too.</summary>
    private static byte[] Capture(string printer, params (Direction Direction, string Spelled)[] parts)
    {
        var exchanges = parts.Select((part, i) => new Exchange(TimeSpan.FromMilliseconds(10 * i), part.Direction, Bytes(part.Spelled)));
        var file = new MemoryStream();
        var till = IPEndPoint.Parse("192.0.2.1:50000");
        PcapngWriter.Write(new([.. exchanges], new DateTime(2026, 1, 1)), till, IPEndPoint.Parse(printer), file);
        return file.ToArray();
    }

    [FactWith(Chromium)]
    public async Task A_paste_is_edited_kept_downloaded_and_compared_with_a_job()
    {
        var rig = await Rig.Start();
        await rig.Print("1B 40 'A  B' 0A");
        await With(rig, "inspect", async page =>
        {
            await Labelled(page, "Paste").FillAsync("1B 40 41 0A");
            await Expect(page.GetByAltText("The paper")).ToHaveJSPropertyAsync("naturalHeight", 30);
            await Labelled(page, "Paste").FillAsync("1B 40 41 20 42 0A 0A");
            await Expect(page.GetByAltText("The paper")).ToHaveJSPropertyAsync("naturalHeight", 60);
            await page.ReloadAsync();
            await Expect(Labelled(page, "Paste")).ToHaveValueAsync("1B 40 41 20 42 0A 0A");
            await Expect(page.Locator(".how-read")).ToContainTextAsync("hex");
            Assert.Equal(Bytes("1B 40 'A B' 0A 0A"), await Downloaded(page, Button(page, "Raw")));

            await Button(page, "Compare").ClickAsync();
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator(".removed .spaces")).ToHaveAttributeAsync("title", "2 spaces");
            var two = await page.Locator(".removed .spaces").BoundingBoxAsync();
            var one = await page.Locator(".added .spaces").BoundingBoxAsync();
            Assert.Equal(2, two!.Width / one!.Width, 0.1);
            await Labelled(page, "Paste").FillAsync("1B 40 41 20 20 42 0A");
            await Expect(page.GetByText("Identical")).ToHaveCountAsync(2);

            await Button(page, "Stop comparing").ClickAsync();
            await Labelled(page, "Read as").SelectOptionAsync("binary");
            await Expect(page.Locator(".commands")).ToContainTextAsync("“1B 40 41");
            Assert.Equal(1, rig.Archive.Head.Sequence);
        });
    }

    [FactWith(Chromium)]
    public async Task A_copied_selection_reads_back_to_the_same_bytes()
    {
        var rig = await Rig.Start();
        byte[] all = [.. Bytes("1B 40 'Tea' 0A"), .. Enumerable.Range(0, 256).Select(value => (byte)value)];
        await With(rig, "inspect", async page =>
        {
            async Task ReadsBack(byte[] selected)
            {
                foreach (var form in (string[])["Hex", "C#", "Python", "JavaScript"])
                {
                    var copied = await Copied(page, form);
                    var read = await rig.Post("api/inspect", System.Text.Encoding.UTF8.GetBytes(copied));
                    Assert.Equal((copied, Convert.ToBase64String(selected)), (copied, $"{read["raw"]}"));
                }
            }

            await Choose(page, "all.bin", all);
            await Button(page, "Select all").ClickAsync();
            await ReadsBack(all);
            await page.Locator("#command-1").ClickAsync();
            await ReadsBack(Bytes("'Tea'"));
            await page.Locator("#command-0").ClickAsync();
            await ReadsBack(Bytes("1B 40"));
            await page.Locator(".pairs [data-at='1']").ClickAsync();
            await page.Keyboard.PressAsync("Shift+ArrowRight");
            await page.Keyboard.PressAsync("Shift+ArrowRight");
            await ReadsBack(Bytes("40 'Te'"));
        });
    }

    [FactWith(Chromium)]
    public async Task A_capture_offers_its_streams_and_shows_replies_between_the_commands()
    {
        (Direction, string)[] poll = [(Direction.In, "10 04 01"), (Direction.Out, "16")];
        var soup = Capture("192.0.2.8:9100", (Direction.In, "1B 40 'Soup' 0A"));
        var tea = Capture("192.0.2.9:9100", [(Direction.In, "1B 40"), .. poll, .. poll, .. poll, (Direction.In, "'Tea' 0A")]);
        await With(
            await Rig.Start(),
            "inspect",
            async page =>
            {
                await Choose(page, "two.pcapng", [.. soup, .. tea]);
                await Expect(page.Locator(".error")).ToContainTextAsync("2 conversations");
                await Labelled(page, "Stream").SelectOptionAsync("1");
                await page.ReloadAsync();
                await Expect(page.Locator(".commands .name")).ToHaveTextAsync(["ESC @", "DLE EOT", "16", "text", "LF"]);
                await Expect(page.Locator(".reply")).ToContainTextAsync("real-time status");
                await Expect(page.Locator(".reply .badge")).ToHaveTextAsync("× 3");
                await Expect(page.Locator(".reply .moment")).ToContainTextAsync("ms");
            },
            expectedError: "400"
        );
    }

    [FactWith(Chromium)]
    public async Task A_job_offers_its_pcapng_and_shows_a_folded_reply_once()
    {
        var rig = await Rig.Start();
        (Direction, string)[] poll = [(Direction.In, "10 04 01"), (Direction.Out, "16")];
        (Direction, string)[] polls = [.. Enumerable.Repeat(poll, 9).SelectMany(round => round)];
        await rig.Post("api/import", Capture("192.0.2.9:9100", [.. polls, (Direction.In, "'Tea' 0A")]));
        await With(rig, "jobs/1", async page =>
        {
            Assert.True(PacketCapture.IsOne(await Downloaded(page, Link(page, "pcapng"))));
            await page.GotoAsync("/jobs/1/inspect");
            await Expect(page.Locator(".commands .name")).ToHaveTextAsync(["DLE EOT", "16", "text", "LF"]);
            await Expect(page.Locator(".reply .badge")).ToHaveTextAsync("× 9");
        });
    }

    [FactWith(Chromium)]
    public async Task Traffic_is_filtered_and_leads_to_a_job_with_its_replies()
    {
        var rig = await Rig.Start();
        await rig.Print("'Tea' 0A 10 04 01 'Soup' 0A");
        await With(rig, "traffic", async page =>
        {
            await Labelled(page, "Event").SelectOptionAsync("out");
            await Expect(page.Locator(".traffic tbody tr")).ToHaveCountAsync(1);
            await Labelled(page, "Filter").FillAsync("banana");
            await page.ReloadAsync();
            await Expect(page.Locator(".state")).ToContainTextAsync("None of the last");
            await Labelled(page, "Filter").FillAsync("");
            await Labelled(page, "Event").SelectOptionAsync("in");
            await Link(page, "Job 1").First.ClickAsync();

            await Expect(page.Locator(".reply .name")).ToHaveTextAsync("16");
            Assert.True(PacketCapture.IsOne(await Downloaded(page, Link(page, "pcapng"))));
            await Button(page, "Edit a copy").ClickAsync();
            await Expect(Labelled(page, "Paste")).ToHaveValueAsync("54 65 61 0A 10 04 01 53 6F 75 70 0A");
        });
    }
}
