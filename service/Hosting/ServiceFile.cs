using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>How commands reach the process that holds an archive. It lies in the data folder, readable by its owner alone.</summary>
internal sealed record ServiceFile(string Url, string Token, string? Viewer)
{
    private const string Name = "service.json";

    public static ServiceFile? Read(string folder)
    {
        try
        {
            var json = File.ReadAllText(Path.Combine(folder, Name));
            var contact = JsonSerializer.Deserialize<ServiceFile>(json, JsonSerializerOptions.Web);
            if (contact is not { Url: not null, Token: not null })
                return null;
            return Uri.TryCreate(contact.Url, UriKind.Absolute, out var url) && url.IsLoopback ? contact : null;
        }
        catch (Exception e) when (e is IOException or JsonException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static void Delete(string folder) => File.Delete(Path.Combine(folder, Name));

    public void Write(string folder) =>
        PrivateFiles.Write(Path.Combine(folder, Name), JsonSerializer.Serialize(this, JsonSerializerOptions.Web));
}
