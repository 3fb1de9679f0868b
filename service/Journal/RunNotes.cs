using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>What one run of the service leaves in the archive for the next, outside the chain.</summary>
internal static class RunNotes
{
    /// <returns>Null if there is none that can be read: a damaged note must not keep the printers from starting.</returns>
    public static T? Load<T>(LocalArchive archive, string key)
        where T : class
    {
        try
        {
            var stored = archive.Database.Read(db => db.GetMeta(key));
            return stored is { IsString: true } ? JsonSerializer.Deserialize<T>(stored.AsString, JsonSerializerOptions.Web) : null;
        }
        catch (Exception e) when (e is JsonException or ArchiveException)
        {
            return null;
        }
    }

    public static void Save<T>(Batch batch, string key, T note) =>
        batch.Db.SetMeta(key, JsonSerializer.Serialize(note, JsonSerializerOptions.Web));
}
