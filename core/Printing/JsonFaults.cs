using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Printing;

/// <summary>Reads JSON that people write by hand, and says what is wrong with it in their terms.</summary>
internal static class JsonFaults
{
    public static JsonObject ParseObject(string text, string source)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
            };
            var json = JsonNode.Parse(text, documentOptions: options);

            // Strings are decoded only when they are used, which is too late to say which file is at fault.
            _ = json?.ToJsonString();
            return json as JsonObject ?? throw new InputException($"{source}: it must hold one JSON object.");
        }
        catch (InvalidOperationException e)
        {
            throw new InputException($"{source}: a \\u escape is only half of a character.", e);
        }
        catch (JsonException e)
        {
            var where = e.LineNumber is { } line ? $" at line {line + 1}" : "";
            throw new InputException($"{source}: not valid JSON{where}. {Cause(e, text)}", e);
        }
    }

    public static string Describe<T>(JsonException fault)
    {
        var field = fault.Path?.TrimStart('$', '.');
        if (fault.Message.Contains("could not be mapped", StringComparison.Ordinal))
            return $"\"{field}\" is not a known key.";
        if (fault.Message.Split("missing required properties") is not [_, var names])
            return $"\"{field}\" has a value of the wrong kind{Wanted(typeof(T), field ?? "")}.";
        var where = field is "" ? "" : $" from \"{field}\"";
        return $"required keys are missing{where}: {names[(names.IndexOf(':') + 1)..].Trim()}";
    }

    /// <summary>The parser calls a word processor's characters by their first byte, and they look like the right ones.</summary>
    private static string Cause(JsonException fault, string text)
    {
        var line = Encoding.UTF8.GetBytes(text.Split('\n').ElementAtOrDefault((int)(fault.LineNumber ?? 0)) ?? "");
        var rest = Encoding.UTF8.GetString([.. line.Skip((int)(fault.BytePositionInLine ?? line.Length))]);
        return rest switch
        {
            ['\'' or (>= '\u2018' and <= '\u201E'), ..] => "Write straight quotes (\").",
            ['\u00A0', ..] => "It holds a no-break space. Write a plain space.",
            _ => fault.Message.Split(" LineNumber")[0],
        };
    }

    private static string Wanted(Type root, string path)
    {
        var type = path.Split('.', '[').Aggregate((Type?)root, MemberType);
        if (type is null)
            return "";
        return (Nullable.GetUnderlyingType(type) ?? type).Name switch
        {
            nameof(Int32) => ": it must be a whole number, without quotes or a point",
            nameof(Double) => ": it must be a number",
            nameof(Boolean) => ": it must be true or false",
            nameof(String) => ": it must be text in quotes",
            "IReadOnlyList`1" when type == typeof(IReadOnlyList<string>) => ": it must be a list in [ ] of text in quotes",
            "IReadOnlyList`1" => ": it must be a list in [ ]",
            _ => ": it must be an object in { }",
        };
    }

    /// <summary>The type of a collection's items, or of the property that a step of a path names.</summary>
    private static Type? MemberType(Type? owner, string step)
    {
        if (owner is { IsGenericType: true })
            return owner.GenericTypeArguments[^1];
        return owner?.GetProperties().FirstOrDefault(member => member.Name.Equals(step, StringComparison.OrdinalIgnoreCase))?.PropertyType;
    }
}
