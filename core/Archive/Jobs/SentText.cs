using System.Collections.Frozen;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>
/// All that a stream spells out, printed or not, in the form that <see cref="CardNumbers"/> searches: its text, what it
/// sends to a display, and the data of its commands. Pictures and the parameters of commands are left out.
/// </summary>
internal sealed class SentText
{
    private const byte Escape = 0x1B;
    private const byte UnitSeparator = 0x1F;

    private static readonly FrozenSet<string> PictureCommands =
    [
        "ESC &", "ESC *", "FS 2", "FS q", "GS ( L", "GS *", "GS 8 L", "GS D", "GS Q 0", "GS v 0", "DC2 *", "DC2 V", "DC2 v",
    ];

    private readonly StringBuilder text = new();
    private readonly List<int>? offsets;

    private SentText(ReadOnlySpan<byte> stream, JobStart start, List<int>? offsets)
    {
        this.offsets = offsets;
        var printer = new Interpreter(start);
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
            AddApart(stream[from..], from);
    }

    public static string Of(ReadOnlySpan<byte> stream, JobStart start) => new SentText(stream, start, null).text.ToString();

    /// <summary>The offsets of the bytes that spell the hidden digits of card numbers.</summary>
    public static IEnumerable<int> HiddenBytes(ReadOnlySpan<byte> stream, JobStart start)
    {
        List<int> offsets = [];
        var text = new SentText(stream, start, offsets).text.ToString();
        return CardNumbers.Hidden(text).Select(position => offsets[position]);
    }

    /// <summary>Where a command's data begins. The parameters before it may be digits, and would pass for part of a number.</summary>
    private static int DataStart(CommandSpec spec, ReadOnlySpan<byte> command) =>
        spec.Name switch
        {
            "GS ( k" when command is [_, _, _, _, _, (byte)'4', ..] => 10,
            "GS ( k" => 8,
            "GS ( C" or "FS g 1" => 10,
            "GS k 81" => 9,
            "GS k 97" or "ESC Z" => 7,
            "GS k 32" => 5,
            "GS k" when command is [_, _, >= 65, ..] => 4,
            "FS } %" => 4,
            _ when spec.Prefix is [_, (byte)'(', ..] => 5,
            _ => 3,
        };

    private void AddCommand(Command command, ReadOnlySpan<byte> bytes, int offset)
    {
        var spec = command.Spec;
        if (ReferenceEquals(spec, CommandTable.Text))
            Add(bytes, offset);
        else if (ReferenceEquals(spec, CommandTable.Ignored))
            AddDisplayText(bytes, offset);
        else if (spec.Name is "HT" or "ESC $" or "ESC \\")
            Add('\t', offset);
        else if ((spec.Effect & Effect.Feed) != 0)
            Add('\n', offset);
        else
            Add(CardNumbers.Seam, offset);

        if (ReferenceEquals(spec, CommandTable.Oversize))
            AddApart(bytes, offset);
        else if (!spec.IsRun && spec.FixedLength is null)
            AddData(command, bytes, offset);
    }

    private void AddData(Command command, ReadOnlySpan<byte> bytes, int offset)
    {
        // A picture that never ends has a wrong length, and may have swallowed text.
        if (PictureCommands.Contains(command.Spec.Name) && command.Missing == 0)
            return;
        var start = DataStart(command.Spec, bytes);
        if (start >= bytes.Length)
            return;
        var data = bytes[start..];
        if (command.Spec.Name == "GS k" && data is [(byte)'{', ..])
            AddCode128(data, offset + start);
        if (data.Length >= CardNumbers.FewestDigits)
            AddApart(data, offset + start);
    }

    /// <summary>In set C a byte is two digits. A brace and the byte after it are a control, such as a change of set.</summary>
    private void AddCode128(ReadOnlySpan<byte> data, int offset)
    {
        Add('\n', offset);
        var isSetC = false;
        for (var at = 0; at < data.Length; at++)
        {
            if (data[at..] is [(byte)'{', var control, ..])
            {
                if (control is >= (byte)'A' and <= (byte)'C')
                    isSetC = control == 'C';
                Add(CardNumbers.Seam, offset + at);
                at++;
            }
            else if (isSetC && data[at] < 100)
            {
                Add((char)('0' + (data[at] / 10)), offset + at);
                Add((char)('0' + (data[at] % 10)), offset + at);
            }
            else
                Add((char)data[at], offset + at);
        }

        Add('\n', offset);
    }

    /// <summary>A display's commands are ESC or US and a letter, then parameters that are mostly control codes.</summary>
    private void AddDisplayText(ReadOnlySpan<byte> bytes, int offset)
    {
        for (var at = 0; at < bytes.Length; at++)
        {
            var isCommand = bytes[at] < ' ' || (at > 0 && bytes[at - 1] is Escape or UnitSeparator);
            Add(isCommand ? CardNumbers.Seam : (char)bytes[at], offset + at);
        }
    }

    private void AddApart(ReadOnlySpan<byte> bytes, int offset)
    {
        Add('\n', offset);
        Add(bytes, offset);
        Add('\n', offset);
    }

    private void Add(ReadOnlySpan<byte> bytes, int offset)
    {
        text.Append(Encoding.Latin1.GetString(bytes));
        offsets?.AddRange(Enumerable.Range(offset, bytes.Length));
    }

    private void Add(char character, int offset)
    {
        text.Append(character);
        offsets?.Add(offset);
    }
}
