using Microsoft.Win32.SafeHandles;

namespace VirtualPrinter.Archive;

/// <summary>A file that can be forced to the disk. Tests supply ones that fill up or lose what was not synced.</summary>
internal interface IDiskFile : IDisposable
{
    long Length { get; set; }

    int Read(Span<byte> buffer, long position);

    void Write(ReadOnlySpan<byte> bytes, long position);

    /// <summary>If this throws, what was written since the last sync may be read back and yet never reach the disk.</summary>
    void Sync();
}

/// <summary>An unbuffered file, locked against other processes, which LiteDB by itself does not do on Linux.</summary>
internal sealed class DiskFile : IDiskFile
{
    private readonly FileStream stream;
    private readonly SafeFileHandle handle;

    // LiteDB asks for the length at every page, and no one else can change it.
    private long length;

    public DiskFile(string path, bool readOnly)
    {
        stream = readOnly ? new(path, FileMode.Open, FileAccess.Read, FileShare.Read, 0) : PrivateFiles.Open(path, FileMode.OpenOrCreate);
        handle = stream.SafeFileHandle;
        length = stream.Length;
    }

    public long Length
    {
        get => length;
        set
        {
            RandomAccess.SetLength(handle, value);
            length = value;
        }
    }

    public int Read(Span<byte> buffer, long position) => RandomAccess.Read(handle, buffer, position);

    public void Write(ReadOnlySpan<byte> bytes, long position)
    {
        try
        {
            RandomAccess.Write(handle, bytes, position);
        }
        catch (ArgumentOutOfRangeException e)
        {
            throw new IOException("The file has reached the largest size allowed", e);
        }

        length = Math.Max(length, position + bytes.Length);
    }

    public void Sync() => DiskSync.File(stream);

    public void Dispose() => stream.Dispose();
}
