using System.IO.Ports;

namespace VirtualPrinter.Service;

internal sealed record LineSettings(
    int Baud = 9600,
    Parity Parity = Parity.None,
    int DataBits = 8,
    StopBits StopBits = StopBits.One,
    Flow Flow = Flow.RtsCts,
    bool? BusyWhenOffline = null
);

/// <summary>An open COM port or tty.</summary>
internal sealed class SerialLine : IDisposable
{
    private readonly SerialPort port;

    /// <param name="name">COM3, or a device's path.</param>
    /// <param name="line">Speed and framing.</param>
    /// <param name="isHost">True where we are the sender and must obey a printer's flow control.</param>
    public SerialLine(string name, LineSettings line, bool isHost)
    {
        port = new(name, line.Baud, line.Parity, line.DataBits, line.StopBits)
        {
            ReadTimeout = 100,
            WriteTimeout = isHost ? SerialPort.InfiniteTimeout : 1000,
            ReadBufferSize = 64 << 10,
            ParityReplace = 0,
        };
        port.Handshake = !isHost
            ? Handshake.None
            : line.Flow switch
            {
                Flow.RtsCts => Handshake.RequestToSend,
                Flow.XonXoff => Handshake.XOnXOff,
                _ => Handshake.None,
            };
        ObeysDsr = isHost && line.Flow == Flow.DtrDsr;
        try
        {
            port.Open();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            port.Dispose();
            var exists = OperatingSystem.IsWindows()
                ? SerialPort.GetPortNames().Contains(name, StringComparer.OrdinalIgnoreCase)
                : File.Exists(name);
            throw new PortException(
                !exists
                    ? $"The serial port {name} does not exist. `vprinter doctor` lists the ports."
                    : $"The serial port {name} cannot be opened ({e.GetBaseException().Message.TrimEnd('.')}). Close the program that holds it{(OperatingSystem.IsWindows() ? "" : ", or add this user to the dialout group")}.",
                e
            );
        }

        SetReady(true);
    }

    private bool ObeysDsr { get; }

    /// <summary>Whether this is how a read or a write says that the port was closed or unplugged.</summary>
    public static bool IsLoss(Exception e) =>
        e is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;

    /// <summary>Raises or drops DTR and RTS together, as the printers do. A pseudo-terminal has neither.</summary>
    public void SetReady(bool ready) =>
        OnModemLines(() =>
        {
            port.DtrEnable = ready;
            if (port.Handshake != Handshake.RequestToSend)
                port.RtsEnable = ready;
            return true;
        });

    /// <summary>Whether the other end holds our DSR up.</summary>
    public bool PeerIsReady() => OnModemLines(() => port.DsrHolding);

    public BlockingPipe ToPipe() => new(Read, Write);

    public void Dispose()
    {
        try
        {
            port.Dispose();
        }
        catch (IOException)
        {
            // The device has been unplugged.
        }
    }

    public int Read(byte[] buffer)
    {
        try
        {
            return port.Read(buffer, 0, buffer.Length) is > 0 and var count ? count : throw new IOException("the other end has gone");
        }
        catch (TimeoutException)
        {
            // On Linux a read from a device that has been removed only ever times out; this call fails.
            _ = port.BytesToRead;
            return 0;
        }
    }

    public void Write(byte[] bytes)
    {
        try
        {
            // The driver has no DSR handshake, so it is checked between small pieces.
            foreach (var piece in bytes.Chunk(ObeysDsr ? 32 : 4096))
            {
                while (ObeysDsr && !OnModemLines(() => port.DsrHolding && port.BytesToWrite == 0))
                    Thread.Sleep(2);
                port.Write(piece, 0, piece.Length);
            }
        }
        catch (TimeoutException)
        {
            // The till is not reading its replies.
        }
    }

    private static bool OnModemLines(Func<bool> use)
    {
        try
        {
            return use();
        }
        catch (Exception e) when (e is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            return true;
        }
    }
}
