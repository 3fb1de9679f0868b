using System.IO.Ports;

namespace VirtualPrinter.Capture;

internal sealed record LineSettings(
    int Baud = 9600,
    Parity Parity = Parity.None,
    int DataBits = 8,
    StopBits StopBits = StopBits.One,
    Flow Flow = Flow.RtsCts,
    bool? BusyWhenOffline = null
);

/// <summary>An open COM port or tty with a till at its other end. <see cref="FlowControl"/> does the handshake.</summary>
/// <remarks>
/// On Unix, SerialPort's timeouts cancel a request from a timer while another thread may be carrying it out: a read then
/// loses the bytes that it took, and a write stops halfway. So there a request is never cancelled, only waited for again.
/// On Windows the driver keeps the time, and a read that times out has taken nothing.
/// </remarks>
internal sealed class SerialLine : IDisposable
{
    private const int BriefMilliseconds = 100;
    private const int ReplyMilliseconds = 1000;
    private const int MostBitsInByte = 12;
    private const int BufferBytes = 4096;
    private const int DriverBufferBytes = 64 << 10;

    private readonly SerialPort port;
    private readonly Lock gate = new();
    private readonly byte[] received = new byte[BufferBytes];
    private readonly int pieceBytes;
    private Memory<byte> unread;
    private Task<int>? pendingRead;
    private Task pendingWrite = Task.CompletedTask;

    /// <param name="name">COM3, or a device's path.</param>
    /// <param name="line">Speed and framing.</param>
    public SerialLine(string name, LineSettings line)
    {
        port = SerialDevice.Create(name, line);
        port.ReadTimeout = BriefMilliseconds;
        port.WriteTimeout = ReplyMilliseconds;
        port.ReadBufferSize = DriverBufferBytes;

        // Half a second's worth, so that a slow line alone never makes a write time out.
        pieceBytes = Math.Clamp(line.Baud / MostBitsInByte / 2, 1, BufferBytes);
        SerialDevice.Open(port);
        SetReady(true);
    }

    /// <summary>Raises or drops DTR and RTS together, as the printers do. A pseudo-terminal has neither.</summary>
    public void SetReady(bool ready) =>
        SerialDevice.OnModemLines(() =>
        {
            port.DtrEnable = ready;
            port.RtsEnable = ready;
            return true;
        });

    /// <summary>Whether the other end holds our DSR up.</summary>
    public bool PeerIsReady() => SerialDevice.OnModemLines(() => port.DsrHolding);

    public BlockingPipe ToPipe() => new(Read, Write);

    public void Dispose()
    {
        try
        {
            lock (gate)
            {
                // Closing the port waits for queued writes, for ever if no one takes them. Closing its stream fails them.
                if (!pendingWrite.IsCompleted && port.IsOpen)
                    port.BaseStream.Dispose();
                port.Dispose();
            }
        }
        catch (IOException)
        {
            // The device has been unplugged.
        }
    }

    /// <summary>For one thread at a time.</summary>
    /// <returns>The count read, or 0 if nothing came soon.</returns>
    public int Read(byte[] buffer)
    {
        if (unread.IsEmpty && (OperatingSystem.IsWindows() ? ReadOnWindows() : ReadOnUnix()) is { } count)
            unread = count > 0 ? received.AsMemory(0, count) : throw new IOException("the other end has gone");
        var taken = Math.Min(unread.Length, buffer.Length);
        unread[..taken].CopyTo(buffer);
        unread = unread[taken..];
        return taken;
    }

    public void Write(byte[] bytes) => Write(bytes, CancellationToken.None);

    private void Write(byte[] bytes, CancellationToken closing)
    {
        try
        {
            foreach (var piece in bytes.Chunk(pieceBytes))
            {
                if (OperatingSystem.IsWindows())
                    port.Write(piece, 0, piece.Length);
                else
                    WriteOnUnix(piece, closing);
            }
        }
        catch (TimeoutException)
        {
            // On Windows, the till is not reading its replies.
        }
    }

    private int? ReadOnWindows()
    {
        try
        {
            return port.Read(received, 0, received.Length);
        }
        catch (TimeoutException)
        {
            CheckPresent();
            return null;
        }
    }

    private int? ReadOnUnix()
    {
        var read = pendingRead ??= port.BaseStream.ReadAsync(received, 0, received.Length);
        if (!EndsSoon(read))
            return null;
        pendingRead = null;
        return read.GetAwaiter().GetResult();
    }

    private void WriteOnUnix(byte[] piece, CancellationToken closing)
    {
        Task write;
        lock (gate)
            write = pendingWrite = port.BaseStream.WriteAsync(piece, 0, piece.Length, CancellationToken.None);
        while (!EndsSoon(write))
            closing.ThrowIfCancellationRequested();
        write.GetAwaiter().GetResult();
    }

    private bool EndsSoon(Task request)
    {
        try
        {
            if (Task.WaitAny([request], BriefMilliseconds) < 0)
                CheckPresent();
        }
        catch (Exception e) when (SerialDevice.IsLoss(e) && request.IsCompletedSuccessfully)
        {
            // It ended just before the device went, and its bytes count.
        }

        return request.IsCompleted;
    }

    /// <summary>A request to a device that has been removed may never end; this call fails.</summary>
    private void CheckPresent() => _ = port.BytesToRead;
}
