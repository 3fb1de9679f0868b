using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VirtualPrinter.Service;

/// <summary>decode: lists the commands of a stream in a file, and the replies between them.</summary>
internal sealed class DecodeCommand(Terminal terminal)
{
    private const int MostBytesShown = 8;

    private readonly Flags flags = new();
    private readonly StreamArgument file = new();
    private readonly InputFlags input = new();
    private readonly Option<bool> streams = Flags.Switch("--streams", "List a packet capture's conversations instead");

    public Verb Define() =>
        new("decode", "List a stream's commands in plain words, with diagnostics")
        {
            Examples = ["decode receipt.bin", "decode job.hex --profile yr0176 --json", "decode till.pcapng --streams"],
            Parts = [file.Argument, flags.Json, flags.Profile, flags.CodePage, streams, .. input.All],
            Run = Run,
        };

    private static string FirstBytes(byte[] stream, int offset, int length)
    {
        var hex = Mnemonics.Hex(stream.AsSpan(offset, Math.Min(length, MostBytesShown)));
        return length > MostBytesShown ? $"{hex} +{length - MostBytesShown}" : hex;
    }

    private static List<ReplyView> RepliesIn(Conversation conversation, Profile model)
    {
        var words = new ReplyWords(model);
        return new Script(conversation, model).Replies.ConvertAll(reply => new ReplyView(
            reply.Answer.Offset,
            reply.Answer.At?.TotalMilliseconds,
            reply.Answer.Bytes,
            words.Of(reply.Answer.Bytes, reply.Question),
            reply.Question?.Words
        ));
    }

    private static void WriteReplies(TextWriter text, Queue<ReplyView> replies, int through)
    {
        while (replies.TryPeek(out var reply) && reply.Offset <= through)
        {
            replies.Dequeue();
            var time = reply.AtMs is { } at ? $", at {at / 1000:F3} s" : "";
            var question = reply.Answers is null ? "" : $"; answers {reply.Answers}";
            var hex = FirstBytes(reply.Bytes, 0, reply.Bytes.Length);
            text.WriteLine($"{"<-",7}  {hex,-31} {"reply",-9} {Terminal.Safe(reply.Meaning + question + time)}");
        }
    }

    private int ListStreams(ParseResult parsed, InputReader reader)
    {
        using var capture = reader.Open(file.Path(parsed));
        var found = reader.List(capture);
        if (parsed.GetValue(flags.Json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(new { Streams = found, found.Note }, Call.JsonOptions));
        else
            terminal.Out.Write(StreamTable.Of(found));
        return ExitCode.Ok;
    }

    private int Run(ParseResult parsed)
    {
        var reader = input.Reader(parsed, terminal);
        if (parsed.GetValue(streams))
            return ListStreams(parsed, reader);
        var profile = BuiltIn.Profiles.Load(parsed.GetValue(flags.Profile), parsed.GetValue(flags.CodePage));
        var stream = reader.Read(file.Path(parsed));
        var bytes = stream.Bytes;
        var replies = stream.Conversation is { } conversation ? RepliesIn(conversation, profile) : [];
        var listing = InspectRoutes.List(commands => new(bytes, JobStart.PowerOn(profile), commands), profile.Name).Listing;
        if (parsed.GetValue(flags.Json))
        {
            var json = JsonSerializer.SerializeToNode(listing, Call.JsonOptions)!;
            json["replies"] = JsonSerializer.SerializeToNode(replies, Call.JsonOptions);
            json["form"] = stream.Form;
            terminal.Out.WriteLine(json.ToJsonString(Call.JsonOptions));
            return ExitCode.Ok;
        }

        // The terminal flushes every write, and a listing can be long.
        var text = new StringWriter();
        var repliesLeft = new Queue<ReplyView>(replies);
        foreach (var command in listing.Commands)
        {
            WriteReplies(text, repliesLeft, command.Offset);
            var hex = FirstBytes(bytes, command.Offset, command.Length);
            text.WriteLine($"{command.Offset,7}  {hex,-31} {command.Name,-9} {Terminal.Safe(command.Meaning)}");
        }

        WriteReplies(text, repliesLeft, bytes.Length);
        foreach (var diagnostic in listing.Diagnostics)
        {
            var headline = $"byte {diagnostic.Offset}: {diagnostic.Code}: {Terminal.Safe(diagnostic.Message)}";
            text.WriteLine($"\n{headline}\n  A printer: {diagnostic.Printer}\n  To fix: {diagnostic.Fix}");
        }

        terminal.Out.Write(text.ToString());
        return ExitCode.Ok;
    }

    /// <param name="Offset">How many of the till's bytes had been sent when it came.</param>
    /// <param name="Answers">The query, where the conversation leaves no doubt of it.</param>
    private sealed record ReplyView(int Offset, double? AtMs, [property: JsonIgnore] byte[] Bytes, string Meaning, string? Answers)
    {
        public string Hex => Mnemonics.Hex(Bytes);
    }
}
