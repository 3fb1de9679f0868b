using System.Net.Sockets;

namespace VirtualPrinter.Service;

/// <summary>Where a printer is: <c>tcp://HOST:PORT</c>, or <c>serial://PORT?baud=9600&amp;flow=rts-cts</c>.</summary>
internal sealed record PrinterUrl(string Text, string Name, int Port, LineSettings? Line)
{
    public static PrinterUrl Parse(string text, string what)
    {
        InputException Bad(string why) =>
            new($"{what}: \"{text}\" {why}. Write tcp://HOST:PORT or serial://PORT, with ?baud=19200 if needed.");
        if (text.StartsWith("serial:", StringComparison.OrdinalIgnoreCase))
        {
            var parts = text["serial:".Length..].Split('?', 2);
            var name = parts[0].StartsWith("//", StringComparison.Ordinal) ? parts[0][2..] : parts[0];
            var options = System.Web.HttpUtility.ParseQueryString(parts.ElementAtOrDefault(1) ?? "");
            if (options.AllKeys.Except(["baud", "parity", "dataBits", "stopBits", "flow"]).Any())
                throw Bad("has an option other than baud, parity, dataBits, stopBits and flow");
            int Number(string key, int usual) =>
                options[key] is not { } value ? usual
                : int.TryParse(value, out var number) ? number
                : throw Bad($"has a {key} that is not a number");
            var line = new PrinterConfig
            {
                Baud = Number("baud", 9600),
                DataBits = Number("dataBits", 8),
                StopBits = Number("stopBits", 1),
                Parity = options["parity"] ?? "none",
                Flow = options["flow"] ?? "rts-cts",
            };
            return name.Length > 0
                ? new(text, name.StartsWith("dev/", StringComparison.Ordinal) ? "/" + name : name, 0, line.Line())
                : throw Bad("names no port");
        }

        return
            Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : "tcp://" + text, UriKind.Absolute, out var url)
            && url is { Scheme: "tcp", AbsolutePath: "/" or "", Host.Length: > 0 }
            ? new(text, url.DnsSafeHost, url.Port > 0 ? url.Port : 9100, null)
            : throw Bad("is not a printer's address");
    }
}

/// <summary>An open connection to a printer, from the till's side.</summary>
internal sealed class Downstream : IDisposable
{
    public static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(2);

    private readonly Socket? socket;
    private readonly SerialLine? line;
    private volatile bool isClosed;

    private Downstream(Socket? socket, SerialLine? line, Action<byte[]> onReply)
    {
        (this.socket, this.line) = (socket, line);
        Ended = socket is null ? Call.Blocking(() => ReadLine(onReply)) : ReadSocket(onReply);
    }

    /// <summary>Completes when the printer closes its side or goes away: true if it closed cleanly.</summary>
    public Task<bool> Ended { get; }

    public bool IsSerial => line is not null;

    /// <exception cref="PortException">The printer cannot be reached.</exception>
    public static async Task<Downstream> Open(PrinterUrl url, Action<byte[]> onReply)
    {
        if (url.Line is { } settings)
            return new(null, new(url.Name, settings, isHost: true), onReply);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var limit = new CancellationTokenSource(ConnectTime);
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 5);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 2);
            await socket.ConnectAsync(url.Name, url.Port, limit.Token);
            return new(socket, null, onReply);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            socket.Dispose();
            throw new PortException(
                $"{url.Text} cannot be reached ({(e is SocketException ? e.Message : "no answer")}). Check that the printer is on, and its address.",
                e
            );
        }
    }

    /// <returns>False if the connection has failed.</returns>
    public async Task<bool> Write(byte[] bytes)
    {
        try
        {
            if (socket is not null)
                await socket.SendAsync(bytes);
            else
                await Task.Run(() => line!.Write(bytes));
            return true;
        }
        catch (Exception e) when (e is SocketException || SerialLine.IsLoss(e))
        {
            return false;
        }
    }

    /// <summary>Tells a network printer that no more is coming. It may still reply.</summary>
    public void FinishSending()
    {
        try
        {
            socket?.Shutdown(SocketShutdown.Send);
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            // It has closed first.
        }
    }

    public void Dispose()
    {
        isClosed = true;
        socket?.Dispose();
        line?.Dispose();
    }

    private async Task<bool> ReadSocket(Action<byte[]> onReply)
    {
        try
        {
            var buffer = new byte[4096];
            while (await socket!.ReceiveAsync(buffer) is > 0 and var count)
                onReply(buffer[..count]);
            return true;
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            return false;
        }
    }

    private bool ReadLine(Action<byte[]> onReply)
    {
        try
        {
            for (var buffer = new byte[4096]; !isClosed;)
                if (line!.Read(buffer) is > 0 and var count)
                    onReply(buffer[..count]);
        }
        catch (Exception e) when (SerialLine.IsLoss(e))
        {
            // Closed by us, or unplugged; the next write finds out which.
        }

        return false;
    }
}
