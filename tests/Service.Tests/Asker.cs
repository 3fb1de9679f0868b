using System.Net;
using System.Net.Sockets;

namespace VirtualPrinter.Tests;

/// <summary>A UDP client on loopback. It is connected, so it hears only replies that come from the port that it asked.</summary>
internal sealed class Asker : IDisposable
{
    private readonly UdpClient client;

    public Asker(IPEndPoint port, string from = "127.0.0.1")
    {
        client = new(new IPEndPoint(IPAddress.Parse(from), 0));
        client.Connect(port);
    }

    public bool HasReply => client.Available > 0;

    /// <summary>A loopback address for a server whose port is fixed, which no other test or run has.</summary>
    public static string OwnAddress(int last) => $"127.{1 + (Environment.ProcessId / 250 % 250)}.{Environment.ProcessId % 250}.{last}";

    public void Send(byte[] datagram) => client.Send(datagram);

    public async Task<byte[]> Ask(byte[] datagram)
    {
        Send(datagram);
        return (await client.ReceiveAsync().WaitAsync(TimeSpan.FromSeconds(60))).Buffer;
    }

    public async Task<string> Ask(string spelled) => Hex(await Ask(Bytes(spelled)));

    public void Dispose() => client.Dispose();
}
