using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>Posts each job as the API gives it, signed.</summary>
internal sealed class Webhook(Uri url, Func<WebhookKey> loadKey, JobReader reader, JobWaits waits, TimeProvider clock)
    : IDestination,
        IDisposable
{
    private const int IdDigits = 32;
    private const int LargestAnswerBytes = 64 << 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !url.IsLoopback,
            MaxResponseDrainSize = LargestAnswerBytes,

            // So that a name that has moved is looked up again.
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        }
    );

    private WebhookKey? key;

    /// <summary>Any other part of the URL may hold a secret.</summary>
    public string Address => url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    public static Uri ParseUrl(string typed) =>
        Uri.TryCreate(typed, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https"
            ? parsed
            : throw new InputException("webhook: give the receiver's address, beginning with http:// or https://, or off.");

    public void Check()
    {
        try
        {
            key = loadKey();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InputException)
        {
            throw new HandOnException($"there is no secret to sign with ({e.Message.TrimEnd('.')})", e);
        }
    }

    public bool Awaits(StoredJob job) => waits.AwaitsOcr(job) || waits.AwaitsRealPrinter(job);

    public byte[]? Make(StoredJob job) =>
        JsonSerializer.SerializeToUtf8Bytes(JobSummary.Of(reader, job, waits.NoOcrReason), Call.JsonOptions);

    public async Task Deliver(StoredJob job, byte[] content, CancellationToken stopping)
    {
        using var patience = new CancellationTokenSource(Patience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, patience.Token);
        using var request = await OwnThread.Run(() => Request(job, content));
        try
        {
            // Only the status counts, so the body is never read.
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, either.Token);
            if (!response.IsSuccessStatusCode)
                throw Refusal(job, response);
        }
        catch (OperationCanceledException e) when (!stopping.IsCancellationRequested)
        {
            throw new HandOnException($"it did not answer within {Patience.TotalSeconds} seconds", e);
        }
        catch (HttpRequestException e)
        {
            // The message of a malformed answer quotes it, and the others name the cause.
            var cause = e.HttpRequestError == HttpRequestError.InvalidResponse ? "its answer is not HTTP" : e.GetBaseException().Message;
            throw new HandOnException($"it could not be reached ({cause.TrimEnd('.')})", e);
        }
    }

    public void Dispose() => http.Dispose();

    private HandOnException Refusal(StoredJob job, HttpResponseMessage response)
    {
        var status = (int)response.StatusCode;
        var advice = status switch
        {
            >= 300 and < 400 => ". Redirects are not followed, so give the final address",
            401 or 403 => ". Check that the receiver has the secret, and that both clocks are right",
            404 or 405 or 410 => ". Check the address",
            _ => "",
        };
        var retry = response.Headers.RetryAfter;
        return new($"it answered job {job.Id} with HTTP status {status}{advice}")
        {
            MayBeThisJob =
                response.StatusCode
                    is HttpStatusCode.BadRequest
                        or HttpStatusCode.Conflict
                        or HttpStatusCode.RequestEntityTooLarge
                        or HttpStatusCode.UnprocessableContent,
            RetryAfter = retry?.Delta ?? (retry?.Date - clock.GetUtcNow()),
        };
    }

    private HttpRequestMessage Request(StoredJob job, byte[] body)
    {
        // The hash is the same at every attempt, and differs between archives where the number would not.
        var id = $"job_{job.Id}_{job.Hash[..IdDigits]}";
        var now = clock.GetUtcNow().ToUnixTimeSeconds();
        var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.UserAgent.Add(new ProductInfoHeaderValue("VirtualPrinter", ViewerContext.Version));
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", now.ToString(CultureInfo.InvariantCulture));
        request.Headers.Add("webhook-signature", key!.Sign(id, now, body));
        if (url.UserInfo is not "")
        {
            var credentials = url.UserInfo.Contains(':', StringComparison.Ordinal) ? url.UserInfo : url.UserInfo + ":";
            var encoded = Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(credentials)));
            request.Headers.Authorization = new("Basic", encoded);
        }

        return request;
    }
}
