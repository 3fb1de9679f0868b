using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>Files that only their owner can read. On Windows they inherit the rights of the data folder.</summary>
internal static class PrivateFiles
{
    private const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public static void CreateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, Owner | UnixFileMode.UserExecute);
    }

    public static FileStream Open(string path, FileMode mode, FileOptions options = FileOptions.None)
    {
        var settings = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
            Options = options,
        };
        if (!OperatingSystem.IsWindows())
            settings.UnixCreateMode = Owner;
        return new(path, settings);
    }

    public static FileStream Scratch() =>
        Open(Path.Combine(Path.GetTempPath(), $"vprinter-{Guid.NewGuid():N}"), FileMode.CreateNew, FileOptions.DeleteOnClose);

    public static void Write(string path, string text)
    {
        using var file = Open(path, FileMode.Create);
        file.Write(Encoding.UTF8.GetBytes(text));
        DiskSync.File(file);
    }
}
