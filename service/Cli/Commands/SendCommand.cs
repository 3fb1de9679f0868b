using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>send: plays a till.</summary>
internal sealed class SendCommand(Terminal terminal)
{
    private const int TcpWaitSeconds = 5;
    private const int SerialWaitSeconds = 1;
    private const int LongestWaitSeconds = 3600;
    private const string DefaultUrl = "tcp://" + PrinterConfig.DefaultTcp;

    private readonly Flags flags = new();
    private readonly StreamArgument file = new();
    private readonly Option<string> to = Flags.Text("--to", "URL", $"tcp://HOST:PORT or serial://PORT; {DefaultUrl} if absent");
    private readonly Option<bool> sample = Flags.Switch("--sample", "Send a sample receipt");
    private readonly Option<double?> wait = Flags.Number<double>(
        "--wait",
        "SECONDS",
        $"How long to wait for replies; {TcpWaitSeconds} if absent, or {SerialWaitSeconds} on a serial port"
    );

    public Verb Define() =>
        new("send", "Play a till: send a stream to a printer and show its replies")
        {
            Examples = ["send --sample", "send receipt.bin --to tcp://192.168.0.50:9100", "send job.hex --to serial://COM5?baud=19200"],
            Parts = [file.Argument, to, sample, wait, flags.Profile, flags.Hex, flags.Binary],
            RunAsync = Run,
        };

    private static void ThrowIfFailed(Delivery delivery, PrinterUrl url)
    {
        var trouble = delivery switch
        {
            Delivery.BrokenOff => "broke the connection off, so the job may not have arrived",
            Delivery.Stalled => $"took no data for {Downstream.StallTime.TotalSeconds} seconds, so the job did not arrive whole",
            _ => null,
        };
        if (trouble is not null)
            throw new PortException($"{url.Text} {trouble}. If it is a VirtualPrinter, see its Traffic page.");
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var url = PrinterUrl.Parse(parsed.GetValue(to) ?? DefaultUrl, "--to");
        var patience = Patience(parsed, url);
        var bytes = parsed.GetValue(sample)
            ? BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile), null).SampleReceipt()
            : terminal.ReadStream(file.Path(parsed), flags.Format(parsed));
        var language = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile)).Language;

        var replies = new List<byte>();
        void Collect(byte[] reply)
        {
            lock (replies)
                replies.AddRange(reply);
        }

        using var printer = await Downstream.Open(url, Collect);
        var delivery = await SingleDelivery.Send(printer, bytes, patience, Downstream.StallTime);
        ThrowIfFailed(delivery, url);
        if (delivery == Delivery.Known)
            await terminal.Out.WriteLineAsync($"Sent {bytes.Length} bytes to {url.Text}.");
        lock (replies)
            PrintReplies([.. replies], language);
        if (delivery == Delivery.Unknown)
            await terminal.Error.WriteLineAsync(
                $"warning: {url.Text} has not closed the connection, so it is not known whether it read the {bytes.Length} bytes. "
                    + "If it is only slow, raise --wait."
            );
        return ExitCode.Ok;
    }

    private TimeSpan Patience(ParseResult parsed, PrinterUrl url)
    {
        var seconds = parsed.GetValue(wait) ?? (url.Line is null ? TcpWaitSeconds : SerialWaitSeconds);
        if (seconds is not (>= 0 and <= LongestWaitSeconds))
            throw new InputException($"--wait takes 0 to {LongestWaitSeconds} seconds.");
        return TimeSpan.FromSeconds(seconds);
    }

    private void PrintReplies(byte[] replies, ILanguage language)
    {
        var lines = language.Split(replies).Select(reply => $"Reply {Mnemonics.Hex(reply)}  {language.Describe(reply)}");
        foreach (var line in lines.DefaultIfEmpty("No reply."))
            terminal.Out.WriteLine(line);
    }
}
