using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Tests;

/// <summary>A network printer that serves one connection at a time, through a small buffer, and can be slow or stand still.</summary>
internal sealed class RealPrinter : IDisposable
{
    private const int BufferBytes = 4096;

    private readonly Socket listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly CancellationTokenSource off = new();
    private readonly List<byte> received = [];
    private readonly List<Socket> connections = [];

    public RealPrinter(int backlog = 200)
    {
        listener.ReceiveBufferSize = BufferBytes;
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        listener.Listen(backlog);
        _ = Task.Run(Serve);
    }

    public string Url => $"tcp://{listener.LocalEndPoint}";

    public int BytesPerSecond { get; init; } = int.MaxValue;

    /// <summary>It sends a status that nothing asked for when it has read this much.</summary>
    public int? StatusAfter { get; init; }

    public bool Closes { get; init; } = true;

    public bool AnswersPolls { get; init; } = true;

    /// <summary>Whether it closes, with no answer, a connection that begins with a poll.</summary>
    public bool HangsUpOnPolls { get; init; }

    /// <summary>In hex: its answer to every poll.</summary>
    public string Status { get; set; } = "16";

    public bool IsStalled { get; set; }

    /// <summary>How many it has accepted.</summary>
    public int Connections
    {
        get
        {
            lock (connections)
                return connections.Count;
        }
    }

    public byte[] Received
    {
        get
        {
            lock (received)
                return [.. received];
        }
    }

    public void Dispose()
    {
        off.Cancel();
        listener.Dispose();
        lock (connections)
            connections.ForEach(connection => connection.Dispose());
    }

    private async Task Serve()
    {
        while (!off.IsCancellationRequested)
        {
            try
            {
                var connection = await listener.AcceptAsync(off.Token);
                lock (connections)
                    connections.Add(connection);
                await Read(connection);
                if (Closes)
                    connection.Dispose();
            }
            catch (Exception e) when (e is SocketException or OperationCanceledException or ObjectDisposedException)
            {
                // The connection was reset, or the test is over.
            }
        }
    }

    private async Task Read(Socket connection)
    {
        var buffer = new byte[BufferBytes];
        while (true)
        {
            await connection.ReceiveAsync(Memory<byte>.Empty, off.Token);
            while (IsStalled)
                await Task.Delay(10, off.Token);
            var count = await connection.ReceiveAsync(buffer, off.Token);
            if (count == 0 || (HangsUpOnPolls && buffer is [0x10, 0x04, ..]))
                return;
            var replies = Take(buffer[..count]);
            if (replies > 0)
                await connection.SendAsync(Bytes($"{Status}*{replies}"));
            await Task.Delay((int)(1000L * count / BytesPerSecond), off.Token);
        }
    }

    /// <returns>How many status bytes are due.</returns>
    private int Take(byte[] bytes)
    {
        var replies = 0;
        lock (received)
            foreach (var next in bytes)
            {
                received.Add(next);
                if (received.Count == StatusAfter || (AnswersPolls && received is [.., 0x10, 0x04, >= 1 and <= 4]))
                    replies++;
            }

        return replies;
    }
}
