using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;

namespace VirtualPrinter.Service;

/// <summary>Lets `view` show an archive that a running service holds, by passing on the requests that only read.</summary>
internal sealed class ServiceRelay(ApiClient service, bool masksCards)
{
    public async Task Answer(Call call)
    {
        if (NeededRole.Of(call.Http) > Role.Auditor)
            throw new ApiException(StatusCodes.Status409Conflict, "This viewer is read-only.");
        var route = (RouteEndpoint)call.Http.GetEndpoint()!;
        if (route.RoutePattern.RawText == "/api/info")
            await AnswerInfo(call);
        else
            await PassOn(call, takesBody: route.Metadata.GetMetadata<IAcceptsMetadata>() is not null);
    }

    private async Task AnswerInfo(Call call)
    {
        var theirs = await service.Get<ServiceInfo>("api/info");
        var ours = theirs with
        {
            User = call.User,
            Role = call.Role,
            CanLogOut = call.Viewer.Access.HasAccounts,
            ReadOnly = true,
            MasksCards = theirs.MasksCards || masksCards,
        };
        await call.Http.Response.WriteAsJsonAsync(UnknownParameters.AddTo(ours, call.Http), call.Cancel);
    }

    private async Task PassOn(Call call, bool takesBody)
    {
        var request = call.Http.Request;
        var response = call.Http.Response;

        // Of two values for a parameter, the first counts.
        var url = $"{request.Path.ToUriComponent()[1..]}?{(masksCards ? "mask=true&" : "")}{request.QueryString.Value?.TrimStart('?')}";
        using var body = takesBody ? new ByteArrayContent(await call.Body()) : null;
        using var answer = await service.Forward(HttpMethod.Parse(request.Method), url, body, call.Cancel);
        response.StatusCode = (int)answer.StatusCode;

        // A picture's labels, such as X-Reread, travel in headers of our own.
        var labels = answer.Headers.Where(header => header.Key.StartsWith("X-", StringComparison.OrdinalIgnoreCase));
        foreach (var (name, values) in answer.Content.Headers.Concat(labels))
            response.Headers[name] = values.ToArray();
        await answer.Content.CopyToAsync(response.Body, call.Cancel);
    }
}
