using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Tests;

/// <summary>A network printer for one connection, which answers each query of three bytes with the next of its replies.</summary>
internal sealed class ScriptedPrinter : IDisposable
{
    public const string HangUp = "hang up";

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    /// <param name="replies">Each in hex; an empty one is silence.</param>
    public ScriptedPrinter(params string[] replies)
    {
        listener.Start();
        Served = OwnThread.Run(() => Serve(replies));
    }

    public string Url => $"tcp://{listener.LocalEndpoint}";

    /// <summary>When each query came, since the connection was made.</summary>
    public Task<List<TimeSpan>> Served { get; }

    public void Dispose() => listener.Dispose();

    private List<TimeSpan> Serve(string[] replies)
    {
        using var client = listener.AcceptTcpClient();
        client.NoDelay = true;
        var stream = client.GetStream();
        var began = TimeProvider.System.GetTimestamp();
        List<TimeSpan> times = [];
        foreach (var reply in replies)
        {
            stream.ReadExactly(new byte[3]);
            times.Add(TimeProvider.System.GetElapsedTime(began));
            if (reply == HangUp)
                return times;
            stream.Write(Bytes(reply));
        }

        stream.CopyTo(Stream.Null);
        return times;
    }
}
