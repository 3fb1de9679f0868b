using System.Collections.Frozen;

namespace VirtualPrinter.EscPos;

/// <summary>Reads a stream's text, what it sends to a display, and its commands' data. Pictures and parameters are left out.</summary>
internal sealed class Transcriber(Transcript transcript)
{
    /// <summary>The cn of GS ( k whose data follows two more parameters than the others' does.</summary>
    private const byte CompositeSymbol = 52;

    private static readonly FrozenSet<string> PictureCommands =
    [
        "ESC &", "ESC *", "ESC K", "FS 2", "FS q", "GS ( L", "GS *", "GS 8 L", "GS D", "GS Q 0", "GS v 0", "DC2 *", "DC2 V", "DC2 v",
    ];

    public void Read(ReadOnlySpan<byte> stream, JobStart start)
    {
        var printer = new EscPosInterpreter(start);
        int? dumpStart = null;
        for (var at = 0; at < stream.Length;)
        {
            // What is dumped was meant as commands, and is read as such too.
            if (printer.Settings.HexDump)
            {
                dumpStart ??= at;
                printer.Settings = printer.Settings with { HexDump = false };
            }

            var command = printer.Step(stream[at..], at).Command;
            AddCommand(command, stream.Slice(at, command.Length), at);
            at += command.Length;
        }

        if (dumpStart is { } from)
            transcript.AddApart(stream[from..], from);
    }

    /// <summary>Where a command's data begins. The parameters before it may be digits, and would pass for part of a number.</summary>
    private static int DataStart(CommandSpec spec, ReadOnlySpan<byte> command) =>
        spec.Name switch
        {
            "GS ( k" when command is [_, _, _, _, _, CompositeSymbol, ..] => 10,
            "GS ( k" => 8,
            "GS ( C" or "FS g 1" => 10,
            "GS k 81" or "GS k 128" => 9,
            "GS k 97" or "ESC Z" => 7,
            "GS k 32" => 5,
            "GS k" when command is [_, _, >= BarcodeCommands.FirstCounted, ..] => 4,
            "FS } %" => 4,
            _ when spec.Prefix is [_, (byte)'(', ..] => Parameters.ExtendedHeader,
            _ => 3,
        };

    private void AddCommand(Command command, ReadOnlySpan<byte> bytes, int offset)
    {
        var spec = (CommandSpec)command.Kind;
        if (ReferenceEquals(spec, CommandTable.Text))
            transcript.Add(bytes, offset);
        else if (ReferenceEquals(spec, CommandTable.Ignored))
            AddDisplayText(bytes, offset);
        else if (spec.Name is "HT" or "ESC $" or "ESC \\")
            transcript.Add('\t', offset);
        else if ((spec.Effect & Effect.Feed) != 0)
            transcript.Add('\n', offset);
        else
            transcript.Add(Transcript.Seam, offset);

        if (ReferenceEquals(spec, CommandTable.Oversize))
            transcript.AddApart(bytes, offset);
        else if (!spec.IsRun && spec.FixedLength is null)
            AddData(command, bytes, offset);
    }

    private void AddData(Command command, ReadOnlySpan<byte> bytes, int offset)
    {
        // A picture that never ends has a wrong length, and may have swallowed text.
        if (PictureCommands.Contains(command.Kind.Name) && command.Missing == 0)
            return;
        var start = DataStart((CommandSpec)command.Kind, bytes);
        if (start >= bytes.Length)
            return;
        var data = bytes[start..];
        if (command.Kind.Name == "GS k" && data is [(byte)'{', ..])
            AddCode128(data, offset + start);
        if (data.Length >= Transcript.ShortestData)
            transcript.AddApart(data, offset + start);
    }

    /// <summary>In set C a byte is two digits. A brace and the byte after it are a control, such as a change of set.</summary>
    private void AddCode128(ReadOnlySpan<byte> data, int offset)
    {
        transcript.Add('\n', offset);
        var isSetC = false;
        for (var at = 0; at < data.Length; at++)
        {
            if (data[at..] is [(byte)'{', var control, ..])
            {
                if (control is >= (byte)'A' and <= (byte)'C')
                    isSetC = control == 'C';
                transcript.Add(Transcript.Seam, offset + at);
                at++;
            }
            else if (isSetC && data[at] < 100)
            {
                transcript.Add((char)('0' + (data[at] / 10)), offset + at);
                transcript.Add((char)('0' + (data[at] % 10)), offset + at);
            }
            else
                transcript.Add((char)data[at], offset + at);
        }

        transcript.Add('\n', offset);
    }

    /// <summary>A display's commands are ESC or US and a letter, then parameters that are mostly control codes.</summary>
    private void AddDisplayText(ReadOnlySpan<byte> bytes, int offset)
    {
        for (var at = 0; at < bytes.Length; at++)
        {
            var isCommand = bytes[at] < ' ' || (at > 0 && bytes[at - 1] is ControlCodes.Esc or ControlCodes.Us);
            transcript.Add(isCommand ? Transcript.Seam : (char)bytes[at], offset + at);
        }
    }
}
