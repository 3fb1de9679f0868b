using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Printing;

/// <summary>A stored start, under the corrections that its profile has had since.</summary>
internal static class CorrectedStart
{
    private static readonly ConditionalWeakTable<JobStart, JobStart> Known = [];

    public static JobStart Of(JobStart stored) =>
        ReferenceEquals(stored.Profile.Corrected, stored.Profile) ? stored : Known.GetValue(stored, Correct);

    /// <summary>A setting that stood at the old default moves to the new one. Any other was the till's choice, and stays.</summary>
    private static JobStart Correct(JobStart stored)
    {
        var model = stored.Profile.Corrected;
        var oldDefaults = ToJson(stored.Profile.PowerOn);
        var settings = ToJson(stored.Settings);
        foreach (var (name, newDefault) in ToJson(model.PowerOn))
            if (JsonNode.DeepEquals(settings[name], oldDefaults[name]))
                settings[name] = newDefault?.DeepClone();
        return stored with { Profile = model, Settings = settings.Deserialize(PrintingJson.Default.PrintSettings)! };
    }

    private static JsonObject ToJson(PrintSettings settings) =>
        JsonSerializer.SerializeToNode(settings, PrintingJson.Default.PrintSettings)!.AsObject();
}
