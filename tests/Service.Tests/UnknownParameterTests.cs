using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

public class UnknownParameterTests
{
    private static string HeaderOf(HttpResponseMessage answer) => answer.Headers.GetValues("X-Warnings").Single();

    [Theory]
    [InlineData("pritner", "printer")]
    [InlineData("query", "q")]
    [InlineData("form", "from")]
    [InlineData("diag", "diagnostics")]
    [InlineData("banana", null)]
    public async Task A_list_names_the_parameter_and_the_nearest_one(string typed, string? nearest)
    {
        await using var rig = await Rig.Start();
        await rig.Print("'Tea' 0A");
        var page = await rig.Get($"api/jobs?{typed}=x");
        var hint = nearest is null ? "" : $" Did you mean \"{nearest}\"?";
        Assert.Equal($"The parameter \"{typed}\" is unknown here and is ignored.{hint}", $"{page["warnings"]!.AsArray().Single()}");
        Assert.Single(page["jobs"]!.AsArray());
    }

    [Fact]
    public async Task Every_route_that_reads_answers_as_before_and_warns()
    {
        await using var rig = await Rig.Start();
        await rig.Print("'Tea' 0A");
        var described = (await rig.Get("openapi/v1.json"))["paths"]!.AsObject();
        var paths = described.Where(path => path.Value!["get"] is not null && path.Key is not ("/api/events" or "/api/jobs/next"));
        foreach (var (pattern, _) in paths)
        {
            var path = pattern.Replace("{id}", "1").Replace("{other}", "1").Replace("{name}", "default").Replace("{logo}", "1");
            using var plain = await rig.Http.GetAsync($"{path}?MASK=false");
            using var odd = await rig.Http.GetAsync($"{path}?banana=1");
            Assert.False(plain.Headers.Contains("X-Warnings"), path);
            Assert.Equal((path, plain.StatusCode), (path, odd.StatusCode));
            Assert.Equal(plain.Content.Headers.ContentType?.MediaType, odd.Content.Headers.ContentType?.MediaType);
            Assert.Contains("\"banana\"", HeaderOf(odd));

            // OpenAPI allows no such field in its document.
            if (odd.Content.Headers.ContentType?.MediaType?.EndsWith("json") == true && !path.StartsWith("/openapi"))
                Assert.True($"{(await odd.Content.ReadFromJsonAsync<JsonNode>())!["warnings"]}".Contains("banana"), path);
        }
    }

    [Fact]
    public async Task Odd_and_many_names_stay_one_short_header_even_on_a_refusal()
    {
        await using var rig = await Rig.Start();
        var many = string.Concat(Enumerable.Range(0, 30).Select(number => $"&{new string('x', 200)}{number}"));
        using var answer = await rig.Http.GetAsync($"api/jobs/7?%D0%B6%0D%0A=1&id=2{many}");
        Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
        Assert.Contains("\"%D0%B6%0D%0A\"", HeaderOf(answer));
        Assert.Contains("\"id\"", HeaderOf(answer));
        Assert.EndsWith("So are 22 more.", HeaderOf(answer));
    }
}
