using System.CommandLine;
using System.Text.Json;

namespace VirtualPrinter.Service;

/// <summary>decode: lists the commands of a stream in a file.</summary>
internal sealed class DecodeCommand(Terminal terminal)
{
    private const int MostBytesShown = 8;

    private readonly Flags flags = new();
    private readonly StreamArgument file = new();

    public Verb Define() =>
        new("decode", "List a stream's commands in plain words, with diagnostics")
        {
            Examples = ["decode receipt.bin", "decode job.hex --profile yr0176 --json"],
            Parts = [file.Argument, flags.Json, flags.Profile, flags.CodePage, flags.Hex, flags.Binary],
            Run = Run,
        };

    private static string FirstBytes(byte[] stream, int offset, int length)
    {
        var hex = Mnemonics.Hex(stream.AsSpan(offset, Math.Min(length, MostBytesShown)));
        return length > MostBytesShown ? $"{hex} +{length - MostBytesShown}" : hex;
    }

    private int Run(ParseResult parsed)
    {
        var profile = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile), parsed.GetValue(flags.CodePage));
        var bytes = terminal.ReadStream(file.Path(parsed), flags.Format(parsed));
        var listing = InspectRoutes.List(commands => new(bytes, JobStart.PowerOn(profile), commands), profile.Name).Listing;
        if (parsed.GetValue(flags.Json))
        {
            terminal.Out.WriteLine(JsonSerializer.Serialize(listing, Call.JsonOptions));
            return ExitCode.Ok;
        }

        // The terminal flushes every write, and a listing can be long.
        var text = new StringWriter();
        foreach (var command in listing.Commands)
        {
            var hex = FirstBytes(bytes, command.Offset, command.Length);
            text.WriteLine($"{command.Offset,7}  {hex,-31} {command.Name,-9} {Terminal.Safe(command.Meaning)}");
        }

        foreach (var diagnostic in listing.Diagnostics)
        {
            var headline = $"byte {diagnostic.Offset}: {diagnostic.Code}: {Terminal.Safe(diagnostic.Message)}";
            text.WriteLine($"\n{headline}\n  A printer: {diagnostic.Printer}\n  To fix: {diagnostic.Fix}");
        }

        terminal.Out.Write(text.ToString());
        return ExitCode.Ok;
    }
}
