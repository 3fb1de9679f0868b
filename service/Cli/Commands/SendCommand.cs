using System.CommandLine;

namespace VirtualPrinter.Service;

/// <summary>send: plays a till.</summary>
internal sealed class SendCommand(Terminal terminal)
{
    private const int TcpWaitSeconds = 5;
    private const int SerialWaitSeconds = 1;
    private const int LongestWaitSeconds = 3600;
    private const int UsualPauseSeconds = 5;
    private const string DefaultUrl = "tcp://" + PrinterConfig.DefaultTcp;

    private readonly Flags flags = new();
    private readonly StreamArgument file = new();
    private readonly InputFlags input = new();
    private readonly Option<string> to = Flags.Text("--to", "URL", $"tcp://HOST:PORT or serial://PORT; {DefaultUrl} if absent");
    private readonly Option<bool> sample = Flags.Switch("--sample", "Send a sample receipt");
    private readonly Option<double?> wait = Flags.Number<double>(
        "--wait",
        "SECONDS",
        $"How long to wait for replies; {TcpWaitSeconds} if absent, or {SerialWaitSeconds} on a serial port"
    );
    private readonly Option<string> id = Flags.Text("--id", "ID", "Replay a stored job's conversation; latest works as an id");
    private readonly Option<double?> maxPause = Flags.Number<double>(
        "--max-pause",
        "SECONDS",
        $"In a replay, cut longer pauses to this; {UsualPauseSeconds} if absent, and 0 skips them all"
    );

    public Verb Define() =>
        new("send", "Play a till: send a stream and show the replies, or replay a conversation and compare them")
        {
            Examples =
            [
                "send --sample",
                "send receipt.bin --to tcp://192.168.0.50:9100",
                "send job.hex --to serial://COM5?baud=19200",
                "send till.pcapng --stream 2 --max-pause 0",
                "send --id 41 --to tcp://192.168.0.50:9100",
            ],
            Parts = [file.Argument, to, sample, id, wait, maxPause, flags.Profile, flags.Data, flags.Config, .. input.All],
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

    private static TimeSpan Seconds(ParseResult parsed, Option<double?> option, double usual)
    {
        var seconds = parsed.GetValue(option) ?? usual;
        if (seconds is not (>= 0 and <= LongestWaitSeconds))
            throw new InputException($"{option.Name} takes 0 to {LongestWaitSeconds} seconds.");
        return TimeSpan.FromSeconds(seconds);
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var url = PrinterUrl.Parse(parsed.GetValue(to) ?? DefaultUrl, "--to");
        var patience = Seconds(parsed, wait, url.Line is null ? TcpWaitSeconds : SerialWaitSeconds);
        var longestPause = Seconds(parsed, maxPause, UsualPauseSeconds);
        var model = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile));
        var stream = await Read(parsed, model);
        if (stream.Conversation is { } conversation)
            return await Replay(new(conversation, model), model, url, patience, longestPause);
        await SendWhole(stream.Bytes, model.Language, url, patience);
        return ExitCode.Ok;
    }

    private async Task<StreamFile> Read(ParseResult parsed, Profile model)
    {
        var reader = input.Reader(parsed, terminal);
        if (parsed.GetValue(id) is not { } jobId)
            return parsed.GetValue(sample) ? new(SampleJob.For(model)) : reader.Read(file.Path(parsed));
        if (parsed.GetValue(sample) || parsed.GetValue(file.Argument) is not null)
            throw new InputException("--id names what to send. Leave out the file and --sample.");
        var config = flags.Configure(parsed);
        await using var api = await ApiClient.Connect(Source.Of(config), config, terminal);
        return await StoredConversation.Fetch(api, jobId, terminal);
    }

    private async Task<int> Replay(Script script, Profile model, PrinterUrl url, TimeSpan patience, TimeSpan longestPause)
    {
        if (longestPause > TimeSpan.Zero && script.Pauses.Values.Count(pause => pause > longestPause) is > 0 and var cut)
            terminal.Note($"{Terminal.Count(cut, "pause")} will be cut to {longestPause.TotalSeconds} s. --max-pause changes that.");
        var player = new Player(script, model.Language, patience, longestPause);
        var delivery = await player.Play(url);
        var report = new ReplayReport(model, terminal.Out);

        // What differed before a failure may be its cause.
        if (delivery is Delivery.BrokenOff or Delivery.Stalled && script.Replies.Count > 0)
            report.Write(player.Comparison);
        ReportDelivery(delivery, url, script.Sent.Length);
        if (script.Replies.Count == 0)
        {
            terminal.Note("The recording holds no replies, so none are compared.");
            report.WriteAlone(player.Comparison);
            return ExitCode.Ok;
        }

        report.Write(player.Comparison);
        return player.Comparison.Differences.Count == 0 ? ExitCode.Ok : ExitCode.Found;
    }

    private async Task SendWhole(byte[] bytes, ILanguage language, PrinterUrl url, TimeSpan patience)
    {
        var replies = new List<byte>();
        void Collect(byte[] reply)
        {
            lock (replies)
                replies.AddRange(reply);
        }

        using var printer = await Downstream.Open(url, Collect);
        ReportDelivery(await SingleDelivery.Send(printer, bytes, patience, Downstream.StallTime), url, bytes.Length);
        lock (replies)
            PrintReplies([.. replies], language);
    }

    private void ReportDelivery(Delivery delivery, PrinterUrl url, int byteCount)
    {
        ThrowIfFailed(delivery, url);
        if (delivery == Delivery.Known)
            terminal.Out.WriteLine($"Sent {byteCount} bytes to {url.Text}.");
        else
            terminal.Error.WriteLine(
                $"warning: {url.Text} has not closed the connection, so it is not known whether it read the {byteCount} bytes. "
                    + "If it is only slow, raise --wait."
            );
    }

    private void PrintReplies(byte[] replies, ILanguage language)
    {
        var lines = language.Split(replies).Select(reply => $"Reply {Mnemonics.Hex(reply)}  {language.Describe(reply)}");
        foreach (var line in lines.DefaultIfEmpty("No reply."))
            terminal.Out.WriteLine(line);
    }
}
