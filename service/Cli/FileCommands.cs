using System.CommandLine;
using System.Text;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>render, decode and send: a stream in a file, with no archive.</summary>
internal static class FileCommands
{
    public static IEnumerable<Verb> All(Terminal terminal) => [Render(terminal), Decode(terminal), Send(terminal)];

    private static Argument<string?> FileArgument() => Flags.Optional("file", "The stream, binary or hex; - for standard input");

    private static string Named(string? file) =>
        file ?? (Console.IsInputRedirected ? "-" : throw new InputException("Name a file, or - for standard input."));

    private static void Report(TextWriter output, IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
            output.WriteLine($"byte {diagnostic.Offset}: {diagnostic.Code}: {Terminal.Safe(diagnostic.Message)}");
    }

    private static Verb Render(Terminal terminal)
    {
        var (flags, file) = (new Flags(), FileArgument());
        var output = Flags.Text("--output", "OUT", "A .png, .pdf or .txt file; the text goes to standard output if absent", "-o");
        var sheets = Flags.Switch("--sheets", "Write a PNG for each sheet: OUT-1.png, OUT-2.png");
        return new(
            "render",
            "Draw a stream as the printer would",
            ["render receipt.bin -o receipt.png", "render job.hex -o job.pdf --profile tp820 --code-page gbk"],
            [file, output, flags.Profile, flags.CodePage, sheets, flags.Hex, flags.Binary],
            parsed =>
            {
                var path = parsed.GetValue(output) is { } named and not "-" ? named : null;
                var kind = path is null ? ".txt" : Path.GetExtension(path).ToLowerInvariant();
                if (kind is not (".png" or ".pdf" or ".txt"))
                    throw new InputException($"{path} must end in .png, .pdf or .txt.");
                if (parsed.GetValue(sheets) && kind != ".png")
                    throw new InputException("--sheets is for PNG. A PDF has a page a sheet anyway.");
                var source = Named(parsed.GetValue(file));
                if (path is not null && Path.GetFullPath(path) == Path.GetFullPath(source))
                    throw new InputException($"{path} is the input. Name another file to write.");
                var receipt = Receipt.Render(
                    terminal.ReadStream(source, flags.Format(parsed)),
                    parsed.GetValue(flags.Profile),
                    parsed.GetValue(flags.CodePage)
                );
                if (path is null)
                    terminal.Out.Write(receipt.Text);
                else if (!parsed.GetValue(sheets))
                    File.WriteAllBytes(
                        path,
                        kind == ".png" ? receipt.ToPng()
                            : kind == ".pdf" ? receipt.ToPdf()
                            : Encoding.UTF8.GetBytes(receipt.Text)
                    );
                else
                    foreach (var (i, png) in receipt.ToPngSheets().Index())
                        File.WriteAllBytes($"{path[..^4]}-{i + 1}{path[^4..]}", png);
                Report(terminal.Error, receipt.Diagnostics);
                return Task.FromResult(ExitCode.Ok);
            }
        );
    }

    private static Verb Decode(Terminal terminal)
    {
        var (flags, file) = (new Flags(), FileArgument());
        return new(
            "decode",
            "List a stream's commands in plain words, with diagnostics",
            ["decode receipt.bin", "decode job.hex --profile yr0176 --json"],
            [file, flags.Json, flags.Profile, flags.CodePage, flags.Hex, flags.Binary],
            parsed =>
            {
                var profile = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile), parsed.GetValue(flags.CodePage));
                var bytes = terminal.ReadStream(Named(parsed.GetValue(file)), flags.Format(parsed));
                var listing = InspectRoutes.List(commands => new(bytes, JobStart.PowerOn(profile), commands), profile.Name).Listing;
                var text = new StringWriter();
                if (parsed.GetValue(flags.Json))
                    text.WriteLine(JsonSerializer.Serialize(listing, Call.JsonOptions));
                else
                {
                    foreach (var c in listing.Commands)
                        text.WriteLine(
                            $"{c.Offset,7}  {Mnemonics.Hex(bytes.AsSpan(c.Offset, Math.Min(c.Length, 8))) + (c.Length > 8 ? $" +{c.Length - 8}" : ""),-31} {c.Name,-9} {Terminal.Safe(c.Meaning)}"
                        );
                    foreach (var d in listing.Diagnostics)
                        text.WriteLine(
                            $"\nbyte {d.Offset}: {d.Code}: {Terminal.Safe(d.Message)}\n  A printer: {d.Printer}\n  To fix: {d.Fix}"
                        );
                }

                terminal.Out.Write(text.ToString());
                return Task.FromResult(ExitCode.Ok);
            }
        );
    }

    private static Verb Send(Terminal terminal)
    {
        var (flags, file) = (new Flags(), FileArgument());
        var to = Flags.Text("--to", "URL", $"tcp://HOST:PORT or serial://PORT; tcp://{PrinterConfig.DefaultTcp} if absent");
        var (sample, wait) = (
            Flags.Switch("--sample", "Send a sample receipt"),
            Flags.Number<double>("--wait", "SECONDS", "How long to wait for replies; 5 if absent, or 1 on a serial port")
        );
        return new(
            "send",
            "Play a till: send a stream to a printer and show its replies",
            ["send --sample", "send receipt.bin --to tcp://192.168.0.50:9100", "send job.hex --to serial://COM5?baud=19200"],
            [file, to, sample, wait, flags.Profile, flags.Hex, flags.Binary],
            async parsed =>
            {
                var url = PrinterUrl.Parse(parsed.GetValue(to) ?? "tcp://" + PrinterConfig.DefaultTcp, "--to");
                var seconds = parsed.GetValue(wait) ?? (url.Line is null ? 5 : 1);
                if (seconds is not (>= 0 and <= 3600))
                    throw new InputException("--wait takes 0 to 3600 seconds.");
                var bytes = parsed.GetValue(sample)
                    ? BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile), null).SampleReceipt()
                    : terminal.ReadStream(Named(parsed.GetValue(file)), flags.Format(parsed));
                var language = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile)).Language;
                string Describe(byte[] reply) => $"Reply {Mnemonics.Hex(reply)}  {language.Describe(reply)}";
                var replies = new List<byte>();
                using var printer = await Downstream.Open(url, reply =>
                {
                    lock (replies)
                        replies.AddRange(reply);
                });
                var delivery = await SingleDelivery.Send(printer, bytes, TimeSpan.FromSeconds(seconds), Downstream.StallTime);
                var trouble = delivery switch
                {
                    Delivery.BrokenOff => "broke the connection off, so the job may not have arrived",
                    Delivery.Stalled => $"took no data for {Downstream.StallTime.TotalSeconds} seconds, so the job did not arrive whole",
                    _ => null,
                };
                if (trouble is not null)
                    throw new PortException($"{url.Text} {trouble}. If it is a VirtualPrinter, see its Traffic page.");
                if (delivery == Delivery.Known)
                    await terminal.Out.WriteLineAsync($"Sent {bytes.Length} bytes to {url.Text}.");
                lock (replies)
                    foreach (var line in language.Split([.. replies]).Select(Describe).DefaultIfEmpty("No reply."))
                        terminal.Out.WriteLine(line);
                if (delivery == Delivery.Unknown)
                    await terminal.Error.WriteLineAsync(
                        $"warning: {url.Text} has not closed the connection, so it is not known whether it read the {bytes.Length} bytes. "
                            + "If it is only slow, raise --wait."
                    );
                return ExitCode.Ok;
            }
        );
    }
}
