using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace VirtualPrinter.Archive;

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

    /// <summary>Added to the count of parts if their pictures are <see cref="PictureColumns">in columns</see>.</summary>
    private const byte InColumns = 0x80;

    /// <summary>Trying columns takes a copy and a second compression, which a larger job is spared.</summary>
    private const int MostBytesTriedInColumns = 1 << 20;

    public static byte[] Pack(ReadOnlySpan<byte[]> parts)
    {
        var whole = parts is [var only] ? only : Join(parts);
        var packed = Compress(parts, whole);
        if (whole.Length > MostBytesTriedInColumns || !PictureColumns.AnyIn(whole))
            return packed;
        var inColumns = Compress(parts, PictureColumns.FromRows(whole));
        inColumns[0] += InColumns;
        return inColumns.Length < packed.Length ? inColumns : packed;
    }

    /// <returns>No parts if the bytes are damaged.</returns>
    public static ArraySegment<byte>[] Unpack(ReadOnlySpan<byte> packed)
    {
        if (packed.IsEmpty)
            return [];
        var lengths = new long[packed[0] & ~InColumns];
        if (packed.Length < 1 + (sizeof(int) * lengths.Length))
            return [];
        for (var i = 0; i < lengths.Length; i++)
            lengths[i] = BinaryPrimitives.ReadUInt32LittleEndian(packed[(1 + (sizeof(int) * i))..]);
        if (lengths.Sum() > LargestBytes)
            return [];
        var whole = new byte[lengths.Sum()];
        if (!BrotliDecoder.TryDecompress(packed[(1 + (sizeof(int) * lengths.Length))..], whole, out var written) || written != whole.Length)
            return [];
        if (packed[0] >= InColumns)
            whole = PictureColumns.ToRows(whole);
        var parts = new ArraySegment<byte>[lengths.Length];
        for (int i = 0, at = 0; i < parts.Length; at += parts[i++].Count)
            parts[i] = new(whole, at, (int)lengths[i]);
        return parts;
    }

    private static byte[] Compress(ReadOnlySpan<byte[]> parts, byte[] whole)
    {
        var header = 1 + (sizeof(int) * parts.Length);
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
