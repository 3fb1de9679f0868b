using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.RegularExpressions;
using static VirtualPrinter.Tests.EposTill;

namespace VirtualPrinter.Tests;

/// <summary>Who can reach the ePOS-Print port, how, and within what limits.</summary>
public sealed class EposListenerTests
{
    private const string Shop = "https://shop.example.com";

    private static Task<HttpResponseMessage> Ask(EposTill till, HttpMethod method, string origin)
    {
        var request = new HttpRequestMessage(method, EposTill.Path) { Content = new StringContent(Envelope(Receipt("Tea"))) };
        request.Headers.Add("Origin", origin);
        request.Headers.Add("Access-Control-Request-Private-Network", "true");
        return till.Http.SendAsync(request);
    }

    private static bool IsRefused(Rig rig, string why) =>
        rig.Printer.Traffic.Entries().Exists(entry => entry.Kind == TrafficKind.Refused && entry.Meaning.Contains(why));

    [Fact]
    public async Task It_is_off_by_default_and_has_no_viewer_routes()
    {
        Assert.Null(new PrinterConfig().EposEndPoint());
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Contains("can reach the printer", await till.Http.GetStringAsync(""));
        foreach (var path in (string[])["api/jobs", "healthz", "app.js", "cgi-bin/eposDisp/service.cgi"])
            Assert.Equal(HttpStatusCode.NotFound, (await till.Http.GetAsync(path)).StatusCode);
    }

    [Fact]
    public async Task The_banner_the_doctor_and_the_API_say_that_any_page_can_print()
    {
        const string AnyPage = "Any web page";
        await using var rig = await Rig.Start(EposTill.Printer);
        var config = new ServiceConfig
        {
            Printers = [new() { Epos = $"{AddressOf(rig)}" }],
            Web = new() { Listen = "off" },
        };
        Assert.Contains(AnyPage, Banner.OfService(rig.Service, config, ""));
        Assert.Contains(AnyPage, (await rig.Get("api/printers")).ToJsonString());
        var findings = string.Join('\n', new Doctor(null, null).Examine(config));
        Assert.Contains(AnyPage, findings);
        Assert.Contains($"{AddressOf(rig)} is already in use", findings);
    }

    [Fact]
    public async Task Only_listed_origins_print()
    {
        await using var rig = await Rig.Start(EposTill.Printer with { EposOrigins = ["HTTPS://Shop.example.com:443/"] });
        using var till = new EposTill(rig);
        foreach (var origin in (string[])["null", "http://shop.example.com", Shop + ":8443", Shop + ".example.org"])
        {
            var refused = await Ask(till, HttpMethod.Post, origin);
            Assert.Equal(HttpStatusCode.Forbidden, refused.StatusCode);
            Assert.False(refused.Headers.Contains("Access-Control-Allow-Origin"));
            Assert.True(IsRefused(rig, origin));
        }

        var preflight = await Ask(till, HttpMethod.Options, Shop);
        Assert.Equal(["true"], preflight.Headers.GetValues("Access-Control-Allow-Private-Network"));
        Assert.Empty(rig.Jobs());
        Assert.Equal([Shop], (await Ask(till, HttpMethod.Post, Shop)).Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Single(rig.Jobs());
    }

    [Fact]
    public void Settings_that_cannot_work_are_refused()
    {
        static string Fault(PrinterConfig config) => Assert.Throws<InputException>(config.Check).Message;
        foreach (var origin in (string[])["*", "null", "shop.example.com", "localhost:8069", Shop + "/pos"])
            Assert.Contains("not an origin", Fault(new() { EposOrigins = [origin] }));
        Assert.Contains("eposCertificate", Fault(new() { EposKey = "key.pem" }));
        Assert.Contains("raster images", Fault(EposTill.Printer with { Profile = "tm-u220", Forward = "tcp://127.0.0.1:1" }));
    }

    [Fact]
    public async Task It_obeys_the_allow_list()
    {
        await using var rig = await Rig.Start(EposTill.Printer with { Allow = ["127.0.1"] });
        using var till = new EposTill(rig);
        await Assert.ThrowsAsync<HttpRequestException>(() => till.Send(Receipt("Tea")));
        Assert.True(IsRefused(rig, "allow list"));
        Assert.Empty(rig.Jobs());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_over_the_limit_gets_the_printers_code(bool isChunked)
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        till.Http.DefaultRequestHeaders.TransferEncodingChunked = isChunked;
        Assert.StartsWith("false RequestEntityTooLarge", await till.Send(Receipt(new('a', 4 << 20))));
        Assert.StartsWith("true", await till.Send(new string(' ', 3 << 20) + Receipt("Tea")));
        Assert.Equal(["Tea"], rig.Texts());
    }

    [Fact]
    public async Task A_body_that_is_broken_off_prints_nothing()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var client = new TcpClient();
        await client.ConnectAsync(AddressOf(rig));
        var request = $"POST /{EposTill.Path} HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 9999\r\n\r\n";
        await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(request));
        await client.GetStream().ReadExactlyAsync(new byte["HTTP/1.1 100".Length]);
        await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(Envelope(Receipt("Tea"))));
        client.Close();
        await Eventually(() => IsRefused(rig, "did not arrive whole"));
        Assert.Empty(rig.Jobs());
    }

    [Fact]
    public async Task Connections_over_the_limit_are_refused()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        var clients = Enumerable.Range(0, EposLimits.Connections + 1).Select(_ => new TcpClient()).ToList();
        await Task.WhenAll(clients.Select(client => client.ConnectAsync(AddressOf(rig))));
        await Eventually(() => IsRefused(rig, "connections are open already"));
        clients.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task A_disposed_port_lets_go_of_its_address()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using (var till = new EposTill(rig))
            await till.Send("");
        var port = rig.Service.Printers[0].Ports.OfType<EposPort>().Single();
        Assert.NotNull(Addresses.WhyUnusable(port.EndPoint, "--epos"));
        port.Dispose();
        await Eventually(() => Addresses.WhyUnusable(port.EndPoint, "--epos") is null);
    }

    [FactWith(Tools.Linux)]
    public async Task A_job_confirmed_over_HTTPS_survives_a_kill()
    {
        using var scratch = new Scratch();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=printer", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        scratch.Write("cert.pem", certificate.ExportCertificatePem());
        scratch.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        var config = scratch.Write(
            "config.json",
            """
            { "data": "data", "ocr": false, "web": { "listen": "off" },
              "printers": [{ "tcp": "off", "eposCertificate": "cert.pem", "eposKey": "key.pem" }] }
            """
        );
        var program = System.IO.Path.Combine(AppContext.BaseDirectory, "vprinter.dll");
        using var process = Tools.Start("dotnet", [program, "serve", "--config", config, "--epos", "127.0.0.1:0"]);
        try
        {
            var port = Match.Empty;
            while (!port.Success)
                port = Regex.Match(await process.StandardOutput.ReadLineAsync() ?? throw new EndOfStreamException(), @"^  epos (\S+)");
            var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            trust.CustomTrustStore.Add(certificate);
            var handler = new SocketsHttpHandler { UseProxy = false, SslOptions = new() { CertificateChainPolicy = trust } };
            using var till = new EposTill($"https://{port.Groups[1].Value}/", handler);
            Assert.StartsWith("true", await till.Send(Receipt("Marzipan")));
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
        }

        Assert.Contains("\"transport\":\"epos\"", await CliTests.Ok("jobs", "marzipan", "--json", "--data", scratch["data"]));
    }
}
