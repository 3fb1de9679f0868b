using System.Net.Http.Json;
using Serilog.Core;

namespace VirtualPrinter.Service;

/// <summary>
/// How commands reach jobs: through the API of the service that holds the archive, or else through the same API hosted
/// for the length of the command. So a command does the same whether the service runs or not.
/// </summary>
internal sealed class ApiClient(ServiceFile contact, Func<ValueTask>? close = null) : IAsyncDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = new(contact.Url),
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { Authorization = new("Bearer", contact.Token) },
    };

    public static async Task<ApiClient> Connect(Source source, ServiceConfig config, Terminal terminal, bool writes = false)
    {
        config = config with
        {
            Web = new() { Listen = Addresses.Off },
            Central = null,
            Webhook = null,
            WebhookSecret = null,
            RetentionDays = null,
            Ocr = false,
        };
        try
        {
            if (writes)
            {
                config = config with
                {
                    Printers =
                    [
                        .. config.Printers.Select(p => new PrinterConfig
                        {
                            Name = p.Name,
                            Profile = p.Profile,
                            CodePage = p.CodePage,
                        }),
                    ],
                };
                config.CheckForServing();
                var service = await PrintService.Start(config, ArchiveFolder.Open(source.Folder!), Logger.None, isForCommand: true);
                return new(service.Web.Contact, service.DisposeAsync);
            }

            var store = source.OpenToRead(terminal);
            var host = new WebHost(Source.Viewer(store, config), config.Web, Logger.None, Supervisor.Caller);
            await host.Start();
            return new(host.Contact, async () =>
            {
                await host.DisposeAsync();
                store.Dispose();
            });
        }
        catch (ArchiveInUseException) when (ServiceFile.Read(source.Folder!) is { } running)
        {
            return new(running);
        }
    }

    /// <summary>For commands that make sense only while the service runs.</summary>
    public static ApiClient Running(string folder)
    {
        try
        {
            ArchiveFolder.Open(folder, readOnly: true).Dispose();
        }
        catch (ArchiveInUseException) when (ServiceFile.Read(folder) is { } running)
        {
            return new(running);
        }

        throw new ArchiveException($"No service is running on {folder}. Start `vprinter serve`, or name its folder with --data.");
    }

    public static string Url(string path, params IEnumerable<(string Name, string? Value)> parameters)
    {
        var pairs = parameters
            .Where(parameter => parameter.Value is not null)
            .Select(parameter => $"{parameter.Name}={Uri.EscapeDataString(parameter.Value!)}");
        return $"{path}?{string.Join('&', pairs)}";
    }

    public Task<T> Get<T>(string url) => Send<T>(HttpMethod.Get, url);

    public async Task<T> Send<T>(HttpMethod method, string url, HttpContent? body = null)
    {
        using var response = await Open(method, url, body);
        return (await response.Content.ReadFromJsonAsync<T>(Call.JsonOptions))!;
    }

    public Task<HttpResponseMessage> Forward(HttpMethod method, string url, HttpContent? body, CancellationToken cancel = default) =>
        http.SendAsync(new(method, url) { Content = body }, HttpCompletionOption.ResponseHeadersRead, cancel);

    public async Task<HttpResponseMessage> Open(HttpMethod method, string url, HttpContent? body = null)
    {
        var response = await Forward(method, url, body);
        if (response.IsSuccessStatusCode)
            return response;
        var detail =
            response.Content.Headers.ContentType?.MediaType == ProblemReport.MediaType
                ? (await response.Content.ReadFromJsonAsync<ProblemReport>(Call.JsonOptions))!.Detail
                : $"The service answered {(int)response.StatusCode}.";
        throw (int)response.StatusCode >= 500 ? new ArchiveException(detail) : new InputException(detail);
    }

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        if (close is not null)
            await close();
    }
}
