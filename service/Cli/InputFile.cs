namespace VirtualPrinter.Service;

/// <summary>A file that a command reads, or standard input. A packet capture stays on disk, so it may be of any size.</summary>
internal sealed class InputFile : IDisposable
{
    private const int TellingBytes = 4096;

    private readonly Stream source;
    private readonly byte[] start = new byte[TellingBytes];
    private byte[]? content;
    private DirectoryInfo? copyFolder;

    /// <param name="path">"-" for standard input.</param>
    /// <param name="terminal">Has the standard input.</param>
    public InputFile(string path, Terminal terminal)
    {
        if (path != "-" && !File.Exists(path))
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder. Name a file." : $"The file {path} does not exist.");
        Path = path;
        source = path == "-" ? terminal.Input() : OpenShared(path);
        start = start[..source.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    public string Path { get; }

    public string Name => Path == "-" ? "Standard input" : Path;

    public bool IsCapture => PacketCapture.IsOne(start);

    public byte[] Content() => content ??= ReadAll();

    /// <summary>Opens it from its start, as often as needed. A pipe can be read only once, so it is copied first.</summary>
    public Stream Reopen()
    {
        if (Path != "-" && source.CanSeek)
            return OpenShared(Path);
        var isCopied = copyFolder is not null;
        copyFolder ??= Directory.CreateTempSubdirectory("vprinter-");
        var copyPath = System.IO.Path.Combine(copyFolder.FullName, "capture");
        if (!isCopied)
        {
            using var copy = File.Create(copyPath);
            copy.Write(start);
            source.CopyTo(copy);
        }

        return File.OpenRead(copyPath);
    }

    public void Dispose()
    {
        source.Dispose();
        copyFolder?.Delete(recursive: true);
    }

    // Wireshark may still be writing it.
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private byte[] ReadAll()
    {
        var all = new MemoryStream();
        all.Write(start);
        var buffer = new byte[64 << 10];
        while (source.Read(buffer) is > 0 and var count)
        {
            if (all.Length + count > StreamFile.LargestBytes)
                throw new InputException(
                    $"{Name} is over {StreamFile.LargestBytes >> 20} MiB, the most that is read unless it is a packet capture. Split it."
                );
            all.Write(buffer, 0, count);
        }

        return all.ToArray();
    }
}
