using System.Buffers;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>A pipe over a device with blocking calls, each direction on its own thread.</summary>
internal sealed class BlockingPipe : IDuplexPipe, IAsyncDisposable
{
    private static readonly PipeOptions Options = new(
        pauseWriterThreshold: 8192,
        resumeWriterThreshold: 4096,
        useSynchronizationContext: false
    );
    private readonly Pipe incoming = new(Options);
    private readonly Pipe outgoing = new(Options);
    private readonly Task reading;
    private readonly Task writing;
    private readonly CancellationTokenSource closing = new();

    /// <param name="read">Returns the count read, 0 after waiting briefly in vain, or -1 at the end.</param>
    /// <param name="write">Stops waiting for the device once the token is cancelled.</param>
    public BlockingPipe(Func<byte[], int> read, Action<byte[], CancellationToken> write)
    {
        reading = Task.Factory.StartNew(() => Pump(incoming.Writer.Complete, () => ReadAll(read)), TaskCreationOptions.LongRunning);
        writing = Task.Factory.StartNew(() => Pump(outgoing.Reader.Complete, () => WriteAll(write)), TaskCreationOptions.LongRunning);
    }

    public PipeReader Input => incoming.Reader;

    public PipeWriter Output => outgoing.Writer;

    /// <summary>Why the device failed, if it did.</summary>
    public Exception? Fault { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await Input.CompleteAsync();
        outgoing.Reader.CancelPendingRead();
        await Task.WhenAll(reading, writing);
        closing.Dispose();
    }

    // The pipe ends cleanly even if the device failed: a faulted pipe would drop the bytes still in it.
    private void Pump(Action<Exception?> complete, Action loop)
    {
        try
        {
            loop();
        }
        catch (Exception e) when (e is PortException || SerialDevice.IsLoss(e))
        {
            Fault ??= e;
        }

        complete(null);
    }

    private void ReadAll(Func<byte[], int> read)
    {
        var buffer = new byte[4096];
        while (!closing.IsCancellationRequested && read(buffer) is >= 0 and var count)
            if (count > 0)
                incoming.Writer.WriteAsync(buffer.AsMemory(0, count)).AsTask().GetAwaiter().GetResult();
    }

    private void WriteAll(Action<byte[], CancellationToken> write)
    {
        for (ReadResult next = default; !next.IsCanceled && !next.IsCompleted; outgoing.Reader.AdvanceTo(next.Buffer.End))
        {
            next = outgoing.Reader.ReadAsync().AsTask().GetAwaiter().GetResult();
            if (!next.Buffer.IsEmpty)
                write(next.Buffer.ToArray(), closing.Token);
        }
    }
}
