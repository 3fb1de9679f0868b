using System.Runtime.InteropServices;
using System.Text;

namespace VirtualPrinter.Capture;

/// <summary>The master side of a Linux pseudo-terminal. It holds no slave descriptor, so that it sees clients leave.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC
    private const short PollIn = 0x1;
    private const short PollHangUp = 0x10;
    private const int Eio = 5;
    private const int FlushInput = 0;
    private const nuint ClearExclusive = 0x540D;

    private readonly int master = Native.posix_openpt(OpenFlags);

    public PseudoTerminal()
    {
        var name = new byte[128];
        if (master < 0 || Native.grantpt(master) != 0 || Native.unlockpt(master) != 0 || Native.ptsname_r(master, name, name.Length) != 0)
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        Path = Encoding.ASCII.GetString(name).TrimEnd('\0');
        Reset();
    }

    public string Path { get; }

    public bool HasClient => (Poll(0) & PollHangUp) == 0;

    /// <summary>Undoes what the last client left: its line settings, its exclusive lock, and replies that it never read.</summary>
    /// <returns>False if its lock keeps even us out.</returns>
    public bool Reset()
    {
        var slave = Native.open(Encoding.ASCII.GetBytes(Path + "\0"), OpenFlags);
        if (slave < 0)
            return false;
        var settings = new byte[256];
        if (Native.tcgetattr(slave, settings) == 0)
        {
            Native.cfmakeraw(settings);
            _ = Native.tcsetattr(slave, 0, settings);
        }

        _ = Native.tcflush(slave, FlushInput) + Native.ioctl(slave, ClearExclusive, 0) + Native.close(slave);
        return true;
    }

    /// <returns>The count read, 0 if nothing came soon, or -1 if there is no client and nothing left of the last.</returns>
    public int Read(byte[] buffer)
    {
        if (Poll(100) == 0)
            return 0;
        var count = (int)Native.read(master, buffer, buffer.Length);
        if (count >= 0)
            return count;
        return Marshal.GetLastPInvokeError() == Eio ? -1 : 0;
    }

    /// <summary>Replies that find the buffer full are dropped: the client is not reading.</summary>
    public void Write(byte[] bytes) => _ = Native.write(master, bytes, bytes.Length);

    public void Dispose() => _ = Native.close(master);

    private short Poll(int milliseconds)
    {
        var request = new PollRequest { Descriptor = master, Events = PollIn };
        return Native.poll(ref request, 1, milliseconds) > 0 ? request.Happened : (short)0;
    }

    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Happened;
    }

    private static class Native
    {
        [DllImport("libc", SetLastError = true)]
        public static extern int posix_openpt(int flags);

        [DllImport("libc", SetLastError = true)]
        public static extern int grantpt(int descriptor);

        [DllImport("libc", SetLastError = true)]
        public static extern int unlockpt(int descriptor);

        [DllImport("libc", SetLastError = true)]
        public static extern int ptsname_r(int descriptor, [Out] byte[] name, nint size);

        [DllImport("libc", SetLastError = true)]
        public static extern nint read(int descriptor, [Out] byte[] buffer, nint count);

        [DllImport("libc")]
        public static extern nint write(int descriptor, byte[] buffer, nint count);

        [DllImport("libc")]
        public static extern int open(byte[] path, int flags);

        [DllImport("libc")]
        public static extern int close(int descriptor);

        [DllImport("libc")]
        public static extern int poll(ref PollRequest request, nuint count, int milliseconds);

        [DllImport("libc")]
        public static extern int ioctl(int descriptor, nuint request, nint argument);

        [DllImport("libc")]
        public static extern int tcgetattr(int descriptor, [Out] byte[] settings);

        [DllImport("libc")]
        public static extern int tcsetattr(int descriptor, int when, byte[] settings);

        [DllImport("libc")]
        public static extern int tcflush(int descriptor, int queue);

        [DllImport("libc")]
        public static extern void cfmakeraw([In, Out] byte[] settings);
    }
}
