namespace VirtualPrinter.Capture;

/// <summary>An open connection to a printer, from the till's side. It counts how far its bytes have come.</summary>
internal abstract class Downstream : IDisposable
{
    /// <summary>How long a printer may take no bytes before it counts as stalled.</summary>
    public static readonly TimeSpan StallTime = TimeSpan.FromSeconds(8);

    private long written;

    /// <summary>Takes what the printer sends, on the reader's thread.</summary>
    public Action<byte[]> OnReply { get; set; } = _ => { };

    /// <summary>Completes when the printer closes its side or goes away: true if it closed cleanly.</summary>
    public Task<bool> Ended { get; protected set; } = null!;

    /// <summary>How many bytes the operating system has taken from us.</summary>
    public long Written => Interlocked.Read(ref written);

    /// <summary>Writes are cut into pieces of this size, so that a slow printer's progress shows.</summary>
    protected abstract int PieceBytes { get; }

    /// <exception cref="PortException">The printer cannot be reached.</exception>
    public static async Task<Downstream> Open(PrinterUrl url, Action<byte[]> onReply) =>
        url.Line is { } line ? new SerialDownstream(url.Name, line, onReply) : await TcpDownstream.Connect(url, onReply);

    /// <summary>How many bytes have left this machine. They may still lie unread in a network printer's buffer.</summary>
    public abstract long Taken();

    /// <summary>How many bytes the printer is known to have received, by what the connection alone tells.</summary>
    public abstract long Delivered();

    /// <summary>Tells a network printer that no more is coming. It may still reply.</summary>
    public virtual void FinishSending() { }

    /// <summary>Completes when all is written or the connection has failed, in which case <see cref="Ended"/> follows.</summary>
    public async Task Write(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var piece = bytes[..Math.Min(bytes.Length, PieceBytes)];
            if (!await TryWrite(piece))
            {
                Dispose();
                await Ended;
                return;
            }

            Interlocked.Add(ref written, piece.Length);
            bytes = bytes[piece.Length..];
        }
    }

    public abstract void Dispose();

    protected abstract Task<bool> TryWrite(ReadOnlyMemory<byte> piece);
}
