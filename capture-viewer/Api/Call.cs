using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.Features;

namespace VirtualPrinter.Viewer;

/// <summary>One request: who makes it, of which viewer, and its body. A handler gets it by naming it as a parameter.</summary>
internal sealed class Call(HttpContext http, ViewerContext viewer, CancellationToken cancel)
{
    public const int LargestUpload = 16 << 20;
    private const int LargestJson = 4096;

    public static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        TypeInfoResolver = new System.Text.Json.Serialization.Metadata.DefaultJsonTypeInfoResolver(),
        NumberHandling = JsonNumberHandling.Strict,
    };

    // A job lingers a moment after its cut. Whoever asks just then expects to see it.
    private static readonly TimeSpan SettleTime = TimeSpan.FromSeconds(2);

    public HttpContext Http => http;

    public ViewerContext Viewer => viewer;

    public string User => http.User.Identity?.Name ?? "";

    public Role Role => Callers.RoleOf(http.User);

    public CancellationToken Cancel => cancel;

    /// <summary>A request can turn card masking on for itself, never off. That holds whether or not its route declares "mask".</summary>
    public JobReader Reader =>
        http.Request.Query["mask"] is [{ } mask, ..] && QueryValues.Flag("mask", mask)
            ? new(viewer.Reader.Store, masksCards: true)
            : viewer.Reader;

    /// <summary>Fails on a route that does not say which role it needs.</summary>
    public static ValueTask<Call?> BindAsync(HttpContext http) => new(http.Features.GetRequiredFeature<Call>());

    public JobSummary Summary(StoredJob job) => JobSummary.Of(Reader, job, viewer.NoOcrReason());

    /// <summary>Waits for the jobs that have just been cut to be stored.</summary>
    public async Task Settle() =>
        await Task.WhenAll(viewer.Printers.Select(printer => printer.Settled()))
            .WaitAsync(SettleTime)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public async Task<byte[]> Body(int limit = LargestUpload)
    {
        if (http.Request.ContentLength > limit)
            throw TooLarge(limit);
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var body = new MemoryStream();
        var buffer = new byte[16 << 10];
        while (await http.Request.Body.ReadAsync(buffer, cancel) is > 0 and var read)
        {
            if (body.Length + read > limit)
                throw TooLarge(limit);
            body.Write(buffer, 0, read);
        }

        return body.ToArray();
    }

    public async Task<T> JsonBody<T>()
    {
        var json = JsonFaults.ParseObject(System.Text.Encoding.UTF8.GetString(await Body(LargestJson)), "The request's body");
        try
        {
            return json.Deserialize<T>(JsonOptions)!;
        }
        catch (JsonException e)
        {
            throw new InputException($"The request's body: {JsonFaults.Describe<T>(e)}", e);
        }
    }

    /// <summary>Names the answer's file, which a browser saves if it is an attachment and shows if not.</summary>
    public void NameFile(string name, bool attachment) =>
        http.Response.Headers.ContentDisposition = $"{(attachment ? "attachment" : "inline")}; filename=\"{Uri.EscapeDataString(name)}\"";

    /// <summary>Sends a download that is written as it is made. If that fails halfway, the connection is cut.</summary>
    public Task Download(string mediaType, string name, Action<Stream> write)
    {
        http.Response.ContentType = mediaType;
        NameFile(name, attachment: true);
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return OwnThread.Run(() =>
        {
            var buffered = new BufferedStream(http.Response.Body, 64 << 10);
            write(buffered);
            buffered.Flush();
        });
    }

    private static ApiException TooLarge(int limit)
    {
        var size = limit >= 1 << 20 ? $"{limit >> 20} MiB" : $"{limit} bytes";
        return new(StatusCodes.Status413PayloadTooLarge, $"An upload here is at most {size}.");
    }
}
