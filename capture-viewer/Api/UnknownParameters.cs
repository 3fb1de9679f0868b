using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.Metadata;

namespace VirtualPrinter.Viewer;

/// <summary>
/// Names the query parameters that a route does not take, since a mistyped filter would otherwise match every job in
/// silence. They are never refused: that would break callers. Every answer gets a header, and a JSON object gets "warnings".
/// </summary>
internal sealed class UnknownParameters(List<string> warnings)
{
    public const string Header = "X-Warnings";

    private const string Field = "warnings";
    private const int MostNamed = 10;
    private const int LongestName = 40;
    private const int MostTypos = 2;

    /// <summary>Taken by every route; see <see cref="Call.Reader"/>.</summary>
    private const string Mask = "mask";

    /// <summary>The customary name for a value that only makes an address new to a cache.</summary>
    private const string CacheBreaker = "_";

    private List<string> Warnings => warnings;

    /// <summary>Looks at a request's query as it came, once its route is known.</summary>
    public static void Note(HttpContext http)
    {
        if (!http.Request.QueryString.HasValue || NeededRole.Of(http) is null)
            return;
        var known = KnownTo(http);
        var unknown = http.Request.Query.Keys.Except([.. known, Mask, CacheBreaker], StringComparer.OrdinalIgnoreCase).ToList();
        if (unknown.Count == 0)
            return;

        List<string> Sentences(Func<string, string> spell)
        {
            List<string> sentences = [.. unknown.Take(MostNamed).Select(name => Sentence(spell(Shortened(name)), Nearest(name, known)))];
            if (unknown.Count > MostNamed)
                sentences.Add($"So are {unknown.Count - MostNamed} more.");
            return sentences;
        }

        http.Features.Set(new UnknownParameters(Sentences(name => name)));

        // A name may hold anything, and a header is one line of ASCII.
        http.Response.Headers[Header] = string.Join(' ', Sentences(Uri.EscapeDataString));
    }

    /// <summary>The endpoint filter that puts the warnings into a handler's answer.</summary>
    public static async ValueTask<object?> AddToResult(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var result = await next(context);
        if (context.HttpContext.Features.Get<UnknownParameters>() is null)
            return result;
        var inner = result is INestedHttpResult nested ? nested.Result : result;
        if (inner is not IValueHttpResult { Value: { } value })
            return result;
        var status = (inner as IStatusCodeHttpResult)?.StatusCode;
        return TypedResults.Json(AddTo(value, context.HttpContext), Call.JsonOptions, statusCode: status);
    }

    /// <summary>The value to write as JSON, with this request's warnings after any of its own.</summary>
    public static object AddTo(object value, HttpContext http)
    {
        if (http.Features.Get<UnknownParameters>() is not { } unknown)
            return value;
        if (JsonSerializer.SerializeToNode(value, Call.JsonOptions) is not JsonObject answer)
            return value;
        var all = (answer[Field] ??= new JsonArray()).AsArray();
        foreach (var warning in unknown.Warnings)
            all.Add(JsonValue.Create(warning));
        return answer;
    }

    private static List<string> KnownTo(HttpContext http) =>
        [
            .. http.GetEndpoint()!
                .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
                .Where(parameter => IsQueryValue(parameter.ParameterInfo.ParameterType))
                .Where(parameter => !http.Request.RouteValues.ContainsKey(parameter.Name))
                .Select(parameter => QueryValues.Spelled(parameter.Name)),
        ];

    private static bool IsQueryValue(Type type) => type == typeof(string) || (type.IsValueType && type != typeof(CancellationToken));

    private static string Shortened(string name) => name.Length <= LongestName ? name : $"{name[..LongestName]}...";

    private static string Sentence(string name, string? nearest) =>
        $"The parameter \"{name}\" is unknown here and is ignored.{(nearest is null ? "" : $" Did you mean \"{nearest}\"?")}";

    /// <summary>Null if no name is a few typos away or begins alike, as "q" and "query" do.</summary>
    private static string? Nearest(string name, List<string> known)
    {
        var typed = Shortened(name).ToLowerInvariant();
        bool IsNear(string candidate) =>
            Typos(typed, candidate) <= Math.Min(MostTypos, candidate.Length / 2)
            || typed.StartsWith(candidate, StringComparison.Ordinal)
            || (typed.Length > MostTypos && candidate.StartsWith(typed, StringComparison.Ordinal));
        return known
            .Where(candidate => IsNear(candidate.ToLowerInvariant()))
            .MinBy(candidate => Typos(typed, candidate.ToLowerInvariant()));
    }

    /// <summary>Levenshtein's distance: how many letters must be added, dropped or changed.</summary>
    private static int Typos(string typed, string meant)
    {
        int[] above = [.. Enumerable.Range(0, meant.Length + 1)];
        foreach (var letter in typed)
        {
            var row = new int[above.Length];
            row[0] = above[0] + 1;
            for (var i = 1; i < row.Length; i++)
            {
                var changed = above[i - 1] + (letter == meant[i - 1] ? 0 : 1);
                row[i] = Math.Min(changed, Math.Min(above[i], row[i - 1]) + 1);
            }

            above = row;
        }

        return above[^1];
    }
}
