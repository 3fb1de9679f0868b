using System.Text;
using System.Xml;

namespace VirtualPrinter.Epos;

/// <summary>Turns the lines and columns that an XML reader gives into bytes of UTF-8. It only moves forwards.</summary>
internal sealed class TagFinder(byte[] document)
{
    private int offset = document.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
    private int line = 1;
    private int column = 1;

    /// <summary>The bytes of the start or end tag that the reader is on.</summary>
    public (int Start, int End) Find(IXmlLineInfo place)
    {
        var name = MoveTo(place.LineNumber, place.LinePosition);
        var start = Math.Max(0, document.AsSpan(0, name).LastIndexOf((byte)'<'));
        return (start, EndOfTag(start));
    }

    /// <summary>A reader counts columns in UTF-16 units, and takes CR LF for one end of a line.</summary>
    private int MoveTo(int wantedLine, int wantedColumn)
    {
        while (offset < document.Length && (line < wantedLine || (line == wantedLine && column < wantedColumn)))
        {
            var rest = document.AsSpan(offset);
            if (rest[0] is (byte)'\r' or (byte)'\n')
            {
                offset += rest.StartsWith("\r\n"u8) ? 2 : 1;
                line++;
                column = 1;
                continue;
            }

            Rune.DecodeFromUtf8(rest, out var character, out var bytes);
            offset += bytes;
            column += character.Utf16SequenceLength;
        }

        return offset;
    }

    private int EndOfTag(int start)
    {
        byte? openQuote = null;
        for (var at = start; at < document.Length; at++)
        {
            var next = document[at];
            if (next == openQuote)
                openQuote = null;
            else if (openQuote is null && next is (byte)'"' or (byte)'\'')
                openQuote = next;
            else if (openQuote is null && next == '>')
                return at + 1;
        }

        return document.Length;
    }
}
