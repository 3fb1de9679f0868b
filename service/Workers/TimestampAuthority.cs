using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;

namespace VirtualPrinter.Service;

/// <summary>No token was got. The message is the end of a sentence that begins with the authority.</summary>
internal sealed class TimestampException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>Asks an RFC 3161 authority for tokens, over HTTP.</summary>
internal sealed class TimestampAuthority(Uri url, TimeProvider clock)
{
    /// <summary>A token with its whole chain of certificates takes under 10 kB.</summary>
    public const int LargestAnswerBytes = 64 << 10;
    private const int NonceBytes = 16;

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Without the path and query, which may hold a customer's key.</summary>
    public string Name => url.Authority;

    public static Uri ParseUrl(string typed)
    {
        if (!Uri.TryCreate(typed, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            throw new InputException("timestampUrl: give an RFC 3161 authority's address, beginning with http:// or https://.");
        if (url.UserInfo is not "")
            throw new InputException("timestampUrl: a user name or password in the address is not supported.");
        return url;
    }

    /// <returns>A token that is for this head and this request, and properly signed.</returns>
    /// <exception cref="TimestampException">There is none.</exception>
    public async Task<Stamp> Ask(Head head, CancellationToken stopping)
    {
        var request = Rfc3161TimestampRequest.CreateFromHash(
            Convert.FromHexString(head.Hash),
            HashAlgorithmName.SHA256,
            nonce: RandomNumberGenerator.GetBytes(NonceBytes),
            requestSignerCertificates: true
        );
        var answer = await Post(request.Encode(), stopping);
        try
        {
            var token = request.ProcessResponse(answer, out _).AsSignedCms().Encode();
            var stamp = Stamp.Read(new StampDetails(head.ToString(), token));
            return stamp is { Fault: null } ? stamp : throw new TimestampException($"sent a token that {stamp?.Fault ?? Stamp.Unreadable}");
        }
        catch (CryptographicException e)
        {
            throw new TimestampException($"did not answer with a valid token for this request ({e.Message.TrimEnd('.')})", e);
        }
    }

    private async Task<byte[]> Post(byte[] query, CancellationToken stopping)
    {
        using var patience = new CancellationTokenSource(Patience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, patience.Token);
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !url.IsLoopback });
        http.MaxResponseContentBufferSize = LargestAnswerBytes;
        using var body = new ByteArrayContent(query);
        body.Headers.ContentType = new("application/timestamp-query");
        try
        {
            using var response = await http.PostAsync(url, body, either.Token);
            if (!response.IsSuccessStatusCode)
                throw new TimestampException($"answered with HTTP status {(int)response.StatusCode}");
            return await response.Content.ReadAsByteArrayAsync(either.Token);
        }
        catch (OperationCanceledException e) when (!stopping.IsCancellationRequested)
        {
            throw new TimestampException($"did not answer within {Patience.TotalSeconds} seconds", e);
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new TimestampException($"answered with more than {LargestAnswerBytes >> 10} kB", e);
        }
        catch (HttpRequestException e)
        {
            // The message of a malformed answer quotes it, and the others name the cause.
            var cause = e.HttpRequestError == HttpRequestError.InvalidResponse ? "its answer is not HTTP" : e.GetBaseException().Message;
            throw new TimestampException($"could not be asked ({Terminal.Safe(cause).TrimEnd('.')})", e);
        }
    }
}
