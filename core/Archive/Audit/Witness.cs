using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace VirtualPrinter.Archive;

/// <summary>How far one timestamp authority's certificate vouches for a chain.</summary>
public sealed class Witness
{
    /// <summary>The certificate's subject, which anyone can choose. See <see cref="Trusted"/>.</summary>
    public required string Signer { get; init; }

    /// <summary>The certificate's SHA-256, in hex.</summary>
    public required string Fingerprint { get; init; }

    /// <summary>Whether the certificate leads to a trusted root. Revocation is not checked.</summary>
    public required bool Trusted { get; init; }

    /// <summary>How many of its tokens were matched with the chain.</summary>
    public required int Tokens { get; init; }

    /// <summary>The latest head that it witnessed, as <c>sequence:hash</c>.</summary>
    public required string Head { get; init; }

    /// <summary>When it saw that head, in UTC.</summary>
    public required DateTime Time { get; init; }

    /// <summary>The RFC 3161 token for that head, in base64.</summary>
    public required string Token { get; init; }

    internal static Witness Of(Stamp stamp, int tokens, X509Certificate2Collection? roots = null) =>
        new()
        {
            Signer = stamp.Signer!.Subject,
            Fingerprint = Convert.ToHexStringLower(stamp.Signer.GetCertHash(HashAlgorithmName.SHA256)),
            Trusted = stamp.IsTrusted(roots),
            Tokens = tokens,
            Head = stamp.Head.ToString(),
            Time = stamp.Time,
            Token = Convert.ToBase64String(stamp.Bytes),
        };

    /// <summary>The same, trusting these roots instead of the machine's, or the machine's if there are none.</summary>
    internal Witness Under(X509Certificate2Collection? roots) =>
        Of(Stamp.Read(new StampDetails(Head, Convert.FromBase64String(Token)))!, Tokens, roots);
}
