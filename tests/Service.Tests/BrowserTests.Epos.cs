using Microsoft.Playwright;

namespace VirtualPrinter.Tests;

public sealed partial class BrowserTests
{
    /// <summary>As Odoo prints: no headers, and so no preflight.</summary>
    private const string BareFetch = """
        ([url, body]) => fetch(url, { method: "POST", body }).then((reply) => reply.text(), () => "blocked")
        """;

    /// <summary>As Epson's SDK prints, and reads the reply.</summary>
    private const string SdkRequest = """
        ([url, body]) => new Promise((resolve) => {
          const request = new XMLHttpRequest();
          request.open("POST", url);
          request.setRequestHeader("Content-Type", "text/xml; charset=utf-8");
          request.setRequestHeader("If-Modified-Since", "Thu, 01 Jan 1970 00:00:00 GMT");
          request.setRequestHeader("SOAPAction", '""');
          request.onerror = () => resolve("blocked");
          request.onload = () => {
            if (request.status !== 200) return resolve(`${request.status}`);
            const first = (name) => request.responseXML.getElementsByTagName(name)[0];
            resolve(`${first("response").getAttribute("success")} ${first("printjobid").textContent}`);
          };
          request.send(body);
        })
        """;

    [FactWith(Chromium)]
    public async Task A_page_of_another_origin_prints_by_ePOS_unless_the_list_lacks_it()
    {
        // The till's page is the one that another printer's port serves, with its content security policy off.
        await using var shop = await Rig.Start(EposTill.Printer);
        var origin = $"http://{EposTill.AddressOf(shop)}";
        await using var open = await Rig.Start(EposTill.Printer);
        await using var listed = await Rig.Start(EposTill.Printer with { EposOrigins = [origin] });
        await using var closed = await Rig.Start(EposTill.Printer with { EposOrigins = ["https://shop.example.com"] });
        var viewer = await Open(shop);
        await viewer.CloseAsync();
        var page = await browser!.NewPageAsync(new() { BypassCSP = true });
        await page.GotoAsync(origin);

        foreach (var rig in (Rig[])[open, listed])
        {
            Assert.Equal("true 0F000016", EposTill.Summary(await PostFrom(page, BareFetch, rig, "Odoo")));
            Assert.Equal("true J1", await PostFrom(page, SdkRequest, rig, "Epson"));
            Assert.Equal("404", await PostFrom(page, SdkRequest, rig, "Display", "cgi-bin/eposDisp/service.cgi"));
            Assert.Equal(["Odoo", "Epson"], rig.Texts());
        }

        Assert.Equal("blocked", await PostFrom(page, BareFetch, closed, "Odoo"));
        Assert.Equal("blocked", await PostFrom(page, SdkRequest, closed, "Epson"));
        Assert.Empty(closed.Jobs());
        Assert.Equal(2, closed.Printer.Counts.Refused);
        await page.CloseAsync();
    }

    private static Task<string> PostFrom(IPage page, string script, Rig rig, string text, string path = EposTill.Path)
    {
        var url = $"http://{EposTill.AddressOf(rig)}/{path}?devid=local_printer&timeout=60000";
        return page.EvaluateAsync<string>(script, new[] { url, EposTill.Envelope(EposTill.Receipt(text), "J1") });
    }
}
