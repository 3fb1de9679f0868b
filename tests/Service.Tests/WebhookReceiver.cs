using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace VirtualPrinter.Tests;

/// <summary>A webhook's receiver on loopback, which keeps every request.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    private readonly WebApplication server;

    private WebhookReceiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        server = builder.Build();
        server.Run(Answer);
    }

    public ConcurrentQueue<Post> Posts { get; } = new();

    public int Status { get; set; } = StatusCodes.Status204NoContent;

    public string Url => server.Urls.Single();

    /// <summary>The numbers of the jobs that it took, in the order that they came.</summary>
    public long[] Taken => [.. Posts.Where(post => post.Status < 300).Select(post => (long)JsonNode.Parse(post.Body)!["sequence"]!)];

    public static async Task<WebhookReceiver> Start()
    {
        var receiver = new WebhookReceiver();
        await receiver.server.StartAsync();
        return receiver;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private async Task Answer(HttpContext http)
    {
        using var body = new StreamReader(http.Request.Body);
        var headers = http.Request.Headers.ToDictionary(header => header.Key, header => $"{header.Value}");
        var post = new Post(http.Request.Path, headers, await body.ReadToEndAsync(), Status);
        http.Response.StatusCode = post.Status;
        http.Response.Headers.Location = "/elsewhere";
        Posts.Enqueue(post);
    }

    public sealed record Post(string Path, Dictionary<string, string> Headers, string Body, int Status);
}
