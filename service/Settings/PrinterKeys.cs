using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace VirtualPrinter.Service;

/// <summary>A printer's settings as keys and JSON values.</summary>
internal static class PrinterKeys
{
    public const string Name = "name";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static IReadOnlyList<string> All { get; } =
        [.. Json.GetTypeInfo(typeof(PrinterConfig)).Properties.Where(property => property.Get is not null).Select(key => key.Name)];

    /// <summary>The key as it is spelled here, since the config file takes any case; null if a printer has none such.</summary>
    public static string? Find(string typed) => All.FirstOrDefault(key => key.Equals(typed, StringComparison.OrdinalIgnoreCase));

    public static JsonObject ValuesOf(PrinterConfig printer)
    {
        var values = JsonSerializer.SerializeToNode(printer, Json)!.AsObject();
        values["discovery"] = printer.Discovery;
        return values;
    }

    /// <exception cref="InputException">A value is of the wrong type.</exception>
    public static PrinterConfig With(PrinterConfig printer, IEnumerable<KeyValuePair<string, JsonNode?>> changes)
    {
        var values = ValuesOf(printer);
        foreach (var (key, value) in changes)
            values[key] = value?.DeepClone();
        try
        {
            var changed = values.Deserialize<PrinterConfig>(Json)!;
            if (changed.Allow.Contains(null) || changed.EposOrigins?.Contains(null) == true)
                throw new InputException("A list holds null.");
            if (!double.IsFinite(changed.Idle) || !double.IsFinite(changed.DrawerSeconds))
                throw new InputException("A time in seconds must be a number.");
            return changed with { SerialMustExist = printer.SerialMustExist };
        }
        catch (JsonException e)
        {
            throw new InputException(JsonFaults.Describe<PrinterConfig>(e), e);
        }
    }
}
