using System.Net;
using System.Net.Sockets;
using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>A real printer that reads slowly, stalls and resets. It has got only what it has read.</summary>
internal sealed class SimulatedPrinter : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource switchedOff = new();
    private readonly List<StringBuilder> connections = [];
    private readonly Tally tally;

    public SimulatedPrinter(int seed, Tally tally)
    {
        this.tally = tally;
        listener.Start();
        Url = $"tcp://{listener.LocalEndpoint}";
        _ = Accept(new(seed));
    }

    public string Url { get; }

    /// <summary>What each connection has brought, a character a byte.</summary>
    public List<string> Received()
    {
        lock (connections)
            return connections.ConvertAll(received => received.ToString());
    }

    public void Dispose()
    {
        switchedOff.Cancel();
        listener.Dispose();
    }

    private async Task Accept(Random random)
    {
        while (!switchedOff.IsCancellationRequested)
            _ = Serve(await listener.AcceptSocketAsync(switchedOff.Token), new(random.Next()));
    }

    // Whatever ends this early, the connection is reset.
    private async Task Serve(Socket accepted, Random random)
    {
        using var socket = accepted;
        socket.NoDelay = true;
        socket.LingerState = new(true, 0);
        var received = new StringBuilder();
        lock (connections)
            connections.Add(received);
        var buffer = new byte[random.Next(200, 8000)];
        var answered = 0;
        while (await Dawdle(random))
        {
            var count = await socket.ReceiveAsync(buffer, switchedOff.Token);
            if (count == 0)
            {
                socket.LingerState = new(false, 0);
                return;
            }

            lock (connections)
                received.Append(Encoding.Latin1.GetString(buffer, 0, count));
            for (var asked = received.ToString().AsSpan().Count(SimulatedTill.Query); answered < asked; answered++)
                await socket.SendAsync(new byte[1]);
        }
    }

    /// <returns>False if it resets the connection.</returns>
    private async Task<bool> Dawdle(Random random)
    {
        switch (random.Next(100))
        {
            case < 2:
                tally.Add(Happening.PrinterReset);
                return false;
            case < 4:
                tally.Add(Happening.PrinterStall);
                await Task.Delay(random.Next(400), switchedOff.Token);
                return random.Next(2) == 0;
            case < 20:
                await Task.Delay(2, switchedOff.Token);
                return true;
            default:
                return true;
        }
    }
}
