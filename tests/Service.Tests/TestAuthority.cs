using System.Formats.Asn1;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace VirtualPrinter.Tests;

/// <summary>An RFC 3161 authority on loopback, with a root of its own.</summary>
internal sealed class TestAuthority : IAsyncDisposable
{
    private const string Sha256 = "2.16.840.1.101.3.4.2.1";
    private const string TimeStamping = "1.3.6.1.5.5.7.3.8";
    private const string TokenInfo = "1.2.840.113549.1.9.16.1.4";
    private const string SigningCertificateV2 = "1.2.840.113549.1.9.16.2.47";

    private WebApplication? server;
    private int requests;

    public TestAuthority()
    {
        using var rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var root = new CertificateRequest("CN=Test Root", rootKey, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        Root = root.CreateSelfSigned(Jobs.Noon.AddYears(-20), Jobs.Noon.AddYears(60));

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var signer = new CertificateRequest("CN=Test Authority", key, HashAlgorithmName.SHA256);
        signer.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(TimeStamping)], critical: true));
        using var issued = signer.Create(Root, Jobs.Noon.AddYears(-10), Jobs.Noon.AddYears(50), [1]);
        Signer = issued.CopyWithPrivateKey(key);
        Answer = (query, _) => Task.FromResult(Grant(query, DateTime.UtcNow));
    }

    public X509Certificate2 Root { get; }

    public X509Certificate2 Signer { get; }

    public Func<Rfc3161TimestampRequest, HttpContext, Task<byte[]>> Answer { get; set; }

    public int Requests => Volatile.Read(ref requests);

    public static byte[] Granted(byte[] token)
    {
        var response = new AsnWriter(AsnEncodingRules.DER);
        using (response.PushSequence())
        {
            using (response.PushSequence())
                response.WriteInteger(0);
            response.WriteEncodedValue(token);
        }

        return response.Encode();
    }

    public byte[] Grant(Rfc3161TimestampRequest query, DateTime time) => Granted(Sign(query.GetMessageHash(), time, query.GetNonce()));

    public byte[] Sign(ReadOnlyMemory<byte> hash, DateTime time, ReadOnlyMemory<byte>? nonce = null)
    {
        var info = new Rfc3161TimestampTokenInfo(new("1.2.3.4"), new(Sha256), hash, new byte[] { 1 }, time, nonce: nonce);
        var certificateId = new AsnWriter(AsnEncodingRules.DER);
        using (certificateId.PushSequence())
        using (certificateId.PushSequence())
        using (certificateId.PushSequence())
            certificateId.WriteOctetString(SHA256.HashData(Signer.RawData));
        var signer = new CmsSigner(Signer) { IncludeOption = X509IncludeOption.EndCertOnly };
        signer.SignedAttributes.Add(new AsnEncodedData(SigningCertificateV2, certificateId.Encode()));
        var token = new SignedCms(new ContentInfo(new Oid(TokenInfo), info.Encode()));
        token.ComputeSignature(signer);
        return token.Encode();
    }

    public async Task<Uri> Listen()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        server = builder.Build();
        server.Run(Serve);
        await server.StartAsync();
        return new(server.Urls.Single());
    }

    public async ValueTask DisposeAsync()
    {
        if (server is not null)
            await server.DisposeAsync();
        Root.Dispose();
        Signer.Dispose();
    }

    private async Task Serve(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        Assert.Equal("application/timestamp-query", context.Request.ContentType);
        Assert.True(Rfc3161TimestampRequest.TryDecode(body.ToArray(), out var query, out _));
        Interlocked.Increment(ref requests);
        await context.Response.Body.WriteAsync(await Answer(query, context));
    }
}
