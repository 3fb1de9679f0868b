using System.Text;
using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles;

/// <summary>Takes the data files out of what a host sent by LPD (RFC 1179). It counts by position, so a hole moves nothing.</summary>
internal sealed partial class LpdFiles(List<Piece> pieces)
{
    private const int LongestLine = 1024;
    private const char DataFile = '\u0003';
    private const string Abort = "\u0001";

    /// <summary>A host that does not know the size declares none or a huge one, and ends by closing.</summary>
    private const long UnknownSizeFrom = int.MaxValue;

    private int index;
    private long position = pieces[0].Position;

    private long Left => pieces[^1].End - position;

    /// <returns>Null if this is not LPD.</returns>
    public static List<Piece>? Extract(List<Piece> sent, bool isToLpdPort, List<string> warnings)
    {
        if (sent.Count == 0)
            return null;
        var start = new LpdFiles(sent).Ahead();
        var reader = new LpdFiles(sent);
        if (JobStart().IsMatch(start))
        {
            reader.ReadLine();
            return reader.ReadFiles(warnings);
        }

        if (!isToLpdPort)
            return null;
        if (FileHeader().IsMatch(start))
            return reader.ReadFiles(warnings);
        if (CommandAlone().IsMatch(start))
            return [];
        warnings.Add("This went to the LPD port but does not begin as an LPD job, so it is given whole, with any LPD headers.");
        return null;
    }

    [GeneratedRegex(@"\A\x02[^\n]*\n[\x02\x03][0-9]{1,18} ")]
    private static partial Regex JobStart();

    [GeneratedRegex(@"\A[\x02\x03](?<size>[0-9]{1,18}) ")]
    private static partial Regex FileHeader();

    [GeneratedRegex(@"\A[\x01-\x05][^\n]*\n\z")]
    private static partial Regex CommandAlone();

    /// <summary>The NUL that ends an empty file, and then the end or another subcommand.</summary>
    [GeneratedRegex(@"\A\x00+(\z|\x01\n|[\x02\x03][0-9]+ )")]
    private static partial Regex EmptyFile();

    private List<Piece> ReadFiles(List<string> warnings)
    {
        List<Piece> data = [];
        var files = 0;
        var isAborted = false;
        while (Left > 0 && ReadLine() is var line && (line != "" || Left > 0))
        {
            isAborted |= line == Abort;
            if (line == Abort)
                continue;
            if (FileHeader().Match(line) is not { Success: true } header)
            {
                warnings.Add("An LPD file header is missing or malformed, and what follows it was not read.");
                break;
            }

            var size = long.Parse(header.Groups["size"].Value);
            var isData = line[0] == DataFile;
            if (isData && (size >= UnknownSizeFrom || (size == 0 && !EmptyFile().IsMatch(Ahead()))))
                size = Left;
            if (size > Left)
                warnings.Add($"An LPD file ends after {Left} of the {size} bytes that it declared.");
            var content = Take(size);
            if (!isData)
                continue;
            data.AddRange(content);
            files++;
        }

        if (isAborted)
            warnings.Add("The host aborted an LPD job, whose data is given all the same.");
        if (files > 1)
            warnings.Add($"The {files} LPD data files are joined in order.");
        return data;
    }

    /// <summary>Passes over the NUL that ends a file. A line that the capture lacks the end of is given as far as it goes.</summary>
    private string ReadLine()
    {
        var text = Ahead();
        var end = text.IndexOf('\n');
        Take(end < 0 ? text.Length : end + 1);
        return (end < 0 ? text : text[..end]).TrimStart('\0');
    }

    /// <summary>What comes next, as far as the longest line or a hole.</summary>
    private string Ahead()
    {
        var text = new StringBuilder();
        for (var i = index; i < pieces.Count && text.Length < LongestLine && pieces[i].Position <= position + text.Length; i++)
        {
            var bytes = pieces[i].Bytes.AsSpan((int)(position + text.Length - pieces[i].Position));
            text.Append(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, LongestLine - text.Length)]));
        }

        return text.ToString();
    }

    private List<Piece> Take(long count)
    {
        List<Piece> taken = [];
        var stop = position + count;
        for (; index < pieces.Count && pieces[index].Position < stop; index++)
        {
            var piece = pieces[index];
            var from = (int)Math.Max(0, position - piece.Position);
            var to = (int)Math.Min(piece.Bytes.Length, stop - piece.Position);
            taken.Add(piece with { Position = piece.Position + from, Bytes = piece.Bytes[from..to] });
            if (piece.End > stop)
                break;
        }

        position = stop;
        return taken;
    }
}
