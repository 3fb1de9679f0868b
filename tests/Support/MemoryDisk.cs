namespace VirtualPrinter.Tests;

/// <summary>An archive's two files on a disk that can fill up, hang, or lose power and with it all that was not synced.</summary>
internal sealed class MemoryDisk
{
    private readonly Lock gate = new();
    private TaskCompletionSource? stall;

    public MemoryDisk(byte[]? data = null, byte[]? log = null) => (Data, Log) = (new(this, data ?? []), new(this, log ?? []));

    public DiskImage Data { get; }

    public DiskImage Log { get; }

    public bool IsFull { get; set; }

    /// <summary>Called before each write and after each sync: every point at which the power might fail.</summary>
    public Action? OnStep { get; set; }

    public LocalArchive Open(TimeProvider? clock = null) => new(Data, Log, readOnly: false, clock ?? TimeProvider.System);

    /// <summary>Makes syncs wait until <see cref="Resume"/>.</summary>
    public void Stall() => stall = new();

    public void Resume() => stall?.TrySetResult();

    /// <summary>What would be there after a power cut now.</summary>
    public MemoryDisk AfterPowerCut()
    {
        lock (gate)
            return new(Data.Synced, Log.Synced);
    }

    internal sealed class DiskImage(MemoryDisk disk, byte[] content) : IDiskFile
    {
        private readonly MemoryStream live = Filled(content);

        public byte[] Synced { get; private set; } = content;

        public long Length
        {
            get => live.Length;
            set
            {
                lock (disk.gate)
                    live.SetLength(disk.IsFull && value > live.Length ? throw new IOException("No space left on device") : value);
            }
        }

        public int Read(Span<byte> buffer, long position)
        {
            lock (disk.gate)
            {
                live.Position = position;
                return live.Read(buffer);
            }
        }

        public void Write(ReadOnlySpan<byte> bytes, long position)
        {
            disk.OnStep?.Invoke();
            lock (disk.gate)
            {
                // A full disk takes part of a write before it refuses the rest.
                var fits = !disk.IsFull || position + bytes.Length <= live.Length;
                live.Position = position;
                live.Write(fits ? bytes : bytes[..(bytes.Length / 2)]);
                if (!fits)
                    throw new IOException("No space left on device");
            }
        }

        public void Sync()
        {
            disk.stall?.Task.Wait();
            lock (disk.gate)
                Synced = live.ToArray();
            disk.OnStep?.Invoke();
        }

        public void Dispose()
        {
            // The disk outlives the archive, to be opened again.
        }

        private static MemoryStream Filled(byte[] content)
        {
            var stream = new MemoryStream();
            stream.Write(content);
            return stream;
        }
    }
}
