using System.Text.Json.Nodes;
using System.Text.Json.Schema;

namespace VirtualPrinter.Viewer;

/// <summary>The API's OpenAPI 3.1 description, made from the route table and the types that it sends.</summary>
internal static class OpenApi
{
    public static JsonObject Describe(IEnumerable<Route> routes)
    {
        var schemas = new JsonObject();
        var paths = routes
            .GroupBy(route => route.Path)
            .Select(path =>
                KeyValuePair.Create<string, JsonNode?>(
                    path.Key,
                    new JsonObject(
                        path.Select(route =>
                            KeyValuePair.Create<string, JsonNode?>(route.Method.ToLowerInvariant(), Operation(route, schemas))
                        )
                    )
                )
            );
        return new()
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "VirtualPrinter", ["version"] = ViewerContext.Version },
            ["paths"] = new JsonObject(paths),
            ["security"] = new JsonArray(new JsonObject(), new JsonObject { ["basic"] = new JsonArray() }),
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas,
                ["securitySchemes"] = new JsonObject
                {
                    ["basic"] = new JsonObject { ["type"] = "http", ["scheme"] = "basic" },
                },
            },
        };
    }

    private static JsonObject Operation(Route route, JsonObject schemas)
    {
        static JsonNode Parameter(string name, string place, string meaning) =>
            new JsonObject
            {
                ["name"] = name,
                ["in"] = place,
                ["required"] = place == "path",
                ["description"] = meaning,
                ["schema"] = new JsonObject { ["type"] = "string" },
            };
        var operation = new JsonObject
        {
            ["summary"] = route.Summary,
            ["description"] = route.Needs == Role.None ? "Needs no log-in." : $"Needs the {EnumWords.Word(route.Needs)} role.",
            ["parameters"] = new JsonArray([
                .. route.Path.Split('/').Where(part => part.StartsWith('{')).Select(part => Parameter(part[1..^1], "path", "")),
                .. route.Parameters.Select(parameter => Parameter(parameter.Name, "query", parameter.Meaning)),
            ]),
            ["responses"] = new JsonObject
            {
                ["200"] = new JsonObject { ["description"] = "Done", ["content"] = Content(route.Returns!, schemas) },
                ["default"] = new JsonObject
                {
                    ["description"] = "Refused",
                    ["content"] = Content(typeof(ProblemReport), schemas, ProblemReport.MediaType),
                },
            },
        };
        if (route.Takes is { } body)
            operation["requestBody"] = new JsonObject { ["required"] = true, ["content"] = Content(body, schemas) };
        return operation;
    }

    private static JsonObject Content(object form, JsonObject schemas, string mediaType = "application/json")
    {
        if (form is not Type type)
            return new() { [(string)form] = new JsonObject() };
        var home = $"#/components/schemas/{type.Name}";

        // The exporter's references start from the schema's own root.
        schemas[type.Name] ??= JsonNode.Parse(
            Call.JsonOptions.GetJsonSchemaAsNode(type, new() { TreatNullObliviousAsNonNullable = true })
                .ToJsonString()
                .Replace("\"$ref\":\"#", $"\"$ref\":\"{home}")
        );
        return new() { [mediaType] = new JsonObject { ["schema"] = new JsonObject { ["$ref"] = home } } };
    }
}
