using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

/// <summary>Who may use the viewer and the API, and from where.</summary>
public class AccessTests
{
    internal static readonly ServiceConfig WithUsers = new()
    {
        Ocr = false,
        Web = new()
        {
            Users =
            [
                new("audit", "auditor", Passwords.Hash("audit-secret", rounds: 10)),
                new("boss", "operator", Passwords.Hash("boss-secret", rounds: 10)),
            ],
        },
    };

    private static (string, string) Basic(string credentials) =>
        ("Authorization", "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)));

    [Fact]
    public async Task Other_sites_pages_are_refused()
    {
        await using var rig = await Rig.Start();
        Assert.Equal(403, await rig.Status("GET api/jobs", ("Host", "shop.example")));
        Assert.Equal(403, await rig.Status("POST api/printers/default/sample", ("Origin", "http://shop.example")));
        Assert.Equal(403, await rig.Status("POST api/printers/default/sample", ("Origin", "null")));
        Assert.Equal(403, await rig.Status("GET api/jobs", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "image")));
        Assert.Equal(200, await rig.Status("GET api/jobs", ("Host", "localhost:8100"), ("Origin", "http://localhost:8100")));
        Assert.Contains(
            "default-src 'none'; script-src 'self'",
            (await rig.Http.GetAsync("")).Headers.GetValues("Content-Security-Policy").Single()
        );
        Assert.Equal(401, (int)(await rig.Http.GetAsync(rig.Service.Web.Contact.Url + "api/jobs")).StatusCode);
    }

    [Fact]
    public async Task An_auditor_reads_and_an_operator_also_acts()
    {
        await using var rig = await Rig.Start(config: WithUsers);
        string[] open = ["/healthz", "/openapi/v1.json", "/api/login", "/api/logout"];
        string[] storeNothing = ["/api/inspect", "/api/inspect/streams", "/api/jobs/{id}/compare"];
        var paths = (await rig.Get("openapi/v1.json"))["paths"]!.AsObject();
        var guarded = paths
            .Where(path => !open.Contains(path.Key))
            .SelectMany(path => path.Value!.AsObject().Select(method => (Method: method.Key.ToUpperInvariant(), Path: path.Key)))
            .ToList();
        Assert.Contains(("POST", "/api/prune"), guarded);
        foreach (var route in guarded)
        {
            var request = $"{route.Method} {route.Path.Replace("{name}", "default")}?timeout=0";
            Assert.Equal((request, 401), (request, await rig.Status(request)));
            var changesThings =
                route.Path is "/api/backup" or "/api/settings" or "/api/doctor"
                || (route.Method != "GET" && !storeNothing.Contains(route.Path));
            Assert.Equal((request, changesThings), (request, await rig.Status(request, Basic("audit:audit-secret")) == 403));
        }

        Assert.Equal(200, await rig.Status("POST api/printers/default/sample", Basic("boss:boss-secret")));
        Assert.Equal(403, await rig.Status("POST api/prune", Basic("boss:boss-secret")));
        Assert.Equal(200, await rig.Status("GET healthz"));
        Assert.Equal(200, await rig.Status("GET web/app.js", Basic("boss:wrong")));
    }

    [Fact]
    public async Task Wrong_passwords_are_throttled_and_sessions_expire()
    {
        var clock = new FakeTimeProvider();
        await using var rig = await Rig.Start(config: WithUsers, clock: clock);
        for (var guess = 0; guess < Access.FreeFailures; guess++)
            Assert.Equal(401, await rig.Status("GET api/jobs", Basic($"boss:{guess}")));
        Assert.Equal(429, await rig.Status("GET api/jobs", Basic("boss:boss-secret")));
        clock.Advance(Access.Lockout * 1.1);
        await rig.Post("api/login", """{ "name": "boss", "password": "boss-secret" }"""u8.ToArray());
        Assert.Equal(200, await rig.Status("GET api/jobs"));
        clock.Advance(Access.SessionLife);
        Assert.Equal(401, await rig.Status("GET api/jobs"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task HTTPS_is_a_matter_of_configuration(bool pem)
    {
        using var scratch = new Scratch();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        await using var rig = await Rig.Start(
            config: new()
            {
                Web = pem
                    ? new()
                    {
                        Certificate = scratch.Write("c.pem", certificate.ExportCertificatePem()),
                        Key = scratch.Write("k.pem", key.ExportPkcs8PrivateKeyPem()),
                    }
                    : new()
                    {
                        Certificate = scratch.Write("c.pfx", certificate.Export(X509ContentType.Pfx, "pw")),
                        CertificatePassword = "file:" + scratch.Write("pw", "pw\n"),
                    },
            }
        );
        using var client = new HttpClient(
            new HttpClientHandler
            {
                UseProxy = false,
                ServerCertificateCustomValidationCallback = (_, given, _, _) => given!.Thumbprint == certificate.Thumbprint,
            }
        );
        Assert.StartsWith("https:", rig.Service.Web.Url);
        Assert.Contains("ok", await client.GetStringAsync(rig.Service.Web.Url + "healthz"));
    }
}
