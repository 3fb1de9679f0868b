using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Rows with no offsets, but times, directions or a text column: serial monitors, socat, a printer's dump.</summary>
internal sealed partial class ByteLog
{
    private const int LongestPrefix = 200;
    private const int EnoughBytes = 16;

    private readonly Cells cells;
    private readonly Reading reading;
    private readonly bool indentsReplies;
    private Direction direction;
    private (long End, int Line)? promised;
    private int rows;
    private int strangeLines;
    private int confirmedBytes;
    private bool hasDirections;

    private ByteLog(Paste paste, Cells cells)
    {
        this.cells = cells;
        reading = new(cells.Form, $"a log of {cells.Description}");
        indentsReplies = paste.Text.Contains("Follow: ", StringComparison.Ordinal);
        var number = 0;
        foreach (var range in paste.Text.AsSpan().Split('\n'))
        {
            ReadLine(paste.Text.AsSpan(range).TrimEnd('\r'), ++number);
            if (strangeLines > rows + 20)
                break;
        }

        CheckLength();
        Excerpts.WarnOfOffsets(reading, paste);
        var likeness = paste.Commands.Judge(reading.Span);
        var isEnough = strangeLines == 0 || (reading.Bytes.Count >= EnoughBytes && strangeLines <= rows + 3);
        var isJob = likeness >= (cells == Cells.Hex || cells == Cells.Characters ? Likeness.HoldsCommand : Likeness.OpensWithCommand);
        var isLog = cells == Cells.Hex && (confirmedBytes >= 8 || (hasDirections && likeness > Likeness.None));
        reading.IsConvincing = isEnough && (isJob || isLog);
        if (!isEnough || rows == 0)
            reading.Fault = "it has lines that are not bytes";
        else if (reading.IsConvincing && paste.Text.Contains("\n*\n", StringComparison.Ordinal))
            throw new InputException("The dump folds repeated rows into * and has no offsets to say how many. Dump it again with -v.");
    }

    public static Reading? Read(Paste paste)
    {
        Reading? first = null;
        foreach (var cells in Cells.All.Where(cells => !cells.HasWords && cells != Cells.Bits && paste.Allows(cells.Form)))
        {
            var reading = new ByteLog(paste, cells).reading;
            if (reading is { IsConvincing: true, Fault: null })
                return reading;
            first ??= reading;
        }

        if (first is not null && DottedLogHeading().IsMatch(paste.Text))
        {
            first.Fault = "it shows control codes as dots";
            first.Doubt = "Read as plain text. It is a log that shows control codes as dots, so they are lost. Log it in hex instead.";
        }

        return first;
    }

    private void ReadLine(ReadOnlySpan<char> line, int number)
    {
        if (line.IsEmpty || (cells != Cells.Characters && !line.ContainsAnyExcept(" \t=-*")))
            return;
        var row = new List<byte>();
        var start = FindRow(line, row, out var kind);
        var heading = Heading.Read(start < 0 ? line : line[..start]);
        if (indentsReplies && start == 0)
            heading = heading with { Direction = line[0] == '\t' ? Direction.Out : Direction.In };
        if (heading.SaysAnything)
        {
            CheckLength();
            hasDirections |= heading.Direction is not null;
            direction = heading.Direction ?? direction;
            reading.BeginPart(direction, heading.At);
            promised = heading.Length is { } length ? (reading.Bytes.Count + length, number) : null;
        }

        if (start >= 0)
        {
            rows++;
            confirmedBytes += kind == RowKind.Confirmed ? row.Count : 0;
            reading.Bytes.AddRange(CollectionsMarshal.AsSpan(row));
        }
        else if (Heading.Data().IsMatch(line) || !(heading.SaysAnything || Title().IsMatch(line)))
        {
            strangeLines++;
            reading.Warn($"Line {number} was left out: it is not a row of bytes.");
        }
    }

    /// <summary>Where the cells begin: after the first time, direction or label that leaves a sound row. -1 if nowhere.</summary>
    private int FindRow(ReadOnlySpan<char> line, List<byte> row, out RowKind kind)
    {
        kind = RowKind.NotARow;
        if (indentsReplies && Title().IsMatch(line))
            return -1;
        if (!Stamp().IsMatch(line) && IsRow(line, row, out kind))
            return 0;
        foreach (var match in PrefixEnd().EnumerateMatches(line[..Math.Min(line.Length, LongestPrefix)]))
        {
            var start = match.Index + match.Length;
            if (!Stamp().IsMatch(line[start..]) && IsRow(line[start..], row, out kind))
                return start;
        }

        return -1;
    }

    private bool IsRow(ReadOnlySpan<char> text, List<byte> row, out RowKind kind)
    {
        row.Clear();
        kind = DumpRow.Read(text, cells, row);
        return kind is RowKind.Bare or RowKind.Confirmed;
    }

    private void CheckLength()
    {
        if (promised is var (end, line) && end != reading.Bytes.Count)
            reading.Warn($"The bytes after line {line} are not as many as it says, so the paste may be cut short.");
    }

    [GeneratedRegex(@"^(?>\s*)(?:[0-2]?[0-9]:[0-5][0-9](?::[0-5][0-9])?|[0-9]{4}-[01][0-9]-[0-3][0-9])(?![:-]\w)")]
    private static partial Regex Stamp();

    [GeneratedRegex(
        @"[:=](?=\s)|[\]<>)→←]|\b(?:[tr]xd?|sen[dt]|recv|received|write|read)\b:?"
            + @"|[0-9]:[0-5][0-9](?::[0-5][0-9])?(?:[.,][0-9]{1,9})?(?=\s)"
            + @"|[0-9]{4}-[01][0-9]-[0-3][0-9](?=\s)|^[0-9]{1,10}\.[0-9]{1,9}(?=\s)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PrefixEnd();

    [GeneratedRegex(@"^(?:Follow|Filter|Node [01]): |\bhex(?:adecimal)? dump\b|^To terminate|^press FEED", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@" length=[0-9]{1,9} from=[0-9]|Follow: \w{3,4},ascii")]
    private static partial Regex DottedLogHeading();
}
