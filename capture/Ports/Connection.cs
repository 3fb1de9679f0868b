using System.Buffers;
using System.IO.Pipelines;
using System.Net.Sockets;

namespace VirtualPrinter.Capture;

/// <summary>What carries a connection's bytes, as far as it matters to reading them.</summary>
internal enum Carrier
{
    /// <summary>The till can finish sending and still listen, as over TCP.</summary>
    Socket,

    /// <summary>A serial line. When its input ends the till has gone, and bytes that are not read in time may be lost.</summary>
    Line,

    /// <summary>A spooler's file that ends when the host closes. The host hears no replies.</summary>
    OpenEndedFile,

    /// <summary>A spooler's file of a declared size. Since more is known to come, silence ends no job.</summary>
    SizedFile,
}

/// <summary>The life of one connection, whatever carries it.</summary>
internal sealed class Connection : IDisposable
{
    private readonly Printer printer;
    private readonly Carrier carrier;
    private readonly CancellationToken stopping;
    private readonly CancellationTokenSource reading;
    private readonly MemoryBudget budget;
    private readonly MemoryBudget.Share share;
    private Session session;

    private Connection(Printer printer, Session session, Carrier carrier, CancellationToken stopping)
    {
        this.printer = printer;
        this.session = session;
        this.carrier = carrier;
        this.stopping = stopping;
        reading = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        budget = printer.Budget;
        share = new(() => _ = reading.CancelAsync());
        session.OnOpenBytes = bytes => budget.Hold(share, bytes);
        if (carrier is Carrier.SizedFile or Carrier.OpenEndedFile)
            session.NoteTillIsDeaf();
        if (carrier == Carrier.SizedFile)
            session.SetPaused(true);
    }

    /// <summary>Passes all of the input to <see cref="Receive"/>, and calls <see cref="WaitForRoom"/> before it reads more.</summary>
    /// <returns>Null if all came that should have, or else what went wrong.</returns>
    public delegate Task<string?> Reader(Connection connection, CancellationToken cancel);

    /// <summary>Serves a till that can finish sending and still listen, as over TCP.</summary>
    /// <returns>True if the till finished sending and all of it is on disk, so that a clean close may confirm it.</returns>
    public static Task<bool> Serve(Printer printer, IDuplexPipe pipe, string transport, string sender, CancellationToken stopping) =>
        ServeLine(printer, pipe, transport, sender, null, stopping);

    /// <summary>With flow control, serves a serial line: when its input ends, the till has gone.</summary>
    public static async Task<bool> ServeLine(
        Printer printer,
        IDuplexPipe pipe,
        string transport,
        string sender,
        FlowControl? flow,
        CancellationToken stopping
    )
    {
        if (printer.Connect(transport, sender, pipe.Output) is not { } session)
            return false;
        flow?.Attach(session);
        using var connection = new Connection(printer, session, flow is null ? Carrier.Socket : Carrier.Line, stopping);
        Task Receive(ReadOnlySequence<byte> bytes) => connection.ReceiveAcrossChanges(bytes, pipe.Output, flow);
        return await connection.Run((_, cancel) => connection.ReadAll(pipe.Input, Receive, cancel));
    }

    /// <summary>Serves one file from a spooler.</summary>
    /// <returns>True if the file came whole and is on disk.</returns>
    public static async Task<bool> ServeFile(
        Printer printer,
        Carrier carrier,
        Reader read,
        string transport,
        string sender,
        CancellationToken stopping
    )
    {
        if (printer.Connect(transport, sender, PipeWriter.Create(Stream.Null)) is not { } session)
            return false;
        using var connection = new Connection(printer, session, carrier, stopping);
        return await connection.Run(read);
    }

    public static Reader ToEnd(PipeReader input) =>
        (connection, cancel) =>
            connection.ReadAll(
                input,
                bytes =>
                {
                    connection.Receive(bytes);
                    return Task.CompletedTask;
                },
                cancel
            );

    public void Receive(ReadOnlySequence<byte> bytes)
    {
        foreach (var segment in bytes)
            if (!segment.IsEmpty)
                session.Receive(segment.Span);
    }

    /// <summary>Not reading is how a full printer, a slow disk and a spent memory budget push back on the till.</summary>
    public async Task WaitForRoom()
    {
        await PauseFor(session.WhenRoom());

        // A serial line's bytes count, but it does not wait: its till would not be told, and the driver would drop bytes.
        if (carrier != Carrier.Line)
            await PauseFor(budget.WhenRoom(share));
    }

    public void Dispose()
    {
        budget.Leave(share);
        reading.Dispose();
    }

    private async Task<string?> ReadAll(PipeReader input, Func<ReadOnlySequence<byte>, Task> receive, CancellationToken cancel)
    {
        while (true)
        {
            var read = await input.ReadAsync(cancel);
            await receive(read.Buffer);
            input.AdvanceTo(read.Buffer.End);
            if (read.IsCompleted)
                return null;
            await WaitForRoom();
        }
    }

    /// <summary>After a change of settings, bytes go in a command at a time, so that it applies just where the next job begins.</summary>
    private async Task ReceiveAcrossChanges(ReadOnlySequence<byte> bytes, PipeWriter output, FlowControl? flow)
    {
        while (!bytes.IsEmpty && session.IsOutdated)
        {
            var next = bytes.IsSingleSegment ? bytes.First : bytes.ToArray();
            var length = session.BytesOfOpenJob(next.Span);
            if (length > 0)
                session.Receive(next.Span[..length]);
            else if (!session.TryTakeNewCodePage())
                await RenewSession(output, flow);
            bytes = new(next[length..]);
        }

        Receive(bytes);
    }

    /// <summary>Another model or real printer is another machine on the same cable. The old one's replies go out first.</summary>
    private async Task RenewSession(PipeWriter output, FlowControl? flow)
    {
        var earlier = session;
        var closing = earlier.Close(JobEnd.Close, isListening: true);
        await closing.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        session = printer.Sessions.Succeed(earlier, output);
        session.OnOpenBytes = earlier.OnOpenBytes;
        flow?.Attach(session);
        if (closing.IsFaulted)
            await closing;
    }

    private async Task PauseFor(Task room)
    {
        if (room.IsCompleted)
            return;
        share.IsHeldUp = true;
        session.SetPaused(true);
        await room.WaitAsync(reading.Token);
        session.SetPaused(carrier == Carrier.SizedFile);
        share.IsHeldUp = false;
    }

    private async Task<bool> Run(Reader read)
    {
        string? fault;
        var wasEvicted = false;
        try
        {
            fault = await read(this, reading.Token);
        }
        catch (Exception e) when (e is IOException or SocketException or OperationCanceledException or ArchiveException)
        {
            wasEvicted = reading.IsCancellationRequested && !stopping.IsCancellationRequested;
            fault = stopping.IsCancellationRequested ? "Closed because the service stopped" : "Broken off";
        }

        if (wasEvicted)
            fault = $"Broken off: its job did not end in {Timing.Turn.TotalSeconds} s, while others waited for the memory";
        budget.Leave(share);

        // Many tills end a raw connection with a reset, so there it does not mean that bytes are missing.
        var isWhole = fault is null;
        var isFile = carrier is Carrier.SizedFile or Carrier.OpenEndedFile;
        var stored = session.Close(
            stopping.IsCancellationRequested ? JobEnd.Shutdown : JobEnd.Close,
            isListening: isWhole && carrier == Carrier.Socket,
            cutShort: wasEvicted || (isFile && !isWhole)
        );
        var ending = fault ?? "Closed by the till";
        if (session.Received == 0)
            ending += ", with nothing sent";
        printer.Traffic.Add(session.Transport, session.Sender, TrafficKind.Close, ending);

        // When stopping, the archive's own shutdown finishes the writing. A serial line must be ready for the next till at once.
        if (carrier != Carrier.Line)
            await stored.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return isWhole && stored.IsCompletedSuccessfully;
    }
}
