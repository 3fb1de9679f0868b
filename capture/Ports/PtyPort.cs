using System.Runtime.Versioning;

namespace VirtualPrinter.Capture;

/// <summary>
/// A virtual serial port on Linux: a pseudo-terminal behind a link that keeps its name. As with a cable, the printer does
/// not notice the port being closed, so a till that opens it for each line still prints one receipt.
/// </summary>
[SupportedOSPlatform("linux")]
internal sealed class PtyPort : IPort
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(15);
    private readonly Printer printer;
    private readonly LineSettings settings;
    private PseudoTerminal terminal;
    private bool wasUsed;

    public PtyPort(Printer printer, string link, LineSettings settings)
    {
        this.printer = printer;
        this.settings = settings;
        Address = Path.GetFullPath(link);

        // A link that an earlier run left is replaced. Anything else there is someone's file.
        if (Path.Exists(Address) && new FileInfo(Address).LinkTarget?.StartsWith("/dev/pts/", StringComparison.Ordinal) != true)
            throw new PortException($"{Address} exists and is not a link to a pseudo-terminal. Remove it, or give --pty another path.");
        terminal = Create();
    }

    public string Transport => "pty";

    public string Address { get; }

    public string? Fault { get; private set; }

    public async Task Run(CancellationToken stopping)
    {
        await using var pipe = new BlockingPipe(Read, (bytes, _) => Write(bytes));
        using var flow = new FlowControl(printer, settings, _ => { }, () => true);
        await Connection.ServeLine(printer, pipe, Transport, Address, flow, stopping);
        Fault = pipe.Fault?.Message;
    }

    public void Dispose()
    {
        if (new FileInfo(Address).LinkTarget == terminal.Path)
            File.Delete(Address);
        terminal.Dispose();
    }

    private int Read(byte[] buffer)
    {
        if (terminal.Read(buffer) is >= 0 and var count)
        {
            wasUsed = true;
            return count;
        }

        if (wasUsed && !terminal.Reset())
        {
            using var locked = terminal;
            terminal = Create();
        }

        // With no client the master is always "ready", so there is nothing to block on.
        wasUsed = false;
        Thread.Sleep(LookEvery);
        return 0;
    }

    // A reply to a client that has left must not wait there for the next.
    private void Write(byte[] bytes)
    {
        if (terminal.HasClient)
            terminal.Write(bytes);
    }

    private PseudoTerminal Create()
    {
        try
        {
            var made = new PseudoTerminal();

            // Like the TCP port on loopback, it is open to every local user; the link's folder can narrow that.
            File.SetUnixFileMode(made.Path, (UnixFileMode)0b110_110_110);
            File.Delete(Address);
            File.CreateSymbolicLink(Address, made.Path);
            return made;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            var fault = $"The virtual port {Address} cannot be made ({e.Message.TrimEnd('.')}).";
            throw new PortException($"{fault} Give --pty a path in a folder that this user may write.", e);
        }
    }
}
