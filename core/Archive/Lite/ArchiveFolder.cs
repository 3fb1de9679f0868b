using System.Formats.Tar;

namespace VirtualPrinter.Archive;

/// <summary>The files of a data folder, and why they sometimes cannot be opened.</summary>
internal static class ArchiveFolder
{
    public const string DataFile = "archive.db";
    public const string LogFile = "archive-log.db";

    /// <summary>Shows that an archive was made here, so that a lost data file is not taken for a first start.</summary>
    public const string MarkerFile = "archive.txt";

    // How each system says that another process holds a file.
    private const int LinuxLocked = 11;
    private const int MacLocked = 35;
    private const int WindowsShared = unchecked((int)0x80070020);
    private const int WindowsLocked = unchecked((int)0x80070021);

    private const string MarkerText =
        "This folder is a VirtualPrinter archive. Copy archive.db and archive-log.db together, with `vprinter backup`.\n";

    public static bool Exists(string folder) =>
        File.Exists(Path.Combine(folder, DataFile)) || File.Exists(Path.Combine(folder, MarkerFile));

    public static LocalArchive Open(string folder, bool readOnly = false, TimeProvider? clock = null)
    {
        folder = Path.GetFullPath(folder);
        string dataPath = Path.Combine(folder, DataFile),
            logPath = Path.Combine(folder, LogFile),
            marker = Path.Combine(folder, MarkerFile);
        if (readOnly && !Exists(folder) && CanList(folder))
            throw new InputException($"There is no archive in {folder}. Name the service's data folder with --data.");
        DiskFile? data = null,
            log = null;
        LocalArchive? archive = null;
        try
        {
            var wasUsed = File.Exists(marker) || new FileInfo(logPath) is { Exists: true, Length: > 0 };
            if (wasUsed && new FileInfo(dataPath) is not { Exists: true, Length: > 0 })
                throw new ArchiveException(
                    $"{dataPath} is missing or empty, though an archive was made there. Restore a backup, or use another folder."
                );
            if (!readOnly)
                PrivateFiles.CreateFolder(folder);
            var hasAllFiles = File.Exists(marker) && File.Exists(logPath);
            data = new(dataPath, readOnly);
            log = readOnly && !File.Exists(logPath) ? null : new(logPath, readOnly);
            if (!readOnly && !hasAllFiles)
                SyncNames(folder);
            if (!readOnly && !wasUsed && IsBlankPage(data))
                data.Length = 0;
            archive = new LocalArchive(data, log, readOnly, clock ?? TimeProvider.System) { Folder = folder };
            if (readOnly || File.Exists(marker))
                return archive;
            PrivateFiles.Write(marker, MarkerText);
            DiskSync.Folder(folder);
            return archive;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArchiveException)
        {
            archive?.Dispose();
            data?.Dispose();
            log?.Dispose();
            throw e switch
            {
                ArchiveException => new ArchiveException($"{folder}: {e.Message}", e),
                IOException { HResult: LinuxLocked or MacLocked or WindowsShared or WindowsLocked } => new ArchiveInUseException(
                    $"The archive in {folder} is held by another process. Stop that vprinter, or choose another folder with --data.",
                    e
                ),
                SyncException => new ArchiveException(
                    $"The archive in {folder} cannot be written: {e.Message}. Mend the disk, or choose another folder with --data.",
                    e
                ),
                _ => new ArchiveException(
                    $"The archive in {folder} cannot be {(readOnly ? "read" : "written")}: {e.Message.TrimEnd('.')}. "
                        + "Run as a user who may, or choose another folder with --data.",
                    e
                ),
            };
        }
    }

    /// <summary>Writes a consistent copy as a tar stream, while capture goes on.</summary>
    public static void Backup(LocalArchive archive, Stream output) =>
        archive.Database.Snapshot(
            (data, log) =>
            {
                using var tar = new TarWriter(output, TarEntryFormat.Pax, leaveOpen: true);
                foreach (var (name, content) in new[] { (DataFile, data), (LogFile, log) })
                    tar.WriteEntry(
                        new PaxTarEntry(TarEntryType.RegularFile, name)
                        {
                            DataStream = content,
                            Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
                        }
                    );
            }
        );

    /// <summary>Makes a data folder from such a stream. The data file gets its name last, so half a copy is no archive.</summary>
    public static void Unpack(Stream backup, string folder)
    {
        RequireUnused(folder);
        PrivateFiles.CreateFolder(folder);
        using var tar = new TarReader(backup, leaveOpen: true);
        string[] names = [DataFile, LogFile];
        foreach (var name in names)
        {
            if (tar.GetNextEntry() is not { } entry || entry.Name != name)
                throw new ArchiveException("The backup was cut short.");
            using var file = PrivateFiles.Open(Path.Combine(folder, name + ".part"), FileMode.Create);
            entry.DataStream?.CopyTo(file);
            DiskSync.File(file);
            if (file.Length != entry.Length)
                throw new ArchiveException("The backup was cut short.");
        }

        foreach (var name in names.Reverse())
        {
            File.Move(Path.Combine(folder, name + ".part"), Path.Combine(folder, name), overwrite: true);
            SyncNames(folder);
        }
    }

    public static void RequireUnused(string folder)
    {
        if (Exists(folder) || File.Exists(folder))
            throw new InputException($"{folder} is a file or already holds an archive, which is never overwritten. Name a new folder.");
    }

    /// <summary>Makes durable the names in a folder, and the folder's own, since it may be new.</summary>
    private static void SyncNames(string folder)
    {
        DiskSync.Folder(folder);
        if (Directory.GetParent(Path.TrimEndingDirectorySeparator(folder)) is { } parent)
            DiskSync.Folder(parent.FullName);
    }

    /// <summary>What a power cut leaves of a data file that was just being made.</summary>
    private static bool IsBlankPage(DiskFile data)
    {
        var page = new byte[PageStream.PageBytes];
        data.Read(page, 0);
        return data.Length <= page.Length && !page.AsSpan().ContainsAnyExcept((byte)0);
    }

    private static bool CanList(string folder)
    {
        try
        {
            _ = Directory.EnumerateFileSystemEntries(folder).Any();
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e is IOException;
        }
    }
}
