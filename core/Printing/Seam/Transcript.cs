using System.Text;

namespace VirtualPrinter.Printing;

/// <summary>All that a stream spells out, printed or not, a character a byte. Card numbers are looked for in it.</summary>
internal sealed class Transcript
{
    /// <summary>Stands for a command between two characters that leaves them side by side on the paper.</summary>
    public const char Seam = '\u200B';

    /// <summary>A command's data that is shorter than any card number need not be written down.</summary>
    public const int ShortestData = 13;

    private readonly StringBuilder text = new();

    private Transcript(bool keepsOffsets) => Offsets = keepsOffsets ? [] : null;

    public string Text => text.ToString();

    /// <summary>If asked for, where in the stream each character came from.</summary>
    public List<int>? Offsets { get; }

    public static Transcript Of(ReadOnlySpan<byte> stream, JobStart start, bool keepsOffsets = false)
    {
        var transcript = new Transcript(keepsOffsets);
        if (start.Document is { } document)
            document.Transcribe(stream, start, transcript);
        else
            start.Profile.Language.Transcribe(stream, start, transcript);
        return transcript;
    }

    /// <summary>Adds bytes on a line of their own.</summary>
    public void AddApart(ReadOnlySpan<byte> bytes, int offset)
    {
        Add('\n', offset);
        Add(bytes, offset);
        Add('\n', offset);
    }

    public void Add(ReadOnlySpan<byte> bytes, int offset)
    {
        text.Append(Encoding.Latin1.GetString(bytes));
        Offsets?.AddRange(Enumerable.Range(offset, bytes.Length));
    }

    public void Add(char character, int offset)
    {
        text.Append(character);
        Offsets?.Add(offset);
    }
}
