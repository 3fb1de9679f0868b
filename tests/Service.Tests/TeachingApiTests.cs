using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>Tracing figures to the paper, and teaching a layout, through the API.</summary>
public sealed class TeachingApiTests
{
    private const string Damage = """{"printer":"default","figure":"total","rule":{"label":"The damage","side":"beside"}}""";

    private static Task<JsonNode> Post(Rig rig, string path, string json) => rig.Post(path, Encoding.UTF8.GetBytes(json));

    private static async Task<string?> Total(Rig rig, int job) => (string?)(await rig.Get($"api/jobs/{job}"))["figures"]!["total"];

    [Fact]
    public async Task A_candidate_is_previewed_taught_listed_journalled_and_forgotten()
    {
        await using var rig = await Rig.Start(config: AccessTests.WithUsers);
        await rig.Print("'Tea 3.00' 0A 'TOTAL 3.00' 0A 'The damage 1.00' 0A 'The damage 2.00' 0A");
        await rig.Print("'The damage 12.50' 0A");
        await rig.Print("'Tea 3.00' 0A 'TOTAL 3.00' 0A");
        rig.Http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String("boss:boss-secret"u8));

        var candidate = (await rig.Get("api/jobs/2/figures"))["candidates"]!.AsArray().Single()!;
        Assert.Equal("""[{"x":132,"y":0,"width":60,"height":24}]""", candidate["boxes"]!.ToJsonString());
        var lesson = $$"""{"printer":"default","figure":"total","rule":{{candidate["rule"]!.ToJsonString()}}}""";
        var previewed = (await Post(rig, "api/layouts/preview", lesson))["jobs"]!.AsArray();
        Assert.Equal(
            ["1: 3.00 to , ambiguous", "2:  to 12.50, matched", "3: 3.00 to 3.00, no-match"],
            previewed.Select(job => $"{job!["id"]}: {job["before"]!["value"]} to {job["after"]!["value"]}, {job["rule"]}")
        );
        Assert.Null(await Total(rig, 2));

        await Post(rig, "api/layouts", lesson);
        await rig.Print("'The damage 7.00' 0A");
        Assert.Equal("12.50", await Total(rig, 2));
        Assert.Equal("7.00", await Total(rig, 4));
        Assert.Equal("matched", (string?)(await rig.Get("api/jobs/4/figures"))["total"]!["rule"]);
        Assert.Equal("boss", (string?)(await rig.Get("api/layouts"))["rules"]![0]!["user"]);
        Assert.Contains("was taught by boss that its total is beside", await rig.Http.GetStringAsync("api/journal"));

        (await rig.Http.DeleteAsync("api/layouts?printer=default&figure=total")).EnsureSuccessStatusCode();
        Assert.Null(await Total(rig, 2));
        Assert.Empty((await rig.Get("api/layouts"))["rules"]!.AsArray());
        Assert.Equal(HttpStatusCode.NotFound, (await rig.Http.DeleteAsync("api/layouts?printer=default&figure=total")).StatusCode);
        Assert.True((bool)(await rig.Get("api/verify"))["intact"]!);
    }

    [Fact]
    public async Task A_wrapped_total_below_a_symbol_and_a_card_number_has_a_box_on_each_row()
    {
        await using var rig = await Rig.Start();
        await rig.Print($"1D 6B 04 '1250' 00 '4111111111111111' 0A 'Tea 12.50' 0A '{"TOTAL",-45}12.50' 0A");
        var boxes = (await rig.Get("api/jobs/1/figures"))["total"]!["boxes"]!.AsArray();
        Assert.Equal([(540, 36), (0, 24)], boxes.Select(box => ((int)box!["x"]!, (int)box["width"]!)));
    }

    [Theory]
    [InlineData("\"default\"", "\"bar\"", "no printer named")]
    [InlineData("\"figure\":\"total\",", "", "Name the \"figure\"")]
    [InlineData("\"total\"", "\"date\"", "figure")]
    [InlineData("The damage", ".*", "needs a label")]
    [InlineData("The damage", "Card 4111", "without digits")]
    [InlineData("\"beside\"", "\"beside\",\"position\":2", "from 1 to")]
    [InlineData("{\"label\":\"The damage\",\"side\":\"beside\"}", "null", "use DELETE")]
    public async Task A_lesson_that_is_not_clear_is_refused(string part, string replacement, string reason)
    {
        await using var rig = await Rig.Start();
        using var answer = await rig.Http.PostAsync("api/layouts", new StringContent(Damage.Replace(part, replacement)));
        Assert.InRange((int)answer.StatusCode, 400, 404);
        Assert.Contains(reason, (string?)(await answer.Content.ReadFromJsonAsync<JsonNode>())!["detail"]);
        Assert.Empty(rig.Archive.Journal.Layouts.Entries);
    }
}
