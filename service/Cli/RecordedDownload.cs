namespace VirtualPrinter.Service;

/// <summary>Saves what a route exports. A running service puts that on record itself; for a stopped archive, this does.</summary>
internal sealed class RecordedDownload(Source source, ServiceConfig config, Terminal terminal)
{
    /// <summary>The file gets its name only when it is whole.</summary>
    public async Task Save(string url, string path, ExportDetails details)
    {
        var part = path + ".part";
        string? unrecordedUser = null;
        try
        {
            await using var api = await ApiClient.Connect(source, config, terminal);
            var host = source.Folder is null ? null : await api.Get<ServiceInfo>("api/info");
            await using (var target = PrivateFiles.Open(part, FileMode.Create))
            {
                using var response = await api.Open(HttpMethod.Get, url);
                unrecordedUser = host is { ReadOnly: true } ? host.User : null;
                await response.Content.CopyToAsync(target);
            }

            File.Move(part, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(part))
                File.Delete(part);
            if (unrecordedUser is not null)
                await Record(source.Folder!, unrecordedUser, details, terminal);
        }
    }

    /// <summary>Adds the entry to a stopped archive, unless opening that to write would change more than its journal.</summary>
    public static async Task Record(string folder, string user, ExportDetails export, Terminal terminal)
    {
        try
        {
            using (var look = ArchiveFolder.Open(folder, readOnly: true))
            {
                if (look.Format < LocalArchive.FormatVersion)
                    return;
                if (look.Database.DroppedCommit)
                    throw new ArchiveException("The archive's last write is not whole, so it is left as it is.");
            }

            // Closing stores what is waiting, or gives up on a disk that is at fault.
            Task stored;
            using (var archive = ArchiveFolder.Open(folder))
                stored = archive.Journal.Add(JournalKinds.Export, user, export);
            await stored;
        }
        catch (ArchiveException e)
        {
            terminal.Note($"This export is not in the journal. {e.Message}");
        }
    }
}
