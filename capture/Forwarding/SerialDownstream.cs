using System.IO.Ports;

namespace VirtualPrinter.Capture;

/// <summary>A printer on a serial port, whose flow control we obey. A byte is delivered when it has left the driver's queue.</summary>
internal sealed class SerialDownstream : Downstream
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(2);

    private readonly SerialPort port;
    private readonly Stream stream;
    private readonly bool obeysDsr;
    private readonly CancellationTokenSource closing = new();
    private int closings;

    public SerialDownstream(string name, LineSettings line, Action<byte[]> onReply)
    {
        port = SerialDevice.Create(name, line);
        port.Handshake = line.Flow switch
        {
            Flow.RtsCts => Handshake.RequestToSend,
            Flow.XonXoff => Handshake.XOnXOff,
            _ => Handshake.None,
        };
        obeysDsr = line.Flow == Flow.DtrDsr;
        SerialDevice.Open(port);
        stream = port.BaseStream;
        SerialDevice.OnModemLines(() => port.DtrEnable = true);
        if (port.Handshake != Handshake.RequestToSend)
            SerialDevice.OnModemLines(() => port.RtsEnable = true);
        OnReply = onReply;
        Ended = Task.Run(Read);
    }

    // The driver has no DSR handshake, so it is checked between small pieces.
    protected override int PieceBytes => obeysDsr ? 32 : 256;

    public override long Taken()
    {
        try
        {
            // Written is read first, so that a write in between can only make the result too low.
            return Math.Max(0, Written - port.BytesToWrite);
        }
        catch (Exception e) when (SerialDevice.IsLoss(e))
        {
            // On Linux a read from a device that has been removed only waits; this is where it shows.
            Dispose();
            return 0;
        }
    }

    public override long Delivered() => Taken();

    public override void Dispose()
    {
        if (Interlocked.Increment(ref closings) > 1)
            return;
        _ = closing.CancelAsync();
        try
        {
            // Closing waits for the output to drain, which with a stalled printer is never.
            if (port.BytesToWrite > 0)
                port.DiscardOutBuffer();
        }
        catch (Exception e) when (SerialDevice.IsLoss(e))
        {
            // The device has been unplugged.
        }

        try
        {
            // The port's own Dispose would wait for a write that is under way.
            stream.Dispose();
        }
        catch (Exception e) when (SerialDevice.IsLoss(e))
        {
            // The same.
        }
    }

    protected override async Task<bool> TryWrite(ReadOnlyMemory<byte> piece)
    {
        try
        {
            while (obeysDsr && !SerialDevice.OnModemLines(() => port.DsrHolding && port.BytesToWrite == 0))
                await Task.Delay(LookEvery, closing.Token);
            await stream.WriteAsync(piece).AsTask().WaitAsync(closing.Token);
            return true;
        }
        catch (Exception e) when (SerialDevice.IsLoss(e))
        {
            return false;
        }
    }

    private async Task<bool> Read()
    {
        try
        {
            var buffer = new byte[4096];
            while (await stream.ReadAsync(buffer).AsTask().WaitAsync(closing.Token) is > 0 and var count)
                OnReply(buffer[..count]);
        }
        catch (Exception e) when (SerialDevice.IsLoss(e))
        {
            // Closed by us, or unplugged.
        }

        return false;
    }
}
