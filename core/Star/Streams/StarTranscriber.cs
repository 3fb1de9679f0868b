using System.Collections.Frozen;

namespace VirtualPrinter.Star;

/// <summary>Reads a stream's text and its commands' data. Pictures and parameters are left out.</summary>
internal sealed class StarTranscriber(Transcript transcript)
{
    /// <summary>A row that is longer than the widest paper is text that happened to hold a b or a k.</summary>
    private const int LongestRowBytes = 3 + 256;

    private static readonly FrozenSet<string> PictureCommands =
    [
        "ESC &", "ESC k", "ESC X", "ESC K", "ESC L", "ESC GS S", "ESC GS X", "ESC FS q", "ESC GS ( L", "ESC GS 8 L", "ESC GS =",
    ];

    public void Read(ReadOnlySpan<byte> stream, JobStart start)
    {
        var printer = new StarInterpreter(start);
        for (var at = 0; at < stream.Length;)
        {
            var command = printer.Step(stream[at..], at).Command;
            AddCommand(command, stream.Slice(at, command.Length), at);
            at += command.Length;
        }
    }

    /// <summary>Where a command's data begins. The parameters before it may be digits, and would pass for part of a number.</summary>
    private static int DataStart(StarCommand spec) =>
        spec.Name switch
        {
            "ESC GS y D 1" => 8,
            "ESC b" or "ESC GS x D" or "ESC GS )" or "ESC GS ) U" => 6,
            _ => spec.Prefix.Length,
        };

    /// <summary>A picture that never ends has a wrong length, and may have swallowed text.</summary>
    private static bool IsPicture(Command command) =>
        command.Missing == 0
        && (PictureCommands.Contains(command.Kind.Name) || (command.Kind.Name is "b" or "k" && command.Length <= LongestRowBytes));

    private void AddCommand(Command command, ReadOnlySpan<byte> bytes, int offset)
    {
        var spec = (StarCommand)command.Kind;
        if (spec.IsText)
            transcript.Add(bytes, offset);
        else if (spec.Name is "HT" or "ESC GS A" or "ESC GS R")
            transcript.Add('\t', offset);
        else if ((spec.Effect & Effect.Feed) != 0 || spec.Name is "ESC d" or "ESC GS P 4" or "ESC GS P 5")
            transcript.Add('\n', offset);
        else
            transcript.Add(Transcript.Seam, offset);

        if (spec.IsOversize)
            transcript.AddApart(bytes, offset);
        else if (!spec.IsRun && spec.FixedLength is null && !IsPicture(command))
            AddData(spec, bytes, offset);
    }

    private void AddData(StarCommand spec, ReadOnlySpan<byte> bytes, int offset)
    {
        var start = DataStart(spec);
        if (bytes.Length - start < Transcript.ShortestData)
            return;
        transcript.AddApart(bytes[start..], offset + start);
        if (spec.Name == "ESC b")
            AddWithoutEscapes(bytes[start..], offset + start);
        else if (spec.Name == "ESC GS y D 2")
            AddJoinedBlocks(bytes, offset);
    }

    /// <summary>A percent sign and the byte after it are a control, such as a change of set.</summary>
    private void AddWithoutEscapes(ReadOnlySpan<byte> data, int offset)
    {
        for (var at = 0; at < data.Length; at++)
        {
            var isEscape = data[at] == '%';
            transcript.Add(isEscape ? Transcript.Seam : (char)data[at], offset + at);
            at += isEscape ? 1 : 0;
        }

        transcript.Add('\n', offset);
    }

    private void AddJoinedBlocks(ReadOnlySpan<byte> command, int offset)
    {
        for (var at = StarLengths.QrBlocksHeader; at + StarLengths.QrBlockHeader <= command.Length;)
        {
            var start = at + StarLengths.QrBlockHeader;
            var end = Math.Min(command.Length, start + command.Word(at + 1));
            transcript.Add(command[start..end], offset + start);
            at = end;
        }

        transcript.Add('\n', offset);
    }
}
