using System.Net;
using System.Text;
using System.Xml.Linq;

namespace VirtualPrinter.Tests;

/// <summary>A till that posts ePOS-Print XML.</summary>
internal sealed class EposTill(string root, SocketsHttpHandler? handler = null) : IDisposable
{
    public const string Path = "cgi-bin/epos/service.cgi";
    public const string Namespace = "http://www.epson-pos.com/schemas/2011/03/epos-print";

    public static readonly PrinterConfig Printer = new() { Epos = "127.0.0.1:0", DrawerSeconds = 0 };

    public EposTill(Rig rig)
        : this($"http://{AddressOf(rig)}/") { }

    public HttpClient Http { get; } = new(handler ?? new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(root) };

    public static IPEndPoint AddressOf(Rig rig) => rig.Service.Printers[0].Ports.OfType<EposPort>().Single().EndPoint;

    public static string Envelope(string elements, string? jobId = null, bool force = false)
    {
        var header = $"""<s:Header><parameter xmlns="{Namespace}"><printjobid>{jobId}</printjobid></parameter></s:Header>""";
        return $"""<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">{(jobId is null ? "" : header)}<s:Body>"""
            + $"""<epos-print xmlns="{Namespace}"{(force ? " force=\"true\"" : "")}>{elements}</epos-print></s:Body></s:Envelope>""";
    }

    public static string Receipt(string text) => $"<text>{text}&#10;</text><cut/>";

    /// <summary>Success, the code if there is one, and the status in hex.</summary>
    public static string Summary(string reply)
    {
        var response = XDocument.Parse(reply).Descendants(XName.Get("response", Namespace)).Single();
        var status = (int)response.Attribute("status")!;
        string[] parts = [(string)response.Attribute("success")!, (string)response.Attribute("code")!, $"{status:X8}"];
        return string.Join(' ', parts.Where(part => part != ""));
    }

    public async Task<string> Send(string elements, string? jobId = null, bool force = false) =>
        Summary(await Post(Envelope(elements, jobId, force)));

    public async Task<string> Post(string body, string query = "devid=local_printer&timeout=60000")
    {
        using var response = await Http.PostAsync($"{Path}?{query}", new StringContent(body, Encoding.UTF8, "text/xml"));
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        Assert.Equal("text/xml", response.Content.Headers.ContentType?.MediaType);
        return await response.Content.ReadAsStringAsync();
    }

    public void Dispose() => Http.Dispose();
}
