using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace VirtualPrinter.Service;

/// <summary>The certificates that timestamps are trusted by, in place of the machine's.</summary>
internal static class TimestampRoots
{
    /// <returns>Null if no file is named.</returns>
    public static X509Certificate2Collection? Load(string? path)
    {
        const string Setting = "--timestamp-ca (timestampCa)";
        if (path is null)
            return null;
        if (!File.Exists(path))
            throw new InputException($"{Setting}: the file {path} does not exist.");
        try
        {
            X509Certificate2Collection roots = [];
            roots.ImportFromPemFile(path);
            if (roots.Count == 0)
                roots.Add(X509CertificateLoader.LoadCertificateFromFile(path));
            return roots;
        }
        catch (CryptographicException e)
        {
            throw new InputException($"{Setting}: {path} holds no certificate in PEM or DER form.", e);
        }
    }
}
