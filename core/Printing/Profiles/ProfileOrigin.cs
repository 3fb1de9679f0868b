using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Printing;

/// <summary>How a profile was made. It is stored with it, so that a later version can make it again from a corrected built-in.</summary>
/// <param name="BuiltIn">The built-in profile that it is, or extends.</param>
/// <param name="OwnKeys">What the shop set, such as "widthDots" or "quirks.carriageReturnFeeds".</param>
internal sealed record ProfileOrigin(string BuiltIn, IReadOnlyList<string> OwnKeys)
{
    public const string Key = "origin";

    /// <summary>What --code-page may set.</summary>
    private static readonly string[] StartingTextKeys = ["codePage", "multiByte", "multiByteAtStart"];

    /// <summary>Version 1.0 stored no origin. These are the SHA-256 of its built-in profiles, less the starting text.</summary>
    private static readonly string[] BuiltInsOfVersion1 =
    [
        "f5c0593496a4def470263c53dec50eb3ff0feefe6ad77652518d736a52f9a2e4", // generic-80
        "eb9b8c0d72fba8932d84bf4ce9618d92221c101661408f910820bdf980cd2906", // generic-58
        "ae5899ba33a61057f8af5cc9ec31e01aa21043592c324b63b9d4702f1e12b17f", // tm-t88v
        "df21dc1eec508af01b07906c7357410119846656cae079fd84caf2c1d9549866", // tm-t20iii
        "d3c768ac21b2579d4e3b189620a3d70dfcb7f4516e96c24a7cb7b7f58c3776da", // tp820
        "e86e2e408571cfe897c2a9e82246ae7519d9c6baffacb01e985d071f56acbb0c", // yr0176
        "4351fbfe80500981d3f1690f1c710b8a3b25dc6acc4eda9e45320171daada6fe", // tp820, with four tables fewer
    ];

    public static ProfileOrigin? In(JsonObject profile) => profile[Key]?.Deserialize(PrintingJson.Default.ProfileOrigin);

    /// <summary>The origin of a profile that was stored without one; null unless it is an unchanged built-in one.</summary>
    /// <param name="stored">The profile as it was stored.</param>
    /// <param name="builtInNamed">Gives today's built-in profile.</param>
    public static ProfileOrigin? Recognise(JsonObject stored, Func<string, JsonObject> builtInNamed)
    {
        var model = stored.DeepClone().AsObject();
        foreach (var key in StartingTextKeys)
            model.Remove(key);
        if (!BuiltInsOfVersion1.Contains(Blob.HashOf(Encoding.UTF8.GetBytes(model.ToJsonString()))))
            return null;
        var name = (string)stored["name"]!;
        var builtIn = builtInNamed(name);
        return new(name, [.. StartingTextKeys.Where(key => !JsonNode.DeepEquals(stored[key], builtIn[key]))]);
    }

    public ProfileOrigin Setting(IEnumerable<string> keys) => this with { OwnKeys = [.. OwnKeys.Union(keys)] };

    public void WriteTo(JsonObject profile) => profile[Key] = JsonSerializer.SerializeToNode(this, PrintingJson.Default.ProfileOrigin);

    /// <summary>Puts the shop's own values from a stored profile into a built-in one.</summary>
    public void CopyOwnValues(JsonObject stored, JsonObject builtIn)
    {
        foreach (var key in OwnKeys.OfType<string>())
        {
            if (key.Split('.') is [var group, var field] && stored[group] is JsonObject from && builtIn[group] is JsonObject to)
                to[field] = from[field]?.DeepClone();
            else
                builtIn[key] = stored[key]?.DeepClone();
        }

        WriteTo(builtIn);
    }
}
