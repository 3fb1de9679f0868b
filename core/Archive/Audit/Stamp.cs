using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace VirtualPrinter.Archive;

/// <summary>The details of a journal entry of kind "timestamp".</summary>
/// <param name="Head">The jobs' head, whose hash is the token's message imprint.</param>
/// <param name="Token">An RFC 3161 TimeStampToken.</param>
internal sealed record StampDetails(string Head, byte[] Token);

/// <summary>An authority's token, with the head that it is said to be for.</summary>
internal sealed class Stamp
{
    /// <summary>Decoding checks the signature too, and does not say which of the two failed.</summary>
    public const string Unreadable = "is malformed or has no valid signature";

    private const string TimeStampingPurpose = "1.3.6.1.5.5.7.3.8";

    private readonly Rfc3161TimestampToken token;

    private Stamp(Head head, byte[] bytes, Rfc3161TimestampToken token)
    {
        Head = head;
        Bytes = bytes;
        this.token = token;
    }

    public Head Head { get; }

    public byte[] Bytes { get; }

    /// <summary>UTC, by the authority's clock.</summary>
    public DateTime Time => token.TokenInfo.Timestamp.UtcDateTime;

    /// <summary>Null unless the token is for the head, and signed by a timestamping certificate that it holds and was valid then.</summary>
    public X509Certificate2? Signer => field ??= FindSigner();

    /// <summary>What is wrong with it by itself, as the end of a sentence that begins with the token; null if nothing is.</summary>
    public string? Fault
    {
        get
        {
            if (!token.TokenInfo.GetMessageHash().Span.SequenceEqual(Convert.FromHexString(Head.Hash)))
                return $"is for another hash than that of job {Head.Sequence}";
            return Signer is null ? "has no valid signature of a timestamping certificate" : null;
        }
    }

    /// <returns>Null if they are not a head and a token.</returns>
    public static Stamp? Read(StampDetails details)
    {
        if (details is not { Head: not null, Token: not null } || Head.TryParse(details.Head) is not { Sequence: > 0 } head)
            return null;
        var isToken = Rfc3161TimestampToken.TryDecode(details.Token, out var token, out var length);
        return isToken && length == details.Token.Length ? new(head, details.Token, token!) : null;
    }

    /// <returns>Null if the entry is not a sound one that holds a head and a token.</returns>
    public static Stamp? Read(JournalEntry entry)
    {
        try
        {
            return entry is { Fault: null, Facts.Kind: JournalKinds.Timestamp } ? Read(entry.Details<StampDetails>()) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Whether the signer led to a trusted root at the token's time. Nothing is fetched, so revocation is not seen.</summary>
    /// <param name="roots">Null for this machine's.</param>
    public bool IsTrusted(X509Certificate2Collection? roots)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        policy.VerificationTime = Time;
        policy.VerificationTimeIgnored = false;
        policy.ApplicationPolicy.Add(new Oid(TimeStampingPurpose));
        policy.ExtraStore.AddRange(token.AsSignedCms().Certificates);
        if (roots is not null)
        {
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(roots);
        }

        try
        {
            return Signer is not null && chain.Build(Signer);
        }
        catch (CryptographicException)
        {
            return false;
        }
    }

    private X509Certificate2? FindSigner()
    {
        try
        {
            return token.VerifySignatureForHash(Convert.FromHexString(Head.Hash), HashAlgorithmName.SHA256, out var signer) ? signer : null;
        }
        catch (CryptographicException)
        {
            return null;
        }
    }
}
