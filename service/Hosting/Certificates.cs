using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace VirtualPrinter.Service;

/// <summary>Loads a listener's certificate, followed by its chain. Null means plain HTTP.</summary>
internal static class Certificates
{
    public static X509Certificate2Collection? Load(WebConfig web) =>
        Load(web.Certificate, web.Key, web.CertificatePassword, "web.certificate", "web.key");

    public static X509Certificate2Collection? Load(PrinterConfig printer) =>
        Load(printer.EposCertificate, printer.EposKey, printer.EposCertificatePassword, "eposCertificate", "eposKey");

    private static X509Certificate2Collection? Load(string? file, string? key, string? secret, string fileSetting, string keySetting)
    {
        if (file is null)
            return null;
        try
        {
            var password = ServiceConfig.Secret(secret, $"{fileSetting}Password");
            var certificates = key is null ? FromPkcs12(file, password) : FromPem(file, key, password);
            return certificates is [{ HasPrivateKey: true }, ..] ? certificates : throw new CryptographicException("it has no private key");
        }
        catch (Exception e) when (e is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{fileSetting}: {file} cannot be loaded ({e.Message.TrimEnd('.')}). Give a .pfx file, or a PEM file and {keySetting}.",
                e
            );
        }
    }

    private static X509Certificate2Collection FromPkcs12(string file, string? password) =>
        [
            .. X509CertificateLoader
                .LoadPkcs12CollectionFromFile(file, password)
                .OrderByDescending(certificate => certificate.HasPrivateKey)
                .ToArray(),
        ];

    /// <summary>Windows serves TLS only with a key that came from a PKCS #12 store.</summary>
    private static X509Certificate2Collection FromPem(string file, string key, string? password)
    {
        using var pem = password is null
            ? X509Certificate2.CreateFromPemFile(file, key)
            : X509Certificate2.CreateFromEncryptedPemFile(file, password, key);
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(file);
        return [X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), .. all.Skip(1)];
    }
}
