namespace VirtualPrinter.Archive;

/// <summary>A disk file as the stream that LiteDB wants. It shows whole pages only, and outlives the engine.</summary>
internal sealed class PageStream(IDiskFile file, Func<bool> isWritable, bool syncsOnFlush, long? fixedLength = null) : Stream
{
    public const int PageBytes = 8192;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => fixedLength ?? file.Length / PageBytes * PageBytes;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = file.Read(buffer.AsSpan(offset, (int)Math.Clamp(Length - Position, 0, count)), Position);
        Position += read;
        return read;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        RequireWritable();
        file.Write(buffer.AsSpan(offset, count), Position);
        Position += count;
    }

    public override void Flush()
    {
        if (syncsOnFlush)
            file.Sync();
    }

    public override void SetLength(long value)
    {
        RequireWritable();
        file.Length = value;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };

    private void RequireWritable()
    {
        if (!isWritable())
            throw new IOException("The archive is not open for writing");
    }
}
