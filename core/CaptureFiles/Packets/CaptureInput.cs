using System.IO.Compression;

namespace VirtualPrinter.CaptureFiles;

/// <summary>A capture file's bytes, unpacked if they are gzip. It leaves the file open.</summary>
internal sealed class CaptureInput : IDisposable
{
    /// <summary>Far above the 256 KiB that capture tools take of a packet, since one USB transfer may be megabytes.</summary>
    public const int LargestRecord = 16 << 20;

    private const int BufferBytes = 64 << 10;

    private readonly Stream source;
    private readonly GZipStream? unpacker;
    private readonly Rejoined? packed;
    private byte[] buffer = new byte[BufferBytes];
    private int start;
    private int end;

    public CaptureInput(Stream file)
    {
        source = file;
        if (!IsGzip(Peek(3)))
            return;
        packed = new Rejoined(buffer[..end], file);
        unpacker = new GZipStream(packed, CompressionMode.Decompress);
        source = unpacker;
        end = 0;
    }

    public long Position { get; private set; }

    public bool IsAtEnd => Peek(1).IsEmpty;

    /// <summary>At the end: gzip closes with the unpacked length, and GZipStream does not complain of a file that stops sooner.</summary>
    public bool LacksGzipEnd => packed is not null && packed.LastWord != (uint)Position;

    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, 0x08, ..];

    /// <returns>Fewer bytes only at the end of the file.</returns>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
            Fill(count);
        return buffer.AsSpan(start, Math.Min(count, end - start));
    }

    /// <returns>Exactly that many bytes, which last until the next call.</returns>
    public ReadOnlySpan<byte> Take(long count)
    {
        if (count > LargestRecord)
            throw new InvalidDataException($"a record claims {count} bytes, and the most is {LargestRecord >> 20} MiB");
        var bytes = Peek((int)count);
        if (bytes.Length < count)
            throw new EndOfStreamException();
        start += bytes.Length;
        Position += bytes.Length;
        return bytes;
    }

    public void Dispose()
    {
        unpacker?.Dispose();
        packed?.Dispose();
    }

    // The buffer grows with what has arrived, not with what a length field claims.
    private void Fill(int count)
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        end -= start;
        start = 0;
        while (end < count)
        {
            if (end == buffer.Length)
                Array.Resize(ref buffer, 2 * buffer.Length);
            var read = source.Read(buffer, end, buffer.Length - end);
            if (read == 0)
                return;
            end += read;
        }
    }

    /// <summary>The bytes that were read to recognise a file, and then the rest of it.</summary>
    private sealed class Rejoined(byte[] head, Stream rest) : MemoryStream(head)
    {
        /// <summary>The last four bytes read, as a little-endian number.</summary>
        public uint LastWord { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = Position < Length ? base.Read(buffer, offset, count) : rest.Read(buffer, offset, count);
            foreach (var next in buffer.AsSpan(offset, read)[Math.Max(0, read - sizeof(uint))..])
                LastWord = (LastWord >> 8) | ((uint)next << 24);
            return read;
        }
    }
}
