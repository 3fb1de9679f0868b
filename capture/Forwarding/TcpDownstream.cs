using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace VirtualPrinter.Capture;

/// <summary>
/// A network printer. Its acknowledgement proves nothing, since a printer that never reads gives that too. Its clean
/// close does: a socket that is closed with bytes unread sends a reset instead.
/// </summary>
internal sealed class TcpDownstream : Downstream
{
    private const nuint UnacknowledgedBytesRequest = 0x5411; // SIOCOUTQ
    private const int TcpInfoOption = 11; // TCP_INFO, which begins with the connection's state
    private const byte CloseWaitState = 8;
    private const int SmallSendBufferBytes = 16 << 10;
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(2);

    /// <summary>How long after a close that we did not ask for a reset may still follow it.</summary>
    private static readonly TimeSpan ResetTime = TimeSpan.FromMilliseconds(200);

    private readonly Socket socket;
    private volatile bool hasFinished;
    private volatile bool hasFailed;

    /// <summary>A printer may shut only its sending side, and go on acknowledging. Such a close says nothing of later bytes.</summary>
    private volatile bool hasWrittenAfterClose;
    private long delivered;

    private TcpDownstream(Socket socket, Action<byte[]> onReply)
    {
        this.socket = socket;
        OnReply = onReply;
        Ended = Task.Run(Read);
    }

    protected override int PieceBytes => 4096;

    public static async Task<Downstream> Connect(PrinterUrl url, Action<byte[]> onReply)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var limit = new CancellationTokenSource(ConnectTime);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 5);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 2);

            // Where acknowledgements cannot be seen, writes are the only sign of progress, so they must not run far ahead.
            if (!OperatingSystem.IsLinux())
                socket.SendBufferSize = SmallSendBufferBytes;
            await socket.ConnectAsync(url.Name, url.Port, limit.Token);
            return new TcpDownstream(socket, onReply);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            socket.Dispose();
            var why = e is SocketException ? e.Message : "no answer";
            throw new PortException($"{url.Text} cannot be reached ({why}). Check that the printer is on, and its address.", e);
        }
    }

    public override long Taken()
    {
        // These are read first, so that a write in between can only make the result too low.
        var written = Written;
        var finBytes = hasFinished ? 1 : 0;
        if (!OperatingSystem.IsLinux())
            return written;
        try
        {
            return ioctl(socket.SafeHandle, UnacknowledgedBytesRequest, out var unacknowledged) == 0
                ? Math.Clamp(written + finBytes - unacknowledged, 0, written)
                : 0;
        }
        catch (ObjectDisposedException)
        {
            return 0;
        }
    }

    public override long Delivered() => Interlocked.Read(ref delivered);

    public override void FinishSending()
    {
        try
        {
            socket.Shutdown(SocketShutdown.Send);
            hasFinished = true;
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            // It has closed first.
        }
    }

    public override void Dispose() => socket.Dispose();

    protected override async Task<bool> TryWrite(ReadOnlyMemory<byte> piece)
    {
        try
        {
            if (HasPrinterClosed())
                hasWrittenAfterClose = true;
            await socket.SendAsync(piece);
            return true;
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            hasFailed = true;
            return false;
        }
    }

    [DllImport("libc")]
    private static extern int ioctl(SafeHandle socket, nuint request, out int value);

    /// <summary>Asks the system, since the reader may learn of a close only after the next write. Only Linux tells.</summary>
    private bool HasPrinterClosed()
    {
        if (!OperatingSystem.IsLinux())
            return false;
        Span<byte> state = stackalloc byte[1];
        socket.GetRawSocketOption((int)SocketOptionLevel.Tcp, TcpInfoOption, state);
        return state[0] == CloseWaitState;
    }

    private async Task<bool> Read()
    {
        try
        {
            var buffer = new byte[4096];
            while (await socket.ReceiveAsync(buffer) is > 0 and var count)
                OnReply(buffer[..count]);

            // Bytes that crossed the printer's close bring a reset. Only on Linux can they be counted out without waiting for it.
            if (!hasFinished || !OperatingSystem.IsLinux())
                await Task.Delay(ResetTime);
            var taken = Taken();
            if (hasFailed || socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error) is not 0)
                return false;
            var isProof = OperatingSystem.IsLinux() ? !hasWrittenAfterClose : hasFinished;
            Interlocked.Exchange(ref delivered, isProof ? taken : 0);
            return true;
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }
}
