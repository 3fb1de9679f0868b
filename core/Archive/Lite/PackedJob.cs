using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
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

/// <summary>Several byte strings as one: their count and lengths, and then all of them as one Brotli stream.</summary>
internal static class Packing
{
    /// <summary>Makes a receipt as small as higher ones do, and is quicker to start.</summary>
    private const int QuickQuality = 3;

    /// <summary>A third quicker again, and enough for plain ASCII.</summary>
    private const int PlainQuality = 2;
    private const int QuickBytes = 4096;

    /// <summary>Takes another twentieth off a picture.</summary>
    private const int LargeQuality = 5;
    private const int WindowBits = 20;
    private const int LargestBytes = 64 << 20;

    public static byte[] Pack(ReadOnlySpan<byte[]> parts)
    {
        var header = 1 + (sizeof(int) * parts.Length);
        var whole = parts is [var only] ? only : Join(parts);
        var packed = ArrayPool<byte>.Shared.Rent(header + BrotliEncoder.GetMaxCompressedLength(whole.Length));
        packed[0] = (byte)parts.Length;
        for (var i = 0; i < parts.Length; i++)
            BinaryPrimitives.WriteInt32LittleEndian(packed.AsSpan(1 + (sizeof(int) * i)), parts[i].Length);
        if (!BrotliEncoder.TryCompress(whole, packed.AsSpan(header), out var length, QualityFor(parts[0], whole.Length), WindowBits))
            throw new InsufficientMemoryException("A job could not be compressed");
        var result = packed[..(header + length)];

        // The pool would keep a large job's megabytes for good.
        if (packed.Length <= 1 << WindowBits)
            ArrayPool<byte>.Shared.Return(packed);
        return result;
    }

    /// <returns>No parts if the bytes are damaged.</returns>
    public static ArraySegment<byte>[] Unpack(ReadOnlySpan<byte> packed)
    {
        if (packed.IsEmpty || packed.Length < 1 + (sizeof(int) * packed[0]))
            return [];
        var lengths = new long[packed[0]];
        for (var i = 0; i < lengths.Length; i++)
            lengths[i] = BinaryPrimitives.ReadUInt32LittleEndian(packed[(1 + (sizeof(int) * i))..]);
        if (lengths.Sum() > LargestBytes)
            return [];
        var whole = new byte[lengths.Sum()];
        if (!BrotliDecoder.TryDecompress(packed[(1 + (sizeof(int) * lengths.Length))..], whole, out var written) || written != whole.Length)
            return [];
        var parts = new ArraySegment<byte>[lengths.Length];
        for (int i = 0, at = 0; i < parts.Length; at += parts[i++].Count)
            parts[i] = new(whole, at, (int)lengths[i]);
        return parts;
    }

    private static int QualityFor(byte[] text, int wholeBytes)
    {
        if (wholeBytes > QuickBytes)
            return LargeQuality;
        return Ascii.IsValid(text) ? PlainQuality : QuickQuality;
    }

    private static byte[] Join(ReadOnlySpan<byte[]> parts)
    {
        var length = 0;
        foreach (var part in parts)
            length += part.Length;
        var whole = new byte[length];
        var at = 0;
        foreach (var part in parts)
        {
            part.CopyTo(whole, at);
            at += part.Length;
        }

        return whole;
    }
}
