using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>
/// A job's bytes and its reading from capture, compressed. A receipt's text is mostly its bytes over again, so small
/// jobs have both in one piece. Larger bytes are kept apart, so that a search does not read them.
/// </summary>
/// <param name="Body">The text, the wrapped lines, the diagnostics, the bytes if they are few, and then any <see cref="Alphabet"/>.</param>
/// <param name="Bytes">The bytes, if they are not in the body.</param>
internal sealed record PackedJob(byte[] Body, byte[]? Bytes)
{
    private const int InlineBytes = 3000;

    /// <summary>Up to this many stay in the body too if they pack well, as a small picture does. That spares them a document.</summary>
    private const int MostInlineBytes = 16 << 10;

    /// <summary>With the rest of its document, such a body fits any page that LiteDB still adds to.</summary>
    private const int SmallBodyBytes = 2000;

    public static PackedJob Of(Reading reading, byte[] raw)
    {
        var texts = Array.ConvertAll<string, byte[]>([reading.Text, reading.Joined, reading.Findings], Encoding.UTF8.GetBytes);
        if (raw.Length <= MostInlineBytes)
        {
            var body = PackTogether(reading.Text, texts, raw);
            if (raw.Length <= InlineBytes || body.Length <= SmallBodyBytes)
                return new(body, null);
        }

        return new(Packing.Pack(texts), Packing.Pack([raw]));
    }

    private static byte[] PackTogether(string text, byte[][] texts, byte[] raw)
    {
        if (Alphabet.Spell(text, raw) is var (spelled, letters))
            return Packing.Pack([spelled, texts[1], texts[2], raw, letters]);
        return Packing.Pack([.. texts, raw]);
    }
}
