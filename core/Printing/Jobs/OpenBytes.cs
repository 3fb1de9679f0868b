namespace VirtualPrinter.Printing;

/// <summary>The bytes of a connection that are in no finished job yet, and how far they have run.</summary>
internal sealed class OpenBytes
{
    /// <summary>A buffer up to this size is worth keeping for the next job.</summary>
    private const int KeptBytes = 16 << 10;

    private byte[] buffer = [];

    // In the buffer, the open job begins at first, has run up to done, and has arrived up to end.
    private int first;
    private int done;
    private int end;
    private long streamOrigin;

    public ReadOnlySpan<byte> All => buffer.AsSpan(first, end - first);

    public ReadOnlySpan<byte> Run => buffer.AsSpan(first, done - first);

    public ReadOnlySpan<byte> NotRun => buffer.AsSpan(done, end - done);

    /// <summary>How many of the connection's bytes lie before <see cref="All"/>.</summary>
    public long Position => streamOrigin + first;

    public long RunPosition => streamOrigin + done;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (end + bytes.Length > buffer.Length)
        {
            var needed = All.Length + bytes.Length;
            MoveTo(needed * 2 <= buffer.Length ? buffer : GC.AllocateUninitializedArray<byte>(Grown(needed)));
        }

        bytes.CopyTo(buffer.AsSpan(end));
        end += bytes.Length;
    }

    /// <summary>Counts so many more bytes as run.</summary>
    public void Advance(int count) => done += count;

    public byte[] CopyUpTo(long position) => buffer[first..(int)(position - streamOrigin)];

    public void DropUpTo(long position)
    {
        first = (int)(position - streamOrigin);

        // A few bytes of the next job must not keep the last one's buffer alive.
        if (buffer.Length > KeptBytes && All.Length < buffer.Length / 4)
            MoveTo(new byte[All.Length]);
    }

    /// <summary>Half as much again, but no more than a whole job unless the bytes are more already.</summary>
    private int Grown(int needed)
    {
        var grown = Math.Max(needed, All.Length + (All.Length / 2));
        return needed <= Limits.JobBytes ? Math.Min(grown, Limits.JobBytes) : grown;
    }

    /// <summary>Puts the open bytes at the start of a buffer, which may be the present one.</summary>
    private void MoveTo(byte[] target)
    {
        All.CopyTo(target);
        buffer = target;
        streamOrigin += first;
        done -= first;
        end -= first;
        first = 0;
    }
}
