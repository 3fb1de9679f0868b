using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace VirtualPrinter.Archive;

/// <summary>The disk did not take what was written to it.</summary>
internal sealed class SyncException(string message) : IOException(message);

/// <summary>Forces files and folders to the disk, and throws if that fails. On Unix, .NET's own call hides a failed fsync.</summary>
internal static class DiskSync
{
    private const int ReadOnly = 0;

    private const int Interrupted = 4;
    private const int BadDescriptor = 9;
    private const int Denied = 13;
    private const int Invalid = 22;

    private static int NotImplemented => OperatingSystem.IsLinux() ? 38 : 78;

    private static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    public static void File(FileStream file)
    {
        file.Flush();
        if (!OperatingSystem.IsWindows() && Sync(file.SafeFileHandle) is not 0 and var error)
            throw Failure(file.Name, error);

        // Windows reports a failure here. On macOS only this call empties the drive's own cache.
        if (!OperatingSystem.IsLinux())
            RandomAccess.FlushToDisk(file.SafeFileHandle);
    }

    /// <summary>A new file's name is durable only once its folder is synced. Where that cannot be asked for, it is left.</summary>
    public static void Folder(string path)
    {
        if (OperatingSystem.IsWindows())
            return;
        var descriptor = Open(Encoding.UTF8.GetBytes(path + "\0"), ReadOnly);
        var error = Marshal.GetLastPInvokeError();
        if (descriptor >= 0)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            error = Sync(handle);
        }

        var cannotBeAsked = error is Denied or Invalid or BadDescriptor || error == NotSupported || error == NotImplemented;
        if (error != 0 && !cannotBeAsked)
            throw Failure(path, error);
    }

    /// <returns>The system's error number, or 0.</returns>
    private static int Sync(SafeFileHandle handle)
    {
        while (Fsync(handle) != 0)
            if (Marshal.GetLastPInvokeError() is not Interrupted and var error)
                return error;
        return 0;
    }

    private static SyncException Failure(string path, int error) =>
        new($"{Marshal.GetPInvokeErrorMessage(error)} while syncing {path} to the disk");

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int Fsync(SafeFileHandle file);
}
