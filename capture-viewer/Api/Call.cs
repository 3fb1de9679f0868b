using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.Features;

namespace VirtualPrinter.Viewer;

/// <summary>One request, with the ways that handlers read it and answer it.</summary>
internal sealed class Call(HttpContext http, ViewerContext viewer, string user, Role role, CancellationToken cancel)
{
    public const int LargestUpload = 16 << 20;

    public static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        TypeInfoResolver = new System.Text.Json.Serialization.Metadata.DefaultJsonTypeInfoResolver(),
        NumberHandling = JsonNumberHandling.Strict,
    };

    private const int MostWaitingRenders = 64;
    private static readonly SemaphoreSlim Renders = new(2);
    private static int waitingRenders;

    public HttpContext Http => http;

    public ViewerContext Viewer => viewer;

    public string User => user;

    public Role Role => role;

    public CancellationToken Cancel => cancel;

    /// <summary>A request can turn card masking on for itself, never off.</summary>
    public JobReader Reader => Flag("mask") == true ? new(viewer.Reader.Store, masksCards: true) : viewer.Reader;

    public TimeZoneInfo Zone => this["tz"] is { } name ? Dates.Zone(name) : viewer.Zone;

    public IPrinter Printer =>
        viewer.Printers.FirstOrDefault(printer => printer.Name == Segment("name"))
        ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no printer named \"{Segment("name")}\".");

    /// <summary>A query parameter; null if absent or empty.</summary>
    public string? this[string name] => http.Request.Query[name] is [{ Length: > 0 } value, ..] ? value : null;

    /// <summary>Lays out or draws a job, a few at a time, since a long one takes tens of megabytes.</summary>
    public async Task<T> Render<T>(Func<T> work)
    {
        try
        {
            if (Interlocked.Increment(ref waitingRenders) > MostWaitingRenders)
                throw new ApiException(StatusCodes.Status429TooManyRequests, "Too many pictures are being drawn. Try again shortly.");
            await Renders.WaitAsync(cancel);
        }
        finally
        {
            Interlocked.Decrement(ref waitingRenders);
        }

        try
        {
            return await OwnThread.Run(work);
        }
        finally
        {
            Renders.Release();
        }
    }

    public JobSummary Summary(StoredJob job) => JobSummary.Of(Reader, job, viewer.NoOcrReason());

    public string Segment(string name) => http.Request.RouteValues[name] as string ?? "";

    public bool? Flag(string name) =>
        this[name]?.ToLowerInvariant() switch
        {
            null => null,
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw new InputException($"\"{name}\" must be true or false."),
        };

    public int Number(string name, int usual, int least, int most) =>
        this[name] is not { } text ? usual
        : int.TryParse(text, out var value) && value >= least && value <= most ? value
        : throw new InputException($"\"{name}\" must be a whole number from {least} to {most}.");

    public async Task<byte[]> Body(int limit = LargestUpload)
    {
        ApiException TooLarge() =>
            new(
                StatusCodes.Status413PayloadTooLarge,
                $"An upload here is at most {(limit >= 1 << 20 ? $"{limit >> 20} MiB" : $"{limit} bytes")}."
            );
        if (http.Request.ContentLength > limit)
            throw TooLarge();
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var (body, buffer) = (new MemoryStream(), new byte[16 << 10]);
        while (await http.Request.Body.ReadAsync(buffer, cancel) is > 0 and var read)
        {
            if (body.Length + read > limit)
                throw TooLarge();
            body.Write(buffer, 0, read);
        }

        return body.ToArray();
    }

    public async Task<T> JsonBody<T>()
    {
        var json = JsonFaults.ParseObject(System.Text.Encoding.UTF8.GetString(await Body(4096)), "The request's body");
        try
        {
            return json.Deserialize<T>(JsonOptions)!;
        }
        catch (JsonException e)
        {
            throw new InputException($"The request's body: {JsonFaults.Describe<T>(e)}", e);
        }
    }

    public Task Json<T>(T value) => http.Response.WriteAsJsonAsync(value, JsonOptions, cancel);

    public async Task File(byte[] content, string mediaType, string? name = null)
    {
        Describe(mediaType, name, Flag("download") ?? mediaType == "application/octet-stream");
        http.Response.ContentLength = content.Length;
        await http.Response.Body.WriteAsync(content, cancel);
    }

    /// <summary>Sends a download that is written as it is made. If that fails halfway, the connection is cut.</summary>
    public Task Download(string mediaType, string name, Action<Stream> write)
    {
        Describe(mediaType, name, attachment: true);
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return OwnThread.Run(() =>
        {
            var buffered = new BufferedStream(http.Response.Body, 64 << 10);
            write(buffered);
            buffered.Flush();
        });
    }

    private void Describe(string mediaType, string? name, bool attachment)
    {
        http.Response.ContentType = mediaType;
        if (name is not null)
            http.Response.Headers.ContentDisposition =
                $"{(attachment ? "attachment" : "inline")}; filename=\"{Uri.EscapeDataString(name)}\"";
    }
}
