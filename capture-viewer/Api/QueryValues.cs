using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Primitives;

namespace VirtualPrinter.Viewer;

/// <summary>
/// Where the API reads a query more kindly than the framework: an empty value is absent, the first of two counts, a flag
/// may be 1 or 0, and a refusal says what is allowed. Every number needs a <see cref="RangeAttribute"/>.
/// </summary>
internal static class QueryValues
{
    /// <summary>Leaves a query that the framework can bind, or refuses the request.</summary>
    public static void Prepare(HttpContext http)
    {
        if (!http.Request.QueryString.HasValue)
            return;
        var values = new Dictionary<string, StringValues>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, given) in http.Request.Query)
        {
            if (given is [{ Length: > 0 } first, ..])
                values[name] = first;
        }

        foreach (var ignored in JobFilters.IgnoredOn(http.Request.RouteValues))
            values.Remove(ignored);
        foreach (var parameter in http.GetEndpoint()!.Metadata.GetOrderedMetadata<IParameterBindingMetadata>())
        {
            if (values.TryGetValue(parameter.Name, out var value))
                values[parameter.Name] = Checked(parameter.ParameterInfo, Spelled(parameter.Name), value.ToString());
        }

        http.Request.Query = new QueryCollection(values);
    }

    /// <summary>A parameter's or a property's name as a query has it.</summary>
    public static string Spelled(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    /// <summary>Null if the text is no flag.</summary>
    public static bool? AsFlag(string? text) =>
        text?.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => null,
        };

    public static bool Flag(string name, string text) => AsFlag(text) ?? throw new InputException($"\"{name}\" must be true or false.");

    public static InputException NotOneOf(string name, IEnumerable<string> allowed) =>
        new($"\"{name}\" must be one of {string.Join(", ", allowed)}.");

    private static string Checked(ParameterInfo parameter, string name, string text)
    {
        if (parameter.ParameterType == typeof(bool) || parameter.ParameterType == typeof(bool?))
            return Flag(name, text).ToString();
        if (parameter.GetCustomAttribute<RangeAttribute>() is { Minimum: int least, Maximum: int most })
        {
            if (!int.TryParse(text, out var number) || number < least || number > most)
                throw new InputException($"\"{name}\" must be a whole number from {least} to {most}.");
        }

        if (parameter.GetCustomAttribute<OneOfAttribute>() is { } choice && !choice.Words.Contains(text))
            throw choice.Refusal is { } own ? new InputException(own) : NotOneOf(name, choice.Words);
        return text;
    }
}

/// <summary>The words that a query parameter may be. They are checked, and described as an enum.</summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property)]
internal class OneOfAttribute(params string[] words) : Attribute
{
    public IReadOnlyList<string> Words => words;

    /// <summary>What to say in place of the usual refusal.</summary>
    public string? Refusal { get; init; }
}
